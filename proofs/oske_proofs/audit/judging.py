"""Gives each statement its verdict, from a proof or from a witness that is checked exactly."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from oske_proofs.audit.checks import FormulaCheck
from oske_proofs.audit.replays import IllegalItemError
from oske_proofs.audit.results import Audit, AuditedStatement, Erratum, Repair, Witness
from oske_proofs.audit.statements import PrintedStatement, StatementGroup
from oske_proofs.audit.symbols import LABELS, Variables, evaluate, exactly
from oske_proofs.catalogue import CLAIMS
from oske_proofs.solvers.team import prove
from oske_proofs.trusted.kernel.prover import Verdict
from oske_proofs.trusted.kernel.rules import Proof
from oske_proofs.trusted.smtlib import rational_in

Progress = Callable[[str, int, int], None]
Verdicts = Mapping[FormulaCheck | str, Verdict]
#: The checks that are proved, and the ids of the claims that are.
Established = Collection[FormulaCheck | str]


def judge(
    parts: Sequence[StatementGroup],
    progress: Progress = lambda id, done, total: None,
    errata: tuple[Erratum, ...] = (),
    proved: Collection[str] = (),
) -> Audit:
    """Judge each statement, and prove the claims that its verdict rests on.

    ``proved`` has the ids of claims that the caller has just proved, which are not proved again.
    """
    entries = [(part, each, _suggested(each)) for part in parts for each in part.statements]
    proofs: dict[FormulaCheck | str, Proof] = {}
    for part, statement, witness in entries:
        id, check, suspected = part.id_of(statement), statement.check, statement.suspected
        if witness is None and check.proves:
            proofs[check] = check.proof(id)
        if suspected:
            proofs[suspected.repair.check] = suspected.repair.check.proof(id)
        proofs |= {
            claim: CLAIMS[claim] for claim in _claims(part, statement) if claim not in proved
        }
    found = prove(list(proofs.values()), progress=progress)
    verdicts = dict(zip(proofs, found, strict=True))
    established = {*proved, *(key for key in verdicts if verdicts[key].status == "proved")}
    return Audit(tuple(_judgement(*entry, verdicts, established) for entry in entries), errata)


def _claims(part: StatementGroup, statement: PrintedStatement) -> tuple[str, ...]:
    suspected = statement.suspected
    for_repair = (*suspected.repair.check.rests_on, part.claim) if suspected else ()
    return tuple(dict.fromkeys((*statement.check.rests_on, *for_repair)))


def _judgement(
    part: StatementGroup,
    statement: PrintedStatement,
    witness: Witness | None,
    verdicts: Verdicts,
    established: Established,
) -> AuditedStatement:
    check, suspected = statement.check, statement.suspected
    undecided = AuditedStatement(
        part.id_of(statement),
        part.claim,
        statement.place,
        statement.text,
        statement.formula,
        check.range.text,
        "undecided",
        rests_on=check.rests_on,
    )
    if reason := _unproved(check.rests_on, established):
        return replace(undecided, reason=reason)
    if witness is None and check.proves:
        if check in established:
            return replace(undecided, verdict="holds", remark=statement.remark)
        witness = next(_from_models(statement, verdicts[check]), None)
    if witness is None:
        return replace(undecided, reason="there is neither a proof nor a checked witness")
    if suspected is None:
        return replace(undecided, verdict="false", witness=witness, reason="it has no repair")

    repaired = suspected.repair.check
    proved = repaired.proves and all(each in established for each in (repaired, *repaired.rests_on))
    reason = _unproved([part.claim], established) if proved else "its repair is not proved"
    return replace(
        undecided,
        verdict=suspected.kind,
        witness=witness,
        repair=Repair(suspected.repair.text, suspected.repair.formula, repaired.range.text, proved),
        survives=None if reason else True,
        rests_on=_claims(part, statement),
        reason=reason,
    )


def _unproved(claims: Sequence[str], established: Established) -> str | None:
    missing = [claim for claim in claims if claim not in established]
    return f"it rests on {', '.join(missing)}, for which there is no proof" if missing else None


def _suggested(statement: PrintedStatement) -> Witness | None:
    suspected = statement.suspected
    return _witness(statement, suspected.at, suspected.text) if suspected else None


def _witness(statement: PrintedStatement, values: Mapping[str, Any], text: str) -> Witness | None:
    """The values as a witness, if exact arithmetic and the replay both confirm them."""
    if not (statement.check.refutes and statement.check.fails_at(values)):
        return None
    shown = {LABELS.get(name, name): value for name, value in values.items()}
    if (suspected := statement.suspected) is None:
        return Witness(shown, text)
    known = exactly(values)
    try:
        replay = evaluate(suspected.replay, known) if suspected.replay else None
    except IllegalItemError:
        return None
    if suspected.replay and replay is None:
        return None
    shown |= {label: evaluate(formula, known) for label, formula in suspected.shows.items()}
    return Witness(shown, text, replay)


def _from_models(statement: PrintedStatement, verdict: Verdict) -> Iterator[Witness]:
    """A solver's model is only a suggestion, and is checked like any other."""
    used = [name for name in Variables._fields if name in statement.check.symbols]
    for failure in verdict.failures:
        model = failure.values
        values: dict[str, Any] = {
            name: rational_in(model.get(f"|bounds.variables.{name}|", "0.0")) for name in used
        }
        if None in values.values():
            continue
        for name in used:
            if Variables.__annotations__[name] is int:
                values[name] = int(values[name])
        if witness := _witness(statement, values, "The formula fails at these values."):
            yield witness
