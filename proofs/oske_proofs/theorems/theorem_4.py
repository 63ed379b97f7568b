"""Theorem 4: no algorithm beats 1/p."""

from oske_proofs.theorems import baited_duel
from oske_proofs.theorems.equations import DEFINITIONS, EQUATION_3, P_POLYNOMIAL, TARGET
from oske_proofs.theorems.intervals import ABOVE_ZERO
from oske_proofs.trusted.kernel.rules import consequence, forces, invariant
from oske_proofs.trusted.kernel.systems import Duelling, Scripting
from oske_spec.adversaries import Script
from oske_spec.adversaries.theorem_4 import ADVERSARY, last
from oske_spec.exact import HALF
from oske_spec.rules import held_to

ID = "theorem-4"


def middle_items_show_the_bound(script: Script) -> bool:
    """Case 1.2: the algorithm ends with one piece of bait and the shrunken last item."""
    gain = script.epsilon + 1 - script.level - 2 * script.bounds.delta
    return held_to(gain, script.bounds.floor_k * script.level, ADVERSARY.forced_share(script))


LEVEL = invariant(
    ID,
    Scripting(ADVERSARY),
    {
        "the level is just below p": lambda s: s.bounds.p - s.epsilon <= s.level <= s.bounds.p,
        "an estimate of 1/2 allows it": lambda s: HALF - s.bounds.delta <= s.level,
    },
    uses=[EQUATION_3],
)

SCRIPT = consequence(
    ID,
    Scripting(ADVERSARY),
    {
        "there are middle items": lambda s: s.steps >= 1 and s.bounds.floor_k >= 1,
        "the last item is not negative": lambda s: s.level <= min(HALF, 1 - 2 * s.bounds.delta),
        "they show the bound": middle_items_show_the_bound,
    },
    uses=[DEFINITIONS, P_POLYNOMIAL, TARGET, LEVEL],
    intervals=ABOVE_ZERO,
)

DUEL = invariant(ID, Duelling(ADVERSARY), baited_duel.clauses(ADVERSARY, last), [LEVEL, SCRIPT])

THEOREM_4 = forces(ID, ADVERSARY, uses=[LEVEL, SCRIPT, DUEL])
