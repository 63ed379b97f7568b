"""Asks Z3's Horn solver, Spacer, for the lemmas that are still missing, or for a bad game."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import z3

from oske_proofs.invariant_search.clauses import Reached, Rule
from oske_proofs.invariant_search.induction import Induction, Layer, Lemma
from oske_proofs.invariant_search.problems import BOUNDS, ESTIMATE, PLAY, SIZE, Problem, Trace
from oske_proofs.invariant_search.sums import Formula

#: Each of these would take variables or predicates out of the answer.
_AS_STATED = dict.fromkeys(("xform.slice", "xform.inline_linear", "xform.inline_eager"), False)


@dataclass(frozen=True)
class HornQuery:
    """Whether a fault can be reached, among the states in which the lemmas hold."""

    problem: Problem
    induction: Induction
    #: They are proved already.
    sure: list[Lemma]
    #: They are assumed and must be kept, until a game breaks them.
    hoped: Sequence[Lemma] = ()
    #: Only plans count in which each of these formulas is false.
    case: Sequence[Formula] = ()
    #: Z3's count of steps at which Spacer gives up. With 0 it never does.
    effort: int = 0

    def answer(self) -> list[Lemma] | Trace | None:
        """The lemmas that join the sure ones, or a game. None if Spacer gives up."""
        reach = {
            system: z3.Function(system, *(v.sort() for v in variables.values()), z3.BoolSort())
            for system, variables in self.induction.clauses.variables.items()
        }
        spacer, bad = z3.Fixedpoint(), z3.Function("bad", z3.BoolSort())
        spacer.set(engine="spacer", **_AS_STATED, **self.problem.options)
        spacer.register_relation(bad, *reach.values())
        for clause in self._horn_clauses(reach, bad()):
            spacer.add_rule(clause)
        z3.Z3_update_param_value(spacer.ctx.ref(), "rlimit", str(self.effort))
        try:
            status = spacer.query(bad())
        except z3.Z3Exception:  # This is how Spacer says that its steps are used up.
            return None
        finally:
            z3.Z3_update_param_value(spacer.ctx.ref(), "rlimit", "0")
        if status == z3.unsat:
            return [*self.hoped, *self._lemmas(spacer, reach)]
        if status == z3.sat:
            return self._trace(_states(spacer.get_answer(), reach[PLAY]))
        return None

    def _given(self, rule: Rule) -> Formula:
        """All that a step may assume: its own conditions, the lemmas and the case."""
        induction, lemmas = self.induction, [*self.sure, *self.hoped]
        given = [
            induction.assumed(lemma, rule, state)
            for lemma in lemmas
            for state in rule.before
            if state.system == lemma.system
        ]
        if rule.after and rule.after.system == PLAY:
            possible = [each for each in lemmas if each.layer is Layer.POSSIBLE]
            # No fault follows a state whose guess is wrong, so steps into one are left out.
            given += [z3.Implies(rule.safe, induction.says(each, rule.after)) for each in possible]
            given += [z3.Not(induction.clauses.at(other, rule.after)) for other in self.case]
        return z3.And(rule.given, *given)

    def _hopes(self, rule: Rule) -> dict[Lemma, Formula]:
        """What each hoped lemma says of the state after the step."""
        if not rule.after or rule.after.system != PLAY:
            return {}
        return {lemma: self.induction.says(lemma, rule.after) for lemma in self.hoped}

    def _breaks(self, rule: Rule) -> Formula:
        """The formula that the step is unsafe, or breaks a hoped lemma."""
        return z3.Not(z3.And(rule.safe, *self._hopes(rule).values()))

    def _horn_clauses(self, reach: dict[str, Any], bad: Formula) -> Iterator[Formula]:
        """For each step, when it leads to ``bad``, and which state it reaches."""
        for rule in self.induction.clauses.rules:
            own = rule.after.system if rule.after else PLAY
            before = [e for e in rule.before if e.system == own or self.problem.real_plans]
            body = [self._given(rule), *(reach[state.system](*state.values) for state in before)]
            # Z3 refuses a quantifier over nothing, hence the fresh symbol.
            symbols = [*rule.symbols.values(), z3.FreshReal()]
            yield z3.ForAll(symbols, z3.Implies(z3.And(*body, self._breaks(rule)), bad))
            if rule.after:
                new = [z3.FreshConst(value.sort()) for value in rule.after.values]
                step = z3.And(*body, _is(rule.after, new))
                yield z3.ForAll(symbols + new, z3.Implies(step, reach[rule.after.system](*new)))

    def _lemmas(self, spacer: Any, reach: dict[str, Any]) -> Iterator[Lemma]:
        """The clauses of the invariant that Spacer has found."""
        layer = Layer.IF_POSSIBLE if self.problem.samples else Layer.ALWAYS
        for system, variables in self.induction.clauses.variables.items():
            # Level −1 has the lemmas that hold after any number of steps.
            cover = spacer.get_cover_delta(-1, reach[system])
            cover = z3.simplify(z3.substitute_vars(cover, *variables.values()))
            for clause in cover.children() if z3.is_and(cover) else [cover]:
                if system == PLAY:
                    yield Lemma(PLAY, z3.Or(*self.case, clause), layer)
                else:
                    yield Lemma(system, clause)

    def _step(self, before: list[Formula], after: list[Formula] | None) -> tuple[Rule, Any]:
        """A step between two states, or from the last one to a fault."""
        for rule in self.induction.clauses.rules:
            if rule.playing and (rule.after or not after):
                solver = z3.SimpleSolver()
                solver.add(self._given(rule), _is(rule.playing, before))
                solver.add(_is(rule.after, after) if rule.after and after else self._breaks(rule))
                if solver.check(is_announced(rule)) == z3.sat or solver.check() == z3.sat:
                    return rule, solver.model()
        raise ValueError("no step leads from this state")

    def _trace(self, states: list[list[Formula]]) -> list[Lemma] | Trace | None:
        """The game that passes through these states to a fault.

        If the fault is only that hoped lemmas fail, the query is asked again without them.
        """
        clauses = self.induction.clauses
        if not states:  # The scan, or the first state of play, is at fault.
            if self.hoped:
                return replace(self, hoped=()).answer()
            return Trace((), (), {}, None, clauses.products)
        steps = list(map(self._step, states, [*states[1:], None]))
        rule, model = steps[-1]
        broken = [
            lemma
            for lemma, hope in self._hopes(rule).items()
            if z3.is_false(model.eval(hope, True))
        ]
        if broken:
            return replace(self, hoped=[hint for hint in self.hoped if hint not in broken]).answer()
        items = [(each.symbols, values) for each, values in steps if SIZE in each.symbols]
        first = zip(clauses.variables[PLAY], states[0], strict=True)
        return Trace(
            tuple(_value(symbols[ESTIMATE], values) for symbols, values in items),
            tuple(_value(symbols[SIZE], values) for symbols, values in items),
            {
                name.rpartition(".")[2]: value.as_fraction()
                for name, value in first
                if name.startswith(BOUNDS)
            },
            _value(rule.shows["share"], model) if rule.shows else None,
            clauses.products,
        )


def is_announced(rule: Rule) -> Formula:
    """Unlike the kernel, the runtime takes no negative estimate."""
    return rule.symbols.get(ESTIMATE, z3.RealVal(0)) >= 0


def _states(derivation: Any, reach: Any) -> list[list[Formula]]:
    """The states of play in Spacer's derivation of a bad one, from the first on."""
    states, waiting = [], [derivation]
    while waiting:
        *premises, fact = waiting.pop().children()
        if z3.is_app(fact) and fact.decl() == reach:
            states.append(fact.children())
        waiting += premises
    return states[::-1]


def _is(state: Reached, values: list[Formula]) -> Formula:
    """The formula that the state's variables have these values."""
    return z3.And(*(a == b for a, b in zip(values, state.values, strict=True)))


def _value(term: Formula, model: Any) -> Fraction:
    return Fraction(model.eval(term, True).as_fraction())
