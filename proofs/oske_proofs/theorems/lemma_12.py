"""Lemma 12: the items after the pivot do no harm."""

from oske_proofs.theorems.algorithm_2_game import GAME, past_pivot
from oske_proofs.theorems.equations import TARGET
from oske_proofs.theorems.lemma_9 import SCAN
from oske_proofs.trusted.kernel.rules import consequence, invariant
from oske_spec.games import Play
from oske_spec.rules import competitive, fits, reaches

ID = "lemma-12"


def gains_as_much_as_the_rival(state: Play) -> bool:
    """Since the pivot, the algorithm has gained as much as the rival, or it has reached c̄."""
    if not past_pivot(state):
        return True
    gained = state.load - state.ghost.gain_at_pivot
    rival_gained = state.rival - state.ghost.rival_at_pivot
    return rival_gained >= 0 and (gained >= rival_gained or reaches(state.load, state.plan.target))


def competitive_at_pivot(state: Play) -> bool:
    return competitive(state.ghost.gain_at_pivot, state.ghost.rival_at_pivot, state.bounds.target)


PLAY = invariant(
    ID,
    GAME,
    {
        "past the pivot it packs all, or has enough": gains_as_much_as_the_rival,
        "the rival's load at the pivot fits": lambda state: (
            state.ghost.rival_at_pivot >= 0 and fits(state.ghost.rival_at_pivot)
        ),
    },
    uses=[TARGET, SCAN],
)

LEMMA_12 = consequence(
    ID,
    GAME,
    {"the share is c̄": lambda state: competitive(state.load, state.rival, state.bounds.target)},
    when=lambda state: past_pivot(state) and competitive_at_pivot(state),
    uses=[TARGET, SCAN, PLAY],
    statement="If the ratio is at most 1/c̄ just after the pivot, it stays so to the end.",
)
