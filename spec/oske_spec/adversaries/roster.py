"""Every lower bound that has a proof."""

from oske_spec.adversaries import (
    early_bait,
    falling_items,
    late_bait,
    roomy_thirds,
    theorem_4,
    theorem_5,
    theorem_6,
    theorem_7,
    theorem_16,
    three_halves,
)

#: Those whose game is fixed by δ alone.
ADVERSARIES = (
    theorem_4.ADVERSARY,
    theorem_5.ADVERSARY,
    theorem_6.ADVERSARY,
    theorem_7.ADVERSARY,
    theorem_16.ADVERSARY,
    theorem_16.THEOREM_17,
    theorem_16.MULTIPLICATIVE,
    three_halves.ADVERSARY,
)
#: Their bounds take γ beside δ.
AGAINST_EXTRA_CAPACITY = (late_bait.ADVERSARY, roomy_thirds.ADVERSARY, early_bait.ADVERSARY)
FAMILIES = (falling_items.FAMILY,)
