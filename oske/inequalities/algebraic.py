"""Real algebraic numbers: fractions, and Z3's exact arithmetic for the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import floor, inf
from typing import Any, TypeAlias

import z3

from oske.inequalities.evaluation import NumberSystem

Algebraic: TypeAlias = "Fraction | Root"

#: Whole coefficients, the highest degree first.
Polynomial = tuple[int, ...]


def _call(function: Any, *numbers: Algebraic, degree: tuple[int, ...] = ()) -> Any:
    """Applies a function of Z3's C interface for algebraic numbers, and converts its result."""
    terms = [n.term if isinstance(n, Root) else z3.RealVal(str(n)) for n in numbers]
    result = function(z3.main_ctx().ref(), *(term.as_ast() for term in terms), *degree)
    return result if isinstance(result, bool) else from_z3(z3.ArithRef(result))


def from_z3(term: Any) -> Algebraic:
    if z3.is_rational_value(term):
        return Fraction(z3.RatNumRef(term.as_ast()).as_string())
    return Root(z3.AlgebraicNumRef(term.as_ast()))


def _method(function: Any) -> Callable[..., Any]:
    return lambda self, other: _call(function, self, other)


def _reflected(function: Any) -> Callable[..., Any]:
    return lambda self, other: _call(function, other, self)


@dataclass(frozen=True, eq=False)
class Root:
    """An irrational root of any polynomial, where the spec's numbers have only square roots.

    Z3's own class for these, ``Numeral``, can crash the interpreter as it exits.
    """

    term: Any

    __add__ = __radd__ = _method(z3.Z3_algebraic_add)
    __mul__ = __rmul__ = _method(z3.Z3_algebraic_mul)
    __sub__, __rsub__ = _method(z3.Z3_algebraic_sub), _reflected(z3.Z3_algebraic_sub)
    __truediv__, __rtruediv__ = _method(z3.Z3_algebraic_div), _reflected(z3.Z3_algebraic_div)
    __lt__, __le__ = _method(z3.Z3_algebraic_lt), _method(z3.Z3_algebraic_le)
    __gt__, __ge__ = _method(z3.Z3_algebraic_gt), _method(z3.Z3_algebraic_ge)
    __eq__ = _method(z3.Z3_algebraic_eq)

    def __pow__(self, exponent: int) -> Any:
        return _call(z3.Z3_algebraic_power, self, degree=(exponent,))

    @property
    def polynomial(self) -> Polynomial:
        """A polynomial with this number as a simple root, and no other in any `enclosure`."""
        return tuple(coefficient.as_long() for coefficient in self.term.poly())[::-1]


def root(radicand: Algebraic, degree: int) -> Any:
    return _call(z3.Z3_algebraic_root, radicand, degree=(degree,))


EXACT = NumberSystem(root)


def horner(polynomial: Polynomial, variable: Any) -> Any:
    """The polynomial as a Z3 term in the variable."""
    value = z3.RealVal(polynomial[0])
    for coefficient in polynomial[1:]:
        value = value * variable + coefficient
    return value


@lru_cache(maxsize=256)
def real_roots(polynomial: Polynomial) -> tuple[Algebraic, ...]:
    """The real roots of the polynomial, in rising order."""
    if len(polynomial) == 2:
        return (Fraction(-polynomial[1], polynomial[0]),)
    term, context = horner(polynomial, z3.RealVar(0)), z3.main_ctx()
    roots = z3.Z3_algebraic_roots(context.ref(), term.as_ast(), 0, (z3.Ast * 0)())
    return tuple(map(from_z3, z3.AstVector(roots, context)))


def enclosure(value: Algebraic, places: int) -> tuple[Fraction, Fraction]:
    """Fractions below and above, within 10**-places. A fraction is both."""
    if not isinstance(value, Root):
        return value, value
    low, high = (
        Fraction(z3.RatNumRef(end(value.term.ctx_ref(), value.term.as_ast(), places)).as_string())
        for end in (z3.Z3_get_algebraic_number_lower, z3.Z3_get_algebraic_number_upper)
    )
    return low, high


def rounded(value: Algebraic) -> tuple[int, int]:
    """The floor and the ceiling."""
    whole = floor(enclosure(value, 1)[1])
    if value < whole:
        whole -= 1
    return whole, whole if value == whole else whole + 1


def between(start: Algebraic, end: Any) -> Fraction:
    """A simple fraction strictly between two numbers, 0 ≤ start < end ≤ ∞.

    >>> between(root(Fraction(2), 2), Fraction(3, 2))
    Fraction(10, 7)
    """
    if end is inf:
        return Fraction(rounded(start)[0] + 1)
    places = 10
    while (low := enclosure(start, places)[1]) >= (high := enclosure(end, places)[0]):
        places *= 2
    return _simplest(low, high)


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    """The continued fraction that both share, then the least term that separates them."""
    whole = floor(low)
    if whole + 1 < high:
        return Fraction(whole + 1)
    if low == whole:
        return whole + Fraction(1, floor(1 / (high - whole)) + 1)
    return whole + 1 / _simplest(1 / (high - whole), 1 / (low - whole))
