"""Running steps at one point, in any kind of number. This module loads no solver."""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from oske.inequalities.answer import ClaimOutcome
from oske.inequalities.expression import Expression, ExpressionStep

COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_LOGIC: dict[str, Any] = {"and": operator.and_, "or": operator.or_, "not": operator.not_}


class Point(NamedTuple):
    """Values for δ, ⌊k⌋, ⌈k⌉ and the variables."""

    delta: Any
    floor: Any
    ceil: Any
    variables: tuple[Any, ...] = ()


#: The point at which to evaluate a term that uses neither δ nor a variable.
NOWHERE = Point(None, None, None)


def _order(a: Any, b: Any) -> int:
    if a == b:
        return 0
    return -1 if a < b else 1


class NumberSystem(NamedTuple):
    """A kind of number: its n-th root, its order as -1, 0 or 1, and how a fraction becomes one."""

    root: Callable[[Any, int], Any]
    order: Callable[[Any, Any], int] = _order
    number: Callable[[Any], Any] = Fraction


def evaluate(steps: Sequence[ExpressionStep], point: Point, numbers: NumberSystem) -> list[Any]:
    """The result of each step: a number, a truth value, or the `ClaimOutcome` that is its fault."""
    results: list[Any] = []
    for step in steps:
        results.append(_result(step, [results[each] for each in step.inputs], point, numbers))
    return results


def outcome(expression: Expression, results: Sequence[Any]) -> ClaimOutcome:
    return next(each for each, position in expression.cases.items() if results[position])


def status(result: Any) -> ClaimOutcome:
    """What the operation ``is`` finds a result to be."""
    if isinstance(result, ClaimOutcome):
        return result
    return ClaimOutcome.FAILS if result is False else ClaimOutcome.HOLDS


def _result(step: ExpressionStep, arguments: list[Any], point: Point, numbers: NumberSystem) -> Any:
    operation, _, constant = step
    if operation == "is":
        return status(arguments[0]) == constant
    if operation == "implies" and arguments[0] is False:
        return True
    if faults := [argument for argument in arguments if isinstance(argument, ClaimOutcome)]:
        return faults[0]
    match operation:
        case "number":
            return numbers.number(constant)
        case "delta":
            return point.delta
        case "floor" | "ceil":
            whole = getattr(point, operation)
            return numbers.number(whole) if isinstance(whole, int) else whole
        case "variable":
            return point.variables[constant]
        case "/" if numbers.order(arguments[1], 0) == 0:
            return ClaimOutcome.ZERO_DENOMINATOR
        case "root":
            return _root(arguments[0], constant, numbers)
        case "power":
            return arguments[0] ** constant
        case "min" | "max":
            smaller, larger = arguments[::-1] if numbers.order(*arguments) > 0 else arguments
            return smaller if operation == "min" else larger
        case "implies":
            return arguments[1]
    if operation in COMPARE:
        return COMPARE[operation](numbers.order(*arguments), 0)
    return (ARITHMETIC.get(operation) or _LOGIC[operation])(*arguments)


def _root(radicand: Any, degree: int, numbers: NumberSystem) -> Any:
    """A negative number has a real root of each odd degree, and none of an even one."""
    sign = numbers.order(radicand, 0)
    if sign == 0:
        return numbers.number(0)
    if sign > 0:
        return numbers.root(radicand, degree)
    if degree % 2 == 0:
        return ClaimOutcome.NOT_REAL
    return 0 - numbers.root(0 - radicand, degree)
