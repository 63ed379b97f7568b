"""A worker that solves one problem of the search.

It answers with the data of invariants, with a `Trace`, or with False if it has neither.
"""

from itertools import count
from typing import Any

import z3

from oske_proofs.invariant_search.candidates import candidates
from oske_proofs.invariant_search.cases import cases
from oske_proofs.invariant_search.clauses import Clauses, Rule
from oske_proofs.invariant_search.goals import linear_goal
from oske_proofs.invariant_search.horn import HornQuery, is_announced
from oske_proofs.invariant_search.induction import Induction, Layer, Lemma
from oske_proofs.invariant_search.problems import (
    FILLER,
    IF_POSSIBLE,
    PLAY,
    POSSIBLE,
    SCAN,
    Problem,
    Trace,
)
from oske_proofs.invariant_search.sums import as_clause
from oske_proofs.workers import Receive, Send

#: The first turn of the learner and of Spacer, about two seconds each. Each later turn is twice as
#: long. They are counted in steps, so that a busy machine takes the same course.
_CHECKS, _EFFORT = 300, 30_000_000


def answer(problem: Problem) -> Any:
    clauses = Clauses(problem.steps)
    clauses.rules = [_posed(rule, problem) for rule in clauses.rules]
    induction = Induction(clauses)
    names = {state.system: state.hints for rule in clauses.rules for state in rule.before}
    hints = [Lemma(system, name) for system in names for name in names[system]]
    equalities = [Lemma(system, each) for system in names for each in clauses.equalities(system)]
    sure = induction.inductive(hints + equalities)
    if problem.samples:
        outcome = _case_by_case(problem, induction, sure)
    else:
        hoped = [hint for hint in hints if hint.system == PLAY and hint not in sure]
        outcome = HornQuery(problem, induction, sure, hoped).answer()
    if not isinstance(outcome, list):
        return outcome or False
    needed = induction.needed(list(dict.fromkeys(sure + outcome)))
    return False if needed is None else _as_data(needed)


def _posed(rule: Rule, problem: Problem) -> Rule:
    """The rule as this problem asks it: with a linear goal, and perhaps with real moves only."""
    if rule.shows:
        return rule._replace(safe=linear_goal(rule.shows, problem.shares))
    if problem.real_moves and FILLER in rule.symbols:
        return rule._replace(given=z3.BoolVal(False))
    if problem.real_moves:
        return rule._replace(given=z3.And(rule.given, is_announced(rule)))
    return rule


def _case_by_case(
    problem: Problem, induction: Induction, sure: list[Lemma]
) -> list[Lemma] | Trace | None:
    """In each case the learner and Spacer take turns, and Spacer starts from what is learned."""
    # NumPy takes a while to load, and most problems are solved without the learner.
    from oske_proofs.invariant_search.learning import Learner

    learner = Learner(induction, sure, candidates(induction.clauses), problem.samples)
    lemmas = []
    for case in cases(induction.clauses):
        learner.begin(case)
        for turn in count():
            is_last = learner.learn(_CHECKS * 2**turn)
            learned = learner.proved()
            effort = 0 if is_last else _EFFORT * 2**turn
            rest = HornQuery(problem, induction, learned, case=case, effort=effort).answer()
            if rest is not None or is_last:
                break
        if not isinstance(rest, list):
            return rest
        lemmas += learned + rest
    return lemmas


def _as_data(lemmas: list[Lemma]) -> dict[str, list[Any]]:
    """The lemmas in the form that `oske_proofs.invariant_search.found` describes."""
    data: dict[str, list[Any]] = {SCAN: [], PLAY: []}
    keys = {}
    if any(lemma.layer is Layer.POSSIBLE for lemma in lemmas):
        keys = {Layer.POSSIBLE: POSSIBLE, Layer.IF_POSSIBLE: IF_POSSIBLE}
        data |= {key: [] for key in keys.values()}
    for lemma in lemmas:
        clause = lemma.claim if isinstance(lemma.claim, str) else as_clause(lemma.claim)
        data[keys.get(lemma.layer, lemma.system)].append(clause)
    return data


def serve(receive: Receive, send: Send) -> None:
    while True:
        send(answer(receive()))
