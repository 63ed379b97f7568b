"""Theorem 6: for 1/12 < δ ≤ 1/6, no algorithm beats 1/q. The level is the paper's a."""

from collections.abc import Callable

from oske_proofs.theorems.equations import DEFINITIONS
from oske_proofs.theorems.intervals import UP_TO_ONE_SIXTH
from oske_proofs.trusted.kernel.rules import forces, invariant
from oske_proofs.trusted.kernel.systems import Clauses, Duelling, Scripting
from oske_spec.adversaries import Adversary, Script
from oske_spec.adversaries.theorem_6 import ADVERSARY, THIRD
from oske_spec.exact import Real
from oske_spec.games import DuelState, wins

ID = "theorem-6"


def just_above(script: Script, level: Real, value: Real) -> bool:
    return level < value <= level + script.epsilon


def clauses(adversary: Adversary, rival_level: Callable[[Script], Real]) -> Clauses:
    """The invariant of the duel.

    The adversary has three packings: all the bait, the three large items, and a mix of bait up to
    ``rival_level`` with large items.
    """

    def has_its_bait(script: Script, total: Real) -> bool:
        """The total is as much bait as fits under the rival's level: one more piece would not."""
        return just_above(script, rival_level(script), total + script.epsilon)

    def during_the_bait(state: DuelState) -> bool:
        """Each piece has the size ε until the load passes the level, which it does by ε at most."""
        script, (bait, thirds, mixed) = state.script, state.own
        if state.position > script.steps:
            return True
        shown, level = state.position * script.epsilon, script.level
        return (
            thirds == 0
            and 0 <= state.load <= shown
            and (bait == shown if state.load <= level else just_above(script, level, state.load))
            and (mixed == shown if shown <= rival_level(script) else has_its_bait(script, mixed))
        )

    def during_the_thirds(state: DuelState) -> bool:
        """The load is at most the level, just above it, or that and one third.

        In each case, a packing is ready for the ending that follows.
        """
        script, (bait, thirds, mixed) = state.script, state.own
        if not script.steps <= state.position < script.steps + 3:
            return True
        if state.load <= script.level:
            return state.load >= 0 and bait == 1
        if just_above(script, script.level, state.load):
            all_thirds = thirds == (state.position - script.steps) * THIRD
            return all_thirds and has_its_bait(script, mixed)
        has_a_third = has_its_bait(script, mixed - THIRD)
        return just_above(script, script.level, state.load - THIRD) and (bait == 1 or has_a_third)

    return {
        "the position is in the queue": lambda state: state.position >= 0,
        "the bait stops just above a": during_the_bait,
        "at most one of the three items is packed": during_the_thirds,
        "the last item settles it": lambda state: wins(adversary, state),
    }


SCRIPT = invariant(
    ID,
    Scripting(ADVERSARY),
    {
        "there is bait": lambda s: s.steps >= 1,
        "a is 1/3 − 2δ": lambda s: s.level == THIRD - 2 * s.bounds.delta,
        "a and a third make q": lambda s: s.level + THIRD == s.bounds.q,
    },
    uses=[DEFINITIONS],
    intervals=UP_TO_ONE_SIXTH,
)

CLAUSES = clauses(ADVERSARY, lambda script: script.level)

DUEL = invariant(ID, Duelling(ADVERSARY), CLAUSES, uses=[SCRIPT])

THEOREM_6 = forces(ID, ADVERSARY, uses=[SCRIPT, DUEL])
