"""Algorithm 2: keep room for the pivot, the last item that could block a greedy packing."""

from typing import NamedTuple

from oske_spec.algorithms import Algorithm
from oske_spec.algorithms.algorithm_1 import surer
from oske_spec.classes import is_medium, is_small
from oske_spec.exact import Real
from oske_spec.rules import NO_ITEM, Item, exists, fits, reaches


class PivotPlan(NamedTuple):
    target: Real
    sure: Item
    pivot: Item


def begin(target: Real) -> PivotPlan:
    return PivotPlan(target, sure=NO_ITEM, pivot=NO_ITEM)


def can_block(target: Real, item: Item) -> bool:
    """The item may fail to fit although the load is short of the target."""
    return not reaches(1 - item.high, target)


def ignores(target: Real, item: Item) -> bool:
    """Whether `scan` leaves every plan unchanged for this item, and so for any smaller one."""
    return not reaches(item.low, target) and not can_block(target, item)


def scan(plan: PivotPlan, item: Item) -> PivotPlan:
    """Lines 1 to 5 of the paper's pseudocode: note the sure item and the pivot."""
    if reaches(item.low, plan.target):
        return PivotPlan(plan.target, surer(plan.sure, item), plan.pivot)
    if can_block(plan.target, item):
        return PivotPlan(plan.target, plan.sure, pivot=item)
    return plan


def decide(plan: PivotPlan, load: Real, position: int, size: Real) -> bool:
    """Lines 2 and 4 of the pseudocode, and its loop.

    A missing pivot has the position −1, so with neither it nor a sure item this is greedy.
    """
    if exists(plan.sure):
        return position == plan.sure.position and fits(load, size)
    if position < plan.pivot.position:
        if is_small(plan.target, plan.pivot, load):
            return False
        if is_medium(plan.target, plan.pivot, load + size):
            return False
    return fits(load, size)


ALGORITHM_2 = Algorithm("algorithm-2", begin, scan, decide)
