"""Beyond the paper: the repaired Algorithm 3 has ratio 2, however wrong the estimates are.

Wrong estimates only misplace the pivot. Up to it the algorithm keeps the smallest medium item.
From it on, it changes that item only for the larger of two that do not fit together, which is
above 1/2.
"""

from oske_proofs.theorems.removal_game import (
    GHOST,
    groundwork,
    has_reached_target,
    keeps_the_smallest,
    past_pivot,
)
from oske_proofs.trusted.kernel.rules import Proof, competitive, together
from oske_proofs.trusted.kernel.systems import Clauses
from oske_spec.exact import HALF
from oske_spec.promises import ROBUST, ROBUST_MULTIPLICATIVE, Promise

ID = "robust-removal"

CLAUSES: Clauses = {
    "it keeps the smallest medium item, or one above 1/2": lambda state: (
        has_reached_target(state)
        or keeps_the_smallest(state)
        or (past_pivot(state) and state.shelf.kept > HALF)
    )
}


def robust(promise: Promise) -> Proof:
    return competitive(ID, promise, groundwork(ID, promise, CLAUSES, []), GHOST)


ROBUST_REMOVAL = together(ID, robust(ROBUST), robust(ROBUST_MULTIPLICATIVE))
