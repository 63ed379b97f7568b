"""Candidates for invariants: which of them are inductive, which are needed, and their data."""

from collections import Counter
from fractions import Fraction
from math import gcd, lcm
from typing import Any, NamedTuple

import z3

from oske_proofs.invariant_search.clauses import Clauses, Formula, Reached, Rule
from oske_proofs.invariant_search.found import Comparison

_SIGNS = {
    z3.Z3_OP_LT: "<",
    z3.Z3_OP_LE: "<=",
    z3.Z3_OP_EQ: "==",
    z3.Z3_OP_GE: ">=",
    z3.Z3_OP_GT: ">",
}
_NEGATED = {"<": ">=", "<=": ">", "==": "!=", ">=": "<", ">": "<="}


class Lemma(NamedTuple):
    """A formula over a system's variables, or the name of one of the user's invariants."""

    system: str
    claim: Formula | str

    def at(self, state: Reached, clauses: Clauses) -> Formula:
        if isinstance(self.claim, str):
            return state.hints[self.claim]
        return clauses.at(self.claim, state)


def known(lemmas: list[Lemma], states: list[Reached], clauses: Clauses) -> dict[int, Formula]:
    """What each lemma, by its number, says of the state that is of its system."""
    return {
        number: lemma.at(state, clauses)
        for number, lemma in enumerate(lemmas)
        for state in states
        if state.system == lemma.system
    }


def inductive(lemmas: list[Lemma], clauses: Clauses) -> list[Lemma]:
    """The largest part of the lemmas that every step keeps."""

    def broken(rule: Rule, after: Reached) -> set[int]:
        goals, solver = known(lemmas, [after], clauses), z3.SimpleSolver()
        solver.add(rule.given, rule.safe, *known(lemmas, rule.before, clauses).values())
        solver.add(z3.Not(z3.And(*goals.values())))
        return failing(goals, solver.model()) if solver.check() == z3.sat else set()

    while gone := {n for rule in clauses.rules if rule.after for n in broken(rule, rule.after)}:
        lemmas = [lemma for number, lemma in enumerate(lemmas) if number not in gone]
    return lemmas


def failing(formulas: dict[int, Formula], model: Any) -> set[int]:
    return {key for key, formula in formulas.items() if z3.is_false(model.eval(formula, True))}


def needed(lemmas: list[Lemma], clauses: Clauses) -> list[Lemma] | None:
    """Those that safety rests on, directly or not. None if the lemmas do not give it."""
    switches = [z3.Bool(f"lemma!{number}") for number, _ in enumerate(lemmas)]
    solvers, used = [], set[int]()
    waiting = list(enumerate(rule.safe for rule in clauses.rules))
    for rule in clauses.rules:
        solvers.append(solver := z3.SimpleSolver())
        solver.set("core.minimize", True)
        before = known(lemmas, rule.before, clauses)
        solver.add(rule.given, *(z3.Implies(switches[n], each) for n, each in before.items()))
    while waiting:
        step, goal = waiting.pop()
        (solver := solvers[step]).push()
        solver.add(z3.Not(goal), *(switches[number] for number in used))
        if solver.check(*switches) != z3.unsat:
            return None
        core = {int(str(switch).partition("!")[2]) for switch in solver.unsat_core()} - used
        solver.pop()
        used |= core
        for step, rule in enumerate(clauses.rules):
            after = known(lemmas, [rule.after], clauses) if rule.after else {}
            waiting += [(step, after[number]) for number in sorted(core & after.keys())]
    return [lemma for number, lemma in enumerate(lemmas) if number in used]


def as_data(formula: Formula, holds: bool = True) -> list[Comparison]:
    """A disjunction of linear comparisons, as `oske_proofs.invariant_search.found` reads it."""
    if z3.is_not(formula):
        return as_data(formula.arg(0), not holds)
    if (z3.is_or if holds else z3.is_and)(formula):
        return [each for part in formula.children() for each in as_data(part, holds)]
    if z3.is_true(formula) or z3.is_false(formula):
        return [({}, "==", "0")] * (z3.is_true(formula) == holds)
    if z3.is_const(formula):
        return [({str(formula): "1"}, "==", "1" if holds else "0")]
    sign, (left, right) = _SIGNS[formula.decl().kind()], formula.children()
    terms: Any = Counter()
    _collect(left, Fraction(1), terms)
    _collect(right, Fraction(-1), terms)
    bound, factors = -terms.pop("", 0), [factor for factor in terms.values() if factor]
    unit = Fraction(
        gcd(*(f.numerator for f in factors)) or 1, lcm(*(f.denominator for f in factors))
    )
    whole = {name: str(factor / unit) for name, factor in terms.items() if factor}
    return [(whole, sign if holds else _NEGATED[sign], str(bound / unit))]


def _collect(term: Formula, factor: Fraction, terms: Any) -> None:
    """Adds the factor of each variable, and under the empty name the constant."""
    if z3.is_rational_value(term):
        terms[""] += factor * term.as_fraction()
    elif z3.is_const(term):
        terms[str(term)] += factor
    elif z3.is_mul(term):
        _collect(term.arg(1), factor * term.arg(0).as_fraction(), terms)
    elif z3.is_add(term):
        for part in term.children():
            _collect(part, factor, terms)
    else:
        raise ValueError(f"{term} is not a sum")
