"""Searches for the highest target that Algorithm 2 is sure of on given ranges. It is not trusted.

docs/reference/planner.md gives the conditions on the pivot. The code's ``crowd`` is their f.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import ceil, floor, isqrt
from typing import cast

from oske.game.planning.certification import certified_plan
from oske.values.numbers import fraction
from oske_spec import bounds, per_item, promises
from oske_spec.exact import HALF, Real, inverse
from oske_spec.per_item import Aim
from oske_spec.rules import Item, fits

#: Square roots are rounded down to a multiple of 1/_PLACES, since rationals are much quicker.
_PLACES = 10**6


def clipped(items: Iterable[Item]) -> list[Item]:
    """The ranges cut to [0, 1]. An item that cannot fit counts as one of size 0.

    >>> clipped([Item(0, 1, -1, 3), Item(1, 3, 2, 4)])
    [Item(position=0, estimate=1, low=0, high=1), Item(position=1, estimate=0, low=0, high=0)]
    """
    return [item if item.low >= 0 and item.high <= 1 else _clip(item) for item in items]


def _clip(item: Item) -> Item:
    if not fits(item.low):
        return Item(item.position, 0, 0, 0)
    return Item(item.position, item.estimate, max(item.low, 0), min(item.high, 1))


def best_target(items: Sequence[Item]) -> Real:
    """The highest target at which Algorithm 2 is proved to gain that share on these items.

    It is at least c̄ at the largest δ, and 0 where nothing is guaranteed. Pass the items through
    `clipped` first: that can only raise it, and deals with those that cannot fit.

    >>> best_target([Item(position, 0, 0, Fraction(1, 10)) for position in range(50)])
    Fraction(9, 10)
    """
    # The later aims need no search. They are safe to fall back on if the first fails its check.
    for find_aim in (best_aim, _worst_case, _without_pivot):
        aim = find_aim(items)
        if certified_plan(promises.PER_ITEM, aim, items) is not None:
            return cast(Real, fraction(aim.target))
    return Fraction(0)


def _without_pivot(items: Sequence[Item]) -> Aim:
    """The highest target that needs no pivot: one item is sure to reach it, or none can block."""
    surest = max((item.low for item in items), default=0)
    highest = max((item.high for item in items), default=0)
    return Aim(min(max(surest, 1 - highest, 0), 1), crowd=0)


def best_aim(items: Sequence[Item]) -> Aim:
    """The best candidate, which the caller has yet to certify."""
    if not all(fits(item.low) for item in items):
        raise ValueError("an item cannot fit; pass the items through oske.game.planning.clipped")
    best = _without_pivot(items)
    # A pivot can certify only targets below 1/2, so it cannot improve on this one.
    if best.target >= HALF:
        return best
    highest = max(item.high for item in items)
    for pivot, limit in _pivots(items):
        if limit <= best.target:
            break
        best = _raised(best, pivot, min(limit, 1 + pivot.low - highest), highest)
    return max(best, _worst_case(items))


def prudent_aim(items: Sequence[Item], at_any_cost: bool) -> Aim:
    """The best aim, unless it relies on one large item, which may turn out not to fit.

    In that case it is the paper's c̄. The large item certifies that lower target too, and a lower
    target leaves more corridors open. If c̄ does not exist, ``at_any_cost`` takes the best aim
    after all, and otherwise the target is 0.
    """
    best = best_aim(items)
    if all(item.low < best.target for item in items):
        return best
    worst = _worst_case(items)
    return best if at_any_cost and worst.target == 0 else worst


def _worst_case(items: Sequence[Item]) -> Aim:
    """The paper's c̄ for the widest range."""
    delta = fraction(max((item.high - item.low for item in items), default=0)) / 2
    if not bounds.BELOW_HALF.contains(delta):
        return Aim(0, crowd=0)
    return per_item.worst_case(bounds.irrevocable(delta))


def _pivots(items: Sequence[Item]) -> Iterator[tuple[Item, Real]]:
    """Each item that is the pivot for some target, with the highest such target, descending."""
    later: Real = 0
    for item in reversed(items):
        if item.high > later:
            yield item, 1 - later
            later = item.high


def _raised(best: Aim, pivot: Item, limit: Real, highest: Real) -> Aim:
    """The highest aim up to ``limit`` that this pivot certifies, or ``best`` if that is higher."""
    least = max(best.target, 1 - pivot.high)
    if limit <= least or not _suffices(least, pivot, highest):
        return best
    # `_by_leeway` rises with the crowd and `_by_size` falls. The target must be below both, so
    # search for the crowd at which they cross.
    few, many = 0, 1
    while _by_leeway(pivot, many) < _by_size(pivot, many):
        few, many = many, 2 * many
    while many - few > 1:
        middle = (few + many) // 2
        if _by_leeway(pivot, middle) < _by_size(pivot, middle):
            few = middle
        else:
            many = middle
    found = max(
        Aim(min(limit, _by_leeway(pivot, crowd), _by_size(pivot, crowd)), crowd)
        for crowd in (max(few, 1), many)
    )
    return found if found.target > least else best


def _suffices(target: Real, pivot: Item, highest: Real) -> bool:
    if (leeway := per_item.leeway(target, pivot)) <= 0 or pivot.low <= 0:
        return False
    return per_item.pivot_suffices(Aim(target, ceil(inverse(fraction(leeway))) - 1), pivot, highest)


def _by_leeway(pivot: Item, crowd: int) -> Real:
    """The highest target t with (crowd + 1)·(1 − w − t) ≥ 1, where w is the pivot's width."""
    return per_item.leeway(Fraction(1, crowd + 1), pivot)


def _by_size(pivot: Item, crowd: int) -> Real:
    """The highest target t with crowd·t² ≤ the pivot's low end, rounded down."""
    return Fraction(isqrt(floor(pivot.low * _PLACES**2) // crowd), _PLACES)
