"""Exact real numbers: rationals, and the quadratic irrationals that p and Φ need."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from math import floor, isqrt
from numbers import Integral, Rational
from operator import le
from typing import Any, Protocol, cast

from oske_spec.radicals import Comparison, Radical, RootNumber, root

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
    if not isinstance(value, Rational | RootNumber):
        return cast(Real, cast(Any, value) ** HALF)
    if value < 0:
        raise ArithmeticError(f"{value} has no real square root")
    if not isinstance(value, Rational):
        return root(value)
    inside, outside = int(value.numerator * value.denominator), 1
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
class Surd(RootNumber):
    """The irrational number ``rational + scale·√radicand``. Make one with `sqrt`.

    Any two compare exactly. Arithmetic gives a `Fraction` where the root cancels, and a `Radical`
    where two roots meet. A `Radical` could hold this number too, but far more slowly, and the
    paper's algorithms compare every item with one.
    """

    rational: Fraction
    scale: Fraction
    radicand: int
    #: Two close rationals around the number, in each type that it has been compared with.
    _enclosures: dict[type, tuple[Any, Any]] = field(default_factory=dict, init=False)

    def _with(self, rational: Fraction, scale: Fraction) -> Any:
        return Surd(rational, scale, self.radicand) if scale else rational

    def as_radical(self) -> Radical:
        return cast(Radical, root(self.radicand) * self.scale + self.rational)

    def _parts(self, other: Rational | Surd) -> tuple[Fraction, Fraction] | None:
        """The a and b with other = a + b·√radicand, or None if it has a different root."""
        if isinstance(other, Rational):
            return Fraction(int(other.numerator), int(other.denominator)), Fraction(0)
        shared = isqrt(self.radicand * other.radicand)
        if shared * shared == self.radicand * other.radicand:
            return other.rational, other.scale * shared / self.radicand
        return None

    def __add__(self, other: Any) -> Real:
        if not isinstance(other, Rational | Surd):
            return NotImplemented
        if not (parts := self._parts(other)):
            return cast(Real, self.as_radical() + other)
        return cast(Real, self._with(self.rational + parts[0], self.scale + parts[1]))

    def __mul__(self, other: Any) -> Real:
        if not isinstance(other, Rational | Surd):
            return NotImplemented
        if not (parts := self._parts(other)):
            return cast(Real, self.as_radical() * other)
        rational, scale = parts
        whole = self.rational * rational + self.scale * scale * self.radicand
        return cast(Real, self._with(whole, self.rational * scale + self.scale * rational))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Surd:
        return Surd(-self.rational, -self.scale, self.radicand)

    def __sub__(self, other: Any) -> Real:
        return self.__add__(-other) if isinstance(other, Rational | Surd) else NotImplemented

    def __rsub__(self, other: Any) -> Real:
        return (-self).__add__(other)

    def __truediv__(self, other: Any) -> Real:
        return (
            self.__mul__(Fraction(1) / other)
            if isinstance(other, Rational | Surd)
            else NotImplemented
        )

    def __rtruediv__(self, other: Any) -> Real:
        norm = self.rational**2 - self.scale**2 * self.radicand
        return Surd(self.rational / norm, -self.scale / norm, self.radicand).__mul__(other)

    def _compare_exactly(self, test: Comparison, other: Any) -> bool:
        if isinstance(other, Surd):
            gap = Surd(self.rational - other.rational, self.scale, self.radicand)
            square = gap * abs(gap) - other.scale * abs(other.scale) * other.radicand
            return test(int(square > 0) - int(square < 0), 0)
        if not isinstance(other, Rational):
            return cast(bool, NotImplemented)
        if type(other) not in self._enclosures and not isinstance(other, Integral):
            kind: Any = type(other)
            below = floor(self * 2**62)
            self._enclosures[type(other)] = kind(below, 2**62), kind(below + 1, 2**62)
        apart = self.rational - Fraction(int(other.numerator), int(other.denominator))
        return test(_sign(apart, self.scale, self.radicand), 0)

    def __le__(self, other: Any) -> bool:
        # An algorithm asks this for every item. Comparing with two close fractions is much quicker
        # than the exact test, and nearly always settles it.
        if enclosure := self._enclosures.get(type(other)):
            if other <= enclosure[0]:
                return False
            if other >= enclosure[1]:
                return True
        return self._compare(le, other)

    def __hash__(self) -> int:
        return hash((self.rational, self.scale * abs(self.scale) * self.radicand))

    def __floor__(self) -> int:
        denominator = self.rational.denominator * self.scale.denominator
        root = isqrt(int(self.scale * denominator) ** 2 * self.radicand)
        below = root if self.scale > 0 else -root - 1
        return (int(self.rational * denominator) + below) // denominator

    def __str__(self) -> str:
        """The number in sympy's syntax."""
        top, bottom = abs(self.scale.numerator), self.scale.denominator
        root = f"sqrt({_digits(self.radicand)})"
        if top != 1:
            root = f"{_digits(top)}*{root}"
        if bottom != 1:
            root = f"{root}/{_digits(bottom)}"
        if not self.rational:
            return root if self.scale > 0 else f"-{root}"
        return f"{spelled(self.rational)} {'+' if self.scale > 0 else '-'} {root}"

    __repr__ = __str__


def _digits(whole: Any) -> str:
    """The digits of a whole number, also past the 4,300 at which ``str`` refuses it."""
    size = int(whole).bit_length()
    if size < 10_000:
        return str(whole)
    # A bit is worth about 3/10 of a digit, so this is about half of the digits.
    half = size * 3 // 20
    high, low = divmod(abs(whole), 10**half)
    return ("-" if whole < 0 else "") + _digits(high) + _digits(low).zfill(half)


def spelled(number: Any) -> str:
    """An exact number of any length, in sympy's syntax."""
    if not isinstance(number, Rational):
        return str(number)
    if number.denominator == 1:
        return _digits(number.numerator)
    return f"{_digits(number.numerator)}/{_digits(number.denominator)}"
