"""Reads a number of the user's as an exact fraction."""

import re
from decimal import Decimal
from fractions import Fraction
from math import isfinite
from numbers import Rational
from numbers import Real as AnyReal

from oske_proofs.trusted.errors import InputError

#: Limits on one number, far above real use. Past them exact arithmetic would stall.
MAX_DIGITS = 1000
MAX_EXPONENT = 1000

_DECIMAL = re.compile(r"[+-]?(?=\.?[0-9])[0-9]*(?:\.[0-9]*)?(?:[eE]([+-]?[0-9]+))?")
_LONGEST = 10 ** (MAX_DIGITS + MAX_EXPONENT)
#: Hardly any float comes this close to so simple a fraction, unless it was computed as that one.
_SIMPLE_DENOMINATOR, _ROUNDING = 100_000, Fraction(1, 10**15)


def quoted(value: object) -> str:
    """A user's value for a message, cut short."""
    try:
        text = str(value)
    except ValueError:  # Python refuses to print a whole number of many thousand digits.
        text = "..."
    return repr(text if len(text) <= 40 else text[:37] + "...")


def exact(value: object, what: str) -> Fraction:
    """The value as a fraction. A float is read as the decimal that it prints as.

    >>> exact(0.1, "delta") == exact("1/10", "delta") == Fraction(1, 10)
    True
    """
    if isinstance(value, bool) or not isinstance(value, str | Decimal | AnyReal):
        raise InputError(f"{what} must be a number, not {type(value).__name__} {quoted(value)}")
    if isinstance(value, Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
        if max(abs(number.numerator), number.denominator) > _LONGEST:
            raise InputError(f"{what} has more than {MAX_DIGITS + MAX_EXPONENT} digits")
        return number
    text = str(value).strip().replace("−", "-")
    if len(text) > MAX_DIGITS:
        raise InputError(f"{what} has more than {MAX_DIGITS} digits: {quoted(value)}")
    parts = [part.strip() for part in text.split("/", 1)]
    for part in parts:
        if not (match := _DECIMAL.fullmatch(part)):
            raise InputError(f"{what} is not a finite number: {quoted(value)}")
        if abs(int(match[1] or 0)) > MAX_EXPONENT:
            raise InputError(f"{what} has an exponent beyond ±{MAX_EXPONENT}: {quoted(value)}")
    if len(parts) == 1:
        return Fraction(text)
    if not Fraction(parts[1]):
        raise InputError(f"{what} divides by zero: {quoted(value)}")
    return Fraction(parts[0]) / Fraction(parts[1])


def non_negative(value: object, what: str) -> Fraction:
    number = exact(value, what)
    if number < 0:
        raise InputError(f"{what} must not be negative: {quoted(value)}")
    return number


def positive(value: object, what: str) -> Fraction:
    number = exact(value, what)
    if number <= 0:
        raise InputError(f"{what} must be above 0: {quoted(value)}")
    return number


def meant_fraction(value: float) -> Fraction | None:
    """The simple fraction that was rounded to give this float. None if it prints exactly.

    >>> meant_fraction(5 / 6), meant_fraction(0.43)
    (Fraction(5, 6), None)
    """
    if not isfinite(value):
        return None
    printed = Fraction(str(value))
    simple = printed.limit_denominator(_SIMPLE_DENOMINATOR)
    return simple if 0 < abs(printed - simple) <= abs(printed) * _ROUNDING else None


def as_meant(value: object, what: str) -> object:
    """The value, unless it is a float that stands for another number than it prints as.

    A statement about 0.8333333333333334 says nothing of 5/6, and may be false where that is true.
    """
    if isinstance(value, float) and (meant := meant_fraction(value)):
        raise InputError(f'{what} is the float {value}, which is {meant} rounded; write "{meant}"')
    return value
