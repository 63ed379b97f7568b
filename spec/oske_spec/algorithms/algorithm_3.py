"""Algorithm 3, for the game with removal: repaired, as printed, and without estimates.

The target is the paper's x. Small items are the shelf's fillers, so the starred "pack" of the
pseudocode is the shelf's eviction loop. Each "END" leaves the load at the target or above it,
where line 3 refuses everything.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from oske_spec.algorithms import Algorithm, ignore
from oske_spec.exact import Real
from oske_spec.rules import NO_ITEM, Item, exists, fits, reaches
from oske_spec.shelf import Order, Shelf


class RemovalPlan(NamedTuple):
    target: Real
    pivot: Item


def begin(target: Real) -> RemovalPlan:
    return RemovalPlan(target, pivot=NO_ITEM)


def is_small(target: Real, size: Real) -> bool:
    return reaches(1 - size, target)


def scan(plan: RemovalPlan, item: Item) -> RemovalPlan:
    """Line 1: the pivot is the last item that can be more than small."""
    return plan if is_small(plan.target, item.high) else RemovalPlan(plan.target, pivot=item)


def swaps(plan: RemovalPlan, kept: Real, position: int, size: Real) -> bool:
    """Whether the new medium item replaces the kept one. This is line 12, repaired.

    Before the pivot the smaller of the two is kept, and from the pivot on the larger.
    """
    if exists(plan.pivot) and position >= plan.pivot.position:
        return size > kept
    return size < kept


def swaps_as_printed(plan: RemovalPlan, kept: Real, position: int, size: Real) -> bool:
    """Line 12 as printed. Its fault is that a smaller pivot also replaces the kept item."""
    return size < kept or (position == plan.pivot.position and size > kept)


def decide(
    plan: RemovalPlan,
    shelf: Shelf,
    position: int,
    size: Real,
    swaps: Callable[[RemovalPlan, Real, int, Real], bool] = swaps,
) -> Order:
    if reaches(shelf.load, plan.target):
        return Order(pack=False)
    if reaches(size, plan.target):
        return Order(pack=True, drop_fillers=True, drop_kept=True)
    if is_small(plan.target, size):
        return Order(pack=fits(shelf.load, size), as_filler=True)
    if shelf.kept == 0:
        return Order(pack=True)
    if fits(shelf.kept, size):
        return Order(pack=True, drop_fillers=True)
    if swaps(plan, shelf.kept, position, size):
        return Order(pack=True, drop_kept=True)
    return Order(pack=False)


ALGORITHM_3 = Algorithm("algorithm-3", begin, scan, decide, removal=True)
ALGORITHM_3_PRINTED = Algorithm(
    "algorithm-3-printed", begin, scan, partial(decide, swaps=swaps_as_printed), removal=True
)
#: With no pivot and the target 1/Φ, the estimates play no part.
GOLDEN = Algorithm("golden", begin, ignore, decide, removal=True)
