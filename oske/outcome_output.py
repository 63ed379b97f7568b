"""The outcome of a run as JSON, and as text that points to the lines of its file."""

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from oske.knapsack import Decision
from oske.layout import counted, model_text, print_facts, print_table, share_text, spans
from oske.numbers import show, to_json
from oske.replay import Outcome
from oske.tables import Table
from oske.terminal import printable

#: The most rows that are shown unasked, and the most items that get a warning each.
SCREENFUL = 40
NAMED = 5


def outcome_json(outcome: Outcome) -> dict[str, Any]:
    def optional(number: Any) -> dict[str, Any] | None:
        return None if number is None else to_json(number)

    return {
        "algorithm": outcome.algorithm,
        "capacity": to_json(outcome.capacity),
        "delta": optional(outcome.delta),
        "packed": outcome.packed,
        "gain": to_json(outcome.gain),
        "optimum": to_json(outcome.optimum),
        "optimum_proved": outcome.optimum_proved,
        "optimum_at_most": to_json(outcome.optimum_at_most),
        "ratio": to_json(outcome.ratio),
        "guarantee": optional(outcome.guarantee),
        "outside_estimate": outcome.outside_estimate,
        "over_capacity": outcome.over_capacity,
        "smallest_delta": optional(outcome.smallest_delta if outcome.outside_estimate else None),
        "removals": [
            {"position": decision.position, "remove": decision.remove}
            for decision in outcome.decisions
            if decision.remove
        ],
    }


def print_outcome(outcome: Outcome, table: Table, every_row: bool = False) -> None:
    """A long file shows only its moves, or nothing but the summary if those are many too."""
    print(f"{printable(outcome.algorithm)} on {counted(len(table), 'item')}")
    delta = "" if outcome.delta is None else f"δ = {show(outcome.delta)}, "
    model = model_text(outcome.removal, outcome.multiplicative)
    print(f"capacity {show(outcome.capacity)}, {delta}{model}\n")
    shown = outcome.decisions
    if not every_row and len(shown) > SCREENFUL:
        shown = [decision for decision in shown if decision.pack or decision.remove]
        shown = shown if len(shown) <= SCREENFUL else []
    if shown:
        unit = table.unit.capitalize()
        print_table(
            (unit, "Name", "Estimate", "Actual", "Decision", "Load", "Reason"),
            (_row(outcome, table, decision) for decision in shown),
            right=(unit, "Estimate", "Actual", "Load"),
        )
        print()
    print_facts(_facts(outcome, table))
    if len(shown) < len(table):
        print("\n--all shows every decision.")


def _row(outcome: Outcome, table: Table, decision: Decision) -> tuple[str, ...]:
    position = decision.position
    move = "pack" if decision.pack else "skip"
    if decision.remove:
        move += f", remove {_lines(table, decision.remove)}"
    return (
        str(table.lines[position]),
        (table.names[position] or "") if table.names else "",
        show(outcome.estimates[position]),
        show(outcome.sizes[position]),
        move,
        show(decision.load),
        decision.reason,
    )


def _lines(table: Table, positions: Iterable[int]) -> str:
    lines = [table.lines[position] for position in positions]
    return f"{table.unit}{'s' * (len(lines) > 1)} {spans(lines)}"


def _facts(outcome: Outcome, table: Table) -> dict[str, str]:
    count = counted(len(outcome.packed), "item")
    optimum, ratio = show(outcome.optimum), show(outcome.ratio)
    if not outcome.optimum_proved:
        optimum += f" found, at most {show(outcome.optimum_at_most)} (not proved in the time limit)"
        ratio = f"at least {ratio}"
    return {
        "Packed": f"{count}: {_lines(table, outcome.packed)}" if outcome.packed else "nothing",
        "Gain": show(outcome.gain),
        "Optimum": optimum,
        "Ratio": ratio,
        "Guarantee": _guarantee(outcome, table),
    }


def _guarantee(outcome: Outcome, table: Table) -> str:
    surprises = sorted({*outcome.outside_estimate, *outcome.over_capacity})
    if outcome.guarantee is not None:
        robust = ", however wrong the estimates" if surprises else ""
        return share_text(outcome.guarantee) + robust
    if surprises:
        return f"none; the proofs do not cover the size on {_lines(table, surprises)}"
    return f"none is proved for {outcome.algorithm}"


def warnings(outcome: Outcome, table: Table) -> Iterator[str]:
    """Each size that the proofs do not cover, and the δ that would have covered them all."""
    if outcome.sizes and all(size > outcome.capacity for size in outcome.sizes):
        yield f"no item fits the capacity of {show(outcome.capacity)}; --capacity sets it"
    for positions, fault in (
        (outcome.over_capacity, "is larger than the capacity"),
        (outcome.outside_estimate, "is outside the range of its estimate"),
    ):
        for position in positions[:NAMED]:
            size, estimate = show(outcome.sizes[position]), show(outcome.estimates[position])
            yield f"{table.place(position)}: the size {size} {fault} (estimated: {estimate})"
        if rest := positions[NAMED:]:
            yield f"the same holds for {counted(len(rest), 'more item')}"
    if outcome.outside_estimate:
        yield _cover(outcome.smallest_delta)


def _cover(delta: Fraction | float) -> str:
    if delta == math.inf:
        return "no multiplicative δ covers the data, since an estimate of 0 allows only the size 0"
    return f"the smallest δ that covers the data is {show(delta)}"
