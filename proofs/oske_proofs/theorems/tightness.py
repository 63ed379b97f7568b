"""The lower and upper bounds meet at every δ."""

from oske_proofs.theorems.extra_capacity import early_bait, late_bait, thirds, upper_bound
from oske_proofs.theorems.intervals import ABOVE_ZERO
from oske_proofs.theorems.theorem_4 import THEOREM_4
from oske_proofs.theorems.theorem_5 import THEOREM_5
from oske_proofs.theorems.theorem_6 import THEOREM_6
from oske_proofs.theorems.theorem_15 import THEOREM_15
from oske_proofs.theorems.theorem_16 import MULTIPLICATIVE_LOWER, THEOREM_16, THEOREM_17
from oske_proofs.theorems.theorem_18 import MULTIPLICATIVE_UPPER, THEOREM_18
from oske_proofs.trusted.kernel.rules import tight, together
from oske_spec.bounds import INEXACT, INEXACT_BELOW_HALF, LITTLE_ROOM

TIGHT_IRREVOCABLE = tight(
    "tight-irrevocable",
    INEXACT_BELOW_HALF,
    THEOREM_15,
    [THEOREM_4, THEOREM_5, THEOREM_6],
    ABOVE_ZERO,
)

TIGHT_REMOVAL = together(
    "tight-removal",
    tight("tight-removal", INEXACT, THEOREM_18, [THEOREM_16, THEOREM_17]),
    tight("tight-removal", INEXACT, MULTIPLICATIVE_UPPER, [MULTIPLICATIVE_LOWER]),
)

#: From γ = δ on, the algorithm and the early bait leave a gap between them.
TIGHT_EXTRA_CAPACITY = together(
    "tight-extra-capacity",
    tight(
        "tight-extra-capacity", LITTLE_ROOM, upper_bound.UPPER, [late_bait.LATE_BAIT, thirds.THIRDS]
    ),
    upper_bound.FROM_DELTA_ON,
    early_bait.EARLY_BAIT,
)
