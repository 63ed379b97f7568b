"""Reads and writes the text in which solvers are asked, and in which they answer.

The checker of certificates has a stricter parser of its own, so a slip here cannot make it accept
a wrong certificate.
"""

import re
from fractions import Fraction
from functools import reduce
from operator import add, mul, sub, truediv
from typing import Any, NamedTuple

#: A token, or a list of trees.
Tree = str | list[Any]

_TOKEN = re.compile(r"\|[^|]*\||[()]|[^\s()]+")
_OPERATORS: dict[str, Any] = {"+": add, "-": sub, "*": mul, "/": truediv, "^": pow}


class PolynomialRoot(NamedTuple):
    """An irrational number as Z3 gives it."""

    #: In the variable ``x``.
    polynomial: Tree
    #: Which of the real roots it is, counted from 0 in rising order.
    rank: int


def parse(text: str) -> Tree:
    """The first expression of the text.

    >>> parse("(<= |a size| (- 1.0))")
    ['<=', '|a size|', ['-', '1.0']]
    """
    stack: list[list[Tree]] = [[]]
    for token in _TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")":
            finished = stack.pop()
            stack[-1].append(finished)
        else:
            stack[-1].append(token)
    return stack[0][0]


def numeral(number: Any) -> str:
    """A rational number of any type, as a term of the sort Real.

    >>> numeral(3), numeral(Fraction(-1, 2))
    ('3.0', '(- (/ 1.0 2.0))')
    """
    text = f"{abs(number.numerator)}.0"
    if number.denominator != 1:
        text = f"(/ {text} {number.denominator}.0)"
    return f"(- {text})" if number < 0 else text


def value_of(tree: Tree) -> bool | Fraction | PolynomialRoot:
    """What a solver's model gives a symbol.

    >>> value_of(parse("(- (/ 1.0 8.0))")), value_of("true")
    (Fraction(-1, 8), True)
    """
    match tree:
        case "true" | "false":
            return tree == "true"
        case ["root-obj", polynomial, number]:
            return PolynomialRoot(polynomial, int(number) - 1)
    return Fraction(evaluate(tree))


def rational_in(text: str) -> Fraction | None:
    """The value that the text stands for, if that is a rational number.

    >>> rational_in("(/ 1.0 8.0)"), rational_in("(root-obj (+ (^ x 2) (- 2)) 1)")
    (Fraction(1, 8), None)
    """
    try:
        value = value_of(parse(text))
    except (LookupError, ValueError):
        # A certificate writes an irrational value with a symbol, and a model may lack a value.
        return None
    return value if isinstance(value, Fraction) else None


def evaluate(tree: Tree, x: Any = None) -> Any:
    """Does the arithmetic of a term whose only variable, if any, is ``x``."""
    match tree:
        case "x" if x is not None:
            return x
        case str():
            return Fraction(tree)
        case ["-", only]:
            return -evaluate(only, x)
    operator, *operands = tree
    return reduce(_OPERATORS[operator], (evaluate(each, x) for each in operands))


def declarations(question: str) -> dict[str, str]:
    """The sort of each symbol in one of the kernel's questions."""
    return dict(re.findall(r"\(declare-const (\|[^|]*\|) (\w+)\)", question))


def assertions(question: str) -> list[str]:
    """What one of the kernel's questions asserts. Each assertion has a line to itself."""
    return re.findall(r"^\(assert (.*)\)$", question, re.MULTILINE)
