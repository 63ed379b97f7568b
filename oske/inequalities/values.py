"""The exact value of a term at one δ. This module loads no solver."""

from fractions import Fraction
from functools import lru_cache
from math import ceil, floor
from typing import Any

from oske.inequalities.answer import ClaimOutcome
from oske.inequalities.evaluation import NumberSystem, Point, evaluate
from oske.inequalities.expression import Expression
from oske.inequalities.reading.question import QuestionReader
from oske.inequalities.reading.tokens import ExpressionError
from oske_spec import bounds
from oske_spec.exact import HALF, Surd, sqrt

#: Each root doubles the length of a number, and this work has no time limit.
MAX_ROOTS = 4
_SQUARE_ROOTS = NumberSystem(root=lambda radicand, degree: sqrt(radicand))


def value_at(text: str, delta: Fraction | Surd | None = None) -> Fraction | Surd:
    """The value of a term in `where`'s notation, or an `ExpressionError`.

    Without a δ, the term must be a constant.

    >>> print(value_at("2/(1-2delta)", Fraction(1, 4)), value_at("1/phi"))
    4 -1/2 + sqrt(5)/2
    """
    term, point = _term(text), Point(delta, None, None)
    if delta is None and term.uses("delta"):
        raise ExpressionError("this depends on δ, but must be a constant", 1, text)
    if delta is not None and term.rounds:
        if not 0 <= delta < HALF:
            raise ExpressionError("p, q, c and ⌊k⌋ have a value only for 0 ≤ δ < 1/2", 1, text)
        k = bounds.k(delta)
        point = Point(delta, floor(k), ceil(k))
    try:
        value: Any = evaluate(term.steps, point, _SQUARE_ROOTS)[-1]
    except TypeError:
        raise ExpressionError("its roots cannot be combined exactly", 1, text) from None
    if isinstance(value, ClaimOutcome):
        place = "" if delta is None else f" at δ = {delta}"
        raise ExpressionError(f"it has no value{place}, as {value}", 1, text)
    return value  # type: ignore[no-any-return]


@lru_cache(maxsize=64)
def _term(text: str) -> Expression:
    reader = QuestionReader()
    with reader.parsing(text) as parser:
        phrase = parser.sum()
        parser.finish()
        steps = reader.recorder.needed(reader.recorder.term(phrase.value))
        degrees = [step.constant for step in steps if step.operation == "root"]
        if phrase.is_condition:
            raise ExpressionError("expected a number, not a comparison", 1)
        if set(degrees) - {2} or len(degrees) > MAX_ROOTS:
            raise ExpressionError(f"only square roots are exact here, and at most {MAX_ROOTS}", 1)
    return Expression(steps, {})
