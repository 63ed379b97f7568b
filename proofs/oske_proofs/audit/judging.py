"""Computes the verdicts: a checked witness, or a proof, or else none."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from oske_proofs.audit.checks import Check
from oske_proofs.audit.replays import IllegalItemError
from oske_proofs.audit.results import Audit, Judgement, Repair, Slip, Witness
from oske_proofs.audit.statements import Part, Statement
from oske_proofs.audit.symbols import LABELS, Variables, evaluate, exactly
from oske_proofs.catalogue import CLAIMS
from oske_proofs.solvers.team import prove
from oske_proofs.trusted.kernel.prover import Verdict
from oske_proofs.trusted.kernel.replay import rational_in
from oske_proofs.trusted.kernel.rules import Proof

Progress = Callable[[str, int, int], None]
Verdicts = Mapping[Check | str, Verdict]


def judge(
    parts: Sequence[Part],
    progress: Progress = lambda id, done, total: None,
    slips: tuple[Slip, ...] = (),
) -> Audit:
    """Judge each statement. All the claims that a verdict rests on are proved in this run."""
    entries = [(part, each, _suggested(each)) for part in parts for each in part.statements]
    proofs: dict[Check | str, Proof] = {}
    for part, statement, witness in entries:
        id, check, doubt = part.id_of(statement), statement.check, statement.doubt
        if witness is None and check.proves:
            proofs[check] = check.proof(id)
        if doubt:
            proofs[doubt.amendment.check] = doubt.amendment.check.proof(id)
        proofs |= {claim: CLAIMS[claim] for claim in _claims(part, statement)}
    found = prove(list(proofs.values()), progress=progress)
    verdicts = dict(zip(proofs, found, strict=True))
    return Audit(tuple(_judgement(*entry, verdicts) for entry in entries), slips)


def _claims(part: Part, statement: Statement) -> tuple[str, ...]:
    doubt = statement.doubt
    for_repair = (*doubt.amendment.check.rests_on, part.claim) if doubt else ()
    return tuple(dict.fromkeys((*statement.check.rests_on, *for_repair)))


def _judgement(
    part: Part, statement: Statement, witness: Witness | None, verdicts: Verdicts
) -> Judgement:
    check, doubt = statement.check, statement.doubt
    undecided = Judgement(
        part.id_of(statement),
        part.claim,
        statement.place,
        statement.text,
        statement.formula,
        check.range.text,
        "undecided",
        rests_on=check.rests_on,
    )
    if reason := _unproved(check.rests_on, verdicts):
        return replace(undecided, reason=reason)
    if witness is None and check.proves:
        if verdicts[check].status == "proved":
            return replace(undecided, verdict="holds", remark=statement.remark)
        witness = next(_from_models(statement, verdicts[check]), None)
    if witness is None:
        return replace(undecided, reason="there is neither a proof nor a checked witness")
    if doubt is None:
        return replace(undecided, verdict="false", witness=witness, reason="it has no repair")

    mended = doubt.amendment.check
    proved = mended.proves and not _unproved([mended, *mended.rests_on], verdicts)
    reason = _unproved([part.claim], verdicts) if proved else "its repair is not proved"
    return replace(
        undecided,
        verdict=doubt.reading,
        witness=witness,
        repair=Repair(doubt.amendment.text, doubt.amendment.formula, mended.range.text, proved),
        survives=None if reason else True,
        rests_on=_claims(part, statement),
        reason=reason,
    )


def _unproved(needed: Sequence[Check | str], verdicts: Verdicts) -> str | None:
    missing = [verdicts[each].proof.id for each in needed if verdicts[each].status != "proved"]
    return f"it rests on {', '.join(missing)}, for which there is no proof" if missing else None


def _suggested(statement: Statement) -> Witness | None:
    doubt = statement.doubt
    return _witness(statement, doubt.at, doubt.text) if doubt else None


def _witness(statement: Statement, values: Mapping[str, Any], text: str) -> Witness | None:
    """The values as a witness, if exact arithmetic and the replay both confirm them."""
    if not (statement.check.refutes and statement.check.fails_at(values)):
        return None
    shown = {LABELS.get(name, name): value for name, value in values.items()}
    if (doubt := statement.doubt) is None:
        return Witness(shown, text)
    known = exactly(values)
    try:
        replay = evaluate(doubt.replay, known) if doubt.replay else None
    except IllegalItemError:
        return None
    if doubt.replay and replay is None:
        return None
    shown |= {label: evaluate(formula, known) for label, formula in doubt.shows.items()}
    return Witness(shown, text, replay)


def _from_models(statement: Statement, verdict: Verdict) -> Iterator[Witness]:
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
