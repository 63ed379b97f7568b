"""With multiplicative δ = 1/7, a plan of the largest item and the sum of the small ones gains 1/2.

The result is by Gehnen, Lotze and Mock, whom the paper cites for it.
"""

from fractions import Fraction
from typing import NamedTuple

from oske.proofkit import NO_ITEM, Item, Real, exists, fits, theorem

HALF = Fraction(1, 2)


class Plan(NamedTuple):
    largest: Item
    #: The small items add up to this at least.
    small_total: Real


def is_small(item: Item) -> bool:
    return 3 * item.high <= 1


def begin(target: Real) -> Plan:
    return Plan(NO_ITEM, Fraction(0))


def scan(plan: Plan, item: Item) -> Plan:
    if is_small(item):
        return Plan(plan.largest, plan.small_total + item.low)
    if not exists(plan.largest) or item.estimate > plan.largest.estimate:
        return Plan(item, plan.small_total)
    return plan


def decide(plan: Plan, load: Real, position: int, size: Real, item: Item) -> bool:
    largest = plan.largest
    saved: Real = 0
    if not exists(largest) or largest.high <= HALF:
        wanted = True
    elif largest.low >= HALF:
        wanted = position == largest.position
    elif largest.low + plan.small_total < HALF:
        wanted = not is_small(item)
    else:
        wanted = position == largest.position or is_small(item)
        saved = largest.high if position < largest.position else 0
    return wanted and fits(load + saved, size)


RunningSum = theorem(
    "running-sum",
    begin=begin,
    scan=scan,
    decide=decide,
    share=HALF,
    delta="1/7",
    multiplicative=True,
)
