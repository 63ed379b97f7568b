"""Lemma 11: a small or large item before the pivot brings the load to c̄."""

from oske_proofs.theorems.algorithm_2_game import GAME, before_pivot, past_pivot
from oske_proofs.theorems.equations import TARGET
from oske_proofs.theorems.lemma_9 import SCAN
from oske_proofs.trusted.kernel.rules import consequence, invariant
from oske_spec.classes import is_large, is_small, is_tiny
from oske_spec.games import Play
from oske_spec.rules import reaches

ID = "lemma-11"


def luck_shows_in_the_load(state: Play) -> bool:
    """Before the pivot, the load is small or large if such an item has come, and else tiny."""
    if not before_pivot(state):
        return True
    target, pivot, load = state.plan.target, state.plan.pivot, state.load
    if state.ghost.lucky:
        return is_small(target, pivot, load) or is_large(target, pivot, load)
    return is_tiny(target, pivot, load)


def lucky_and_past_pivot(state: Play) -> bool:
    return state.ghost.lucky and past_pivot(state)


def target_was_reached(state: Play) -> bool:
    return reaches(state.ghost.gain_at_pivot, state.bounds.target)


PLAY = invariant(
    ID,
    GAME,
    {
        "the load is tiny until a small or large item comes": luck_shows_in_the_load,
        "the pivot completes it": lambda s: not lucky_and_past_pivot(s) or target_was_reached(s),
    },
    uses=[TARGET, SCAN],
)

LEMMA_11 = consequence(
    ID,
    GAME,
    {"the load reaches c̄": target_was_reached},
    when=lucky_and_past_pivot,
    uses=[TARGET, SCAN, PLAY],
    statement="After a small or large item before the pivot, the load reaches c̄ by the pivot.",
)
