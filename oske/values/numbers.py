"""Exact numbers on their way in from a user, and out to a terminal."""

import math
from decimal import Context
from fractions import Fraction
from numbers import Rational
from typing import Any

from gmpy2 import mpq

from oske.errors import InputError
from oske_proofs.trusted.numbers import MAX_DIGITS as MAX_DIGITS
from oske_proofs.trusted.numbers import exact as exact
from oske_proofs.trusted.numbers import non_negative as non_negative
from oske_proofs.trusted.numbers import positive as positive
from oske_proofs.trusted.numbers import quoted as quoted
from oske_spec.exact import spelled


def fraction(number: Any) -> Any:
    """An ``mpq`` as the `Fraction` that callers are promised. Other values stay as they are."""
    if isinstance(number, mpq | int):
        return Fraction(int(number.numerator), int(number.denominator))
    return number


def flag(value: object, what: str) -> bool:
    """A switch. Any text is refused, since "no" would count as true."""
    is_array = getattr(value, "ndim", 0) > 0
    if is_array or value not in (False, True, None):
        raise InputError(f"{what} must be True or False, not {quoted(value)}")
    return bool(value)


def read_delta(value: object, multiplicative: bool = False, what: str = "delta") -> Fraction:
    """An accuracy. A multiplicative one may be a percentage."""
    if not (isinstance(value, str) and value.strip().endswith("%")):
        return non_negative(value, what)
    if not multiplicative:
        raise InputError(
            f"{what} {quoted(value)} is a percentage, which needs --multiplicative; "
            "without it, give δ in the units of the sizes"
        )
    return non_negative(value.strip()[:-1], what) / 100


def read_tolerance(value: object) -> Fraction:
    """A share above 0, which may be a percentage."""
    if isinstance(value, str) and value.strip().endswith("%"):
        return positive(value.strip()[:-1], "the tolerance") / 100
    return positive(value, "the tolerance")


def to_float(number: Any) -> float | None:
    """The nearest float, or None where no finite one can hold the number.

    >>> to_float(Fraction(1, 4)), to_float(10**400), to_float(math.inf)
    (0.25, None, None)
    """
    try:
        value = float(number)
    except OverflowError:
        return None
    return value if math.isfinite(value) else None


def show(number: Any) -> str:
    """A number for people, never rounded without its exact form.

    >>> show(Fraction(5, 4)), show(Fraction(1, 3)), show(math.inf)
    ('1.25', '1/3 ≈ 0.333333', 'unbounded')
    """
    if isinstance(number, float) and math.isinf(number):
        return "unbounded"
    if isinstance(number, Rational):
        top, bottom = int(number.numerator), int(number.denominator)
        # The decimal expansion ends exactly if the denominator divides a power of ten.
        if pow(10, bottom.bit_length(), bottom) == 0:
            digits = Context(prec=top.bit_length() + bottom.bit_length() + 1)
            return format(digits.divide(top, bottom), "f")
    value = to_float(number)
    return spelled(number) if value is None else f"{spelled(number)} ≈ {value:.6g}"


def show_exactly(number: Any) -> str:
    """A rational number as a decimal or a fraction that reads back the same.

    >>> show_exactly(Fraction(5, 4)), show_exactly(Fraction(1, 3))
    ('1.25', '1/3')
    """
    return show(number).partition(" ≈ ")[0]
