"""A run, finished or not, as JSON and as text that points to the lines of its file."""

from collections.abc import Iterable
from typing import Any

from oske.budget.ledger import Decision, Ledger, Standing
from oske.budget.replay import Hindsight
from oske.cli.columns import print_facts, print_table
from oske.files.tables import Table
from oske.values.numbers import fraction, show
from oske.values.serialising import json_fields
from oske.values.spans import Span
from oske.values.text import counted, printable, share_text, spans

#: The most rows that are shown unasked.
SCREENFUL = 40
#: The most intervals of sizes that are named unasked.
_SPANS_NAMED = 3
_IN_RANGE = "at any size in its range"


def _hindsight(ledger: Ledger) -> Hindsight:
    return Hindsight(ledger.packed, ledger.load, fraction(ledger.capacity), ledger.sizes)


def outcome_json(ledger: Ledger) -> dict[str, Any]:
    outcome, decided = _hindsight(ledger), len(ledger.moves)
    has_surprise = ledger.outside or ledger.over
    return {
        "algorithm": ledger.algorithm,
        "capacity": outcome.capacity,
        "delta": ledger.forecast.delta,
        **json_fields(outcome, "packed", "gain", "optimum", "optimum_proved"),
        **json_fields(outcome, "optimum_at_most", "ratio"),
        **json_fields(ledger.standing),
        "guarantee_at_start": ledger.at_start.guarantee,
        "sure_gain_at_start": ledger.at_start.sure_gain,
        "assumed_to_fit": ledger.assumed_to_fit,
        "outside_estimate": ledger.outside,
        "over_capacity": ledger.over,
        "smallest_delta": ledger.smallest_delta if has_surprise else None,
        "overruled": ledger.overruled,
        "unproved_moves": ledger.unproved,
        "removals": [{"position": at, "remove": gone} for at, gone in ledger.removals().items()],
        "decided": decided,
        "next": None if ledger.finished else {"position": decided, "packs_at": ledger.packs_at()},
    }


def print_outcome(ledger: Ledger, table: Table, every_row: bool = False) -> None:
    """Print a run's decisions and its summary.

    A long file shows only its moves, or nothing but the summary if those are many too.
    """
    print(heading(ledger), end="\n\n")
    shown: list[Decision] = []
    if every_row or len(ledger.moves) <= SCREENFUL:
        shown = list(ledger.decisions())
    elif len(ledger.changes()) <= SCREENFUL:
        shown = list(ledger.decisions(changes_only=True))
    if shown:
        unit = table.unit.capitalize()
        print_table(
            (unit, "Name", "Estimate", "Actual", "Decision", "Load", "Reason"),
            (_row(ledger, table, decision) for decision in shown),
            right=(unit, "Estimate", "Actual", "Load"),
        )
        print()
    print_facts(_facts(ledger, table, every_row))
    if len(shown) < len(ledger.moves):
        print("\n--all shows every decision.")


def heading(ledger: Ledger) -> str:
    forecast = ledger.forecast
    progress = "" if ledger.finished else f", {len(ledger.moves):,} of them decided"
    if forecast.per_item:
        model = f"an accuracy per item, {'with' if ledger.model.removal else 'without'} removal"
    else:
        shown = show if forecast.multiplicative else forecast.show
        delta = "" if forecast.delta is None else f"δ = {shown(forecast.delta)}, "
        model = delta + str(ledger.model)
    return (
        f"{printable(ledger.algorithm)} on {counted(len(forecast), 'item')}{progress}\n"
        f"capacity {forecast.show(ledger.capacity)}, {model}"
    )


def _row(ledger: Ledger, table: Table, decision: Decision) -> tuple[str, ...]:
    position, amount = decision.position, table.style.show
    return (
        str(table.lines[position]),
        table.names[position] if table.names else "",
        amount(table.estimates[position]),
        "" if position in ledger.unpriced else amount(ledger.sizes[position]),
        move_text(table, decision),
        amount(decision.load),
        decision.reason,
    )


def move_text(table: Table, decision: Decision) -> str:
    move = "pack" if decision.pack else "skip"
    return f"{move}, remove {lines_text(table, decision.remove)}" if decision.remove else move


def lines_text(table: Table, positions: Iterable[int]) -> str:
    lines = [table.lines[position] for position in positions]
    unit = f"{table.unit}s" if len(lines) > 1 else table.unit
    return f"{unit} {spans(lines)}"


def item_text(table: Table, position: int) -> str:
    line = lines_text(table, [position])
    return f"{table.names[position]} ({line})" if table.names and table.names[position] else line


def _facts(ledger: Ledger, table: Table, every_span: bool) -> dict[str, str]:
    packed, amount = ledger.packed, table.style.show
    count = counted(len(packed), "item")
    facts = {"Packed": f"{count}: {lines_text(table, packed)}" if packed else "nothing"}
    if ledger.finished:
        facts |= _results(_hindsight(ledger), table)
    else:
        facts["Load"] = f"{amount(ledger.load)}, which leaves {amount(ledger.left)}"
    facts["Guarantee"] = guarantee_text(ledger, table)
    # The first promise is repeated if it has changed, or had a condition that has since gone.
    conditional = len(ledger.assumed_at_start) > len(ledger.assumed_to_fit)
    if ledger.moves and (ledger.at_start != ledger.standing or conditional):
        promised = _promise_text(ledger.at_start, ledger.assumed_at_start, table)
        facts["At start"] = promised or "no guarantee"
    if not ledger.finished:
        facts["Next"] = next_text(ledger, table, every_span)
    return facts


def _results(outcome: Hindsight, table: Table) -> dict[str, str]:
    amount = table.style.show
    optimum, ratio = amount(outcome.optimum), show(outcome.ratio)
    if not outcome.optimum_proved:
        bound = amount(outcome.optimum_at_most)
        optimum += f" found, at most {bound} (not proved in the time limit)"
        ratio = f"at least {ratio}"
    return {"Gain": amount(outcome.gain), "Optimum": optimum, "Ratio": ratio}


def _promise_text(standing: Standing, assumed: list[int], table: Table) -> str:
    if standing.guarantee is None:
        return ""
    text = share_text(standing.guarantee)
    if len(assumed) == 1:
        text += f", if {item_text(table, assumed[0])} fits the capacity"
    elif assumed:
        text += f", if the items on {lines_text(table, assumed)} each fit the capacity"
    if standing.sure_gain:
        text += f"; a gain of {table.style.show(standing.sure_gain)} is certain"
    return text


def guarantee_text(ledger: Ledger, table: Table) -> str:
    standing = ledger.standing._replace(sure_gain=None) if ledger.finished else ledger.standing
    if text := _promise_text(standing, ledger.assumed_to_fit, table):
        return f"{text}, however wrong the estimates" if ledger.is_robust else text
    if ledger.standing.sure_gain is not None:
        return "none; no gain is certain"
    for positions, what in ((ledger.surprises, "size"), (ledger.unproved, "move")):
        if positions:
            return f"none; the proofs do not cover the {what} on {lines_text(table, positions)}"
    return f"none is proved for {ledger.algorithm} on this input"


def next_text(ledger: Ledger, table: Table, every_span: bool = False) -> str:
    """The next item, and the sizes at which it would be packed."""
    position, amount = len(ledger.moves), table.style.show
    text = f"{item_text(table, position)}, estimated {amount(table.estimates[position])}"
    item, found = ledger.forecast.item(position), ledger.packs_at()
    if item is not None and item.low < item.high:
        text += f" ({amount(max(item.low, 0))} to {amount(item.high)})"
    if found is None:
        return text
    if not found:
        return f"{text}: skip at any size" if item is None else f"{text}: skip {_IN_RANGE}"
    if item is not None and found == [Span(max(item.low, 0), item.high)]:
        return f"{text}: pack {_IN_RANGE}"
    if every_span or len(found) <= _SPANS_NAMED:
        return f"{text}: pack if {', or '.join(_span_text(span, table) for span in found)}"
    widest = max(found, key=lambda span: span.high - span.low)
    return (
        f"{text}: pack if {_span_text(widest, table)}, and in {len(found) - 1} more intervals "
        f"between {_end(found[0].low, table)} and {_end(found[-1].high, table)}, "
        "which oske run --all lists"
    )


def _span_text(span: Span, table: Table) -> str:
    low, high = _end(span.low, table), _end(span.high, table)
    if span.low == span.high:
        return f"size = {low}"
    above, below = ("≤" if closed else "<" for closed in (span.low_closed, span.high_closed))
    return f"{low} {above} size {below} {high}"


def _end(number: Any, table: Table) -> str:
    """An end of an interval. One with no exact decimal form is rounded, to keep the line short."""
    text = table.style.show(number)
    return f"about {text.partition('≈ ')[2]}" if "≈" in text else text
