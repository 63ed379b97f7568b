"""The invariant that Theorems 4 and 5 share: bait, then middle items at the level, then a last."""

from collections.abc import Callable

from oske_proofs.trusted.kernel.systems import Clauses
from oske_spec.adversaries import Adversary, Script
from oske_spec.games import DuelState, wins


def clauses(adversary: Adversary, last: Callable[[Script], int]) -> Clauses:
    """The invariant of a duel whose last item is at the position that ``last`` gives.

    The adversary has three packings: all the bait, all the middle items, and a pair of the last
    item and the middle item that the algorithm packed.
    """

    def during_the_bait(state: DuelState) -> bool:
        """The algorithm has refused each piece so far, or holds exactly one."""
        script, (bait, middle, pair) = state.script, state.own
        if state.position > script.steps:
            return True
        refused = state.load == 0 and bait == state.position * script.epsilon
        return middle == pair == 0 and (refused or state.load == script.epsilon)

    def during_the_middle(state: DuelState) -> bool:
        """The algorithm holds one piece of bait and a middle item, that piece alone, or nothing.

        In each case, a packing is ready for the ending that follows.
        """
        script, (bait, middle, pair) = state.script, state.own
        if not script.steps <= state.position <= last(script):
            return True
        if state.load == script.level + script.epsilon:
            return bait == 1 or pair == script.level
        if state.load == script.epsilon:
            return pair == 0 and middle == (state.position - script.steps) * script.level
        return state.load == 0 and bait == 1

    return {
        "the position is in the queue": lambda state: state.position >= 0,
        "all the bait is refused, or one piece taken": during_the_bait,
        "at most one middle item is packed": during_the_middle,
        "the last item settles it": lambda state: wins(adversary, state),
    }
