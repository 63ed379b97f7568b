"""Learns lemmas from examples: each holds in all known states, and rules out a failing step.

Where a step breaks a lemma, the learner looks for another lemma that excludes that step. If it has
none, the state counts as known from then on, and the lemmas that are false in it go. There are
finitely many lemmas, so this ends.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np
import z3

from oske_proofs.invariant_search.candidates import Candidates
from oske_proofs.invariant_search.clauses import Reached
from oske_proofs.invariant_search.induction import Duty, Induction, Layer, Lemma
from oske_proofs.invariant_search.problems import (
    PLAY,
    POSITION,
    SCANNED,
    SIGNS,
    Comparison,
    Sample,
    is_constant,
)
from oske_proofs.invariant_search.sums import Formula, Sum, as_clause, as_formula

#: A set of numbers, as the bits of an int.
Bits = int

_SIGNS = "<=", ">=", "<", ">"
_MOST_TESTS = {Layer.ALWAYS: 2, Layer.POSSIBLE: 2, Layer.IF_POSSIBLE: 3}
#: The states of real games come as floats. They only suggest lemmas.
_DIGITS = 9
#: After so many unsafe states that no lemma excludes, the rest is left to the Horn solver.
_PATIENCE = 3
_MOST_CHECKS = 600


def _members(bits: Bits) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def _packed(truths: Any) -> list[Bits]:
    rows = np.packbits(truths, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


class Examples:
    """The known states, each as the set of literals that hold in it.

    Literal 4n + i compares the nth sum with 0, by the ith sign.
    """

    def __init__(self, sums: list[Sum], tests: set[Sum], states: Sequence[Sample]) -> None:
        self.sums = sums
        self._whole_sums = [each * each.constant.denominator for each in sums]
        self._integers = [
            ([(name, int(factor)) for name, factor in each.terms], int(each.constant))
            for each in self._whole_sums
        ]
        self.tests = sum(0b1111 << 4 * n for n, each in enumerate(sums) if each in tests)
        names = sorted({name for each in sums for name in each.names})
        values = np.array([[state.get(name, 0) for name in names] for state in states], float)
        factors = np.array([[dict(s.terms).get(name, 0) for s in sums] for name in names], float)
        totals = values.reshape(len(states), len(names)) @ factors.reshape(len(names), len(sums))
        totals += np.array([each.constant for each in sums], float)
        below, above = totals < -(10**-_DIGITS), totals > 10**-_DIGITS
        truths = np.stack([~above, ~below, below, above], axis=2).reshape(
            len(states), 4 * len(sums)
        )
        distinct = {row: number for number, row in enumerate(_packed(truths))}
        self._states = list(distinct)
        #: For each literal, the states in which it is false.
        self._fails = _packed(~truths[list(distinct.values())].T)

    def truths(self, state: Mapping[str, Fraction]) -> Bits:
        scale = lcm(*(value.denominator for value in state.values()))
        scaled = {name: int(value * scale) for name, value in state.items()}
        digits = []
        for terms, constant in self._integers:
            total = constant * scale
            for name, factor in terms:
                total += factor * scaled[name]
            digits.append("5" if total < 0 else "a" if total > 0 else "3")
        return int("0" + "".join(reversed(digits)), 16)

    def _false(self, truths: Bits) -> Bits:
        return ~truths & ((1 << len(self._fails)) - 1)

    def add(self, truths: Bits) -> None:
        bit = 1 << len(self._states)
        self._states.append(truths)
        for literal in _members(self._false(truths)):
            self._fails[literal] |= bit

    def excluding(self, truths: Bits, most_tests: int) -> list[int] | None:
        """A shortest clause that holds in each known state, and not in this one."""
        false, every = self._false(truths), (1 << len(self._states)) - 1
        alike = every
        for test in _members(false & self.tests):
            alike &= self._fails[test]
        conclusions = sum(1 << each for each in _members(false) if not alike & self._fails[each])
        for count in range(most_tests + 1):
            if clause := self._covering(every, conclusions, false & self.tests, count):
                return clause
        return None

    def _covering(self, states: Bits, conclusions: Bits, tests: Bits, count: int) -> list[int]:
        """One conclusion and up to ``count`` tests, of which one holds in each of the states."""
        while conclusions:
            simplest = next(_members(conclusions))
            if not (missed := states & self._fails[simplest]):
                return [simplest]
            # Either one of the tests holds in this state, or the conclusion must.
            truths = self._states[missed.bit_length() - 1]
            for test in _members(truths & tests if count else 0):
                tests ^= 1 << test
                rest = self._covering(states & self._fails[test], conclusions, tests, count - 1)
                if rest:
                    return [test, *rest]
            conclusions &= truths
        return []


def _holds(comparison: Comparison, state: Sample) -> bool:
    terms, sign, bound = comparison
    total = sum(int(factor) * state.get(name, 0) for name, factor in terms.items())
    return bool(SIGNS[sign](round(total - float(Fraction(bound)), _DIGITS), 0))


def _number(value: Formula) -> Fraction:
    if isinstance(value, z3.BoolRef):
        return Fraction(z3.is_true(value))
    return Fraction(value.as_string())


def _is_of_the_scan(name: str) -> bool:
    return name == POSITION or name.startswith((SCANNED, "state.bounds", "sqrt("))


#: The parts that the lemmas of each layer may speak of.
_SPEAKS_OF: dict[Layer, Callable[[str], bool]] = {
    Layer.ALWAYS: _is_of_the_scan,
    Layer.POSSIBLE: lambda name: _is_of_the_scan(name) or is_constant(name),
    Layer.IF_POSSIBLE: lambda name: True,
}


class Learner:
    """``lemmas`` starts with those that are sure, and is inductive after each `learn`."""

    def __init__(
        self, induction: Induction, sure: list[Lemma], offered: Candidates, states: Sequence[Sample]
    ) -> None:
        self._induction, self._offered, self._states = induction, offered, states
        self._variables = induction.clauses.variables[PLAY]
        self.lemmas = list(sure)
        self._examples = {layer: self._known(layer, states) for layer in list(Layer)[:2]}
        #: The literals of each lemma that is not yet proved.
        self._hoped: dict[Lemma, Bits] = {}
        self._case: list[Formula] = []
        self._literals: dict[tuple[Sum, int], Formula] = {}
        self.checks = 0

    def _known(self, layer: Layer, states: Sequence[Sample]) -> Examples:
        sums = [s for s in self._offered.conclusions if all(map(_SPEAKS_OF[layer], s.names))]
        return Examples(sums, set(self._offered.tests), states)

    def learn(self, case: list[Formula]) -> list[Lemma]:
        """The lemmas for the plans in which each formula of ``case`` is false."""
        outside = as_clause(z3.Or(*case, False))
        states = [state for state in self._states if not any(_holds(e, state) for e in outside)]
        self._case = case
        self._examples[Layer.IF_POSSIBLE] = self._known(Layer.IF_POSSIBLE, states)
        self.lemmas = [lemma for lemma in self.lemmas if lemma.layer is not Layer.IF_POSSIBLE]
        self._hoped = {}
        induction, rules = self._induction, self._induction.clauses.rules
        safety = [duty for duty in induction.duties(None) if rules[duty.step].playing]
        #: For each duty of safety, the failures that are left to the Horn solver.
        set_aside: dict[Duty, list[Formula]] = {duty: [] for duty in safety}
        waiting, met = list(safety), set[Duty]()
        for _ in range(_MOST_CHECKS):
            if not waiting:
                break
            duty = waiting[-1]
            rule = rules[duty.step]
            given = []
            if not duty.lemma and rule.playing:
                excluded = z3.Or(*case, *set_aside[duty], False)
                given = [z3.Not(induction.clauses.at(excluded, rule.playing))]
            self.checks += 1
            model = induction.counterexample(duty, self.lemmas, *given)
            if model is None:
                met.add(waiting.pop())
            elif lemma := self._excluding(duty, model):
                self.lemmas.append(lemma)
                waiting += reversed(list(induction.duties(lemma)))
            elif duty.lemma:
                gone = self._admit(duty.lemma.layer, self._values(induction.subject(duty), model))
                met = {each for each in met if each.lemma not in gone}
                shaken = {each for each in met if induction.rests_on[each] & gone}
                met -= shaken
                waiting = [each for each in waiting if each.lemma not in gone]
                waiting[len(safety) : len(safety)] = [
                    each for each in induction.rests_on if each in shaken
                ]
            elif len(set_aside[duty]) < _PATIENCE and rule.playing:
                set_aside[duty].append(self._alike(self._values(rule.playing, model)))
            else:
                waiting.pop()
        for duty in safety:
            induction.rests_on.pop(duty, None)  # It was met only within the case.
        self.lemmas = induction.inductive(self.lemmas)
        self.stats = (
            self.checks,
            len(self.lemmas),
            [len(v) for v in set_aside.values()],
            len(waiting),
        )
        return self.lemmas

    def _values(self, state: Reached, model: Any) -> dict[str, Fraction]:
        values = (_number(model.eval(term, True)) for term in state.values)
        return dict(zip(self._variables, values, strict=True))

    def _literal(self, examples: Examples, literal: int) -> Formula:
        number, sign = divmod(literal, len(_SIGNS))
        key = examples.sums[number], sign
        if key not in self._literals:
            self._literals[key] = as_formula(key[0].compared(_SIGNS[sign]), self._variables)
        return self._literals[key]

    def _excluding(self, duty: Duty, model: Any) -> Lemma | None:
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
                self._hoped[lemma] = sum(1 << literal for literal in clause)
                return lemma
        return None

    def _admit(self, layer: Layer, state: dict[str, Fraction]) -> set[Lemma]:
        """Counts the state as known, and gives the lemmas that go for that."""
        truths = self._examples[layer].truths(state)
        self._examples[layer].add(truths)
        gone = {
            lemma
            for lemma, literals in self._hoped.items()
            if lemma.layer is layer and not literals & truths
        }
        self._hoped = {lemma: each for lemma, each in self._hoped.items() if lemma not in gone}
        self.lemmas = [lemma for lemma in self.lemmas if lemma not in gone]
        return gone

    def _alike(self, state: dict[str, Fraction]) -> Formula:
        """That each test comes out as in this state."""
        examples = self._examples[Layer.IF_POSSIBLE]
        true = _members(examples.truths(state) & examples.tests)
        return z3.And(*(self._literal(examples, literal) for literal in true))
