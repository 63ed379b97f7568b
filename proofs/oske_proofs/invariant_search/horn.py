"""A worker that gives one problem to Z3's Horn solver, Spacer.

It answers with the data of invariants, with a `Trace`, or with False if it has neither.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import z3

from oske_proofs.invariant_search import lemmas
from oske_proofs.invariant_search.clauses import Clauses, Formula, Reached, Rule
from oske_proofs.invariant_search.lemmas import Lemma, known
from oske_proofs.invariant_search.problems import PLAY, SCAN, Problem, Trace
from oske_proofs.workers import Receive, Send

#: Each of these would take variables or predicates out of the answer.
_AS_STATED = dict.fromkeys(("xform.slice", "xform.inline_linear", "xform.inline_eager"), False)
_ESTIMATE, _SIZE, _FILLER = "estimate[position]", "size", "filler"


def _goal(shows: dict[str, Formula], shares: Sequence[Fraction]) -> Formula:
    """Linear conditions, each of which gives gain ≥ share × rival for a rival from 0 to 1.

    From a rival at which the product is linear, a bound on the share is a bound on its slope.
    """
    gain, rival, share = shows["gain"], shows["rival"], shows["share"]
    if z3.is_rational_value(share):
        return gain >= share * rival
    anchors = [(0, 0), (1, share), *[(share, shows.get("square"))] * ("square" in shows)]
    return z3.Or(
        *(
            z3.And(*side, gain >= product + slope * (rival - anchor))
            for slope in map(z3.RealVal, dict.fromkeys((0, 1, *shares)))
            for anchor, product in anchors
            for side in ((share <= slope, rival >= anchor), (share >= slope, rival <= anchor))
        )
    )


class _Solving:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._clauses = problem, Clauses(problem.steps)
        self._rules = self._clauses.rules = list(map(self._posed, self._clauses.rules))
        self._reach = {
            system: z3.Function(system, *(v.sort() for v in variables.values()), z3.BoolSort())
            for system, variables in self._clauses.variables.items()
        }
        names = {each.system: each.hints for rule in self._rules for each in rule.before}
        hints = [Lemma(system, name) for system in names for name in names[system]]
        guesses = [Lemma(s, guess) for s in self._reach for guess in self._clauses.guesses(s)]
        self._sure = lemmas.inductive(hints + guesses, self._clauses)
        proved = [lemma for lemma in self._sure if isinstance(lemma.claim, str)]
        #: They are assumed and must be kept, until a game breaks them.
        self._hoped = [hint for hint in hints if hint.system == PLAY and hint not in proved]

    def _posed(self, rule: Rule) -> Rule:
        if rule.shows:
            return rule._replace(safe=z3.simplify(_goal(rule.shows, self._problem.shares)))
        if self._problem.real_moves and _FILLER in rule.symbols:
            return rule._replace(given=z3.BoolVal(False))
        if self._problem.real_moves:
            return rule._replace(given=z3.And(rule.given, _is_announced(rule)))
        return rule

    def _given(self, rule: Rule) -> Formula:
        before = known(self._sure + self._hoped, rule.before, self._clauses)
        return z3.And(rule.given, *before.values())

    def _hopes(self, rule: Rule) -> dict[int, Formula]:
        return known(self._hoped, [rule.after], self._clauses) if rule.after else {}

    def _breaks(self, rule: Rule) -> Formula:
        return z3.Not(z3.And(rule.safe, *self._hopes(rule).values()))

    def _horn_clauses(self, bad: Formula) -> Iterator[Formula]:
        for rule in self._rules:
            own = rule.after.system if rule.after else PLAY
            before = [e for e in rule.before if e.system == own or self._problem.real_plans]
            body = [self._given(rule), *(self._reach[e.system](*e.values) for e in before)]
            symbols = [*rule.symbols.values(), z3.FreshReal()]
            yield z3.ForAll(symbols, z3.Implies(z3.And(*body, self._breaks(rule)), bad))
            if rule.after:
                new = [z3.FreshConst(value.sort()) for value in rule.after.values]
                head = self._reach[rule.after.system](*new)
                yield z3.ForAll(
                    symbols + new, z3.Implies(z3.And(*body, _is(rule.after, new)), head)
                )

    def answer(self) -> Any:
        spacer, bad = z3.Fixedpoint(), z3.Function("bad", z3.BoolSort())
        spacer.set(engine="spacer", **_AS_STATED, **self._problem.options)
        spacer.register_relation(bad, *self._reach.values())
        for clause in self._horn_clauses(bad()):
            spacer.add_rule(clause)
        status = spacer.query(bad())
        if status == z3.unsat:
            return self._invariants(spacer)
        return status == z3.sat and self._trace(self._states(spacer.get_answer()))

    def _invariants(self, spacer: Any) -> Any:
        every = self._sure + self._hoped
        for system, variables in self._clauses.variables.items():
            cover = spacer.get_cover_delta(-1, self._reach[system])
            cover = z3.simplify(z3.substitute_vars(cover, *variables.values()))
            every += [Lemma(system, e) for e in (cover.children() if z3.is_and(cover) else [cover])]
        if (used := lemmas.needed(every, self._clauses)) is None:
            return False
        return {
            system: [
                claim if isinstance(claim, str) else lemmas.as_data(claim)
                for of, claim in used
                if of == system
            ]
            for system in (SCAN, PLAY)
        }

    def _states(self, derivation: Any) -> list[list[Formula]]:
        """The states of play in Spacer's derivation of a bad one, from the first on."""
        states, waiting = [], [derivation]
        while waiting:
            *premises, fact = waiting.pop().children()
            if z3.is_app(fact) and fact.decl() == self._reach[PLAY]:
                states.append(fact.children())
            waiting += premises
        return states[::-1]

    def _step(self, before: list[Formula], after: list[Formula] | None) -> tuple[Rule, Any]:
        """A step between two states, or from the last one to a fault."""
        for rule in self._rules:
            if rule.before and rule.before[-1].system == PLAY and (rule.after or not after):
                solver = z3.SimpleSolver()
                solver.add(self._given(rule), _is(rule.before[-1], before))
                solver.add(_is(rule.after, after) if rule.after and after else self._breaks(rule))
                if solver.check(_is_announced(rule)) == z3.sat or solver.check() == z3.sat:
                    return rule, solver.model()
        raise ValueError("no step leads from this state")

    def _trace(self, states: list[list[Formula]]) -> Any:
        if not states:  # The scan, or the first state of play, is at fault.
            hoped, self._hoped = self._hoped, []
            return self.answer() if hoped else Trace((), (), {}, None, self._clauses.nonlinear)
        steps = list(map(self._step, states, [*states[1:], None]))
        rule, model = steps[-1]
        if broken := lemmas.failing(self._hopes(rule), model):
            self._hoped = [hint for n, hint in enumerate(self._hoped) if n not in broken]
            return self.answer()
        items = [(each.symbols, values) for each, values in steps if _SIZE in each.symbols]
        first = zip(self._clauses.variables[PLAY], states[0], strict=True)
        return Trace(
            tuple(_value(symbols[_ESTIMATE], values) for symbols, values in items),
            tuple(_value(symbols[_SIZE], values) for symbols, values in items),
            {
                name.rpartition(".")[2]: value.as_fraction()
                for name, value in first
                if name.startswith("state.bounds")
            },
            _value(rule.shows["share"], model) if rule.shows else None,
            self._clauses.nonlinear,
        )


def _is(state: Reached, values: list[Formula]) -> Formula:
    return z3.And(*(a == b for a, b in zip(values, state.values, strict=True)))


def _is_announced(rule: Rule) -> Formula:
    """Unlike the kernel, the runtime takes no negative estimate."""
    return rule.symbols.get(_ESTIMATE, z3.RealVal(0)) >= 0


def _value(term: Formula, model: Any) -> Fraction:
    return Fraction(model.eval(term, True).as_fraction())


def serve(receive: Receive, send: Send) -> None:
    while True:
        send(_Solving(receive()).answer())
