"""Learns lemmas from examples: each holds in all known states, and rules out a failing step.

Where a step breaks a lemma, the learner looks for another lemma that excludes that step. If it has
none, the state counts as known from then on, and the lemmas that are false in it go. There are
finitely many lemmas, so this ends.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import z3

from oske_proofs.invariant_search.candidates import Candidates
from oske_proofs.invariant_search.clauses import Reached
from oske_proofs.invariant_search.examples import Bits, Examples, holds, members
from oske_proofs.invariant_search.induction import Duty, Induction, Layer, Lemma
from oske_proofs.invariant_search.problems import (
    BOUNDS,
    PLAY,
    POSITION,
    ROOT,
    SCANNED,
    Sample,
    is_constant,
)
from oske_proofs.invariant_search.sums import Formula, as_clause, as_formula

#: The most tests that a lemma of each layer may have, beside its conclusion.
_MOST_TESTS = {Layer.ALWAYS: 2, Layer.POSSIBLE: 2, Layer.IF_POSSIBLE: 3}
#: After this many unsafe states that no lemma excludes, the rest is left to the Horn solver.
_PATIENCE = 3
#: The most lemmas that are kept although no duty rests on them yet.
_MOST_UNUSED = 50


def _number(value: Formula) -> Fraction:
    if isinstance(value, z3.BoolRef):
        return Fraction(z3.is_true(value))
    return Fraction(value.as_string())


def _is_of_the_scan(name: str) -> bool:
    return name == POSITION or name.startswith((SCANNED, BOUNDS, ROOT))


#: The parts that the lemmas of each layer may speak of.
_SPEAKS_OF: dict[Layer, Callable[[str], bool]] = {
    Layer.ALWAYS: _is_of_the_scan,
    Layer.POSSIBLE: lambda name: _is_of_the_scan(name) or is_constant(name),
    Layer.IF_POSSIBLE: lambda name: True,
}


class Learner:
    """Learns the lemmas of one problem.

    It takes one case at a time. What it proves of the guess serves the later cases too.
    """

    def __init__(
        self, induction: Induction, sure: list[Lemma], offered: Candidates, states: Sequence[Sample]
    ) -> None:
        self._induction, self._offered, self._states = induction, offered, states
        self._variables = induction.clauses.variables[PLAY]
        self._lemmas = list(sure)
        self._examples = {
            layer: self._known(layer, states) for layer in (Layer.ALWAYS, Layer.POSSIBLE)
        }
        #: The literals of each lemma that was made in this case.
        self._literals_of: dict[Lemma, Bits] = {}
        #: For each duty of safety, the failures that are left to the Horn solver.
        self._set_aside: dict[Duty, list[Formula]] = {}
        #: For each duty of safety that is met, the lemmas that it rests on.
        self._safe_by: dict[Duty, set[Lemma]] = {}
        self._case: list[Formula] = []

    def _known(self, layer: Layer, states: Sequence[Sample]) -> Examples:
        """The states as a table, against the candidates that this layer may speak of."""
        sums = [s for s in self._offered.conclusions if all(map(_SPEAKS_OF[layer], s.names))]
        return Examples(sums, set(self._offered.tests), states)

    def begin(self, case: list[Formula]) -> None:
        """Turns to the plans in which each formula of ``case`` is false."""
        outside = as_clause(z3.Or(*case, False))
        states = [state for state in self._states if not any(holds(e, state) for e in outside)]
        self._examples[Layer.IF_POSSIBLE] = self._known(Layer.IF_POSSIBLE, states)
        self._case = case
        self._lemmas = [each for each in self.proved() if each.layer is not Layer.IF_POSSIBLE]
        self._literals_of = {}
        rules = self._induction.clauses.rules
        self._set_aside = {d: [] for d in self._induction.duties(None) if rules[d.step].playing}
        self._safe_by = {}

    def proved(self) -> list[Lemma]:
        """Those of the lemmas so far that every step keeps."""
        return self._induction.inductive(self._lemmas)

    def learn(self, checks: int) -> bool:
        """Makes up to so many checks of a duty. True if there is no more to learn in this case."""
        for _ in range(checks):
            if not (duty := self._open_duty()):
                return True
            if duty.lemma:
                self._keep(duty, duty.lemma)
            else:
                self._secure(duty)
        return False

    def _open_duty(self) -> Duty | None:
        """The next duty to check.

        Safety comes first, and then the oldest lemma that it rests on, directly or not.
        """
        induction, alive = self._induction, set(self._lemmas)
        for duty in self._set_aside:
            if duty not in self._safe_by or not self._safe_by[duty] <= alive:
                return duty
        used = set[Lemma]().union(*self._safe_by.values())
        waiting, first_open = list(used), dict[Lemma, Duty]()
        while waiting:
            lemma = waiting.pop()
            for duty in induction.duties(lemma):
                if induction.is_known(duty, alive):
                    waiting += induction.rests_on[duty] - used
                    used |= induction.rests_on[duty]
                else:
                    first_open.setdefault(lemma, duty)
        self._forget(used)
        return next((first_open[lemma] for lemma in self._lemmas if lemma in first_open), None)

    def _forget(self, used: set[Lemma]) -> None:
        """Drop lemmas that no duty rests on.

        Each lemma slows every check. One that is needed after all will be found again.
        """
        unused = [
            lemma
            for lemma in self._literals_of
            if lemma.layer is Layer.IF_POSSIBLE and lemma not in used
        ]
        for lemma in unused[:-_MOST_UNUSED]:
            del self._literals_of[lemma]
            self._lemmas.remove(lemma)

    def _keep(self, duty: Duty, lemma: Lemma) -> None:
        """Checks that a step keeps a lemma. If not, one more lemma comes, or this one goes."""
        model = self._induction.counterexample(duty, self._lemmas)
        if model is not None and not self._exclude(duty, model):
            self._admit(lemma.layer, self._values(self._induction.subject(duty), model))

    def _secure(self, duty: Duty) -> None:
        """Checks that a step is safe. If not, one more lemma comes, or the state is set aside."""
        induction, set_aside = self._induction, self._set_aside[duty]
        state = induction.clauses.rules[duty.step].playing
        assert state
        elsewhere = induction.clauses.at(z3.Or(*self._case, *set_aside, False), state)
        model = induction.counterexample(duty, self._lemmas, z3.Not(elsewhere))
        if model is None:
            # The induction must not remember this, since it holds only within the case.
            self._safe_by[duty] = induction.rests_on.pop(duty)
        elif self._exclude(duty, model):
            return
        elif len(set_aside) < _PATIENCE:
            set_aside.append(self._alike(self._values(state, model)))
        else:
            # The learner gives this duty up, and goes on to prove the lemmas that it has.
            self._safe_by[duty] = set(self._lemmas)

    def _values(self, state: Reached, model: Any) -> dict[str, Fraction]:
        values = (_number(model.eval(term, True)) for term in state.values)
        return dict(zip(self._variables, values, strict=True))

    def _literal(self, examples: Examples, literal: int) -> Formula:
        return as_formula(examples.comparison(literal), self._variables)

    def _exclude(self, duty: Duty, model: Any) -> bool:
        """Adds a lemma that rules out this failure of the duty, if there is one."""
        values: dict[int, dict[str, Fraction]] = {}
        for state, layer in self._induction.premises(duty):
            if state.system != PLAY:
                continue
            if id(state) not in values:
                values[id(state)] = self._values(state, model)
            examples = self._examples[layer]
            if clause := examples.excluding(examples.truths(values[id(state)]), _MOST_TESTS[layer]):
                literals = [self._literal(examples, literal) for literal in clause]
                case = self._case if layer is Layer.IF_POSSIBLE else []
                lemma = Lemma(PLAY, z3.Or(*case, *literals), layer)
                self._literals_of[lemma] = sum(1 << literal for literal in clause)
                self._lemmas.append(lemma)
                return True
        return False

    def _admit(self, layer: Layer, state: dict[str, Fraction]) -> None:
        """Counts the state as known, and drops the lemmas that are false in it."""
        truths = self._examples[layer].truths(state)
        self._examples[layer].add(truths)
        for lemma, literals in list(self._literals_of.items()):
            if lemma.layer is layer and not literals & truths:
                del self._literals_of[lemma]
                self._lemmas.remove(lemma)

    def _alike(self, state: dict[str, Fraction]) -> Formula:
        """The formula which says that each test has the outcome that it has in this state."""
        examples = self._examples[Layer.IF_POSSIBLE]
        true = members(examples.truths(state) & examples.tests)
        return z3.And(*(self._literal(examples, literal) for literal in true))
