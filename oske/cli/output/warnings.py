"""What a user should hear about a run: where the guarantee went, and what would have kept it."""

import math
from bisect import bisect_left
from collections.abc import Iterator

from oske.budget.ledger import Ledger, Standing
from oske.values.numbers import show
from oske.values.text import counted

#: The most items of one kind that get a warning each.
NAMED = 5


def setting_warnings(ledger: Ledger) -> Iterator[str]:
    forecast = ledger.forecast
    sizes = ledger.sizes if ledger.finished else forecast.estimates
    if sizes and all(size > ledger.capacity for size in sizes):
        yield f"no item fits the capacity of {forecast.show(ledger.capacity)}; --capacity sets it"
    if forecast.common_delta_is_unused:
        yield "every item has an accuracy of its own, so --delta plays no part"
    if assumed := ledger.assumed_to_fit:
        others = ""
        if len(assumed) > 1:
            others = f", as it does of {counted(len(assumed) - 1, 'more item')}"
        yield (
            f"{forecast.place(assumed[0])}: this item may be larger than the capacity, "
            f"and the guarantee assumes that it fits{others}"
        )


def item_warnings(ledger: Ledger, start: int = 0, before: Standing | None = None) -> Iterator[str]:
    """Each size or move from position ``start`` on that the guarantee does not cover.

    ``before`` is what was promised at that position, by default at the start of the run.
    """

    def since(positions: list[int]) -> list[int]:
        return positions[bisect_left(positions, start) :]

    surprises, outside, unproved = map(since, (ledger.surprises, ledger.outside, ledger.unproved))
    over = sorted(set(surprises).intersection(since(ledger.over)))
    kinds = (over, _over_capacity), (outside, _outside_range), (unproved, _unproved_move)
    for positions, describe in kinds:
        for position in positions[:NAMED]:
            yield f"{ledger.forecast.place(position)}: {describe(ledger, position)}"
        if rest := positions[NAMED:]:
            yield f"the same holds for {counted(len(rest), 'more item')}"
    now, then = ledger.standing, before or ledger.at_start
    if (now.guarantee or 0) < (then.guarantee or 0):
        yield "the guarantee is " + ("withdrawn" if now.guarantee is None else "lowered")
    elif (now.sure_gain or 0) < (then.sure_gain or 0):
        yield f"the gain that is certain has fallen to {ledger.forecast.show(now.sure_gain)}"
    if outside:
        yield _covering_delta(ledger)


def _over_capacity(ledger: Ledger, position: int) -> str:
    show = ledger.forecast.show
    size, estimate = show(ledger.sizes[position]), show(ledger.forecast.estimates[position])
    return f"the size {size} is larger than the capacity (estimated: {estimate})"


def _outside_range(ledger: Ledger, position: int) -> str:
    item, show = ledger.forecast.item(position), ledger.forecast.show
    assert item is not None
    size, low, high = map(show, (ledger.sizes[position], max(item.low, 0), item.high))
    return f"the size {size} is outside its range of {low} to {high}"


def _unproved_move(ledger: Ledger, position: int) -> str:
    done = "packed" if ledger.moves[position].pack else "skipped"
    return f"the item was {done}, which the guarantee of {ledger.algorithm} does not cover"


def _covering_delta(ledger: Ledger) -> str:
    """The δ under which no size would have been outside its range."""
    if (delta := ledger.smallest_delta) == math.inf:
        return "no multiplicative δ covers the data, since an estimate of 0 allows only the size 0"
    forecast = ledger.forecast
    shown = f"{show(delta)} of each estimate" if forecast.in_shares else forecast.show(delta)
    return f"the smallest δ that covers the data is {shown}"
