"""Running an expression at one δ."""

import operator
from fractions import Fraction
from typing import Any

from mpmath import MPIntervalContext

from oske_proofs.where.algebraic import Algebraic, Root, enclosure, root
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

_RANGES = MPIntervalContext()
_RANGES.dps = 300


def evaluate(
    expression: Expression, delta: Algebraic, floor_k: int, ceil_k: int
) -> tuple[Outcome, list[Any]]:
    """The exact outcome, and the result of each step up to the first that has none."""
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


def estimate(expression: Expression, delta: Root, floor_k: int, ceil_k: int) -> Outcome:
    """The likely outcome, for Z3 to confirm: what 300 digits cannot tell from 0 is taken as 0.

    Exact arithmetic on a δ of high degree can take minutes where the confirmation takes none.
    """
    low, high = map(_range, enclosure(delta, _RANGES.dps))
    given = {
        "delta": _RANGES.mpf([low.a, high.b]),
        "floor": _range(floor_k),
        "ceil": _range(ceil_k),
    }
    values: list[Any] = []
    for operation, inputs, constant in expression.steps:
        arguments = [values[position] for position in inputs]
        if operation == "/" and _sign(arguments[1]) == 0:
            return Outcome.ZERO_DENOMINATOR
        if operation == "root" and _sign(arguments[0]) < 0:
            return Outcome.NOT_REAL
        if not inputs:
            values.append(given.get(operation, _range(constant)))
        elif operation == "root":
            values.append(
                arguments[0] ** _range(1 / Fraction(constant)) if _sign(arguments[0]) else _range(0)
            )
        elif operation == "power":
            values.append(arguments[0] ** constant)
        elif operation in COMPARE:
            values.append(COMPARE[operation](_sign(arguments[0] - arguments[1]), 0))
        elif operation in ("min", "max"):
            values.append(_OPERATIONS[operation](arguments, key=lambda value: value.mid))
        else:
            values.append(_OPERATIONS[operation](*arguments))
    return Outcome.HOLDS if values[expression.result] else Outcome.FAILS


def _range(value: Fraction | int) -> Any:
    return _RANGES.mpf(value.numerator) / value.denominator


def _sign(value: Any) -> int:
    return int(value.a > 0) - int(value.b < 0)
