"""Theorem 7: from δ = 1/2 on, no algorithm has a constant ratio."""

from oske_proofs.trusted.kernel.rules import forces, invariant
from oske_proofs.trusted.kernel.systems import Constants, Duelling, Scripting
from oske_spec.adversaries.theorem_7 import ADVERSARY
from oske_spec.exact import HALF
from oske_spec.games import DuelState, wins

ID = "theorem-7"


def first_item_is_bait(state: DuelState) -> bool:
    """After the first item, the first packing holds its ε, and the algorithm ε or nothing."""
    epsilon = state.script.epsilon
    if state.position == 0:
        return state.own == (0, 0, 0) and state.load == 0
    if state.position == 1:
        return state.own == (epsilon, 0, 0) and state.load in (0, epsilon)
    return state.position == 2


BOUND = invariant(ID, Constants(ADVERSARY.setting), {"the bound is 0": lambda b: b.target == 0})
SCRIPT = invariant(ID, Scripting(ADVERSARY), {"the estimate is 1/2": lambda s: s.level == HALF})

CLAUSES = {
    "the first item is bait": first_item_is_bait,
    "the second settles it": lambda state: wins(ADVERSARY, state),
}

DUEL = invariant(ID, Duelling(ADVERSARY), CLAUSES, uses=[BOUND, SCRIPT])

THEOREM_7 = forces(ID, ADVERSARY, uses=[SCRIPT, DUEL])
