"""What the proofs with removal need to know about the target x, in either accuracy."""

from fractions import Fraction
from typing import Any

from oske_proofs.kernel.rules import Interval, Proof, invariant
from oske_proofs.kernel.systems import Constants
from oske_spec.bounds import REMOVAL, REMOVAL_MULTIPLICATIVE, THRESHOLD, Setting, Target
from oske_spec.exact import Real


def is_in_range(limits: Target) -> bool:
    """1/Φ ≤ x ≤ 2/3. So two medium items reach x, and 1/2 is a share x of any medium item."""
    x = limits.target
    return Fraction(3, 5) <= x <= Fraction(2, 3) and x * x + x >= 1


def balances(x: Real, least: Real) -> bool:
    """With the least pivot on top, the smallest medium item is a share x of the largest."""
    return 1 - x + max(least, 0) == x * (x + max(least, 0))


def balances_additive(limits: Target) -> bool:
    return balances(limits.target, 1 - limits.target - 2 * limits.delta)


def balances_multiplicative(limits: Target) -> bool:
    x, delta = limits.target, limits.delta
    return balances(x, (1 - x) * (1 - delta) / (1 + delta))


def in_range(id: str, setting: Setting[Any]) -> Proof:
    return invariant(id, Constants(setting), {"1/Φ ≤ x ≤ 2/3": is_in_range})


def additive(id: str) -> Proof:
    intervals = [
        Interval("0 ≤ δ ≤ (3−√5)/4", lambda limits: limits.delta <= THRESHOLD),
        Interval("δ > (3−√5)/4", lambda limits: limits.delta > THRESHOLD),
    ]
    return invariant(id, Constants(REMOVAL), {"x balances": balances_additive}, (), intervals)


def multiplicative(id: str) -> Proof:
    intervals = [
        Interval("0 ≤ δ ≤ 1", lambda limits: limits.delta <= 1),
        Interval("δ > 1", lambda limits: limits.delta > 1),
    ]
    system = Constants(REMOVAL_MULTIPLICATIVE)
    return invariant(id, system, {"x balances": balances_multiplicative}, (), intervals)
