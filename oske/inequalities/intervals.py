"""Cutting the δ into pieces with one outcome, and the intervals into stretches of one shape.

Interval j is the set of δ with ⌊k⌋ = j: its edge δ = 1/2 − 1/j, where k is whole, and the inside
up to the next edge. An expression that does not round k has one interval, from 0 to infinity.
All of this is a proposal until `confirmation` has proved it.
"""

from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations, groupby, pairwise
from math import ceil, floor, inf
from typing import Any, NamedTuple

from mpmath import MPIntervalContext
from sympy import Poly, Symbol

from oske.inequalities.algebraic import (
    EXACT,
    Algebraic,
    Polynomial,
    Root,
    between,
    enclosure,
    real_roots,
)
from oske.inequalities.answer import ClaimOutcome
from oske.inequalities.critical import DELTA, FLOOR, coefficients, critical_polynomials, resultant
from oske.inequalities.evaluation import NumberSystem, Point, evaluate, outcome
from oske.inequalities.expression import Expression

#: k is 2 at δ = 0.
FIRST = 2

_RANGES = MPIntervalContext()
_RANGES.dps = 300
#: Interval arithmetic, in which two numbers count as equal if their intervals overlap.
_LIKELY = NumberSystem(
    root=lambda radicand, degree: radicand ** (_RANGES.mpf(1) / degree),
    order=lambda a, b: int((a - b).a > 0) - int((a - b).b < 0),
    number=lambda value: _RANGES.mpf(value.numerator) / value.denominator,
)


class Piece(NamedTuple):
    start: Algebraic
    #: An algebraic number, or `math.inf` itself.
    end: Any
    start_closed: bool
    end_closed: bool
    outcome: ClaimOutcome

    @property
    def is_point(self) -> bool:
        return self.start_closed and self.end_closed and bool(self.start == self.end)


class Stretch(NamedTuple):
    """The intervals from ``first`` to ``last``, or for ever, which all have the same outcomes."""

    first: int
    last: int | None
    at_edge: ClaimOutcome
    inside: frozenset[ClaimOutcome]


def _edge(j: Any) -> tuple[Any, Any]:
    """The numerator and the denominator of the δ at which k = j."""
    return j - 2, 2 * j


def edge(j: int) -> Fraction:
    return Fraction(*_edge(j))


def end_of(expression: Expression, j: int) -> Any:
    return edge(j + 1) if expression.rounds else inf


def outcome_at(expression: Expression, point: Point, numbers: NumberSystem = EXACT) -> ClaimOutcome:
    return outcome(expression, evaluate(expression.steps, point, numbers))


def outcome_at_edge(expression: Expression, j: int) -> ClaimOutcome:
    return outcome_at(expression, Point(edge(j), j, j))


def pieces_inside(expression: Expression, j: int) -> list[Piece]:
    """Interval j without its edge, cut at the critical roots. One δ decides each piece."""
    start, end = edge(j), end_of(expression, j)
    roots = _roots_between(critical_polynomials(expression, (DELTA, 1), j, j + 1), start, end)
    pieces: list[Piece] = []
    for low, high in pairwise([start, *roots, end]):
        if pieces:
            extend(pieces, Piece(low, low, True, True, _outcome_inside(expression, low, j)))
        inside = _outcome_inside(expression, between(low, high), j)
        extend(pieces, Piece(low, high, False, False, inside))
    return pieces


def _outcome_inside(expression: Expression, delta: Algebraic, j: int) -> ClaimOutcome:
    if isinstance(delta, Root):
        return estimate(expression, delta, j)
    return outcome_at(expression, Point(delta, j, j + 1))


def estimate(expression: Expression, delta: Root, j: int) -> ClaimOutcome:
    """The likely outcome, for Z3 to confirm: what 300 digits cannot tell from 0 is taken as 0.

    Exact arithmetic on a δ of high degree can take minutes where the confirmation takes none.
    """
    low, high = map(_LIKELY.number, enclosure(delta, _RANGES.dps))
    return outcome_at(expression, Point(_RANGES.mpf([low.a, high.b]), j, j + 1), _LIKELY)


def extend(pieces: list[Piece], piece: Piece) -> None:
    """Add a later piece, joining it to the last where they touch and agree."""
    last = pieces[-1] if pieces else None
    if (
        last
        and last.outcome == piece.outcome
        and (last.end_closed or piece.start_closed)
        and last.end == piece.start
    ):
        pieces[-1] = last._replace(end=piece.end, end_closed=piece.end_closed)
    else:
        pieces.append(piece)


def stretches(expression: Expression, first: int) -> list[Stretch]:
    """All the intervals from ``first`` on, by a cylindrical decomposition over a real ⌊k⌋.

    The shape of an interval can change only at a ⌊k⌋ where a critical curve turns, meets another
    or crosses an edge. Those are the roots of finitely many resultants.
    """
    borders = [bottom * DELTA - top for top, bottom in (_edge(FLOOR), _edge(FLOOR + 1))]
    polynomials = critical_polynomials(expression, (DELTA, 1), FLOOR, FLOOR + 1)
    factors = {factor for whole in polynomials for factor, _ in whole.factor_list()[1]}
    on_edges = critical_polynomials(expression, _edge(FLOOR), FLOOR, FLOOR)
    # A factor without δ is a line of constant ⌊k⌋. The others are curves across the intervals.
    upright = {factor for factor in factors if factor.degree(DELTA) == 0}
    starts = _cuts(map(coefficients, on_edges | upright), first)
    curves = []
    for curve in factors - upright:
        own = _cuts((resultant(curve, other) for other in [curve.diff(DELTA), *borders]), first)
        # Where two curves meet matters only if both pass through some interval.
        if any(_roots_between([curve.subs(FLOOR, j)], edge(j), edge(j + 1)) for j in {first} | own):
            curves.append(curve)
        starts |= own
    starts |= _cuts((resultant(one, other) for one, other in combinations(curves, 2)), first)
    ordered = sorted({first} | starts)
    return [
        Stretch(
            start,
            None if after is None else after - 1,
            outcome_at_edge(expression, start),
            frozenset(piece.outcome for piece in pieces_inside(expression, start)),
        )
        for start, after in zip(ordered, [*ordered[1:], None], strict=True)
    ]


def _roots_between(polynomials: Iterable[Any], start: Fraction, end: Any) -> list[Algebraic]:
    roots = (root for each in polynomials for root in real_roots(coefficients(each)))
    inside = (root for root in roots if start < root and (end is inf or root < end))
    return [root for root, _ in groupby(sorted(inside))]


def _cuts(polynomials: Iterable[Polynomial], first: int) -> set[int]:
    """Where stretches must start so that none of two or more intervals spans a root."""
    cuts: set[int] = set()
    for polynomial in polynomials:
        # The resultant of a curve that lies on an edge is 0. It cuts nowhere, and sympy's sqf_part
        # divides by it when python-flint is installed.
        if not any(polynomial):
            continue
        simple = Poly(polynomial, Symbol("j")).shift(first).sqf_part()
        for low, high in simple.intervals(inf=0, eps=Fraction(1, 4), sqf=True, fast=True):
            cuts.update(range(first + ceil(low), first + floor(high) + 2))
    return cuts
