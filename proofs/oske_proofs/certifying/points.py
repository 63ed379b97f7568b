"""Writes Z3's values as the checker reads them: as polynomials in one root."""

import re
from fractions import Fraction
from typing import Any

from oske_proofs.certifying.spelling import spelled
from oske_proofs.trusted.checker.formulas import read_polynomial
from oske_proofs.trusted.checker.points import ROOT

_ALGEBRAIC = re.compile(r"\(root-obj (.*) (\d+)\)", re.DOTALL)
#: The checker can tell the sign of any number that is not about this many places close to 0.
_PLACES = 60


def point(values: dict[str, str]) -> dict[str, Any]:
    irrational = [text for text in dict.fromkeys(values.values()) if _ALGEBRAIC.match(text)]
    root, rewritten = _in_one_root(irrational) if irrational else (ROOT, {})
    return {"root": root, "values": {s: rewritten.get(text, text) for s, text in values.items()}}


def _in_one_root(texts: list[str]) -> tuple[str, dict[str, str]]:
    import sympy

    x = sympy.Symbol("x")

    def number(text: str) -> Any:
        defining, index = _ALGEBRAIC.findall(text)[0]
        defining = re.sub(r"\(\^ x (\d+)\)", lambda power: f"(*{' x' * int(power[1])})", defining)
        terms = read_polynomial(defining.replace("x", ROOT)).items()
        return sympy.rootof(sum(int(c) * x ** len(power) for power, c in terms), int(index) - 1)

    numbers = [number(text) for text in texts]
    minimal, weights, forms = sympy.primitive_element(numbers, x, ex=True, polys=True)
    generator = sum(weight * each for weight, each in zip(weights, numbers, strict=True))
    unit = sympy.Rational(1, 10**_PLACES)
    near = sympy.floor((generator / unit).evalf(2 * _PLACES)) * unit
    shift = sympy.Poly(near + 2 * unit * x, x, domain="QQ")

    def shifted(coefficients: Any) -> str:
        terms = sympy.Poly(coefficients, x, domain="QQ").compose(shift).terms()
        return spelled({(ROOT,) * power: Fraction(c.p, c.q) for (power,), c in terms})

    return shifted(minimal), {text: shifted(form) for text, form in zip(texts, forms, strict=True)}
