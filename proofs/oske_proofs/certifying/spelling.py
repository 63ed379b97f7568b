"""Polynomials in SMT-LIB's syntax."""

from fractions import Fraction

from oske_proofs.trusted.checker.polynomials import Polynomial


def spelled(polynomial: Polynomial) -> str:
    """
    >>> spelled({("|x|", "|x|"): Fraction(-1, 2), (): 3})
    '(+ 3.0 (* (- (/ 1.0 2.0)) |x| |x|))'
    """
    terms = [
        f"(* {_number(value)} {' '.join(monomial)})" if monomial else _number(value)
        for monomial, value in sorted(polynomial.items())
    ]
    return f"(+ {' '.join(terms)})" if terms[1:] else terms[0] if terms else "0.0"


def _number(value: Fraction | int) -> str:
    text = f"{abs(value.numerator)}.0"
    text = text if value.denominator == 1 else f"(/ {text} {value.denominator}.0)"
    return f"(- {text})" if value < 0 else text
