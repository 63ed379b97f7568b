"""A point at which a claim does not hold, with the value of each side there."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import sympy

from oske.inequalities.algebraic import EXACT, Algebraic, Root, between, enclosure, rounded
from oske.inequalities.answer import FAULTS, ClaimOutcome, WhereWitness
from oske.inequalities.closed_form import closed_form
from oske.inequalities.elimination import Eliminator
from oske.inequalities.encoding import UnconfirmedError
from oske.inequalities.evaluation import ARITHMETIC, Point, evaluate, outcome
from oske.inequalities.expression import ExpressionStep
from oske.inequalities.intervals import FIRST, Piece, outcome_at
from oske.inequalities.reading.question import WhereQuestion
from oske.values.rounding import roundings
from oske_spec import bounds
from oske_spec.exact import HALF

#: At a δ of higher degree, the exact values of the sides can take longer than all the rest.
_MAX_DEGREE = 6
_WRONG = (ClaimOutcome.FAILS, *FAULTS)


def witness_among(
    question: WhereQuestion, pieces: Iterable[Piece], eliminator: Eliminator | None
) -> WhereWitness | None:
    """A witness in one of the pieces: if possible at a fraction, where both sides have values."""
    if not (failing := [piece for piece in pieces if piece.outcome in _WRONG]):
        return None
    piece = min(failing, key=_awkwardness)
    point = _point(piece.start if piece.is_point else between(piece.start, piece.end))
    if eliminator:
        found = eliminator.example(ClaimOutcome.FAILS, point)
        found = found or eliminator.example(piece.outcome, point)
        if not found:
            raise UnconfirmedError("Z3 found no values where some fail, which is a bug in oske")
        return witness_at(question, found)
    if isinstance(point.delta, Root) and len(point.delta.polynomial) - 1 > _MAX_DEGREE:
        return WhereWitness(closed_form(point.delta, question.expression.surds), piece.outcome, {})
    return witness_at(question, point)


def witness_at(question: WhereQuestion, point: Point) -> WhereWitness:
    """The witness at a point, which is first checked in exact arithmetic even if Z3 found it."""
    expression = question.expression
    point = _simplified(question, _point(point.delta, point.variables))
    results = evaluate(expression.steps, point, EXACT)
    if (found := outcome(expression, results)) not in _WRONG:
        raise UnconfirmedError("a counterexample did not stand, which is a bug in oske")
    delta, *values = (closed_form(each, expression.surds) for each in (point[0], *point.variables))
    forms = _forms(expression.steps, results, point._replace(delta=delta, variables=tuple(values)))
    sides = {
        text: closed_form(results[position], guess=forms[position])
        for text, position in question.sides.items()
        if not isinstance(results[position], ClaimOutcome)
    }
    links: tuple[str, ...] = ()
    if found == ClaimOutcome.FAILS and len(question.links) > 1:
        links = _blamed(question, results)
    named = dict(zip(question.variables, values, strict=True))
    return WhereWitness(delta, found, sides, named, links)


def _awkwardness(piece: Piece) -> tuple[bool, bool, bool]:
    """Sorts first the pieces where the claim has a value, then rational ones, then wide ones."""
    irrational = piece.is_point and isinstance(piece.start, Root)
    return piece.outcome != ClaimOutcome.FAILS, irrational, piece.is_point


def _point(delta: Any, variables: tuple[Algebraic, ...] = ()) -> Point:
    """The point with its ⌊k⌋ and ⌈k⌉. No question uses them from δ = 1/2 on, so any value does."""
    k: Any = bounds.k(delta) if delta < HALF else Fraction(FIRST)
    return Point(delta, *rounded(k), variables)


def _simplified(question: WhereQuestion, point: Point) -> Point:
    """The same outcome with shorter fractions, where rounding a variable keeps it."""
    wanted = outcome_at(question.expression, point)
    for index, value in enumerate(point.variables):
        for near in _shorter(value):
            values = (*point.variables[:index], near, *point.variables[index + 1 :])
            if outcome_at(question.expression, point._replace(variables=values)) == wanted:
                point = point._replace(variables=values)
                break
    return point


def _shorter(value: Algebraic) -> list[Fraction]:
    """Fractions near the value that are simpler to read than it is."""
    if isinstance(value, Root):
        return roundings(enclosure(value, 10)[0])
    return [near for near in roundings(value) if near.denominator < value.denominator]


def _blamed(question: WhereQuestion, results: Sequence[Any]) -> tuple[str, ...]:
    """The comparisons that the claim needs and that are not true."""
    blamed = {question.claim}
    for position in range(question.claim, -1, -1):
        operation, inputs, _ = question.expression.steps[position]
        if position in blamed and operation in ("and", "or", "implies"):
            blamed.update(each for each in inputs if results[each] is not True)
    return tuple(text for text, position in question.links.items() if position in blamed)


def _forms(steps: Sequence[ExpressionStep], results: list[Any], written: Point) -> list[Any]:
    """Each term's value in the radicals that the expression itself has."""
    forms: list[Any] = []
    for (operation, inputs, constant), result in zip(steps, results, strict=True):
        arguments = [forms[position] for position in inputs]
        if isinstance(result, bool | ClaimOutcome):
            forms.append(None)
        elif isinstance(result, Fraction):
            forms.append(sympy.sympify(result))
        elif operation in ARITHMETIC:
            forms.append(ARITHMETIC[operation](*arguments))
        elif operation == "power":
            forms.append(arguments[0] ** constant)
        elif operation == "root" and result < 0:
            forms.append(-sympy.root(-arguments[0], constant))
        elif operation == "root":
            forms.append(sympy.root(arguments[0], constant))
        elif operation in ("min", "max"):
            forms.append(arguments[0 if results[inputs[0]] == result else 1])
        else:
            leaf = written.delta if operation == "delta" else written.variables[constant]
            forms.append(sympy.sympify(leaf))
    return forms
