"""The numbers at which the spec's algorithms and bounds change their behaviour."""

from fractions import Fraction
from functools import lru_cache
from math import floor
from typing import Any

from oske_proofs.theorems.intervals import delta_at
from oske_spec import bounds
from oske_spec.exact import HALF, Real
from oske_spec.model import Model


def beside(value: Real, places: int, steps: int) -> Fraction:
    """The value, moved by some units of a decimal place. An irrational one is rounded down.

    >>> print(beside(Fraction(1, 3), 2, 0), beside(HALF, 2, -1), beside(bounds.PHI, 2, 1))
    1/3 49/100 81/50
    """
    if not isinstance(value, Fraction):
        value = Fraction(floor(value * 10**places), 10**places)
    return value + Fraction(steps, 10**places) if steps else value


#: Where k is whole, where the paper's lower bounds begin, and where the removal bounds reach Φ.
_ENDS: tuple[Real, ...] = (
    *map(delta_at, (3, 4, 5, 6, 10, 50, 2)),
    Fraction(1, 12),
    Fraction(3, 16),
    HALF,
    1,
)
DELTAS = [
    beside(end, places, steps)
    for places, steps in ((3, 0), (3, 1), (3, -1), (30, 0), (30, 1), (30, -1))
    for end in (*_ENDS, bounds.THRESHOLD)
]


@lru_cache(maxsize=256)
def targets(delta: Fraction, model: Model) -> tuple[Real, ...]:
    """What the algorithms of this model aim at, the best one's first."""
    settings: list[bounds.Setting[Any]] = [bounds.IRREVOCABLE, bounds.SIMPLE]
    if model.removal:
        best = bounds.REMOVAL_MULTIPLICATIVE if model.multiplicative else bounds.REMOVAL
        settings = [best, bounds.GOLDEN]
    elif model.multiplicative:
        # The items that decide a game are near 1/2, where this is the additive error.
        delta /= 2
    return tuple(s.bounds(delta).target for s in settings if s.domain.contains(delta)) or (HALF,)


def for_size(target: Real, delta: Fraction) -> list[Real]:
    """The borders between the size classes. The main two are listed twice, to be drawn more."""
    return [HALF, *[1 - target, target] * 2, 1 - target - 2 * delta, target + 2 * delta, 0, 1]


def against(target: Real, size: Fraction, low: Real, high: Real) -> list[Real]:
    """The sizes that tie with another item, or just fit or just reach the target with it."""
    return [size, 1 - size, target - size, 1 - high, target - low]
