"""Algorithm 2 with capacity 1 + γ, which may give up the pivot for one good item.

Algorithm 2 skips each item that would leave it short of the target t and without room for the
pivot. This one packs such an item if the load is so low that it must exceed t − γ. An item blocked
later is too large to lie beside that item in the optimum's knapsack, which has no extra room.
"""

from dataclasses import replace
from functools import partial

from oske_spec.algorithms import Algorithm, algorithm_2
from oske_spec.algorithms.algorithm_2 import ALGORITHM_2, PivotPlan
from oske_spec.bounds import RoomyBounds
from oske_spec.exact import Real
from oske_spec.rules import Item, exists, fits, reaches


def scan(gamma: Real, plan: PivotPlan, item: Item) -> PivotPlan:
    """As in Algorithm 2, except that with the extra room fewer items count as able to block."""
    if reaches(item.low, plan.target) or algorithm_2.can_block(plan.target - gamma, item):
        return algorithm_2.scan(plan, item)
    return plan


def is_greedy(gamma: Real, plan: PivotPlan, load: Real) -> bool:
    """Whether to pack whatever fits, and keep no room for the pivot.

    That is so if the pivot's room is already gone, or if only an item above t − γ could take it.
    """
    room = 1 + gamma - load - plan.pivot.high
    return not exists(plan.sure) and not 0 <= room <= plan.target - gamma


def decide(gamma: Real, plan: PivotPlan, load: Real, position: int, size: Real) -> bool:
    if is_greedy(gamma, plan, load):
        return fits(load, size, 1 + gamma)
    # A knapsack of 1 + γ is like one of 1 whose load, and so whose target, starts at −γ.
    lowered = PivotPlan(plan.target - gamma, plan.sure, plan.pivot)
    return algorithm_2.decide(lowered, load - gamma, position, size)


def _given(bounds: RoomyBounds) -> Algorithm[PivotPlan]:
    gamma = bounds.gamma
    return replace(ROOMY, scan=partial(scan, gamma), decide=partial(decide, gamma), bind=None)


ROOMY: Algorithm[PivotPlan] = replace(ALGORITHM_2, name="extra-room", bind=_given)
