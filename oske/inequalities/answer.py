"""The answer of ``oske where``, as plain data that needs neither z3 nor sympy."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import total_ordering
from numbers import Real
from typing import Any, Literal

from oske.values.serialising import interval_json


class ClaimOutcome(StrEnum):
    """The outcome of a claim at one δ. If several of its terms have no value, the first counts."""

    HOLDS = "holds"
    FAILS = "fails"
    ZERO_DENOMINATOR = "a denominator is 0"
    NOT_REAL = "a root is not real"
    VACUOUS = "the hypotheses cannot be met"
    OUTSIDE = "δ is out of range"


FAULTS = (ClaimOutcome.ZERO_DENOMINATOR, ClaimOutcome.NOT_REAL)


@total_ordering
@dataclass(frozen=True)
class Irrational:
    """A real algebraic number. `str` gives it in sympy's syntax; `float`, `sympify` and < work."""

    exact: str
    #: Within one part in 10**20.
    approximation: Fraction = field(compare=False, repr=False)

    def __str__(self) -> str:
        return self.exact

    def __float__(self) -> float:
        return float(self.approximation)

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, Real | Irrational):
            return NotImplemented
        return bool(self._sympy_() < other)

    def _sympy_(self) -> Any:
        from sympy import sympify

        # `sympify` can run code, but this text was printed by sympy and never comes from a user.
        return sympify(self.exact)


#: The only float is infinity, as the end of a range.
Number = Fraction | Irrational | float


@dataclass(frozen=True)
class Part:
    """An interval of δ, or a point, on which the expression has one outcome."""

    start: Number
    end: Number
    start_closed: bool
    end_closed: bool
    outcome: ClaimOutcome = ClaimOutcome.HOLDS

    @property
    def is_point(self) -> bool:
        return self.start == self.end

    def __str__(self) -> str:
        return self.written(str)

    def written(self, write: Callable[[Number], str]) -> str:
        """The part in the notation for intervals, with its ends as ``write`` gives them."""
        if self.is_point:
            return f"{{{write(self.start)}}}"
        opener = "[" if self.start_closed else "("
        closer = "]" if self.end_closed else ")"
        return f"{opener}{write(self.start)}, {write(self.end)}{closer}"

    def json_form(self) -> dict[str, object]:
        form = interval_json(self.start, self.end, self.start_closed, self.end_closed)
        if self.outcome in FAULTS:
            form["cause"] = self.outcome
        return form


@dataclass(frozen=True)
class WhereWitness:
    """A δ at which the expression does not hold. ``sides`` has each compared term's value."""

    delta: Number
    outcome: ClaimOutcome
    sides: dict[str, Number]
    #: The variables' values, which meet the hypotheses.
    values: dict[str, Number] = field(default_factory=dict)
    #: The comparisons that are to blame, if the claim has several.
    links: tuple[str, ...] = ()


@dataclass(frozen=True)
class UnderstoodQuestion:
    """What was understood, in plain notation."""

    claim: str = ""
    variables: tuple[str, ...] = ()
    given: tuple[str, ...] = ()
    let: tuple[str, ...] = ()
    #: What each of the paper's names in it means, and any remark that was left out.
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class WhereAnswer:
    """The set of δ in a range on which a claim holds. With no arguments it is "unknown"."""

    verdict: Literal["always", "never", "sometimes", "unknown"] = "unknown"
    #: The parts in rising order. The list is complete below ``listed_below``.
    holds: tuple[Part, ...] = ()
    listed_below: Number = Fraction(0)
    #: Set when there are infinitely many parts: for each whole j from this one on, the
    #: expression holds at some δ with ⌊k⌋ = j and not at another.
    alternates_from: int | None = None
    witness: WhereWitness | None = None
    #: Where a denominator is 0 or a root is not real, complete below ``undefined_listed_below``.
    undefined: tuple[Part, ...] = ()
    undefined_listed_below: Number = Fraction(0)
    #: Why the verdict is ``unknown``.
    reason: str | None = None
    #: Where the claim holds only because no values meet the hypotheses. The list is complete below
    #: ``vacuous_listed_below``.
    vacuous: tuple[Part, ...] = ()
    vacuous_listed_below: Number = Fraction(0)
    #: The range of δ that was asked about. None if time ran out before its ends were computed.
    range: Part | None = None
    understood: UnderstoodQuestion = UnderstoodQuestion()
