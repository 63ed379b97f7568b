"""What it takes for a set of lemmas to be an invariant, and which of them a proof rests on.

During play the plan is a guess, which the last item confirms. Most states have a guess that can
no longer come true, and little else holds in them. So a lemma lies in one of three layers.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

import z3

from oske_proofs.invariant_search.clauses import Clauses, Reached, Rule
from oske_proofs.invariant_search.sums import Formula, disjuncts


class Layer(IntEnum):
    """The proof of a lemma may use those of its own layer and of the earlier ones."""

    #: It holds in every state, by induction from the start.
    ALWAYS = 0
    #: It holds while the guess is possible, by induction backwards from the end.
    POSSIBLE = 1
    #: It holds wherever all `POSSIBLE` lemmas do, by induction from the start.
    IF_POSSIBLE = 2


@dataclass(frozen=True, eq=False)
class Lemma:
    """A formula over a system's variables, or the name of one of the user's invariants."""

    system: str
    claim: Formula | str
    layer: Layer = Layer.ALWAYS


class Duty(NamedTuple):
    """One step must keep a lemma. With no lemma, the step must be safe."""

    lemma: Lemma | None
    #: The number of the rule.
    step: int
    #: Whether it is about the case that the step is not safe.
    at_fault: bool


class Induction:
    """Checks duties, and remembers which lemmas each one rested on."""

    def __init__(self, clauses: Clauses) -> None:
        self.clauses = clauses
        self._solvers: dict[tuple[int, bool], Any] = {}
        self._said: dict[tuple[Lemma, int], Formula] = {}
        self._assumed: dict[tuple[Lemma, int], Formula] = {}
        self._own_gaps: dict[Lemma, list[Formula]] = {}
        self._known_gaps: dict[tuple[Lemma, int], list[Formula]] = {}
        #: For each duty that was met, the lemmas that its proof used.
        self.rests_on: dict[Duty, set[Lemma]] = {}

    def says(self, lemma: Lemma, state: Reached) -> Formula:
        """The lemma as a formula about this state of a step."""
        if isinstance(lemma.claim, str):
            return state.hints[lemma.claim]
        key = lemma, id(state)
        if key not in self._said:
            self._said[key] = self.clauses.at(lemma.claim, state)
        return self._said[key]

    def _gaps(self, lemma: Lemma, rule: Rule) -> list[Formula]:
        """The facts about whole numbers that the kernel adds to this step for this lemma."""
        if isinstance(lemma.claim, str):
            return []
        key = lemma, id(rule)
        if key not in self._known_gaps:
            if lemma not in self._own_gaps:
                self._own_gaps[lemma] = self.clauses.gaps(lemma.claim, lemma.system)
            gaps = self._own_gaps[lemma]
            states = [s for s in (*rule.before, rule.after) if s and s.system == lemma.system]
            self._known_gaps[key] = [self.clauses.at(gap, s) for gap in gaps for s in states]
        return self._known_gaps[key]

    def assumed(self, lemma: Lemma, rule: Rule, state: Reached) -> Formula:
        """All that a step gains by assuming the lemma of one of its states."""
        key = lemma, id(state)
        if key not in self._assumed:
            said, gaps = self.says(lemma, state), self._gaps(lemma, rule)
            self._assumed[key] = z3.And(said, *gaps) if gaps else said
        return self._assumed[key]

    def duties(self, lemma: Lemma | None) -> Iterator[Duty]:
        """The checks that together prove the lemma, or with None, that every step is safe."""
        for step, rule in enumerate(self.clauses.rules):
            if lemma is None:
                yield Duty(None, step, at_fault=True)
            elif lemma.layer is not Layer.POSSIBLE:
                if rule.after and rule.after.system == lemma.system:
                    yield Duty(lemma, step, at_fault=False)
            elif rule.playing:
                # Each state from which a fault can be reached must count as possible.
                yield Duty(lemma, step, at_fault=True)
                if rule.after:
                    yield Duty(lemma, step, at_fault=False)

    def subject(self, duty: Duty) -> Reached:
        """The state of which the duty's lemma is to be shown."""
        rule = self.clauses.rules[duty.step]
        assert duty.lemma
        state = rule.playing if duty.lemma.layer is Layer.POSSIBLE else rule.after
        assert state
        return state

    def premises(self, duty: Duty) -> Iterator[tuple[Reached, Layer]]:
        """Each state with each layer that may be assumed of it, the earlier layers first."""
        rule = self.clauses.rules[duty.step]
        own = duty.lemma.layer if duty.lemma else Layer.IF_POSSIBLE
        for layer in list(Layer)[: own + 1]:
            # A backward induction assumes its own layer after the step, and not before it.
            is_backward = own is Layer.POSSIBLE and layer is own
            if not is_backward:
                yield from ((state, layer) for state in rule.before)
            if rule.after and not duty.at_fault and (layer < own or layer is Layer.POSSIBLE):
                yield rule.after, layer

    def counterexample(self, duty: Duty, lemmas: Sequence[Lemma], *given: Formula) -> Any:
        """A model of a step that fails the duty although the lemmas hold, or None."""
        solver, rule = self._solver(duty), self.clauses.rules[duty.step]
        assumed = {
            self.assumed(lemma, rule, state).ast.value: lemma
            for state, layer in self.premises(duty)
            for lemma in lemmas
            if lemma.layer is layer and lemma.system == state.system
        }
        solver.push()
        try:
            solver.add(*given)
            if duty.lemma:
                solver.add(z3.Not(self.says(duty.lemma, self.subject(duty))))
                solver.add(*self._gaps(duty.lemma, rule))
            if (core := _unsat_core(solver, list(assumed))) is None:
                return solver.model()
            self.rests_on[duty] = {assumed[address] for address in core}
            return None
        finally:
            solver.pop()

    def _solver(self, duty: Duty) -> Any:
        """A solver with the duty's step asserted, as safe or as unsafe. It is kept for reuse."""
        key = duty.step, duty.at_fault
        if key not in self._solvers:
            rule = self.clauses.rules[duty.step]
            self._solvers[key] = z3.SimpleSolver()
            self._solvers[key].add(rule.given, z3.Not(rule.safe) if duty.at_fault else rule.safe)
        return self._solvers[key]

    def inductive(self, lemmas: list[Lemma]) -> list[Lemma]:
        """The largest part of the lemmas that every step keeps: Flanagan and Leino's Houdini."""
        while True:
            kept = list(lemmas)
            for lemma in lemmas:
                if not all(self._is_met(duty, kept) for duty in self.duties(lemma)):
                    kept.remove(lemma)
            if len(kept) == len(lemmas):
                return kept
            lemmas = kept

    def is_known(self, duty: Duty, lemmas: Collection[Lemma]) -> bool:
        """Whether an earlier check shows that these lemmas meet the duty."""
        return duty in self.rests_on and self.rests_on[duty].issubset(lemmas)

    def _is_met(self, duty: Duty, lemmas: Sequence[Lemma]) -> bool:
        return self.is_known(duty, lemmas) or self.counterexample(duty, lemmas) is None

    def _used(self, lemmas: list[Lemma]) -> list[Lemma] | None:
        """Those that safety rests on, directly or not. None if the lemmas do not give it."""
        used: set[Lemma] = set()
        waiting = list(self.duties(None))
        while waiting:
            if not self._is_met(duty := waiting.pop(), lemmas):
                return None
            for lemma in lemmas:
                if lemma in self.rests_on[duty] and lemma not in used:
                    used.add(lemma)
                    waiting += self.duties(lemma)
        return [lemma for lemma in lemmas if lemma in used]

    def needed(self, lemmas: list[Lemma]) -> list[Lemma] | None:
        """Lemmas that give safety, of which none can go. None if these do not give it."""
        if (used := self._used(lemmas)) is None:
            return None
        kept = self._fewest(used)
        for lemma in list(kept):
            kept[kept.index(lemma)] = self._shortened(lemma, kept)
        # A shorter clause says more, so it may make others needless.
        return self._fewest(self._used(kept) or used)

    def _fewest(self, lemmas: list[Lemma]) -> list[Lemma]:
        """Drops each needless lemma, from the last to the first, so that the user's own stay."""
        for lemma in lemmas[::-1]:
            if lemma in lemmas:
                fewer = self._used([other for other in lemmas if other is not lemma])
                lemmas = lemmas if fewer is None else fewer
        return lemmas

    def _shortened(self, lemma: Lemma, lemmas: list[Lemma]) -> Lemma:
        """The lemma without each comparison that it does not need in order to hold."""
        if isinstance(lemma.claim, str):
            return lemma
        others = [other for other in lemmas if other is not lemma]
        literals = disjuncts(lemma.claim)
        for literal in list(literals):
            if rest := [each for each in literals if each is not literal]:
                shorter = Lemma(lemma.system, z3.Or(*rest), lemma.layer)
                if all(self._is_met(duty, [*others, shorter]) for duty in self.duties(shorter)):
                    lemma, literals = shorter, rest
        return lemma


def _unsat_core(solver: Any, assumptions: list[int]) -> list[int] | None:
    """Some assumptions that contradict the solver's formulas, or None if all of them can hold.

    Each is given by its address in Z3. The usual methods wrap and check each anew, which for a
    hundred lemmas takes longer than the solving.
    """
    context, array = solver.ctx.ref(), (z3.Ast * len(assumptions))(*assumptions)
    if z3.Z3_solver_check_assumptions(context, solver.solver, len(array), array) != z3.Z3_L_FALSE:
        return None
    core = solver.unsat_core()
    return [z3.Z3_ast_vector_get(context, core.vector, n).value for n in range(len(core))]
