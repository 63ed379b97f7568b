"""Checks that a formula holds at a point, whose coordinates may be irrational.

Each coordinate is a polynomial in one number t: a root, between −1 and 1, of a given polynomial.
Scaling t makes all terms but the constant one tiny, and then that one decides a sign.
"""

from fractions import Fraction
from functools import cache

from oske_proofs.trusted.checker.formulas import Formula, read_polynomial, require
from oske_proofs.trusted.checker.polynomials import Monomial, Polynomial, add, multiply, scale

#: The symbol for t. The kernel knows an irrational value by this word.
ROOT = "|root|"
_TRUTH = {"true": True, "false": False}


def check_point(formula: Formula, root: str, values: dict[str, str]) -> None:
    vanishing = _in_t(root)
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
        kind, content = formula.statements[literal]
        if kind == "and":
            return all(map(holds, content))
        if kind == "flag":
            return flags[content]
        number = add(scale(value_of(monomial), factor) for monomial, factor in content)
        middle = number.pop((), 0)
        if kind == "whole":
            require(not number, "a whole number depends on the root")
            return middle.denominator == 1
        rest = sum(max(value, -value) for value in number.values())
        require(not number or max(middle, -middle) > rest, "a sign is unclear")
        return middle >= 0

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
