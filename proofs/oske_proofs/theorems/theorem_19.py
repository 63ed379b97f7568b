"""Theorem 19: with removal, the ratio Φ needs no estimates."""

from oske_proofs.theorems.removal_game import (
    GHOST,
    groundwork,
    has_reached_target,
    keeps_the_smallest,
)
from oske_proofs.trusted.kernel.rules import competitive, invariant
from oske_proofs.trusted.kernel.systems import Clauses, Constants, Scanning
from oske_spec.promises import THEOREM_19 as PROMISE
from oske_spec.rules import exists

ID = "theorem-19"

GOLDEN = invariant(
    ID, Constants(PROMISE.setting), {"x is 1/Φ": lambda b: b.target * b.target + b.target == 1}
)

SCAN = invariant(
    ID,
    Scanning(PROMISE.algorithm, PROMISE.setting),
    {"there is no pivot": lambda state: not exists(state.plan.pivot)},
)

CLAUSES: Clauses = {
    "it keeps the smallest medium item": lambda s: has_reached_target(s) or keeps_the_smallest(s)
}

THEOREM_19 = competitive(ID, PROMISE, [GOLDEN, *groundwork(ID, PROMISE, CLAUSES, [SCAN])], GHOST)
