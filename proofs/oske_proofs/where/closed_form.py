"""Writing a real algebraic number with real radicals, or else as a ``CRootOf``."""

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from itertools import chain
from operator import add, mul
from typing import Any

import sympy

from oske_proofs.where.algebraic import Algebraic, Root, enclosure, real_roots, root
from oske_proofs.where.answer import Irrational, Number

#: Past this many characters, radicals say less than the polynomial does.
MAX_FORM = 200

_X = sympy.Symbol("x")


def closed_form(value: Algebraic, surds: tuple[Fraction, ...] = (), guess: Any = None) -> Number:
    """The number as plain data. A form counts only once Z3's arithmetic finds it equal.

    It helps to be told the ``surds`` whose square roots the form may need, or a whole ``guess``.

    >>> print(closed_form((4 - root(Fraction(6), 2)) / 12))
    1/3 - sqrt(6)/12
    >>> print(closed_form(real_roots((1, 0, 0, 0, -1, -1))[0]))
    CRootOf(x**5 - x - 1, 0)
    """
    if not isinstance(value, Root):
        return value
    minimal, index = _minimal_polynomial(value)
    near = _approximation(value)
    guesses = [guess] if guess is not None and minimal.degree() > 2 else []
    for form in chain(guesses, _radicals(minimal, surds)):
        # Floats only spare the exact test, which is slow, the forms of the other roots.
        if len(str(form)) > MAX_FORM or abs(form.evalf(30) / near - 1) > 1e-15:
            continue
        plain = sympy.sqrtdenest(form) if minimal.degree() > 2 else form
        for candidate in sorted([plain, form], key=lambda each: len(str(each))):
            if (found := _value(candidate)) is not None and found == value:
                return found if isinstance(found, Fraction) else Irrational(str(candidate), near)
    return Irrational(f"CRootOf({minimal.as_expr()}, {index})", near)


def _approximation(value: Root) -> Fraction:
    places = 25
    low, high = enclosure(value, places)
    while (high - low) * 10**20 > abs(low):
        places *= 2
        low, high = enclosure(value, places)
    return low


def _minimal_polynomial(value: Root) -> tuple[Any, int]:
    """With the number's place among its real roots."""
    return next(
        (factor, index)
        for factor, _ in sympy.Poly(value.polynomial, _X).factor_list()[1]
        for index, zero in enumerate(real_roots(tuple(map(int, factor.all_coeffs()))))
        if zero == value
    )


def _radicals(minimal: Any, surds: tuple[Fraction, ...]) -> Iterator[Any]:
    degree = minimal.degree()
    quartics = degree == 4 and _needs_no_cube_root(minimal)
    yield from sympy.roots(minimal, multiple=True, cubics=degree == 3, quartics=quartics)
    if degree == 2 * 2 ** len(surds) <= 8:
        extended = sympy.Poly(minimal.as_expr(), _X, extension=[sympy.sqrt(n) for n in surds])
        for factor, _ in extended.factor_list()[1]:
            if factor.degree() <= 2:
                yield from sympy.roots(factor.as_expr(), _X, multiple=True)


def _needs_no_cube_root(quartic: Any) -> bool:
    """Whether the resolvent cubic has a rational root. If not, Ferrari's formula fills a page."""
    _, b, c, d, e = quartic.monic().all_coeffs()
    resolvent = sympy.Poly([1, -c, b * d - 4 * e, 4 * c * e - b * b * e - d * d], _X)
    return not resolvent.is_irreducible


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
