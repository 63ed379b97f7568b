"""Writing a real algebraic number with real radicals, or else as a ``CRootOf``."""

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from itertools import chain, product
from operator import add, mul
from typing import Any

import sympy

from oske.inequalities.algebraic import Algebraic, Root, enclosure, real_roots, root
from oske.inequalities.answer import Irrational, Number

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
        # The exact test is slow, so floats first rule out the forms of the other roots.
        if len(str(form)) > MAX_FORM or abs(form.evalf(30) / near - 1) > 1e-15:
            continue
        plain = sympy.sqrtdenest(form) if minimal.degree() > 2 else form
        for candidate in sorted([plain, form], key=lambda each: len(str(each))):
            if (found := _value(candidate)) is not None and found == value:
                return found if isinstance(found, Fraction) else Irrational(str(candidate), near)
    return Irrational(f"CRootOf({minimal.as_expr()}, {index})", near)


def _approximation(value: Root) -> Fraction:
    """A fraction that agrees with the number to about 20 significant digits."""
    places = 25
    low, high = enclosure(value, places)
    while (high - low) * 10**20 > abs(low):
        places *= 2
        low, high = enclosure(value, places)
    return low


def _minimal_polynomial(value: Root) -> tuple[Any, int]:
    """The number's minimal polynomial, and the number's place among its real roots."""
    return next(
        (factor, index)
        for factor, _ in sympy.Poly(value.polynomial, _X).factor_list()[1]
        for index, zero in enumerate(real_roots(tuple(map(int, factor.all_coeffs()))))
        if zero == value
    )


def _radicals(minimal: Any, surds: tuple[Fraction, ...]) -> Iterator[Any]:
    """Forms in radicals for the polynomial's roots. Some may be complex, and some missing."""
    degree = minimal.degree()
    if degree == 2:
        a, b, c = minimal.all_coeffs()
        half_gap = sympy.sqrt(b * b - 4 * a * c) / (2 * a)
        yield from (-b / (2 * a) - half_gap, -b / (2 * a) + half_gap)
        return
    if degree == 4:
        yield from _quartic_roots(minimal)
        return
    yield from sympy.roots(minimal, multiple=True, cubics=degree == 3, quartics=False)
    if degree == 8 and len(surds) == 2:
        extended = sympy.Poly(minimal.as_expr(), _X, extension=[sympy.sqrt(n) for n in surds])
        for factor, _ in extended.factor_list()[1]:
            if factor.degree() <= 2:
                yield from sympy.roots(factor.as_expr(), _X, multiple=True)


def _quartic_roots(quartic: Any) -> Iterator[Any]:
    """Descartes' method, where square roots suffice. With cube roots the form fills a page."""
    centre = -quartic.monic().all_coeffs()[1] / 4
    _, _, a, b, c = quartic.monic().shift(centre).all_coeffs()
    for square in sympy.Poly([1, 2 * a, a * a - 4 * c, -b * b], _X).ground_roots():
        for inner, outer in product((1, -1), repeat=2):
            if square > 0:
                step = inner * sympy.sqrt(square)
                yield centre + step / 2 + outer * sympy.sqrt(-square / 4 - a / 2 - b / step / 2)
            elif square == 0:
                yield centre + outer * sympy.sqrt(-a / 2 + inner * sympy.sqrt(a * a / 4 - c))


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
