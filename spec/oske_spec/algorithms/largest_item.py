"""For multiplicative δ ≤ 1/7: build the packing around the item with the largest estimate.

Gehnen, Lotze and Mock showed that the ratio 2 is possible there, in "Online simple knapsack with
bounded predictions", STACS 2024. The high end of each range is then at most 4/3 of its low end.
"""

from fractions import Fraction
from typing import NamedTuple

from oske_spec.algorithms import Algorithm
from oske_spec.exact import HALF, Real
from oske_spec.rules import NO_ITEM, Item, fits, reaches

#: An item that cannot exceed this is small.
THIRD = Fraction(1, 3)
#: Every other item exceeds this, so any two of them reach 1/2.
QUARTER = Fraction(1, 4)


class Outline(NamedTuple):
    #: The item with the largest estimate, among those that are not small.
    largest: Item
    #: The least that the small items add up to.
    small: Real


def begin(target: Real) -> Outline:
    return Outline(NO_ITEM, small=0)


def scan(plan: Outline, item: Item) -> Outline:
    if item.high <= THIRD:
        return Outline(plan.largest, plan.small + item.low)
    return Outline(item, plan.small) if item.high > plan.largest.high else plan


def greedy_suffices(plan: Outline) -> bool:
    """No item can fail to fit on a load below 1/2."""
    return plan.largest.high <= HALF


def small_items_suffice(plan: Outline) -> bool:
    """Together with the largest item, they are sure to reach 1/2."""
    return reaches(plan.largest.low + plan.small, HALF)


def decide(plan: Outline, load: Real, position: int, size: Real) -> bool:
    if not fits(load, size):
        return False
    if greedy_suffices(plan):
        return True
    if small_items_suffice(plan):
        return position >= plan.largest.position or fits(load + size, plan.largest.high)
    # The small items add up to less than 1/6, so they could only get in the way of two others.
    return size > QUARTER


LARGEST_ITEM = Algorithm("largest-item", begin, scan, decide)
