"""Theorem 6 against capacity 1 + γ. The bait stops at a load that is γ higher than there."""

from dataclasses import replace
from fractions import Fraction

from oske_spec.adversaries import Script, Takes, theorem_6
from oske_spec.adversaries.theorem_6 import THIRD
from oske_spec.bounds import EXTRA_CAPACITY, Domain

DOMAIN = Domain(
    "δ ≤ 1/6, 0 ≤ γ < 4δ − 1/3",
    lambda delta, gamma=0: gamma >= 0 and (gamma + THIRD) / 4 < delta <= Fraction(1, 6),
)


def takes(script: Script, position: int, packed: bool) -> Takes:
    """The packings of Theorem 6. They have capacity 1, so the third takes no extra bait."""
    lowered = script._replace(level=script.level - script.bounds.gamma)
    return theorem_6.takes(lowered, position, packed)


ADVERSARY = replace(
    theorem_6.ADVERSARY,
    name="roomy-thirds",
    setting=replace(EXTRA_CAPACITY, domain=DOMAIN),
    domain=DOMAIN,
    ratio="1/q(δ − γ/2) with capacity 1 + γ",
    largest_epsilon=lambda bounds: min(bounds.delta, 4 * bounds.delta - THIRD - bounds.gamma),
    level=lambda bounds, steps: THIRD - 2 * bounds.delta + bounds.gamma,
    takes=takes,
)
