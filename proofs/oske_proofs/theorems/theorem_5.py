"""Theorem 5: from δ = 1/6 on, no algorithm beats 1/q."""

from oske_proofs.theorems import baited_duel
from oske_proofs.theorems.equations import DEFINITIONS, EQUATION_3
from oske_proofs.theorems.intervals import FROM_ONE_SIXTH
from oske_proofs.trusted.kernel.rules import forces, invariant
from oske_proofs.trusted.kernel.systems import Duelling, Scripting
from oske_spec.adversaries.theorem_5 import ADVERSARY, last

ID = "theorem-5"

SCRIPT = invariant(
    ID,
    Scripting(ADVERSARY),
    {
        "there are middle items": lambda s: s.steps >= 1 and s.bounds.ceil_k >= 1,
        "they fill the knapsack": lambda s: s.bounds.ceil_k * s.level == 1,
        "an estimate of δ allows them": lambda s: 0 < s.level <= 2 * s.bounds.delta,
        "one of them is at most q": lambda s: s.level <= s.bounds.q,
        "the last item can top one up": lambda s: s.bounds.q + 2 * s.bounds.delta == 1 - s.level,
    },
    uses=[DEFINITIONS, EQUATION_3],
    intervals=FROM_ONE_SIXTH,
)

DUEL = invariant(ID, Duelling(ADVERSARY), baited_duel.clauses(ADVERSARY, last), uses=[SCRIPT])

THEOREM_5 = forces(ID, ADVERSARY, uses=[SCRIPT, DUEL])
