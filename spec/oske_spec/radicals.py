"""What all exact numbers with square roots can do, and `Radical`, the most general of them.

The paper needs one root at a time, which is a `Surd`. A user's algorithm may have several, or
roots under roots, and what is proved of it must also run.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import count
from math import ceil, floor, isqrt, prod
from numbers import Rational
from operator import eq, ge, gt, le, lt
from typing import Any, cast

#: A root is enclosed between two multiples of 1/_UNIT, which settle most signs without algebra.
_UNIT = 2**192
Enclosure = tuple[Fraction, Fraction]
Comparison = Callable[[Any, Any], bool]


class RootNumber:
    """The operations of a `Fraction` that follow from arithmetic, order and the floor.

    A subclass gives ``+``, ``-``, ``*``, ``/``, ``__floor__`` and `_compare_exactly`. A float can
    be compared with such a number, but not mixed into it, since the result would not be exact.
    """

    def _compare_exactly(self, test: Comparison, other: Any) -> Any:
        raise NotImplementedError

    def _compare(self, test: Comparison, other: Any) -> bool:
        if isinstance(other, float | Decimal):
            if not Decimal(other).is_finite():
                # Every finite number compares with an infinity or a NaN as 0 does.
                return test(0, float(other))
            other = Fraction(other)
        return cast(bool, self._compare_exactly(test, other))

    def __eq__(self, other: Any) -> bool:
        return self._compare(eq, other)

    def __lt__(self, other: Any) -> bool:
        return self._compare(lt, other)

    def __le__(self, other: Any) -> bool:
        return self._compare(le, other)

    def __gt__(self, other: Any) -> bool:
        return self._compare(gt, other)

    def __ge__(self, other: Any) -> bool:
        return self._compare(ge, other)

    def __pos__(self) -> Any:
        return self

    def __abs__(self: Any) -> Any:
        return -self if self < 0 else self

    def __pow__(self: Any, exponent: int) -> Any:
        if not isinstance(exponent, int):
            return NotImplemented
        factor = self if exponent >= 0 else 1 / self
        return prod([factor] * abs(exponent), start=Fraction(1))

    def __divmod__(self, other: Any) -> Any:
        return _divided(self, other) if _is_exact(other) else NotImplemented

    def __rdivmod__(self, other: Any) -> Any:
        return _divided(other, self) if _is_exact(other) else NotImplemented

    def __floordiv__(self, other: Any) -> Any:
        return _divided(self, other)[0] if _is_exact(other) else NotImplemented

    def __rfloordiv__(self, other: Any) -> Any:
        return _divided(other, self)[0] if _is_exact(other) else NotImplemented

    def __mod__(self, other: Any) -> Any:
        return _divided(self, other)[1] if _is_exact(other) else NotImplemented

    def __rmod__(self, other: Any) -> Any:
        return _divided(other, self)[1] if _is_exact(other) else NotImplemented

    def __ceil__(self: Any) -> int:
        return -cast(int, floor(-self))

    def __trunc__(self: Any) -> int:
        return int(ceil(self) if self < 0 else floor(self))

    __int__ = __trunc__

    def __round__(self: Any, places: int | None = None) -> Any:
        """A number that lies halfway goes to the even neighbour, as a `Fraction` does."""
        unit = Fraction(10) ** (places or 0)
        raised = self * unit + Fraction(1, 2)
        nearest = floor(raised)
        if nearest % 2 and raised == nearest:
            nearest -= 1
        return nearest if places is None else nearest / unit

    def __float__(self: Any) -> float:
        if not self:
            return 0.0
        places = 64
        # However small the number is, go on until it has more bits than a float holds.
        while abs(scaled := floor(self * 2**places)) < 2**60:
            places *= 2
        return float(Fraction(scaled, 2**places))

    def __format__(self, style: str) -> str:
        return format(float(self), style) if style else str(self)


def _is_exact(number: Any) -> bool:
    return isinstance(number, Rational | RootNumber)


def _divided(dividend: Any, divisor: Any) -> tuple[int, Any]:
    quotient = floor(dividend / divisor)
    return quotient, dividend - quotient * divisor


@dataclass(frozen=True, eq=False)
class _Root:
    radicand: Radical
    enclosure: Enclosure
    #: Higher than that of every root in the radicand.
    rank: int = field(default_factory=count().__next__)


def root(value: Any) -> Radical:
    """The square root of a number that is not negative."""
    if isinstance(value, Rational):
        return _rational_root(Fraction(int(value.numerator), int(value.denominator)))
    return _new_root(_radical(value))


def _new_root(radicand: Radical) -> Radical:
    low, high = (isqrt(floor(max(end, Fraction(0)) * _UNIT**2)) for end in radicand.enclosure())
    made = _Root(radicand, (Fraction(low, _UNIT), Fraction(high + 1, _UNIT)))
    return Radical({frozenset([made]): Fraction(1)})


@cache
def _rational_root(value: Fraction) -> Radical:
    return _new_root(_radical(value))


def _radical(value: Any) -> Any:
    """The number as a `Radical`, or None if it is no exact number."""
    if isinstance(value, Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
        return Radical({frozenset(): number} if number else {})
    return value.as_radical() if hasattr(value, "as_radical") else None


def _exactly(operation: Callable[[Radical, Radical], Any]) -> Callable[[Radical, Any], Any]:
    def apply(self: Radical, other: Any) -> Any:
        return NotImplemented if (other := _radical(other)) is None else operation(self, other)

    return apply


def _sum(a: Radical, b: Radical) -> Radical:
    terms = {roots: a.terms.get(roots, 0) + b.terms.get(roots, 0) for roots in a.terms | b.terms}
    return Radical({roots: Fraction(scale) for roots, scale in terms.items() if scale})


def _product(a: Radical, b: Radical) -> Radical:
    total = Radical({})
    for left, scale in a.terms.items():
        for right, factor in b.terms.items():
            # A root that both terms have is squared, which leaves its radicand.
            term = Radical({left ^ right: scale * factor})
            total += prod((twice.radicand for twice in left & right), start=term)
    return total


@dataclass(frozen=True, eq=False, repr=False)
class Radical(RootNumber):
    """A sum of products of square roots, each with a rational factor. It may well be rational."""

    terms: dict[frozenset[_Root], Fraction]

    __add__ = __radd__ = _exactly(_sum)
    __mul__ = __rmul__ = _exactly(_product)
    __sub__, __rsub__ = _exactly(lambda a, b: a + -b), _exactly(lambda a, b: b + -a)
    __truediv__ = _exactly(lambda a, b: a * b.inverse())
    __rtruediv__ = _exactly(lambda a, b: b * a.inverse())

    def _compare_exactly(self, test: Comparison, other: Any) -> Any:
        if (other := _radical(other)) is None:
            return NotImplemented
        return test((self - other).sign(), 0)

    def as_radical(self) -> Radical:
        return self

    def folded(self, sqrt: Callable[[Any], Any], number: Callable[[Fraction], Any]) -> Any:
        """The same expression in another kind of number, such as the terms of a solver."""
        total = number(Fraction(0))
        for roots, scale in self.terms.items():
            ranked = sorted(roots, key=lambda each: each.rank)
            total += prod(
                (sqrt(r.radicand.folded(sqrt, number)) for r in ranked), start=number(scale)
            )
        return total

    def enclosure(self) -> Enclosure:
        low = high = Fraction(0)
        for roots, scale in self.terms.items():
            ends = [prod((each.enclosure[end] for each in roots), start=scale) for end in (0, 1)]
            low, high = low + min(ends), high + max(ends)
        return low, high

    def _split(self) -> tuple[Radical, Radical, _Root]:
        """Writes the number as a + b·root, with a root that occurs in neither a nor b."""
        top = max((each for roots in self.terms for each in roots), key=lambda each: each.rank)
        a = Radical({roots: scale for roots, scale in self.terms.items() if top not in roots})
        b = Radical({roots - {top}: scale for roots, scale in self.terms.items() if top in roots})
        return a, b, top

    def sign(self) -> int:
        low, high = self.enclosure()
        if low > 0 or high < 0 or low == high:
            return (low > 0) - (high < 0)
        a, b, top = self._split()
        # t·|t| rises with t, so a + b·√r has the sign of a·|a| + b·|b|·r, which has one root less.
        return _sum(a * abs(a), b * abs(b) * top.radicand).sign()

    def inverse(self) -> Any:
        if not any(self.terms):  # No term has a root.
            return _radical(1 / self.enclosure()[0])
        a, b, top = self._split()
        conjugate = a - b * Radical({frozenset([top]): Fraction(1)})
        if not conjugate:  # Then b·root equals a.
            return (a + a).inverse()
        return conjugate * (a * a - b * b * top.radicand).inverse()

    def __neg__(self) -> Radical:
        return Radical({roots: -scale for roots, scale in self.terms.items()})

    def __bool__(self) -> bool:
        return self.sign() != 0

    def __floor__(self) -> int:
        low, high = map(floor, self.enclosure())
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if self >= middle else (low, middle - 1)
        return low

    def __repr__(self) -> str:
        """The number in sympy's syntax."""
        terms = (
            "*".join([f"({scale})", *sorted(f"sqrt({each.radicand})" for each in roots)])
            for roots, scale in self.terms.items()
        )
        return " + ".join(terms) or "0"
