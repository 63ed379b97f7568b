"""The phrases that the terminal, the report and the errata sheet share."""

from collections.abc import Sequence
from itertools import groupby

from oske.paper.errata.plain_text import plain
from oske.values.numbers import show
from oske.values.text import counted
from oske_proofs.audit.results import Audit, AuditedStatement, Cause, Replay, Verdict
from oske_spec.exact import Real

#: How many of the gravest causes an overview shows in full.
LEADING = 3

HEADINGS: dict[Verdict, str] = {
    "false": "Statements that are false as printed",
    "gap": "Proofs that need repair",
    "misprint": "Misprints",
}


def summary(audit: Audit) -> str:
    holding, causes = audit.counts.get("holds", 0), audit.causes
    hold = "holds" if holding == 1 else "hold"
    text = f"{holding} of {counted(len(audit.statements), 'statement')} {hold}."
    if explained := sum(len(cause.statements) for cause in causes):
        fail = "fails" if explained == 1 else "fail"
        text += f" {explained} {fail}, from {counted(len(causes), 'cause')}."
    if open_ids := [each.id for each in audit.statements if not each.established]:
        return f"{text} Not settled: {', '.join(open_ids)}."
    return f"{text} Each has a proved repair." if audit.findings else text


def by_heading(causes: Sequence[Cause]) -> dict[str, list[Cause]]:
    groups = groupby(causes, lambda cause: cause.verdict)
    return {HEADINGS[verdict]: list(group) for verdict, group in groups}


def repair_label(cause: Cause) -> str:
    return "As repaired" if cause.established else "Not proved"


def details(judgement: AuditedStatement) -> dict[str, str]:
    """All that there is to say about a statement, by label."""
    witness, repair = judgement.witness, judgement.repair
    lines = {"Place": judgement.place, "Claim": judgement.statement, "Range": judgement.range}
    if witness:
        values = (f"{name} = {show(value)}" for name, value in witness.values.items())
        lines |= {"Witness": "; ".join(values), "Why": witness.text}
        lines["Replay"] = _replay_text(witness.replay) if witness.replay else ""
    if repair:
        lines["Repair"] = repair.text
    if judgement.survives:
        lines["Result"] = f"The repair is proved, and so is {judgement.part_of} with it."
    lines["Remark"] = plain(judgement.remark or "")
    lines["Open"] = judgement.reason or ""
    return {label: text for label, text in lines.items() if text}


def _replay_text(replay: Replay) -> str:
    packed = _numbers([replay.sizes[position] for position in replay.packed]) or "nothing"
    return (
        f"{replay.subject} with estimates {_numbers(replay.estimates)} and sizes "
        f"{_numbers(replay.sizes)}. The knapsack ends with {packed}."
    )


def _numbers(numbers: Sequence[Real]) -> str:
    """A list of numbers, in which a long run of equal ones is counted.

    >>> _numbers([1, 0, 0, 0, 2, 2])
    '(1, 3 × 0, 2, 2)'
    """
    parts: list[str] = []
    for number, equal in groupby(numbers):
        text, times = show(number).partition(" ≈")[0], len(list(equal))
        parts += [f"{times} × {text}"] if times > 2 else [text] * times
    return f"({', '.join(parts)})" if parts else ""
