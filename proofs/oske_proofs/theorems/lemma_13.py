"""Lemma 13: with only tiny and medium items, a rival with few non-tiny ones is within 1/p."""

from oske_proofs.theorems import lemma_11
from oske_proofs.theorems.algorithm_2_game import GAME, before_pivot, past_pivot
from oske_proofs.theorems.equations import P_POLYNOMIAL, TARGET
from oske_proofs.theorems.intervals import BY_FLOOR
from oske_proofs.theorems.lemma_9 import SCAN
from oske_proofs.trusted.kernel.rules import consequence, invariant
from oske_spec.games import Play
from oske_spec.rules import competitive

ID = "lemma-13"


def rival_is_ahead_by_medium_items(state: Play) -> bool:
    """Each medium item is below c̄, and the algorithm has all the tiny ones."""
    notes = state.ghost
    if notes.lucky or not before_pivot(state):
        return True
    return bool(
        notes.non_tiny >= 0
        and notes.medium <= notes.non_tiny * state.plan.target
        and state.rival - notes.medium <= state.load
    )


def balance_at_pivot(state: Play) -> bool:
    """The gain includes the pivot, and bounds the rival's lead just after it.

    The lead is at most c̄ for each of the rival's non-tiny items, less the pivot's low end.
    """
    notes, target, low = state.ghost, state.plan.target, state.plan.pivot.low
    if notes.lucky or not past_pivot(state):
        return True
    ahead = notes.rival_at_pivot - notes.gain_at_pivot
    return bool(
        notes.non_tiny >= 0
        and notes.gain_at_pivot >= low
        and ahead <= notes.non_tiny * target - low
    )


def few_non_tiny(state: Play) -> bool:
    notes = state.ghost
    return not notes.lucky and past_pivot(state) and notes.non_tiny <= state.bounds.floor_k


PLAY = invariant(
    ID,
    GAME,
    {
        "the rival is ahead only by medium items": rival_is_ahead_by_medium_items,
        "the balance just after the pivot": balance_at_pivot,
    },
    uses=[TARGET, SCAN, lemma_11.PLAY],
)

LEMMA_13 = consequence(
    ID,
    GAME,
    {
        "the share is p": lambda s: competitive(
            s.ghost.gain_at_pivot, s.ghost.rival_at_pivot, s.bounds.p
        )
    },
    when=few_non_tiny,
    uses=[P_POLYNOMIAL, TARGET, SCAN, PLAY],
    intervals=BY_FLOOR,
    statement="With no such item, a rival with ≤ ⌊k⌋ non-tiny items is within 1/p at the pivot.",
)
