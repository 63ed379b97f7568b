"""Lemma 14: with only tiny and medium items, if many non-tiny ones fit, the load reaches q."""

from oske_proofs.theorems import lemma_11
from oske_proofs.theorems.algorithm_2_game import GAME, before_pivot, past_pivot
from oske_proofs.theorems.equations import DEFINITIONS, TARGET
from oske_proofs.theorems.intervals import BY_FLOOR
from oske_proofs.theorems.lemma_9 import SCAN
from oske_proofs.trusted.kernel.rules import consequence, invariant
from oske_spec.games import Play
from oske_spec.rules import reaches

ID = "lemma-14"


def medium_items_are_big(state: Play) -> bool:
    """Each would have taken the load past ν, and the load has only grown since."""
    notes = state.ghost
    if notes.lucky or not before_pivot(state):
        return True
    gap = 1 - state.plan.pivot.high - state.load
    return bool(notes.non_tiny >= 0 and notes.non_tiny * gap <= notes.medium <= state.rival)


def non_tiny_items_are_big(state: Play) -> bool:
    """Each is at least as big as the gain's distance from 1−2δ, or as 1−c̄−2δ."""
    notes, pivot = state.ghost, state.plan.pivot
    if notes.lucky or not past_pivot(state):
        return True
    gap = 1 - (pivot.high - pivot.low) - notes.gain_at_pivot
    return bool(notes.non_tiny * gap <= 1 or notes.non_tiny * pivot.low <= 1)


def many_non_tiny(state: Play) -> bool:
    notes = state.ghost
    return not notes.lucky and past_pivot(state) and notes.non_tiny >= state.bounds.ceil_k


PLAY = invariant(
    ID,
    GAME,
    {
        "the rival's medium items are big": medium_items_are_big,
        "so are all its non-tiny items": non_tiny_items_are_big,
    },
    uses=[TARGET, SCAN, lemma_11.PLAY],
)

LEMMA_14 = consequence(
    ID,
    GAME,
    {"the load reaches q": lambda state: reaches(state.ghost.gain_at_pivot, state.bounds.q)},
    when=many_non_tiny,
    uses=[DEFINITIONS, TARGET, SCAN, PLAY],
    intervals=BY_FLOOR,
    statement="With no such item, if the rival has ≥ ⌈k⌉ non-tiny items, the load reaches q.",
)
