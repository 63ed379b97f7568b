"""What the proofs with removal need to know about the target x, in either accuracy."""

from fractions import Fraction
from typing import Any

from oske_proofs.trusted.kernel.rules import Interval, Proof, invariant
from oske_proofs.trusted.kernel.systems import Constants
from oske_spec.bounds import REMOVAL, REMOVAL_MULTIPLICATIVE, THRESHOLD, Setting, Target
from oske_spec.exact import Real


def is_in_range(limits: Target) -> bool:
    """1/Φ ≤ x ≤ 2/3. So two medium items reach x, and 1/2 is a share x of any medium item."""
    x = limits.target
    return Fraction(3, 5) <= x <= Fraction(2, 3) and x * x + x >= 1


def least_pivot(limits: Target, setting: Setting[Any]) -> Real:
    """The least size of an item whose range reaches up to 1 − x."""
    x, delta = limits.target, limits.delta
    if setting is REMOVAL:
        return max(1 - x - 2 * delta, 0)
    return max((1 - x) * (1 - delta) / (1 + delta), 0)


def in_range(id: str, setting: Setting[Any]) -> Proof:
    return invariant(id, Constants(setting), {"1/Φ ≤ x ≤ 2/3": is_in_range})


_INTERVALS = {
    REMOVAL: [
        Interval("0 ≤ δ ≤ (3−√5)/4", lambda limits: limits.delta <= THRESHOLD),
        Interval("δ > (3−√5)/4", lambda limits: limits.delta > THRESHOLD),
    ],
    REMOVAL_MULTIPLICATIVE: [
        Interval("0 ≤ δ ≤ 1", lambda limits: limits.delta <= 1),
        Interval("δ > 1", lambda limits: limits.delta > 1),
    ],
}


def balance(id: str, setting: Setting[Any]) -> Proof:
    """Proves the equation that defines x, which both the upper and the lower bound use."""

    def balances(limits: Target) -> bool:
        """With the least pivot added to each, the smallest medium item is x times the largest."""
        x, least = limits.target, least_pivot(limits, setting)
        return 1 - x + least == x * (x + least)

    return invariant(id, Constants(setting), {"x balances": balances}, (), _INTERVALS[setting])
