"""An expression as a list of steps, in which the spec's formulas stand for the names."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, cast

from oske_spec import bounds
from oske_spec.exact import Surd

NAMES = ("delta", "k", "p", "q", "c", "x", "phi")


class Step(NamedTuple):
    """One operation on the results of the earlier steps at the positions ``inputs``.

    The operations are ``number``, ``delta``, ``floor`` and ``ceil`` (of k); ``+``, ``-``, ``*``,
    ``/``, ``power``, ``root``, ``min`` and ``max``; the comparisons; ``and``, ``or`` and ``not``.
    ``constant`` is a number's value, a power's exponent or a root's degree.
    """

    operation: str
    inputs: tuple[int, ...] = ()
    constant: Fraction | int = 0


class Expression(NamedTuple):
    """The steps, and the positions of the last condition, of k and of each compared term."""

    steps: tuple[Step, ...]
    result: int
    k: int
    sides: dict[str, int]

    def is_surd(self, position: int) -> bool:
        """Whether the step takes the square root of a number."""
        operation, inputs, degree = self.steps[position]
        return (operation, degree) == ("root", 2) and self.steps[inputs[0]].operation == "number"

    @property
    def surds(self) -> tuple[Fraction, ...]:
        """The numbers whose square roots it takes."""
        roots = (step for position, step in enumerate(self.steps) if self.is_surd(position))
        return tuple(Fraction(self.steps[step.inputs[0]].constant) for step in roots)


@dataclass
class Recorder:
    """Collects steps, each once, so that a name used twice brings one root and not two."""

    steps: dict[Step, int] = field(default_factory=dict)

    def record(
        self, operation: str, *inputs: Term | Fraction | int, constant: Fraction | int = 0
    ) -> Term:
        step = Step(operation, tuple(self.term(value).position for value in inputs), constant)
        return Term(self, self.steps.setdefault(step, len(self.steps)))

    def term(self, value: Term | Fraction | int) -> Term:
        return value if isinstance(value, Term) else self.record("number", constant=value)

    def name(self, name: str) -> Term:
        delta: Any = self.record("delta")
        match name:
            case "k":
                value = bounds.k(delta)
            case "p":
                value = bounds.p(delta, cast(Any, self.record("floor")))
            case "q":
                value = bounds.q(delta, cast(Any, self.record("ceil")))
            case "x":
                value = bounds.x(delta)
            case "c":
                return self.record("min", self.name("p"), self.name("q"))
            case "phi":
                phi = cast(Surd, bounds.PHI)
                return phi.rational + phi.scale * self.term(phi.radicand) ** Fraction(1, 2)
            case _:
                value = delta
        return cast(Term, value)


@dataclass(frozen=True)
class Term:
    """A number that records what is done to it. The spec's formulas run on these."""

    recorder: Recorder
    position: int

    def __add__(self, other: Any) -> Term:
        return self.recorder.record("+", self, other)

    def __sub__(self, other: Any) -> Term:
        return self.recorder.record("-", self, other)

    def __rsub__(self, other: Any) -> Term:
        return self.recorder.record("-", other, self)

    def __mul__(self, other: Any) -> Term:
        return self.recorder.record("*", self, other)

    def __truediv__(self, other: Any) -> Term:
        return self.recorder.record("/", self, other)

    def __rtruediv__(self, other: Any) -> Term:
        return self.recorder.record("/", other, self)

    def __neg__(self) -> Term:
        return 0 - self

    def __pow__(self, exponent: Fraction) -> Term:
        value = self
        if exponent.denominator > 1:
            value = self.recorder.record("root", value, constant=exponent.denominator)
        if exponent == 0:
            return self.recorder.term(1)
        if abs(exponent.numerator) > 1:
            value = self.recorder.record("power", value, constant=abs(exponent.numerator))
        return value if exponent > 0 else 1 / value

    def __radd__(self, other: Any) -> Term:
        return self.__add__(other)

    def __rmul__(self, other: Any) -> Term:
        return self.__mul__(other)
