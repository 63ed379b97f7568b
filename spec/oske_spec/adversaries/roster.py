"""Every adversary that has a proof."""

from oske_spec.adversaries import theorem_4, theorem_5, theorem_6, theorem_7, theorem_16

ADVERSARIES = (
    theorem_4.ADVERSARY,
    theorem_5.ADVERSARY,
    theorem_6.ADVERSARY,
    theorem_7.ADVERSARY,
    theorem_16.ADVERSARY,
    theorem_16.THEOREM_17,
    theorem_16.MULTIPLICATIVE,
)
