"""From exact rational sizes to whole weights, and back."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from numbers import Rational
from typing import Any, NamedTuple

from oske.offline.deadline import Deadline, OutOfTime

#: Limits on the common denominator: its own length, and the length of all weights together.
_LONGEST_BITS = 2**17
_TOTAL_BITS = 2**28
#: The capacity when sizes are rounded. It fits a machine word and keeps simple shares exact.
_ROUNDED_CAPACITY = lcm(*range(1, 31)) * 10**5


@dataclass(frozen=True)
class Scaled:
    """The items that have a size and could fit, as whole numbers."""

    positions: list[int]
    weights: list[int]
    capacity: int
    #: The size of weight 1. None where the weights are rounded up: then a packing of them is
    #: still a packing of the sizes, but a bound on them is no bound on the sizes.
    unit: Fraction | int | None


def scale(sizes: Sequence[Any], capacity: Any, deadline: Deadline) -> Scaled:
    """The instance in its largest unit, or rounded if that would take too much memory.

    >>> scale([Fraction(2, 3), 0, 9, Fraction(4, 5)], 1, Deadline(60))
    Scaled(positions=[0, 3], weights=[5, 6], capacity=7, unit=Fraction(2, 15))
    """
    if type(capacity) is int and all(type(size) is int for size in sizes):
        return _without_common_divisor(sizes, capacity)
    positions: list[int] = []
    tops: list[int] = []
    bottoms: list[int] = []
    for position, size in enumerate(deadline.each(sizes)):
        if size and size <= capacity:
            positions.append(position)
            tops.append(int(size.numerator))
            bottoms.append(int(size.denominator))
    top, bottom = int(capacity.numerator), int(capacity.denominator)
    pairs = zip(deadline.each(tops), bottoms, strict=True)
    if not (common := _common_denominator(tops, bottoms, deadline)):
        weights = [_divided_up(a * bottom * _ROUNDED_CAPACITY, b * top) for a, b in pairs]
        return Scaled(positions, weights, _ROUNDED_CAPACITY, None)
    divisor = gcd(*tops) or 1
    factors = {b: common // b for piece in deadline.slices(set(bottoms), 64) for b in piece}
    weights = [a // divisor * factors[b] for a, b in pairs]
    return Scaled(positions, weights, top * common // (bottom * divisor), Fraction(divisor, common))


def _divided_up(dividend: int, divisor: int) -> int:
    return (dividend + divisor - 1) // divisor


def _without_common_divisor(sizes: Sequence[int], capacity: int) -> Scaled:
    positions = [position for position, size in enumerate(sizes) if 0 < size <= capacity]
    weights = [sizes[position] for position in positions]
    if (unit := gcd(*weights) or 1) > 1:
        weights = [weight // unit for weight in weights]
    return Scaled(positions, weights, capacity // unit, unit)


def _common_denominator(tops: list[int], bottoms: list[int], deadline: Deadline) -> int | None:
    # Weights that take little more room than the sizes themselves are always affordable.
    own = sum(map(int.bit_length, tops)) + sum(map(int.bit_length, bottoms)) + 256 * len(tops)
    longest = min(_LONGEST_BITS, max(_TOTAL_BITS, own) // max(1, len(tops)))
    common = 1
    for piece in deadline.slices(set(bottoms), 8):
        common = lcm(common, lcm(*piece))
        if common.bit_length() > longest:
            return None
    return common


@Rational.register
class _Reduced(NamedTuple):
    """`Fraction` takes the parts of any `Rational` as they are, trusting that they are coprime."""

    numerator: int
    denominator: int


def reduced_fraction(number: Any) -> Fraction:
    """An exact rational as a Fraction, without a second search for common factors.

    That search is quadratic, and takes minutes on a sum of many long fractions.
    """
    reduced: Any = _Reduced(int(number.numerator), int(number.denominator))
    return Fraction(reduced)


def long_sum(sizes: Sequence[Any], deadline: Deadline) -> tuple[Fraction, int]:
    """The sum of as many leading sizes as time allows, and their number.

    >>> long_sum([Fraction(1, 2), Fraction(1, 3), Fraction(1, 6)], Deadline(60))
    (Fraction(1, 1), 3)
    """
    from gmpy2 import mpq

    # With many denominators, only adding sums of equal length keeps the time near linear.
    parts: list[tuple[Any, int]] = []
    with suppress(OutOfTime):
        for piece in deadline.share(0.6).slices(sizes, 16):
            total, count = sum(map(mpq, piece)), len(piece)
            while parts and parts[-1][1] == count:
                total, count = total + parts.pop()[0], 2 * count
            parts.append((total, count))
    return reduced_fraction(sum(total for total, _ in reversed(parts))), sum(
        count for _, count in parts
    )
