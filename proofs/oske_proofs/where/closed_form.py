"""Writing a real algebraic number with real radicals, or else as a ``CRootOf``."""

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from itertools import chain
from operator import add, mul
from typing import Any

import sympy

from oske_proofs.where.algebraic import (
    Algebraic,
    Root,
    enclosure,
    real_roots,
    root,
)
from oske_proofs.where.answer import Irrational, Number

_X = sympy.Symbol("x")


def closed_form(value: Algebraic, *guesses: Any) -> Number:
    """The number as plain data. A form counts only once Z3's arithmetic finds it equal.

    >>> print(closed_form((4 - root(Fraction(6), 2)) / 12))
    1/3 - sqrt(6)/12
    >>> print(closed_form(real_roots((1, 0, 0, 0, -1, -1))[0]))
    CRootOf(x**5 - x - 1, 0)
    """
    if not isinstance(value, Root):
        return value
    places = 25
    low, high = enclosure(value, places)
    while (high - low) * 10**20 > abs(low):
        places *= 2
        low, high = enclosure(value, places)
    minimal, index = _minimal_polynomial(value)
    forms = _radicals(minimal)
    for form in chain(guesses, forms) if minimal.degree() > 2 else forms:
        if (found := _value(form)) is not None and found == value:
            return Irrational(str(form), low)
    return Irrational(f"CRootOf({minimal.as_expr()}, {index})", low)


def _minimal_polynomial(value: Root) -> tuple[Any, int]:
    """With the number's place among its real roots."""
    factors = sympy.Poly(value.polynomial, _X).factor_list()[1]
    return next(
        (factor, index)
        for factor, _ in factors
        for index, zero in enumerate(real_roots(tuple(map(int, factor.all_coeffs()))))
        if zero == value
    )


def _radicals(minimal: Any) -> Iterator[Any]:
    for zero in sympy.roots(minimal, multiple=True):
        yield sympy.sqrtdenest(zero) if minimal.degree() > 2 else zero


def _value(form: Any) -> Any:
    """The exact value of a form made of real radicals, and None for any other."""
    if form.is_Rational:
        return Fraction(form.p, form.q)
    if form.is_Pow and form.exp.is_Rational:
        base = _value(form.base)
        if base is None or base == 0 or (form.exp.q > 1 and base < 0):
            return None
        power = root(base, form.exp.q) ** abs(form.exp.p)
        return power if form.exp > 0 else 1 / power
    if not (form.is_Add or form.is_Mul):
        return None
    parts = [_value(part) for part in form.args]
    return None if any(p is None for p in parts) else reduce(add if form.is_Add else mul, parts)
