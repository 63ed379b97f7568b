"""Running an expression at one δ, exactly."""

import operator
from fractions import Fraction
from typing import Any

from oske_proofs.where.algebraic import Algebraic, root
from oske_proofs.where.answer import Outcome
from oske_proofs.where.expression import Expression

COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_LOGIC = {"and": operator.and_, "or": operator.or_, "not": operator.not_}
_OPERATIONS: dict[str, Any] = {**COMPARE, **ARITHMETIC, **_LOGIC, "min": min, "max": max}


def evaluate(
    expression: Expression, delta: Algebraic, floor_k: int, ceil_k: int
) -> tuple[Outcome, list[Any]]:
    """The outcome, and the result of each step up to the first that has none."""
    values: list[Any] = []
    for operation, inputs, constant in expression.steps:
        arguments = [values[position] for position in inputs]
        match operation:
            case "/" if arguments[1] == 0:
                return Outcome.ZERO_DENOMINATOR, values
            case "root" if arguments[0] < 0:
                return Outcome.NOT_REAL, values
            case "root":
                values.append(root(arguments[0], int(constant)))
            case "power":
                values.append(arguments[0] ** constant)
            case "delta":
                values.append(delta)
            case "number" | "floor" | "ceil":
                values.append(Fraction({"floor": floor_k, "ceil": ceil_k}.get(operation, constant)))
            case _:
                values.append(_OPERATIONS[operation](*arguments))
    return Outcome.HOLDS if values[expression.result] else Outcome.FAILS, values
