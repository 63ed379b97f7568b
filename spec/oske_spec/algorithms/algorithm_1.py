"""Algorithm 1: wait for one item that is sure to reach the target, or else be greedy.

At the target 1/2 − δ, "sure to reach it" is the paper's test that the estimate is at least 1/2.
"""

from typing import NamedTuple

from oske_spec.algorithms import Algorithm
from oske_spec.exact import Real
from oske_spec.rules import NO_ITEM, Item, exists, fits, reaches


class SureItemPlan(NamedTuple):
    target: Real
    sure: Item


def begin(target: Real) -> SureItemPlan:
    return SureItemPlan(target, sure=NO_ITEM)


def surer(sure: Item, item: Item) -> Item:
    """Of two items that are sure to reach the target, the larger; on a tie, the first."""
    return sure if exists(sure) and sure.low >= item.low else item


def scan(plan: SureItemPlan, item: Item) -> SureItemPlan:
    if reaches(item.low, plan.target):
        return SureItemPlan(plan.target, surer(plan.sure, item))
    return plan


def decide(plan: SureItemPlan, load: Real, position: int, size: Real) -> bool:
    if exists(plan.sure) and position != plan.sure.position:
        return False
    return fits(load, size)


ALGORITHM_1 = Algorithm("algorithm-1", begin, scan, decide)
