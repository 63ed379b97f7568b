"""No algorithm beats 1/q(δ − γ/2). The invariant is that of Theorem 6."""

from oske_proofs.theorems import theorem_6
from oske_proofs.theorems.extra_capacity.equations import ID, q_is_linear
from oske_proofs.trusted.kernel.rules import forces, invariant
from oske_proofs.trusted.kernel.systems import Constants, Duelling, Scripting
from oske_spec.adversaries.roomy_thirds import ADVERSARY
from oske_spec.adversaries.theorem_6 import THIRD

BOUND = invariant(ID, Constants(ADVERSARY.setting), {"q is 2/3 + γ − 2δ": q_is_linear})
LEVEL = invariant(
    ID,
    Scripting(ADVERSARY),
    {
        "there is bait": lambda s: s.steps >= 1,
        "the level and a third make q": lambda s: s.level + THIRD == s.bounds.q,
    },
    uses=[BOUND],
)
CLAUSES = theorem_6.clauses(ADVERSARY, lambda script: script.level - script.bounds.gamma)
DUEL = invariant(ID, Duelling(ADVERSARY), CLAUSES, uses=[BOUND, LEVEL])

THIRDS = forces(ID, ADVERSARY, uses=[BOUND, LEVEL, DUEL])
