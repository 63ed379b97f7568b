"""Splits a game by its plan. The plan never changes in play, so each case has its own proof."""

import z3

from oske_proofs.invariant_search.clauses import Clauses
from oske_proofs.invariant_search.problems import GUESS, PLAY, POSITION, SCANNED, is_constant
from oske_proofs.invariant_search.sums import Formula, comparisons_in, difference

_MOST_CASES = 16


def cases(clauses: Clauses) -> list[list[Formula]]:
    """The branches that the code takes by the plan alone, each as tests that are false in it."""
    variables = clauses.variables[PLAY]
    rule = next(rule for rule in clauses.rules if rule.playing and rule.after)
    assert rule.playing
    assert rule.after
    before = list(zip(rule.playing.values, variables.values(), strict=True))
    moves = [
        z3.substitute(value, *((old, new) for old, new in before if _is_symbol(old)))
        for name, value in zip(variables, rule.after.values, strict=True)
        if not name.startswith(SCANNED)
    ]
    # Each entry is a case so far, with the moves as they simplify in it.
    waiting: list[tuple[list[Formula], list[Formula]]] = [([], moves)]
    done: list[list[Formula]] = []
    while waiting:
        excluded, moves = waiting.pop(0)
        test = next(filter(_is_about_the_plan, comparisons_in(*moves)), None)
        if test is None or len(done) + len(waiting) + 1 >= _MOST_CASES:
            done += [excluded + order for order in _orders(moves, clauses)]
            continue
        for truth, other in (True, z3.Not(test)), (False, test):
            rest = [z3.simplify(z3.substitute(move, (test, z3.BoolVal(truth)))) for move in moves]
            waiting.append(([*excluded, other], rest))
    return done


def _orders(moves: list[Formula], clauses: Clauses) -> list[list[Formula]]:
    """Where the code waits for two items of the plan, which comes first makes a case too."""
    awaited: set[str] = set()
    for comparison in comparisons_in(*moves):
        names = difference(comparison).names
        if POSITION in names:
            awaited.update(name for name in names if name.startswith(GUESS))
    if len(awaited) < 2:
        return [[]]
    one, other = (clauses.variables[PLAY][name] for name in sorted(awaited)[:2])
    return [[one > other], [one <= other]]


def _is_symbol(term: Formula) -> bool:
    return bool(z3.is_const(term) and term.decl().kind() == z3.Z3_OP_UNINTERPRETED)


def _is_about_the_plan(comparison: Formula) -> bool:
    """Whether the comparison reads the plan, and nothing that changes during play."""
    names = difference(comparison).names
    return all(map(is_constant, names)) and any(name.startswith(GUESS) for name in names)
