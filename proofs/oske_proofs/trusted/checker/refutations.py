"""Checks that a formula has no solution.

A *clause* is a set of literals of which at least one holds in each solution. Each step of a
refutation derives a clause, and the last one is empty.
"""

from typing import Any

from oske_proofs.trusted.checker.formulas import Formula, Rejected, parse, read_polynomial, require
from oske_proofs.trusted.checker.polynomials import add, multiply, scale

Clause = frozenset[int]


def check_refutation(formula: Formula, splits: list[str], steps: list[Any]) -> None:
    """``splits`` are further formulas. They get numbers for steps to use, and are not assumed."""
    for split in splits:
        formula.literal(*parse(split))
    clauses: list[Clause] = []
    for step in steps:
        clauses.append(_derive(formula, clauses, step))
    require(clauses and not clauses[-1], "the steps end in no contradiction")


def _derive(formula: Formula, earlier: list[Clause], step: Any) -> Clause:
    match step:
        case ["assertion", int(literal)] if literal in formula.assertions:
            return frozenset([literal])
        case ["part", int(number), int(part)] if part in formula.content(number, "and"):
            return frozenset([-number, part])
        case ["all parts", int(number)]:
            return frozenset([number, *(-part for part in formula.content(number, "and"))])
        case ["resolve", first, *others]:
            clause: Clause = earlier[first]
            for other in others:
                clause = _resolve(clause, earlier[other])
            return clause
        case ["sum", products, multiples]:
            return _contradict(formula, products, multiples)
    raise Rejected(f"step {len(earlier)} follows no rule")


def _resolve(left: Clause, right: Clause) -> Clause:
    """From "A or x" and "B or not x" follows "A or B"."""
    pivots = [literal for literal in right if -literal in left]
    require(pivots, "two clauses do not resolve")
    pivot = min(pivots)
    return (left - {-pivot}) | (right - {pivot})


def _contradict(formula: Formula, products: Any, multiples: Any) -> Clause:
    """If all the hypotheses held, a sum that is identically 0 would be positive.

    A product of hypotheses is at least 0. It is above 0 if each factor is, as the empty product is.
    Where both p ≥ 0 and −p ≥ 0 hold, any multiple of p is 0.
    """
    summands, hypotheses, positive = [], [], False
    for weight, *factors in products:
        require(type(weight) is int and weight > 0, "a weight is no positive whole number")
        summands.append(scale(multiply(map(formula.hypothesis, factors)), weight))
        positive = positive or all(factor < 0 for factor in factors)
        hypotheses += factors
    for multiplier, above, below in multiples:
        zero = formula.hypothesis(above)
        require(not add([zero, formula.hypothesis(below)]), "two hypotheses make no equation")
        summands.append(multiply([zero, read_polynomial(multiplier)]))
        hypotheses += [above, below]
    require(positive, "a sum has no positive term")
    require(not add(summands), "a sum does not cancel")
    return frozenset(-hypothesis for hypothesis in hypotheses)
