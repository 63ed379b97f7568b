"""Polynomials over the rationals in a normal form, and conditions on their signs.

Every path repeats most of the arithmetic of the one before. A frozenset remembers its hash, so
the caches here make each repeat one look-up.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import prod
from typing import Any

from gmpy2 import mpq

from oske_proofs.trusted.smtlib import numeral

#: The names of its factors, sorted.
Monomial = tuple[str, ...]
#: Monomials with their coefficients, none of which is zero.
Polynomial = frozenset[tuple[Monomial, Any]]
Point = Mapping[str, Fraction]

#: A set of signs is a sum of these.
BELOW, AT, ABOVE = 1, 2, 4
ANY_SIGN = BELOW | AT | ABOVE
_RELATIONS = {BELOW: "<", AT: "=", ABOVE: ">", BELOW | AT: "<=", ABOVE | AT: ">="}

#: The variable ``sqrt_5`` stands for √5. One such as ``fresh_5`` is defined by a path.
ROOT, FRESH = "sqrt_", "fresh_"

_KEPT = 2**16


def _collected(terms: Iterable[tuple[Monomial, Any]]) -> Polynomial:
    totals: dict[Monomial, Any] = {}
    for monomial, coefficient in terms:
        totals[monomial] = totals.get(monomial, 0) + coefficient
    return frozenset(term for term in totals.items() if term[1])


@lru_cache(_KEPT)
def constant(numerator: int, denominator: int = 1) -> Polynomial:
    return _collected([((), mpq(numerator, denominator))])


@lru_cache(_KEPT)
def variable(name: str) -> Polynomial:
    return frozenset({((name,), mpq(1))})


ZERO, ONE = constant(0), constant(1)


@lru_cache(_KEPT)
def add(left: Polynomial, right: Polynomial) -> Polynomial:
    return _collected([*left, *right])


@lru_cache(_KEPT)
def subtract(left: Polynomial, right: Polynomial) -> Polynomial:
    return _collected([*left, *((monomial, -factor) for monomial, factor in right)])


@lru_cache(_KEPT)
def multiply(left: Polynomial, right: Polynomial) -> Polynomial:
    return _collected((tuple(sorted(m + n)), a * b) for m, a in left for n, b in right)


def degree(polynomial: Polynomial) -> int:
    return max((len(monomial) for monomial, _ in polynomial), default=0)


@lru_cache(_KEPT)
def roots(polynomial: Polynomial) -> frozenset[str]:
    """Its variables that stand for a square root."""
    return frozenset(n for names, _ in polynomial for n in names if n.startswith((ROOT, FRESH)))


def evaluate(polynomial: Polynomial, point: Point) -> Any:
    return sum(prod(map(point.__getitem__, names), start=factor) for names, factor in polynomial)


def sign(number: Any) -> int:
    return ABOVE if number > 0 else BELOW if number < 0 else AT


@dataclass(frozen=True, slots=True)
class Condition:
    """The polynomial, whose first variable term has the coefficient 1, has one of these signs."""

    polynomial: Polynomial
    signs: int
    #: In SMT-LIB, and the same in every process.
    text: str
    linear: bool
    variables: frozenset[str]

    def negated(self) -> "Condition":
        return _normal_condition(self.polynomial, ANY_SIGN ^ self.signs)


@lru_cache(_KEPT)
def condition(polynomial: Polynomial, signs: int) -> Condition | bool:
    """That the polynomial has one of these signs.

    >>> condition(subtract(ONE, multiply(constant(2), variable("x"))), BELOW).text
    '(> x (/ 1.0 2.0))'
    >>> condition(subtract(variable("x"), variable("x")), AT)
    True
    """
    if degree(polynomial) == 0:
        return bool(sign(evaluate(polynomial, {})) & signs)
    _, lead = min(term for term in polynomial if term[0])
    if lead < 0:
        # Dividing by a negative number turns each sign into its opposite.
        opposites = {BELOW: ABOVE, AT: AT, ABOVE: BELOW}
        signs = sum(opposite for one, opposite in opposites.items() if signs & one)
    return _normal_condition(frozenset((m, factor / lead) for m, factor in polynomial), signs)


@lru_cache(_KEPT)
def _normal_condition(polynomial: Polynomial, signs: int) -> Condition:
    terms = [
        names[0] if factor == 1 and len(names) == 1 else f"(* {numeral(factor)} {' '.join(names)})"
        for names, factor in sorted(polynomial)
        if names
    ]
    left = terms[0] if len(terms) == 1 else f"(+ {' '.join(terms)})"
    right = numeral(-dict(polynomial).get((), 0))
    text = f"({_RELATIONS.get(signs, 'distinct')} {left} {right})"
    variables = frozenset(name for names, _ in polynomial for name in names)
    linear = degree(polynomial) == 1
    return Condition(polynomial, signs, text, linear, variables)
