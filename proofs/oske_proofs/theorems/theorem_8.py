"""Theorem 8: Algorithm 1 has ratio 2/(1−2δ)."""

from oske_proofs.theorems import sure_item
from oske_proofs.trusted.kernel.rules import competitive, invariant, together
from oske_proofs.trusted.kernel.systems import Constants, Playing, Scanning
from oske_spec.algorithms.algorithm_1 import ALGORITHM_1
from oske_spec.bounds import SIMPLE
from oske_spec.promises import THEOREM_8 as PROMISE
from oske_spec.rules import exists

ID = "theorem-8"

TARGET = invariant(
    ID,
    Constants(SIMPLE),
    {"an item that is not sure cannot block": lambda b: 0 < b.target <= 1 - b.target - 2 * b.delta},
)

SCAN = invariant(ID, Scanning(ALGORITHM_1, SIMPLE), sure_item.SCAN_CLAUSES, uses=[TARGET])

PLAY = invariant(
    ID,
    Playing(ALGORITHM_1, SIMPLE),
    {
        "it waits for the sure item": sure_item.waits_for_the_sure_item,
        "else greedy has all or enough": lambda state: (
            exists(state.plan.sure) or sure_item.greedy_has_all_or_enough(state)
        ),
    },
    uses=[TARGET, SCAN],
)

SAFE_ON_WRONG_ESTIMATES = invariant(ID, Playing(ALGORITHM_1, SIMPLE, estimates_hold=False), {})

THEOREM_8 = together(
    ID, competitive(ID, PROMISE, uses=[TARGET, SCAN, PLAY]), SAFE_ON_WRONG_ESTIMATES
)
