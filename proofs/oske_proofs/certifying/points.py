"""Writes Z3's values as the checker reads them: as polynomials in one root."""

from fractions import Fraction
from typing import Any

from oske_proofs.certifying.printing import as_term
from oske_proofs.trusted.checker.points import ROOT
from oske_proofs.trusted.smtlib import PolynomialRoot, evaluate, parse, value_of

#: With this many decimal places, the checker can tell the sign of any number that is further from 0
#: than about 10**-_PLACES.
_PLACES = 60


def point(values: dict[str, str]) -> dict[str, Any]:
    """The part of a certificate that names a solution."""
    read = {text: value_of(parse(text)) for text in values.values()}
    irrational = {text: each for text, each in read.items() if isinstance(each, PolynomialRoot)}
    if not irrational:
        return {"root": ROOT, "values": values}
    root, rewritten = _in_one_root(irrational)
    return {"root": root, "values": {s: rewritten.get(text, text) for s, text in values.items()}}


def _in_one_root(roots: dict[str, PolynomialRoot]) -> tuple[str, dict[str, str]]:
    """A polynomial with a zero t between −1 and 1, and each number as a polynomial in t.

    Some weighted sum of the numbers generates them all. It is ``near + 2 * unit * t``.
    """
    import sympy

    x = sympy.Symbol("x")
    numbers = [sympy.rootof(evaluate(each.polynomial, x), each.rank) for each in roots.values()]
    minimal, weights, forms = sympy.primitive_element(numbers, x, ex=True, polys=True)
    generator = sum(weight * each for weight, each in zip(weights, numbers, strict=True))
    unit = sympy.Rational(1, 10**_PLACES)
    near = sympy.floor((generator / unit).evalf(2 * _PLACES)) * unit
    shift = sympy.Poly(near + 2 * unit * x, x, domain="QQ")

    def shifted(coefficients: Any) -> str:
        terms = sympy.Poly(coefficients, x, domain="QQ").compose(shift).terms()
        return as_term({(ROOT,) * power: Fraction(c.p, c.q) for (power,), c in terms})

    return shifted(minimal), {text: shifted(form) for text, form in zip(roots, forms, strict=True)}
