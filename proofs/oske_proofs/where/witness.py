"""A δ at which an expression does not hold, with the value of each side there."""

from collections.abc import Iterable
from typing import Any

import sympy

from oske_proofs.where.algebraic import Root, between
from oske_proofs.where.answer import Outcome, Witness
from oske_proofs.where.closed_form import closed_form
from oske_proofs.where.evaluation import ARITHMETIC, evaluate
from oske_proofs.where.expression import Expression
from oske_proofs.where.intervals import Piece, edge

#: At a δ of higher degree, the exact values of the sides can take longer than all the rest.
_MAX_DEGREE = 6


def find_witness(expression: Expression, pieces: Iterable[tuple[int, Piece]]) -> Witness | None:
    """From pieces and their intervals; if possible a fraction at which both sides have values."""
    failing = [(j, piece) for j, piece in pieces if piece.outcome != Outcome.HOLDS]
    if not failing:
        return None
    j, piece = min(failing, key=lambda pair: _awkwardness(pair[1]))
    delta = piece.start if piece.is_point else between(piece.start, piece.end)
    ceil_k = j if delta == edge(j) else j + 1
    written = closed_form(delta, expression.surds)
    if isinstance(delta, Root) and len(delta.polynomial) - 1 > _MAX_DEGREE:
        return Witness(written, piece.outcome, {})
    outcome, values = evaluate(expression, delta, j, ceil_k)
    forms = _forms(expression, values, {"delta": written, "floor": j, "ceil": ceil_k})
    sides = {
        text: closed_form(values[position], guess=forms[position])
        for text, position in expression.sides.items()
        if position < len(values)
    }
    return Witness(written, outcome, sides)


def _awkwardness(piece: Piece) -> tuple[bool, bool, bool]:
    irrational = piece.is_point and isinstance(piece.start, Root)
    return piece.outcome != Outcome.FAILS, irrational, piece.is_point


def _forms(expression: Expression, values: list[Any], given: dict[str, Any]) -> list[Any]:
    """Each term's value in the radicals that the expression itself has."""
    forms: list[Any] = []
    for (operation, inputs, constant), value in zip(expression.steps, values, strict=False):
        arguments = [forms[position] for position in inputs]
        if not inputs:
            forms.append(sympy.sympify(given.get(operation, constant)))
        elif operation in ARITHMETIC:
            forms.append(ARITHMETIC[operation](*arguments))
        elif operation in ("power", "root"):
            forms.append((sympy.Pow if operation == "power" else sympy.root)(*arguments, constant))
        elif operation in ("min", "max"):
            forms.append(arguments[0 if values[inputs[0]] == value else 1])
        else:
            forms.append(None)
    return forms
