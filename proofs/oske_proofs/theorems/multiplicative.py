"""Gehnen, Lotze and Mock: without removal, the best ratio is 2 for multiplicative δ ≤ 1/7."""

from fractions import Fraction

from oske_proofs.theorems.sure_item import probe_was_scanned
from oske_proofs.trusted.kernel.rules import (
    competitive,
    forces,
    invariant,
    tight,
    winning,
)
from oske_proofs.trusted.kernel.systems import Duelling, Playing, Scanning, Scripting
from oske_spec.adversaries.three_halves import ADVERSARY
from oske_spec.algorithms.largest_item import (
    LARGEST_ITEM,
    QUARTER,
    THIRD,
    greedy_suffices,
    small_items_suffice,
)
from oske_spec.bounds import INEXACT_UP_TO_A_SEVENTH, MULTIPLICATIVE
from oske_spec.exact import HALF, Real
from oske_spec.games import Play, Scan, plays_fair
from oske_spec.promises import LARGEST_ITEM as PROMISE
from oske_spec.rules import Item, fits, reaches

ID = "tight-multiplicative"

#: The high end of a range is at most this many times its low end.
SPREAD = Fraction(4, 3)


def largest_is_announced(state: Scan) -> bool:
    """Unless greedy suffices, the plan's largest item is a scanned one, with a narrow range."""
    largest = state.plan.largest
    if greedy_suffices(state.plan):
        return True
    if not (0 <= largest.position < state.position and largest.high <= SPREAD * largest.low):
        return False
    probe = state.announcement[state.probe]
    return state.probe != largest.position or (probe.low, probe.high) == (largest.low, largest.high)


def no_item_is_larger(state: Scan) -> bool:
    """Each scanned item is small, or its range ends no higher than the largest item's."""
    high: Real = state.announcement[state.probe].high
    return not probe_was_scanned(state) or high <= THIRD or high <= state.plan.largest.high


def with_the_small_items(state: Play) -> bool:
    """It keeps room for the largest item, and has each small item so far or no need of more."""
    largest: Item = state.plan.largest
    small: Real = state.scanned.small
    if state.position > largest.position:
        return state.load >= min(largest.low + small, HALF)
    has_room = state.load == 0 or fits(state.load, largest.high)
    return has_room and state.load >= min(small, HALF - largest.low)


def without_the_small_items(state: Play) -> bool:
    """While it holds one item, the rival has small items and one other at most."""
    largest: Item = state.plan.largest
    small: Real = SPREAD * state.scanned.small
    if state.load == 0:
        return state.position <= largest.position and state.rival <= small
    if state.load <= (QUARTER if state.position <= largest.position else THIRD):
        return False
    if reaches(state.load, HALF) or state.rival <= small:
        return True
    return state.load <= state.rival <= small + largest.high


def keeps_up(state: Play) -> bool:
    """The invariant of whichever of the algorithm's three strategies the plan has chosen."""
    if greedy_suffices(state.plan):
        return state.load >= min(state.rival, HALF)
    if small_items_suffice(state.plan):
        return with_the_small_items(state)
    # Once the small items exceed the plan's total, this is no game that the plan was made for.
    return state.scanned.small > state.plan.small or without_the_small_items(state)


SCAN = invariant(
    ID,
    Scanning(LARGEST_ITEM, MULTIPLICATIVE),
    {"the largest item is announced": largest_is_announced, "none is larger": no_item_is_larger},
)
PLAY = invariant(
    ID,
    Playing(LARGEST_ITEM, MULTIPLICATIVE, rescans=True),
    {
        "it packs only what fits": lambda state: fits(state.load) and state.scanned.small >= 0,
        "it keeps up": keeps_up,
    },
    uses=[SCAN],
)
UPPER = competitive(ID, PROMISE, [SCAN, PLAY], rescans=True)

SCRIPT = invariant(ID, Scripting(ADVERSARY), {})
DUEL = invariant(
    ID,
    Duelling(ADVERSARY),
    {
        "it plays fair": lambda state: plays_fair(ADVERSARY, state),
        "the last item settles it": winning(ADVERSARY),
    },
    uses=[SCRIPT],
)
LOWER = forces(ID, ADVERSARY, uses=[DUEL])

TIGHT_MULTIPLICATIVE = tight(ID, INEXACT_UP_TO_A_SEVENTH, UPPER, [LOWER])
