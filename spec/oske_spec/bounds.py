"""The bounds, as functions of δ. Each is a share of the optimum; the ratio is its inverse."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor
from typing import Any, Generic, NamedTuple, TypeVar

from oske_spec import rules
from oske_spec.exact import HALF, Real, inverse, sqrt

PHI = (1 + sqrt(5)) / 2
GOLDEN_SHARE = 1 / PHI

#: From this δ on, additive estimates are of no use with removal. The paper misprints it.
THRESHOLD = (3 - sqrt(5)) / 4


def k(delta: Real) -> Real:
    return 2 * inverse(1 - 2 * delta)


def p(delta: Real, floor_k: Real) -> Real:
    """Equation 1."""
    step = inverse(floor_k)
    return -HALF * step + sqrt(step * step / 4 + (1 - 2 * delta) * step)


def q(delta: Real, ceil_k: Real) -> Real:
    """Equation 1."""
    return 1 - 2 * delta - inverse(ceil_k)


def x(delta: Real) -> Real:
    """The share with removal, from Theorem 16."""
    return (2 - 2 * delta) * inverse(3 - 2 * delta)


def x_multiplicative(delta: Real) -> Real:
    """Section 3.3, with the root moved to the denominator so that δ = 0 is no special case."""
    return 4 * inverse(sqrt(delta * delta + 10 * delta + 9) + 3 - delta)


class Bounds(NamedTuple):
    """Everything that δ fixes in the game without removal. ``target`` is c̄."""

    delta: Real
    floor_k: int
    ceil_k: int
    p: Real
    q: Real
    target: Real


class Target(NamedTuple):
    """A δ and the share of the optimum that is at stake there."""

    delta: Real
    target: Real


def irrevocable(delta: Real) -> Bounds:
    floor_k, ceil_k = floor(k(delta)), ceil(k(delta))
    at_p, at_q = p(delta, floor_k), q(delta, ceil_k)
    return Bounds(delta, floor_k, ceil_k, at_p, at_q, target=min(at_p, at_q))


def simple(delta: Real) -> Target:
    """The share of Algorithm 1, from Theorem 8."""
    return Target(delta, HALF - delta)


def hopeless(delta: Real) -> Target:
    """No share above 0 can be guaranteed for δ ≥ 1/2, by Theorem 7."""
    return Target(delta, 0)


def removal(delta: Real) -> Target:
    return Target(delta, x(delta) if delta <= THRESHOLD else GOLDEN_SHARE)


def removal_multiplicative(delta: Real) -> Target:
    return Target(delta, x_multiplicative(delta) if delta <= 1 else GOLDEN_SHARE)


def golden(delta: Real) -> Target:
    return Target(delta, GOLDEN_SHARE)


def half(delta: Real) -> Target:
    return Target(delta, HALF)


class RoomyBounds(NamedTuple):
    """Everything that δ and γ fix in the game where the algorithm has capacity 1 + γ."""

    delta: Real
    gamma: Real
    p: Real
    q: Real
    target: Real


def roomy(delta: Real, gamma: Real) -> RoomyBounds:
    """The paper's p and q for ⌊k⌋ = 2, at a δ that the extra room has lowered by γ or by γ/2."""
    at_p, at_q = p(delta - gamma, 2), q(delta - gamma * HALF, 3)
    target = min(at_p, at_q) if gamma < delta else HALF + gamma - delta
    return RoomyBounds(delta, gamma, at_p, at_q, target)


class RoomyTarget(NamedTuple):
    """A δ, an extra capacity γ, and the share of the optimum that is at stake there."""

    delta: Real
    gamma: Real
    target: Real


def roomy_early_bait(delta: Real, gamma: Real) -> RoomyTarget:
    """γ + a, for the positive a with (γ + a)(2a + γ) + a = 1 + γ − 2δ."""
    slope = 1 + 3 * gamma
    a = (sqrt(slope * slope + 8 * (1 + gamma - 2 * delta - gamma * gamma)) - slope) / 4
    return RoomyTarget(delta, gamma, gamma + a)


def with_extra_room(bounds: RoomyBounds | RoomyTarget) -> Real:
    return 1 + bounds.gamma


class Domain(NamedTuple):
    """A set of δ, or of δ and further parameters, in words and as a test.

    Given δ alone, the test says whether δ occurs in the set.
    """

    text: str
    contains: Callable[..., bool]


B = TypeVar("B")


@dataclass(frozen=True)
class Setting(Generic[B]):
    """A range of δ, what δ means for an estimate, and the bounds that it fixes.

    Each argument of ``bounds`` is a parameter of the game, and a field of its result.
    """

    domain: Domain
    bounds: Callable[..., B]
    accuracy: rules.Accuracy = rules.additive
    #: In place of ``accuracy``, where each item has a range of its own. See `item`.
    ranges: Callable[[B, int, Callable[[str], Real]], Any] | None = None
    #: The capacity of the algorithm's knapsack, from the bounds. The rival's is always 1.
    capacity: Callable[[B], Real] = lambda bounds: 1
    #: ``allows(bounds, item, size)`` is assumed of every item, beyond its being legal.
    allows: Callable[[B, Any, Real], bool] = lambda bounds, item, size: True

    def item(self, bounds: Any, position: int, number: Callable[[str], Real]) -> Any:
        """Any item that may be announced here. ``number(name)`` is an arbitrary number."""
        if self.ranges:
            return self.ranges(bounds, position, number)
        return self.accuracy(position, number("estimate"), bounds.delta)


BELOW_HALF = Domain("0 ≤ δ < 1/2", lambda delta: 0 <= delta < HALF)
INEXACT_BELOW_HALF = Domain("0 < δ < 1/2", lambda delta: 0 < delta < HALF)
FROM_HALF = Domain("δ ≥ 1/2", lambda delta: delta >= HALF)
INEXACT = Domain("δ > 0", lambda delta: delta > 0)
ANY_DELTA = Domain("δ ≥ 0", lambda delta: delta >= 0)

IRREVOCABLE = Setting(BELOW_HALF, irrevocable)
SIMPLE = Setting(BELOW_HALF, simple)
HOPELESS = Setting(FROM_HALF, hopeless)
REMOVAL = Setting(ANY_DELTA, removal)
REMOVAL_MULTIPLICATIVE = Setting(ANY_DELTA, removal_multiplicative, rules.multiplicative)
GOLDEN = Setting(ANY_DELTA, golden)

UP_TO_A_SEVENTH = Domain("0 ≤ δ ≤ 1/7", lambda delta: 0 <= delta <= Fraction(1, 7))
INEXACT_UP_TO_A_SEVENTH = Domain("0 < δ ≤ 1/7", lambda delta: 0 < delta <= Fraction(1, 7))
MULTIPLICATIVE = Setting(UP_TO_A_SEVENTH, half, rules.multiplicative)
ONE_BIT = Setting(ANY_DELTA, half)

LITTLE_ROOM = Domain(
    "0 ≤ γ < δ ≤ 1/6, γ ≤ 1/10",
    lambda delta, gamma=0: 0 <= gamma < delta <= Fraction(1, 6) and gamma <= Fraction(1, 10),
)
SOME_ROOM = Domain(
    "0 ≤ γ ≤ 2δ ≤ 1/3, γ ≤ 1/10",
    lambda delta, gamma=0: (
        0 <= gamma <= Fraction(1, 10) and gamma * HALF <= delta <= Fraction(1, 6)
    ),
)
EXTRA_CAPACITY = Setting(SOME_ROOM, roomy, capacity=with_extra_room)
