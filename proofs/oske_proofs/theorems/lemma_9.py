"""Lemma 9: the scan picks the right branch and pivot, and the two trivial cases reach c̄."""

from oske_proofs.theorems import sure_item
from oske_proofs.theorems.algorithm_2_game import GAME, has_pivot
from oske_proofs.theorems.equations import TARGET
from oske_proofs.trusted.kernel.rules import consequence, invariant
from oske_proofs.trusted.kernel.systems import Scanning
from oske_spec.algorithms.algorithm_2 import ALGORITHM_2, can_block, ignores, scan
from oske_spec.bounds import IRREVOCABLE
from oske_spec.games import Play, Scan, finished
from oske_spec.rules import competitive, exists, reaches

ID = "lemma-9"


def pivot_can_block(state: Scan) -> bool:
    """The pivot, if any, may fail to fit on a load below the target, and is no sure item."""
    target, pivot = state.plan.target, state.plan.pivot
    if not exists(pivot):
        return True
    announced = sure_item.was_scanned(state, pivot)
    return announced and can_block(target, pivot) and not reaches(pivot.low, target)


def pivot_is_the_last(state: Scan) -> bool:
    """Unless there is a sure item, nothing scanned after the pivot can block."""
    if exists(state.plan.sure) or not sure_item.probe_was_scanned(state):
        return True
    later = state.probe > state.plan.pivot.position
    return not (later and can_block(state.plan.target, state.announcement[state.probe]))


def smaller_items_change_no_plan(state: Scan) -> bool:
    """If the scan ignores an item, it ignores each smaller one, so the runtime may skip those."""
    if not (sure_item.probe_was_scanned(state) and state.position < state.items):
        return True
    item, other = state.announcement[state.position], state.announcement[state.probe]
    if ignores(state.plan.target, other) and item.estimate <= other.estimate:
        return bool(scan(state.plan, item) == state.plan)
    return True


def greedy_without_pivot(state: Play) -> bool:
    if exists(state.plan.sure) or exists(state.plan.pivot):
        return True
    return sure_item.greedy_has_all_or_enough(state)


SCAN_CLAUSES = {
    **sure_item.SCAN_CLAUSES,
    "the pivot is announced, can block and is not sure": pivot_can_block,
    "no later item can block": pivot_is_the_last,
}

PLAY_CLAUSES = {
    "it waits for the sure item": sure_item.waits_for_the_sure_item,
    "with no pivot, greedy has all or enough": greedy_without_pivot,
}

SCAN = invariant(ID, Scanning(ALGORITHM_2, IRREVOCABLE), SCAN_CLAUSES, uses=[TARGET])
SHORTCUT = consequence(
    ID, Scanning(ALGORITHM_2, IRREVOCABLE), {"small items": smaller_items_change_no_plan}, uses=[]
)
PLAY = invariant(ID, GAME, PLAY_CLAUSES, uses=[TARGET, SCAN])

LEMMA_9 = consequence(
    ID,
    GAME,
    {"the share is c̄": lambda state: competitive(state.load, state.rival, state.bounds.target)},
    when=lambda state: finished(state) and not has_pivot(state),
    uses=[TARGET, SCAN, SHORTCUT, PLAY],
    statement="If an item is sure to reach c̄, or none can block, algorithm-2 has ratio 1/c̄.",
)
