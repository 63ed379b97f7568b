"""Turning a question about all values of some variables into one about δ alone.

Z3 finds a point at which, say, the claim fails. `projection` widens it to a region of δ, Z3 proves
that the claim fails throughout, and looks for a point outside the regions so far. Once it has
proved that there is none, the regions are exactly where the claim fails.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import z3

from oske.inequalities.algebraic import rounded
from oske.inequalities.answer import FAULTS, ClaimOutcome
from oske.inequalities.confirmation import beside
from oske.inequalities.encoding import Encoding, UnconfirmedError
from oske.inequalities.evaluation import Point
from oske.inequalities.expression import Expression, RecordedTerm, StepRecorder
from oske.inequalities.intervals import FIRST
from oske.inequalities.projection import NOT_LINEAR, project
from oske.inequalities.reading.question import WhereQuestion

#: A claim that is not linear in the variables may need ever more regions. The limit counts those
#: in which a variable had to keep its value.
_MAX_GUESSES = 12


class Eliminator:
    def __init__(self, question: WhereQuestion) -> None:
        expression = question.expression
        self.rounds = expression.rounds
        self.recorder = StepRecorder(expression.steps)
        self.cases = {
            each: RecordedTerm(self.recorder, at) for each, at in expression.cases.items()
        }
        self.encoding = Encoding(expression.steps, len(question.variables))

    def expression(self) -> Expression:
        """An expression in δ alone, which has a fault or fails wherever some values make that so.

        It has no case `ClaimOutcome.VACUOUS` if that set could not be found.
        """
        cases = {ClaimOutcome.OUTSIDE: self.cases[ClaimOutcome.OUTSIDE]}
        for outcome in (*FAULTS, ClaimOutcome.FAILS):
            cases[outcome] = self._for_some_values(outcome)
        with suppress(UnconfirmedError):
            met = self._for_some_values(ClaimOutcome.HOLDS)
            cases[ClaimOutcome.VACUOUS] = self.recorder.record("not", met)
        return self.recorder.expression(cases | {ClaimOutcome.HOLDS: self.recorder.join("and", [])})

    def example(self, outcome: ClaimOutcome, point: Point) -> Point | None:
        """Values that meet the hypotheses and give the claim this outcome, at the point's δ."""
        there = z3.And(
            self._formula(self._goal(outcome)), beside(self.encoding.delta, "=", point.delta)
        )
        return self.encoding.example(there, z3.RealVal(point.floor), point.ceil - point.floor)

    def counterexample(self) -> Point | None:
        """Some point at which the claim does not hold, if one with a whole ⌊k⌋ is soon found."""
        for outcome in (ClaimOutcome.FAILS, *FAULTS):
            goal = self._formula(self._goal(outcome))
            if not (point := self._search(goal)):
                continue
            for j in sorted({*range(FIRST, FIRST + 4), *rounded(point.floor)}):
                if found := self._search(goal, floor=z3.RealVal(j)):
                    return found
        return None

    def _goal(self, outcome: ClaimOutcome) -> RecordedTerm:
        """The condition that the hypotheses are met with this outcome, or for `HOLDS`, with any."""
        met = self.recorder.record("not", self.cases[ClaimOutcome.VACUOUS])
        if outcome == ClaimOutcome.HOLDS:
            return met
        return self.recorder.record("and", met, self.cases[outcome])

    def _for_some_values(self, outcome: ClaimOutcome) -> RecordedTerm:
        """The condition on δ that some values meet the hypotheses and give this outcome.

        For `ClaimOutcome.HOLDS` it is enough that they meet the hypotheses.
        """
        goal = self._goal(outcome)
        found, guesses = self.recorder.join("or", []), 0
        while point := self._search(self._formula(goal), z3.Not(self._formula(found))):
            region, choice, is_guess = project(goal, point)
            if is_guess:
                guesses += 1
            if guesses > _MAX_GUESSES:
                raise UnconfirmedError(NOT_LINEAR)
            if self._search(
                self._formula(region), self._formula(choice), z3.Not(self._formula(goal))
            ):
                raise UnconfirmedError(
                    "Z3 refuted a region that was derived, which is a bug in oske"
                )
            found = self.recorder.record("or", found, region)
            # Most often the regions cover the range, and then their borders are of no interest.
            if not self._search(z3.Not(self._formula(found))):
                return self.recorder.join("and", [])
        return found

    def _formula(self, condition: RecordedTerm) -> Any:
        self.encoding.extend(self.recorder.steps)
        return self.encoding.results[condition.position]

    def _search(self, *formulas: Any, floor: Any = None) -> Point | None:
        """A point in the range. Unless it is given, ⌊k⌋ may be any real number that fits k."""
        encoding = self.encoding
        formula = z3.And(*formulas, z3.Not(self._formula(self.cases[ClaimOutcome.OUTSIDE])))
        floor = encoding.floor if floor is None else floor
        for place, step in self._places():
            if point := encoding.example(z3.And(formula, place), floor, step):
                return point
        return None

    def _places(self) -> Iterator[tuple[Any, int]]:
        """Conditions that cover the range, each with its step from ⌊k⌋ to ⌈k⌉."""
        encoding = self.encoding
        if not self.rounds:
            yield z3.BoolVal(True), 0
            return
        possible = z3.Or(encoding.floor == FIRST, encoding.floor >= FIRST + 1)
        yield z3.And(possible, encoding.place(1)), 1
        yield z3.And(possible, z3.Or(encoding.place(0), 2 * encoding.delta == 1)), 0
