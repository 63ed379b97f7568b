"""An expression as a list of steps, in which the spec's formulas stand for the names."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial, reduce
from typing import Any, NamedTuple, cast

from oske.inequalities.answer import ClaimOutcome
from oske_spec import bounds
from oske_spec.exact import Surd

NAMES = ("delta", "k", "p", "q", "c", "ratio", "x", "phi")


class ExpressionStep(NamedTuple):
    """One operation on the results of the earlier steps at the positions ``inputs``.

    The operations are ``number``, ``delta`` and ``variable``; ``floor`` and ``ceil``, whose input
    equals k; ``+``, ``-``, ``*``, ``/``, ``power``, ``root``, ``min`` and ``max``; the comparisons;
    ``and``, ``or``, ``not``, ``implies`` and ``is``. ``constant`` is a number's value, a variable's
    index, a power's exponent, a root's degree, or the outcome that ``is`` asks its input about.

    A step inherits the fault of the first input that has one. Only ``is``, and ``implies`` after
    a false premise, do not.
    """

    operation: str
    inputs: tuple[int, ...] = ()
    constant: Any = 0


class Expression(NamedTuple):
    """The outcome is that of the first of the ``cases`` whose condition, a position, is true."""

    steps: tuple[ExpressionStep, ...]
    cases: dict[ClaimOutcome, int]

    def uses(self, *operations: str) -> bool:
        return any(step.operation in operations for step in self.steps)

    @property
    def rounds(self) -> bool:
        return self.uses("floor", "ceil")

    @property
    def surds(self) -> tuple[Fraction, ...]:
        """The numbers whose square roots it takes."""
        roots = (step for step in self.steps if is_surd(self.steps, step))
        return tuple(Fraction(self.steps[step.inputs[0]].constant) for step in roots)


def is_surd(steps: Sequence[ExpressionStep], step: ExpressionStep) -> bool:
    """Whether the step takes the square root of a number."""
    operation, inputs, degree = step
    return (operation, degree) == ("root", 2) and steps[inputs[0]].operation == "number"


class StepRecorder:
    """Collects steps, each once, so that a name used twice brings one root and not two."""

    def __init__(self, steps: Iterable[ExpressionStep] = ()) -> None:
        self.steps = list(steps)
        self._positions = {step: position for position, step in enumerate(self.steps)}

    def record(
        self, operation: str, *inputs: RecordedTerm | Fraction | int, constant: Any = 0
    ) -> RecordedTerm:
        step = ExpressionStep(
            operation, tuple(self.term(value).position for value in inputs), constant
        )
        if step not in self._positions:
            self._positions[step] = len(self.steps)
            self.steps.append(step)
        return RecordedTerm(self, self._positions[step])

    def term(self, value: RecordedTerm | Fraction | int) -> RecordedTerm:
        return value if isinstance(value, RecordedTerm) else self.record("number", constant=value)

    def join(self, word: str, conditions: Sequence[RecordedTerm]) -> RecordedTerm:
        """The ``and`` or the ``or`` of any number of conditions."""
        if not conditions:
            return self.record("=" if word == "and" else "!=", 0, 0)
        return reduce(partial(self.record, word), conditions)

    def needed(self, *results: RecordedTerm) -> tuple[ExpressionStep, ...]:
        """The steps, with a 0 in the place of each that none of the results rests on."""
        kept = {result.position for result in results}
        for position in range(max(kept), -1, -1):
            if position in kept:
                kept.update(self.steps[position].inputs)
        steps = enumerate(self.steps[: max(kept) + 1])
        return tuple(
            step if position in kept else ExpressionStep("number") for position, step in steps
        )

    def expression(self, cases: dict[ClaimOutcome, RecordedTerm]) -> Expression:
        positions = {outcome: case.position for outcome, case in cases.items()}
        return Expression(self.needed(*cases.values()), positions)

    def name(self, name: str) -> RecordedTerm:
        delta: Any = self.record("delta")
        match name:
            case "k":
                value = bounds.k(delta)
            case "p":
                value = bounds.p(delta, cast(Any, self.record("floor", self.name("k"))))
            case "q":
                value = bounds.q(delta, cast(Any, self.record("ceil", self.name("k"))))
            case "x":
                value = bounds.x(delta)
            case "c":
                return self.record("min", self.name("p"), self.name("q"))
            case "ratio":
                return 1 / self.name("c")
            case "phi":
                phi = cast(Surd, bounds.PHI)
                return phi.rational + phi.scale * self.term(phi.radicand) ** Fraction(1, 2)
            case _:
                value = delta
        return cast(RecordedTerm, value)


@dataclass(frozen=True)
class RecordedTerm:
    """A number that records what is done to it. The spec's formulas run on these."""

    recorder: StepRecorder
    position: int

    def has(self, outcome: ClaimOutcome) -> RecordedTerm:
        """The condition that this term has the outcome. A number with a value counts as `HOLDS`."""
        return self.recorder.record("is", self, constant=outcome)

    def __add__(self, other: Any) -> RecordedTerm:
        return self.recorder.record("+", self, other)

    def __sub__(self, other: Any) -> RecordedTerm:
        return self.recorder.record("-", self, other)

    def __rsub__(self, other: Any) -> RecordedTerm:
        return self.recorder.record("-", other, self)

    def __mul__(self, other: Any) -> RecordedTerm:
        return self.recorder.record("*", self, other)

    def __truediv__(self, other: Any) -> RecordedTerm:
        return self.recorder.record("/", self, other)

    def __rtruediv__(self, other: Any) -> RecordedTerm:
        return self.recorder.record("/", other, self)

    def __neg__(self) -> RecordedTerm:
        return 0 - self

    def __pow__(self, exponent: Fraction | int) -> RecordedTerm:
        value = self
        if exponent.denominator > 1:
            value = self.recorder.record("root", value, constant=exponent.denominator)
        if exponent == 0:
            return 0 * value + 1
        if abs(exponent.numerator) > 1:
            value = self.recorder.record("power", value, constant=abs(exponent.numerator))
        return value if exponent > 0 else 1 / value

    def __radd__(self, other: Any) -> RecordedTerm:
        return self.__add__(other)

    def __rmul__(self, other: Any) -> RecordedTerm:
        return self.__mul__(other)
