"""The range of δ, written as an interval or as bounds on δ."""

from fractions import Fraction
from typing import NamedTuple

from oske.inequalities.expression import Expression, ExpressionStep, RecordedTerm
from oske.inequalities.reading.parser import Parser
from oske.inequalities.reading.phrases import Phrase
from oske.inequalities.reading.tokens import COMPARISONS, ExpressionError
from oske_spec.exact import HALF

_ADVICE = "give constant ends, as in 0 <= delta <= 1/6 or [0, 1/6]"
_MIRRORED = {"<": ">", "<=": ">=", "=": "=", ">=": "<=", ">": "<"}


class RangeEnd(NamedTuple):
    """One end of the range, as steps. The worker evaluates them, under its time limit."""

    steps: tuple[ExpressionStep, ...]
    is_closed: bool


class DeltaRange(NamedTuple):
    text: str
    start: RangeEnd
    #: None for infinity.
    end: RangeEnd | None


def read_range(parser: Parser, rounds: bool) -> tuple[DeltaRange, RecordedTerm]:
    """The range, and the condition that δ is outside it.

    A missing lower end is 0. A missing upper one is 1/2 if the question rounds k, else infinity.
    """
    recorder = parser.recorder
    delta = recorder.name("delta")
    if any(token.kind in (*COMPARISONS, "in") for token in parser.tokens):
        phrase = parser.implication()
    elif parser.next.kind in ("(", "["):
        phrase = parser.interval(("δ", Phrase(delta, "δ")))
    else:
        raise parser.next.error(_ADVICE)
    parser.finish()
    bounds = {">": (recorder.term(Fraction(0)), False)}
    if rounds:
        bounds["<"] = recorder.term(HALF), False
    bounds |= _bounds(recorder.term(phrase.value), delta)
    ends = {
        side: RangeEnd(recorder.needed(term), closed) for side, (term, closed) in bounds.items()
    }
    inside = [
        recorder.record(f"{side}=" if closed else side, delta, term)
        for side, (term, closed) in bounds.items()
    ]
    outside = recorder.record("not", recorder.join("and", inside))
    return DeltaRange(parser.source.text, ends[">"], ends.get("<")), outside


def _bounds(condition: RecordedTerm, delta: RecordedTerm) -> dict[str, tuple[RecordedTerm, bool]]:
    """By the side on which δ lies: the bound, and whether δ may equal it."""
    recorder, waiting = condition.recorder, [condition.position]
    refusal = ExpressionError(_ADVICE, 1)
    bounds = {}
    while waiting:
        operation, inputs, _ = recorder.steps[waiting.pop()]
        if operation == "and":
            waiting += inputs
            continue
        if operation not in _MIRRORED or delta.position not in inputs:
            raise refusal
        if inputs[0] != delta.position:
            operation, inputs = _MIRRORED[operation], inputs[::-1]
        bound = RecordedTerm(recorder, inputs[1])
        for side in "<>" if operation == "=" else operation[0]:
            if side in bounds or Expression(recorder.needed(bound), {}).uses("delta", "variable"):
                raise refusal
            bounds[side] = bound, "=" in operation
    return bounds
