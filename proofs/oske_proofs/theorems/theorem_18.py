"""Theorem 18, and the upper bound of section 3.3: the repaired Algorithm 3 has ratio 1/x."""

from oske_proofs.theorems import removal_targets
from oske_proofs.theorems.removal_game import (
    GHOST,
    groundwork,
    has_reached_target,
    keeps_the_smallest,
    past_pivot,
)
from oske_proofs.theorems.sure_item import probe_was_scanned, was_scanned
from oske_proofs.trusted.kernel.rules import Proof, competitive, invariant
from oske_proofs.trusted.kernel.systems import Clauses, Scanning
from oske_spec import promises
from oske_spec.algorithms.algorithm_3 import is_small
from oske_spec.exact import HALF
from oske_spec.games import Play, Scan
from oske_spec.rules import exists


def pivot_can_be_medium(state: Scan) -> bool:
    """The pivot, if any, is a scanned item that is more than small at its largest size."""
    pivot = state.plan.pivot
    if not exists(pivot):
        return True
    return was_scanned(state, pivot) and not is_small(state.plan.target, pivot.high)


def pivot_is_the_last(state: Scan) -> bool:
    """Each item scanned after the pivot is small, even at its largest size."""
    later = probe_was_scanned(state) and state.probe > state.plan.pivot.position
    return not later or is_small(state.plan.target, state.announcement[state.probe].high)


def ends_well_past_pivot(state: Play) -> bool:
    """The kept item is as large as the rival's, or above 1/2, or the pivot is a filler."""
    if has_reached_target(state) or not past_pivot(state):
        return True
    shelf, medium = state.shelf, state.ghost.medium
    paid = medium <= shelf.kept or shelf.kept > HALF or shelf.fillers >= state.plan.pivot.low
    return bool(medium < state.plan.target and paid)


SCAN_CLAUSES: Clauses = {
    "the pivot is announced, and can be medium": pivot_can_be_medium,
    "every later item is small": pivot_is_the_last,
}

CLAUSES: Clauses = {
    "up to the pivot it keeps the smallest medium item": lambda state: (
        has_reached_target(state) or past_pivot(state) or keeps_the_smallest(state)
    ),
    "with no pivot, no medium item comes": lambda s: exists(s.plan.pivot) or s.ghost.medium == 0,
    "the pivot has paid": ends_well_past_pivot,
}


def upper_bound(id: str, promise: promises.Promise) -> Proof:
    scan = invariant(id, Scanning(promise.algorithm, promise.setting), SCAN_CLAUSES)
    balance = removal_targets.balance(id, promise.setting)
    return competitive(id, promise, [balance, *groundwork(id, promise, CLAUSES, [scan])], GHOST)


THEOREM_18 = upper_bound("theorem-18", promises.THEOREM_18)
MULTIPLICATIVE_UPPER = upper_bound("multiplicative-upper", promises.MULTIPLICATIVE_UPPER)
