"""Rational points in the domain of a statement, at which its games can be played."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, count, islice, product
from math import floor

from oske_proofs.trusted.kernel.tracing import FAULTS
from oske_proofs.trusted.statements.ranges import StatedRange
from oske_proofs.trusted.statements.scope import Scope
from oske_spec.exact import Real

#: Where in its range each of δ and the parameters is tried first.
_PLACES = tuple(map(Fraction, ("1/2", "1/5", "9/10", "0")))
#: A condition may leave only a small part of the ranges, so these places are tried next.
_MORE_PLACES = (
    *(Fraction(step, 20) for step in range(21)),
    *(Fraction(1, 10**digits) for digits in (2, 3, 6)),
    *(1 - Fraction(1, 10**digits) for digits in (2, 3, 6)),
    *map(Fraction, (2, 10, 100)),
)
_MOST_POINTS, _MOST_TRIES = 8, 30_000


def covers(scope: Scope, *point: Real) -> bool:
    """Whether the statement's domain contains this δ and these parameters.

    As in a proof, a point at which the condition has no value lies outside the domain.
    """
    try:
        return bool(scope.domain.contains(*point))
    except FAULTS:
        return False


def value_at(stated: StatedRange, place: Fraction) -> Fraction:
    """A fraction about this far along the range. One with no upper end counts as 1 wide."""
    width: Real = 1 if stated.high is None else stated.high - stated.low
    value = stated.low + width * place
    if isinstance(value, Fraction):
        return value
    scale = next(10**digits for digits in count(3) if not 0 < width * 10**digits < 100)
    below = Fraction(floor(value * scale), scale)
    return below if stated.holds(below) else below + Fraction(1, scale)


def sample_points(scope: Scope) -> list[tuple[Fraction, ...]]:
    """A few values of δ and the parameters, spread over the domain. A thin one may get none."""
    ranges = list(scope.ranges.values())
    spread = (
        tuple(
            value_at(each, _PLACES[(first + step * number) % len(_PLACES)])
            for number, each in enumerate(ranges)
        )
        for step in (0, 1)
        for first in range(len(_PLACES))
    )
    points = [point for point in dict.fromkeys(spread) if covers(scope, *point)]
    if len(points) > 1 or scope.condition is None:
        return points
    grid = islice(product(*map(_values, ranges)), _MOST_TRIES)
    inside = (point for point in grid if covers(scope, *point))
    return list(dict.fromkeys([*points, *islice(inside, _MOST_POINTS)]))


def _values(stated: StatedRange) -> Iterator[Fraction]:
    values = dict.fromkeys(value_at(stated, place) for place in _MORE_PLACES)
    return filter(stated.holds, values)


def nearest_delta(scope: Scope, delta: Fraction) -> Fraction | None:
    """This δ if the domain has it, or else one that it has, if any is found."""
    deltas = scope.deltas
    moved = value_at(deltas, delta if deltas.high is None else delta % 1)
    others = list(_values(deltas))
    # Different δ start at different places, so that a search still sees many of them.
    start = floor(delta * 1000) % max(len(others), 1)
    candidates = chain([delta, moved], others[start:], others[:start])
    return next((each for each in candidates if covers(scope, each)), None)
