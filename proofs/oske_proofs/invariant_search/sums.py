"""Linear sums over named variables, and their passage to and from the terms of Z3."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from typing import Any

import z3

from oske_proofs.invariant_search.problems import NEGATED, SIGNS, Comparison

Formula = Any

_SIGN_OF = {
    z3.Z3_OP_LT: "<",
    z3.Z3_OP_LE: "<=",
    z3.Z3_OP_EQ: "==",
    z3.Z3_OP_GE: ">=",
    z3.Z3_OP_GT: ">",
}


@dataclass(frozen=True)
class Sum:
    """Variables with their factors, in the order of their names, plus a constant."""

    terms: tuple[tuple[str, Fraction], ...] = ()
    constant: Fraction = Fraction(0)

    @staticmethod
    def variable(name: str) -> "Sum":
        return Sum(((name, Fraction(1)),))

    @staticmethod
    def of(term: Formula) -> "Sum":
        """Raises `ValueError` if the term is not linear."""
        if z3.is_rational_value(term):
            return Sum((), term.as_fraction())
        if z3.is_const(term):
            return Sum.variable(term.decl().name())
        if z3.is_mul(term) and z3.is_rational_value(term.arg(0)) and term.num_args() == 2:
            return Sum.of(term.arg(1)) * Fraction(term.arg(0).as_fraction())
        if z3.is_add(term):
            return sum(map(Sum.of, term.children()), Sum())
        raise ValueError(f"{term} is not a sum")

    @property
    def names(self) -> list[str]:
        return [name for name, _ in self.terms]

    def __add__(self, other: "Sum") -> "Sum":
        factors = dict(self.terms)
        for name, factor in other.terms:
            factors[name] = factors.get(name, 0) + factor
        terms = sorted((name, factor) for name, factor in factors.items() if factor)
        return Sum(tuple(terms), self.constant + other.constant)

    def __mul__(self, scale: Fraction | int) -> "Sum":
        terms = tuple((name, factor * scale) for name, factor in self.terms if scale)
        return Sum(terms, self.constant * scale)

    def __sub__(self, other: "Sum") -> "Sum":
        return self + other * -1

    def replaced(self, values: Mapping[str, "Sum"]) -> "Sum":
        kept = Sum(tuple(term for term in self.terms if term[0] not in values), self.constant)
        return sum((values[name] * factor for name, factor in self.terms if name in values), kept)

    def solved_for(self, name: str) -> "Sum":
        """The value of that variable at which the sum is 0."""
        return Sum.variable(name) - self * (1 / dict(self.terms)[name])

    def whole(self) -> "Sum":
        """The least positive multiple whose factors are whole numbers."""
        top = gcd(*(factor.numerator for _, factor in self.terms))
        bottom = lcm(*(factor.denominator for _, factor in self.terms))
        return self * Fraction(bottom, top or 1)

    def normal(self) -> "Sum":
        """The multiple of the sum that is used to compare it with others.

        One sum stands for all its multiples, since they are 0 in the same states.
        """
        return self.whole() * (-1 if self.terms and self.terms[0][1] < 0 else 1)

    def compared(self, sign: str) -> Comparison:
        """That the sum is below, at or above 0, as the sign says."""
        whole = self.whole()
        return {name: str(factor) for name, factor in whole.terms}, sign, str(-whole.constant)


def as_formula(comparison: Comparison, variables: Mapping[str, Formula]) -> Formula:
    terms, sign, bound = comparison
    holds = SIGNS[sign]
    if len(terms) == 1 and z3.is_bool(flag := variables[name := next(iter(terms))]):
        if_set, if_clear = (holds(Fraction(terms[name]) * bit, Fraction(bound)) for bit in (1, 0))
        return z3.simplify(z3.If(flag, z3.BoolVal(if_set), z3.BoolVal(if_clear)))
    total = z3.Sum(z3.RealVal(0), *(z3.RealVal(terms[name]) * variables[name] for name in terms))
    return z3.simplify(holds(total, z3.RealVal(bound)))


def disjuncts(formula: Formula) -> list[Formula]:
    if z3.is_or(formula):
        return [each for part in formula.children() for each in disjuncts(part)]
    return [formula]


def as_clause(formula: Formula, holds: bool = True) -> list[Comparison]:
    """The comparisons of a disjunction, or with ``holds`` false, those of its negation."""
    if z3.is_not(formula):
        return as_clause(formula.arg(0), not holds)
    if (z3.is_or if holds else z3.is_and)(formula):
        return [each for part in formula.children() for each in as_clause(part, holds)]
    if z3.is_true(formula) or z3.is_false(formula):
        return [Sum().compared("==")] if z3.is_true(formula) == holds else []
    if z3.is_const(formula):
        return [({formula.decl().name(): "1"}, "==", "1" if holds else "0")]
    sign = _SIGN_OF[formula.decl().kind()]
    return [difference(formula).compared(sign if holds else NEGATED[sign])]


#: By the id of a comparison, which is kept beside it so that Z3 gives that id to no other.
_differences: dict[int, tuple[Formula, Sum]] = {}


def difference(comparison: Formula) -> Sum:
    """The left side less the right. It is remembered, since reading terms from Z3 is slow."""
    key = comparison.get_id()
    if key not in _differences:
        _differences[key] = comparison, Sum.of(comparison.arg(0)) - Sum.of(comparison.arg(1))
    return _differences[key][1]


def subterms(*formulas: Formula) -> Iterator[Formula]:
    """Each once, a term before its parts, so the test of an ``if`` comes before its branches."""
    seen, waiting = set(), list(reversed(formulas))
    while waiting:
        term = waiting.pop()
        if term.get_id() not in seen:
            seen.add(term.get_id())
            yield term
            waiting += reversed(term.children())


def comparisons_in(*formulas: Formula) -> Iterator[Formula]:
    """Those that compare two linear sums."""
    for term in subterms(*formulas):
        if term.decl().kind() in _SIGN_OF and z3.is_arith(term.arg(0)):
            try:
                difference(term)
            except ValueError:
                continue
            yield term
