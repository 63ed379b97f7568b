"""Reads a question in SMT-LIB as numbered subformulas. What it does not know, it rejects.

A *literal* is the number of a subformula, or minus that number for its negation. Every connective
becomes a conjunction of literals, and every comparison becomes "this polynomial is at least 0".
"""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from oske_proofs.trusted.checker.polynomials import (
    Polynomial,
    add,
    constant,
    multiply,
    primitive,
    scale,
)

#: A token, or a tuple of expressions.
Expression = Any
_TOKEN = re.compile(r"\|[^|]*\||[^\s()|]+|\S")
_NUMERAL = re.compile(r"[0-9]+(\.[0-9]+)?")
_SYMBOL = re.compile(r"\|[^|]*\|")
_ARITHMETIC = ("+", "-", "*", "/")
# The questions of one proof have most of their lines in common.
_remembered = lru_cache(maxsize=100_000)


class Rejected(Exception):
    """The certificate does not show what it must."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


@_remembered
def parse(text: str) -> tuple[Expression, ...]:
    stack: list[list[Expression]] = [[]]
    for token in _TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")":
            require(len(stack) > 1, "a bracket closes nothing")
            finished = tuple(stack.pop())
            stack[-1].append(finished)
        else:
            stack[-1].append(token)
    require(len(stack) == 1, "a bracket is left open")
    return tuple(stack[0])


@_remembered
def polynomial(term: Expression) -> Polynomial:
    match term:
        case str() if _NUMERAL.fullmatch(term):
            return constant(Fraction(term))
        case str() if _SYMBOL.fullmatch(term):
            return {(term,): 1}
        case ("+", *summands):
            return add(map(polynomial, summands))
        case ("*", *factors):
            return multiply(map(polynomial, factors))
        case ("-", only):
            return scale(polynomial(only), -1)
        case ("-", first, *others):
            return polynomial(("+", first, ("-", ("+", *others))))
        case ("/", top, bottom) if polynomial(bottom).keys() == {()}:
            return scale(polynomial(top), 1 / Fraction(polynomial(bottom)[()]))
    raise Rejected(f"{term!r:.60} is no polynomial")


def read_polynomial(text: str) -> Polynomial:
    (term,) = parse(text)
    return polynomial(term)


class Subformula(NamedTuple):
    kind: Literal["and", "not negative", "whole", "flag"]
    #: Literals for "and", a symbol for "flag", and otherwise the items of a polynomial.
    content: Any


@_remembered
def _at_most(low: Expression, high: Expression) -> Subformula:
    return Subformula("not negative", frozenset(primitive(polynomial(("-", high, low))).items()))


class Formula:
    """The assertions of one question. Subformulas are numbered from 1, as they are met."""

    def __init__(self, text: str) -> None:
        self.sorts: dict[str, str] = {}
        self.subformulas: dict[int, Subformula] = {}
        self.assertions: list[int] = []
        self._numbers: dict[Subformula, int] = {}
        for command in (each for line in text.splitlines() for each in parse(line)):
            match command:
                case ("declare-const", symbol, "Real" | "Bool" as sort):
                    self.sorts[symbol] = sort
                case ("assert", assertion):
                    self.assertions.append(self.literal(assertion))
                case ("set-logic", _) | ("check-sat",):
                    pass
                case _:
                    raise Rejected(f"{command!r:.60} is no known command")

    def literal(self, expression: Expression) -> int:
        match expression:
            case ("<=", low, high):
                return self._number(_at_most(low, high))
            case ("not", inner):
                return -self.literal(inner)
            case ("and", *parts):
                return self._all(map(self.literal, parts))
            case ("or", *parts):
                return -self._all(-self.literal(part) for part in parts)
            case ("=", left, right) if self._is_number(left):
                return self.literal(("and", ("<=", left, right), ("<=", right, left)))
            case ("=", left, right):
                return self.literal(("ite", left, right, ("not", right)))
            case ("ite", test, yes, no):
                return self.literal(("and", ("=>", test, yes), ("or", test, no)))
            case ("=>", premise, conclusion):
                return self.literal(("or", ("not", premise), conclusion))
            case (">=", high, low):
                return self.literal(("<=", low, high))
            case ("<", low, high) | (">", high, low):
                return -self.literal(("<=", high, low))
            case ("is_int", term):
                return self._number(Subformula("whole", frozenset(polynomial(term).items())))
            case "true":
                return self._all([])
            case "false":
                return -self._all([])
            case str() if self.sorts.get(expression) == "Bool":
                return self._number(Subformula("flag", expression))
        raise Rejected(f"{expression!r:.60} is no formula")

    def content(self, number: int, kind: str) -> Any:
        subformula = self.subformulas.get(number)
        if subformula is None or subformula.kind != kind:
            raise Rejected(f'{number!r:.20} is no subformula of the kind "{kind}"')
        return subformula.content

    def hypothesis(self, literal: int) -> Polynomial:
        """What the literal says is at least 0, or above 0 if the literal is a negation."""
        items = self.content(abs(literal), "not negative")
        return {monomial: value if literal > 0 else -value for monomial, value in items}

    def _is_number(self, expression: Expression) -> bool:
        if isinstance(expression, tuple):
            return expression[0] in _ARITHMETIC
        return self.sorts.get(expression) == "Real" or bool(_NUMERAL.fullmatch(expression))

    def _all(self, literals: Iterable[int]) -> int:
        return self._number(Subformula("and", tuple(literals)))

    def _number(self, subformula: Subformula) -> int:
        number = self._numbers.setdefault(subformula, len(self._numbers) + 1)
        self.subformulas[number] = subformula
        return number
