"""The audit of the paper as printed."""

from collections.abc import Callable, Sequence
from difflib import get_close_matches
from typing import TYPE_CHECKING

from oske.errors import InputError
from oske.values.numbers import quoted
from oske_proofs.audit.judging import judge
from oske_proofs.audit.paper import PARTS
from oske_proofs.audit.paper.errata import ERRATA
from oske_proofs.audit.results import Audit
from oske_proofs.audit.statements import StatementGroup

if TYPE_CHECKING:
    from oske.proving.proving import Claim


def audit(
    *ids: str, progress: Callable[[str, int, int], None] = lambda id, done, total: None
) -> Audit:
    """Judge the paper's statements: all, or those of the named results, causes and statements.

    ``progress`` is called with an id, the number of steps done and the number of all steps.

    >>> [(each.id, each.verdict) for each in audit("equation-3").findings]
    [('equation-3/range', 'misprint')]
    """
    return judge(_chosen(ids) if ids else PARTS, progress=progress, errata=ERRATA)


def audit_after(
    claims: Sequence["Claim"],
    progress: Callable[[str, int, int], None] = lambda id, done, total: None,
) -> Audit:
    """The whole audit, for a caller who has run `oske.prove` and need not have it done twice."""
    proved = [claim.id for claim in claims if claim.status == "proved"]
    return judge(PARTS, progress=progress, errata=ERRATA, proved=proved)


def _chosen(ids: Sequence[str]) -> list[StatementGroup]:
    known = [*(part.claim for part in PARTS), *(erratum.id for erratum in ERRATA)]
    known += [part.id_of(each) for part in PARTS for each in part.statements]
    for id in ids:
        if id not in known:
            close = get_close_matches(str(id), known, n=1)
            hint = f"did you mean {close[0]}?" if close else f"try one like {known[-1]}"
            raise InputError(f"no result, cause or statement has the id {quoted(id)}; {hint}")
    wanted = set(ids)
    for erratum in ERRATA:
        if erratum.id in ids:
            wanted.update(erratum.statements)
    chosen = []
    for part in PARTS:
        statements = [one for one in part.statements if wanted & {part.claim, part.id_of(one)}]
        chosen.append(StatementGroup(part.claim, tuple(statements)))
    return chosen
