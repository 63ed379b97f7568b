"""Writes the checker's polynomials as terms of SMT-LIB."""

from oske_proofs.trusted.checker.polynomials import Polynomial
from oske_proofs.trusted.smtlib import numeral


def as_term(polynomial: Polynomial) -> str:
    """
    >>> as_term({("|x|", "|x|"): -2, (): 3})
    '(+ 3.0 (* (- 2.0) |x| |x|))'
    """
    terms = [
        f"(* {numeral(value)} {' '.join(monomial)})" if monomial else numeral(value)
        for monomial, value in sorted(polynomial.items())
    ]
    if not terms:
        return numeral(0)
    return terms[0] if len(terms) == 1 else f"(+ {' '.join(terms)})"
