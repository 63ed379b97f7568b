"""Exact real numbers: rationals, and the quadratic irrationals that p and Φ need."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import floor, isqrt
from numbers import Rational
from typing import Any, Protocol, cast

HALF = Fraction(1, 2)


class Real(Protocol):
    """What the spec may do with a number, be it exact or symbolic."""

    def __add__(self, other: Any, /) -> Real: ...
    def __radd__(self, other: Any, /) -> Real: ...
    def __sub__(self, other: Any, /) -> Real: ...
    def __rsub__(self, other: Any, /) -> Real: ...
    def __mul__(self, other: Any, /) -> Real: ...
    def __rmul__(self, other: Any, /) -> Real: ...
    def __truediv__(self, other: Any, /) -> Real: ...
    def __rtruediv__(self, other: Any, /) -> Real: ...
    def __neg__(self) -> Real: ...
    def __floor__(self) -> int: ...
    def __ceil__(self) -> int: ...
    def __lt__(self, other: Any, /) -> bool: ...
    def __le__(self, other: Any, /) -> bool: ...
    def __gt__(self, other: Any, /) -> bool: ...
    def __ge__(self, other: Any, /) -> bool: ...


def inverse(value: Real) -> Real:
    """1/value, which stays exact where ``1 / 3`` would be a float."""
    return Fraction(1) / cast(Any, value)  # type: ignore[no-any-return]


def sqrt(value: Real) -> Real:
    """The exact square root.

    >>> print(sqrt(Fraction(9, 4)), (sqrt(20) - 2) / 4)
    3/2 -1/2 + sqrt(5)/2
    """
    if not isinstance(value, Rational):
        return cast(Real, cast(Any, value) ** HALF)
    inside, outside = int(value.numerator * value.denominator), 1
    if inside < 0:
        raise ArithmeticError(f"{value} has no real square root")
    # Large square factors may stay under the root; only the printed form depends on them.
    for factor in range(2, min(isqrt(inside), 1000) + 1):
        while inside % factor**2 == 0:
            inside, outside = inside // factor**2, outside * factor
    scale = Fraction(outside, int(value.denominator))
    if isqrt(inside) ** 2 == inside:
        return scale * isqrt(inside)
    return Surd(Fraction(0), scale, inside)


def _sign(rational: Any, scale: Any, radicand: int) -> int:
    """The sign of rational + scale·√radicand. Since t·|t| rises with t, no root is needed."""
    value = rational * abs(rational) + scale * abs(scale) * radicand
    return int(value > 0) - int(value < 0)


@dataclass(frozen=True, eq=False, repr=False)
class Surd:
    """The irrational number ``rational + scale·√radicand``. Make one with `sqrt`.

    Any two compare exactly. Arithmetic needs both to have the same root, and gives a
    `Fraction` where the root cancels.
    """

    rational: Fraction
    scale: Fraction
    radicand: int

    def _with(self, rational: Fraction, scale: Fraction) -> Any:
        return Surd(rational, scale, self.radicand) if scale else rational

    def _parts(self, other: Any) -> tuple[Fraction, Fraction]:
        if isinstance(other, Rational):
            return Fraction(int(other.numerator), int(other.denominator)), Fraction(0)
        if isinstance(other, Surd):
            root = isqrt(self.radicand * other.radicand)
            if root * root == self.radicand * other.radicand:
                return other.rational, other.scale * root / self.radicand
        raise TypeError(f"{self} and {other!r} cannot be combined exactly")

    def __add__(self, other: Any) -> Real:
        if not isinstance(other, Rational | Surd):
            return NotImplemented
        rational, scale = self._parts(other)
        return cast(Real, self._with(self.rational + rational, self.scale + scale))

    def __mul__(self, other: Any) -> Real:
        if not isinstance(other, Rational | Surd):
            return NotImplemented
        rational, scale = self._parts(other)
        whole = self.rational * rational + self.scale * scale * self.radicand
        return cast(Real, self._with(whole, self.rational * scale + self.scale * rational))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Surd:
        return Surd(-self.rational, -self.scale, self.radicand)

    def __abs__(self) -> Surd:
        return -self if self < 0 else self

    def __sub__(self, other: Any) -> Real:
        return self.__add__(-other)

    def __rsub__(self, other: Any) -> Real:
        return (-self).__add__(other)

    def __truediv__(self, other: Any) -> Real:
        return self.__mul__(inverse(other))

    def __rtruediv__(self, other: Any) -> Real:
        norm = self.rational**2 - self.scale**2 * self.radicand
        return Surd(self.rational / norm, -self.scale / norm, self.radicand).__mul__(other)

    @cached_property
    def _scaled_floor(self) -> int:
        return floor(self * 2**64)

    def _compare(self, other: Any) -> int:
        """The sign of self − other."""
        if isinstance(other, Surd):
            gap = Surd(self.rational - other.rational, self.scale, self.radicand)
            square = gap * abs(gap) - other.scale * abs(other.scale) * other.radicand
            return int(square > 0) - int(square < 0)
        # The leading 64 binary places settle almost every comparison.
        places = (other.numerator << 64) // other.denominator
        if places != self._scaled_floor:
            return 1 if places < self._scaled_floor else -1
        return _sign(self.rational - self._parts(other)[0], self.scale, self.radicand)

    def __eq__(self, other: Any) -> bool:
        return self._compare(other) == 0 if _is_exact(other) else NotImplemented

    def __lt__(self, other: Any) -> bool:
        return self._compare(other) < 0 if _is_exact(other) else NotImplemented

    def __le__(self, other: Any) -> bool:
        return self._compare(other) <= 0 if _is_exact(other) else NotImplemented

    def __gt__(self, other: Any) -> bool:
        return self._compare(other) > 0 if _is_exact(other) else NotImplemented

    def __ge__(self, other: Any) -> bool:
        return self._compare(other) >= 0 if _is_exact(other) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.rational, self.scale * abs(self.scale) * self.radicand))

    def __floor__(self) -> int:
        denominator = self.rational.denominator * self.scale.denominator
        root = isqrt(int(self.scale * denominator) ** 2 * self.radicand)
        below = root if self.scale > 0 else -root - 1
        return (int(self.rational * denominator) + below) // denominator

    def __ceil__(self) -> int:
        return floor(self) + 1

    def __float__(self) -> float:
        places = 64
        while abs(scaled := floor(self * 2**places)) < 2**60:
            places *= 2
        return float(Fraction(scaled, 2**places))

    def __str__(self) -> str:
        """The number in sympy's syntax."""
        top, bottom = abs(self.scale.numerator), self.scale.denominator
        root = f"{top}*" * (top != 1) + f"sqrt({self.radicand})" + f"/{bottom}" * (bottom != 1)
        if not self.rational:
            return root if self.scale > 0 else f"-{root}"
        return f"{self.rational} {'+' if self.scale > 0 else '-'} {root}"

    __repr__ = __str__


def _is_exact(value: object) -> bool:
    return hasattr(value, "denominator") or isinstance(value, Surd)
