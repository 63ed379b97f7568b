"""Checks that a formula holds at a point, whose coordinates may be irrational.

Each coordinate is a polynomial in one number t: a root, between −1 and 1, of a given polynomial.
The search chooses t so that in each value all terms but the constant one are tiny. Since |t| < 1,
the constant term decides the sign wherever it outweighs all other coefficients together.
"""

from fractions import Fraction
from functools import cache

from oske_proofs.trusted.checker.formulas import Formula, read_polynomial, require
from oske_proofs.trusted.checker.polynomials import Monomial, Polynomial, add, multiply, scale

#: The symbol for t. The kernel knows an irrational value by this word.
ROOT = "|root|"
_TRUTH = {"true": True, "false": False}


def check_point(formula: Formula, root: str, values: dict[str, str]) -> None:
    """Raises `Rejected` unless the assertions hold at these values, for a root of ``root``."""
    vanishing = _in_t(root)
    # A change of sign between −1 and 1 shows that there is a root between them.
    at_one = sum(vanishing.values())
    at_minus_one = sum(value * (-1) ** len(power) for power, value in vanishing.items())
    require(at_one * at_minus_one < 0, "the root's polynomial does not change sign")
    require(values.keys() == formula.sorts.keys(), "the values are for other symbols")
    flags = {s: _TRUTH[text] for s, text in values.items() if formula.sorts[s] == "Bool"}
    numbers = {s: _in_t(text) for s, text in values.items() if s not in flags}

    @cache
    def value_of(monomial: Monomial) -> Polynomial:
        return _remainder(multiply(numbers[symbol] for symbol in monomial), vanishing)

    @cache
    def holds(literal: int) -> bool:
        if literal < 0:
            return not holds(-literal)
        kind, content = formula.subformulas[literal]
        if kind == "and":
            return all(map(holds, content))
        if kind == "flag":
            return flags[content]
        number = add(scale(value_of(monomial), factor) for monomial, factor in content)
        constant_term = number.pop((), 0)
        if kind == "whole":
            require(not number, "a whole number depends on the root")
            return constant_term.denominator == 1
        rest = sum(max(value, -value) for value in number.values())
        require(not number or max(constant_term, -constant_term) > rest, "a sign is unclear")
        return constant_term >= 0

    require(all(map(holds, formula.assertions)), "the values break an assertion")


def _in_t(text: str) -> Polynomial:
    result = read_polynomial(text)
    require(all(set(power) <= {ROOT} for power in result), "a value depends on more than the root")
    return result


def _remainder(dividend: Polynomial, divisor: Polynomial) -> Polynomial:
    """Equal to the dividend wherever the divisor is 0. Both are polynomials in t."""
    leading = max(divisor)
    while dividend and len(highest := max(dividend)) >= len(leading):
        quotient: Polynomial = {
            highest[len(leading) :]: -Fraction(dividend[highest]) / divisor[leading]
        }
        dividend = add([dividend, multiply([quotient, divisor])])
    return dividend
