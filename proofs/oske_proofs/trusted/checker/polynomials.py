"""Polynomials with rational coefficients. No function changes its arguments.

>>> x_plus_1 = {("x",): 1, (): 1}
>>> multiply([x_plus_1, add([x_plus_1, constant(-2)])])
{('x', 'x'): 1, (): -1}
"""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd, lcm

#: The variables in sorted order, each as often as its power says.
Monomial = tuple[str, ...]
#: No coefficient is 0, so the zero polynomial is empty.
Polynomial = dict[Monomial, Fraction | int]


def constant(value: Fraction | int) -> Polynomial:
    return {(): value} if value else {}


def scale(polynomial: Polynomial, factor: Fraction | int) -> Polynomial:
    return {monomial: factor * value for monomial, value in polynomial.items() if factor}


def add(summands: Iterable[Polynomial]) -> Polynomial:
    total: Polynomial = {}
    for summand in summands:
        for monomial, value in summand.items():
            total[monomial] = total[monomial] + value if monomial in total else value
    return {monomial: value for monomial, value in total.items() if value}


def multiply(factors: Iterable[Polynomial]) -> Polynomial:
    product = constant(1)
    for factor in factors:
        product = add(
            {tuple(sorted(left + right)): a * b for right, b in factor.items()}
            for left, a in product.items()
        )
    return product


def primitive(polynomial: Polynomial) -> Polynomial:
    """The positive multiple whose coefficients are whole and have no common factor."""
    whole = scale(polynomial, lcm(*(value.denominator for value in polynomial.values())))
    common = gcd(*map(int, whole.values()))
    return {monomial: int(value) // common for monomial, value in whole.items()}
