"""The algorithm for extra capacity gains its target's share of the optimum."""

from oske_proofs.theorems import sure_item
from oske_proofs.theorems.extra_capacity.equations import ID, p_solves_its_equation, q_is_linear
from oske_proofs.trusted.kernel.rules import competitive, consequence, invariant
from oske_proofs.trusted.kernel.systems import Constants, Playing, Scanning
from oske_spec import promises
from oske_spec.adversaries.theorem_6 import THIRD
from oske_spec.algorithms.extra_capacity import ROOMY
from oske_spec.bounds import EXTRA_CAPACITY, RoomyBounds
from oske_spec.exact import HALF, Real
from oske_spec.games import Play, Scan
from oske_spec.rules import Item, exists, fits, reaches


def good_size(bounds: RoomyBounds) -> Real:
    """The algorithm gives up the pivot only for an item of this size or more."""
    return bounds.target - bounds.gamma


def least_gain(bounds: RoomyBounds) -> Real:
    """It skips an item only if the pivot is sure to lift its load to this."""
    return 1 + bounds.gamma - 2 * bounds.delta - good_size(bounds)


def can_block(bounds: RoomyBounds, item: Item) -> bool:
    """The item may fail to fit the larger knapsack on a load that is short of the target."""
    return not fits(bounds.target, item.high, 1 + bounds.gamma)


def pivot_can_block(state: Scan) -> bool:
    pivot = state.plan.pivot
    if not exists(pivot):
        return True
    is_sure = reaches(pivot.low, state.plan.target)
    return sure_item.was_scanned(state, pivot) and can_block(state.bounds, pivot) and not is_sure


def plan_misses_nothing(state: Scan) -> bool:
    """If the plan has no sure item, none was scanned, and none after the pivot can block."""
    if exists(state.plan.sure) or not sure_item.probe_was_scanned(state):
        return True
    item = state.announcement[state.probe]
    blocks_later = state.probe > state.plan.pivot.position and can_block(state.bounds, item)
    return not blocks_later and not reaches(item.low, state.plan.target)


def gave_up_the_pivot(state: Play) -> bool:
    """The rival has either the good item or one that was blocked, and else only packed ones."""
    good = good_size(state.bounds)
    others, largest = state.load - good, state.bounds.target + 2 * state.bounds.delta
    return others >= 0 and (state.rival <= others or good <= state.rival <= others + largest)


def skipped_two_at_most(state: Play, gain: Real) -> bool:
    """The rival is ahead by the skipped items and the pivot, each between 1/3 and the target."""
    surplus, target = gain - least_gain(state.bounds), state.bounds.target
    if state.rival <= state.load:
        return True
    ahead_by_one = THIRD < state.rival <= surplus + target
    return surplus >= 0 and (ahead_by_one or 2 * THIRD < state.rival <= surplus + 2 * target)


def keeps_up(state: Play) -> bool:
    """The algorithm waits for a sure item, has reached the target, or is near enough the rival.

    While the pivot is still to come and sure to fit, its low end counts as gained.
    """
    target, sure, pivot = state.plan
    if exists(sure):
        return sure_item.waits_for_the_sure_item(state)
    if reaches(state.load, target):
        return True
    if state.position > pivot.position:
        return gave_up_the_pivot(state) or skipped_two_at_most(state, state.load)
    if not fits(state.load, pivot.high, state.capacity):
        return gave_up_the_pivot(state)
    sure_gain = state.load + pivot.low
    return reaches(sure_gain, target) or skipped_two_at_most(state, sure_gain)


FACTS = invariant(
    ID,
    Constants(EXTRA_CAPACITY),
    {
        "p solves its equation": p_solves_its_equation,
        "q is 2/3 + γ − 2δ": q_is_linear,
        "the target is as defined": lambda b: (
            b.target == (min(b.p, b.q) if b.gamma < b.delta else HALF + b.gamma - b.delta)
        ),
    },
)
#: Linear facts, so that the steps of the game stay linear.
TARGET = consequence(
    ID,
    Constants(EXTRA_CAPACITY),
    {
        "a good item is at most 1/2": lambda b: b.target >= THIRD and good_size(b) <= HALF,
        "a skipped item exceeds 1/3": lambda b: b.target + THIRD <= 1 + b.gamma - 2 * b.delta,
        "the least gain is at most the target": lambda b: least_gain(b) <= b.target,
    },
    uses=[FACTS],
)
SHARES = consequence(
    ID,
    Constants(EXTRA_CAPACITY),
    {
        "two skipped items are covered": lambda b: least_gain(b) >= b.target * min(2 * b.target, 1),
        "a blocked item is covered": lambda b: good_size(b) >= b.target * (b.target + 2 * b.delta),
    },
    uses=[FACTS],
)

SCAN_CLAUSES = {
    "the plan aims at the target": sure_item.aims_at_the_target,
    "the sure item is announced, and sure": sure_item.sure_item_is_sure,
    "the pivot is announced, can block and is not sure": pivot_can_block,
    "no other item is sure, and no later one can block": plan_misses_nothing,
}
SCAN = invariant(ID, Scanning(ROOMY, EXTRA_CAPACITY), SCAN_CLAUSES)
PLAY = invariant(ID, Playing(ROOMY, EXTRA_CAPACITY), {"it keeps up": keeps_up}, [TARGET, SCAN])
KNOWN = [TARGET, SHARES, SCAN, PLAY]
UPPER = competitive(ID, promises.EXTRA_CAPACITY, KNOWN)
FROM_DELTA_ON = competitive(ID, promises.MORE_CAPACITY, KNOWN)
