"""What Algorithms 1 and 2 share: wait for an item sure to reach the target, or be greedy."""

from oske_spec.games import Play, Scan
from oske_spec.rules import Item, exists, reaches


def was_scanned(state: Scan, item: Item) -> bool:
    """The item is the one announced at its position, and the scan has passed it."""
    return item.position < state.position and item == state.announcement[item.position]


def probe_was_scanned(state: Scan) -> bool:
    """A clause that holds whenever this does speaks of every item scanned so far."""
    return 0 <= state.probe < state.position


def aims_at_the_target(state: Scan) -> bool:
    return bool(state.plan.target == state.bounds.target)


def sure_item_is_sure(state: Scan) -> bool:
    """The plan's sure item, if any, is a scanned one that reaches the target at its least size."""
    sure = state.plan.sure
    return not exists(sure) or (was_scanned(state, sure) and reaches(sure.low, state.plan.target))


def sure_item_is_the_first_largest(state: Scan) -> bool:
    """The sure item has the highest low end so far, and is the first to have it.

    If the plan has no sure item, no low end so far reaches the target.
    """
    if not probe_was_scanned(state):
        return True
    sure, probe = state.plan.sure, state.announcement[state.probe]
    if not exists(sure):
        return not reaches(probe.low, state.plan.target)
    return bool(probe.low < sure.low if probe.position < sure.position else probe.low <= sure.low)


def waits_for_the_sure_item(state: Play) -> bool:
    """The knapsack is empty until the sure item comes, and has reached the target after it."""
    if not exists(state.plan.sure):
        return True
    if state.position <= state.plan.sure.position:
        return state.load == 0
    return reaches(state.load, state.plan.target)


def greedy_has_all_or_enough(state: Play) -> bool:
    return state.load >= state.rival or reaches(state.load, state.plan.target)


SCAN_CLAUSES = {
    "the plan aims at the target": aims_at_the_target,
    "the sure item is announced, and sure": sure_item_is_sure,
    "the sure item is the first of the largest": sure_item_is_the_first_largest,
}
