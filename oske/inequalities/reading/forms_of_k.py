"""Recognising k, the only term that can be rounded, however it is written."""

from fractions import Fraction
from typing import Any

from oske.inequalities.evaluation import ARITHMETIC, NumberSystem, Point, evaluate
from oske.inequalities.expression import RecordedTerm
from oske_spec import bounds

_MAX_DEGREE = 20


def offset_from_k(term: RecordedTerm) -> int | None:
    """The whole number n with term = k + n wherever the term has a value, if there is one.

    Both are quotients of polynomials in δ, so they are equal if they agree at enough points.
    """
    steps = term.recorder.needed(term)
    degrees: list[int] = []
    for operation, inputs, constant in steps:
        if operation not in ("number", "delta", "power", *ARITHMETIC):
            return None
        degree = int(operation == "delta") + sum(degrees[each] for each in inputs)
        degrees.append(degree * constant if operation == "power" else degree)
    if degrees[-1] > _MAX_DEGREE:
        return None
    offsets: list[Any] = []
    for whole in range(3 * _MAX_DEGREE):
        delta = Fraction(whole)
        value = evaluate(steps, Point(delta, None, None), NumberSystem(root=pow))[-1]
        if isinstance(value, Fraction):
            offsets.append(value - bounds.k(delta))
        if len(offsets) > degrees[-1] + 1:
            is_whole = len(set(offsets)) == 1 and offsets[0].denominator == 1
            return int(offsets[0]) if is_whole else None
    return None
