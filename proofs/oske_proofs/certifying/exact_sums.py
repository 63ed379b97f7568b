"""Solves a linear program over the rationals, where its numbers are too far apart for floats."""

from collections.abc import Collection, Mapping
from fractions import Fraction

import z3

from oske_proofs.trusted.smtlib import numeral

#: A count of steps, so that a busy machine takes the same course.
_STEPS = 5_000_000


def solution(
    equations: list[dict[int, Fraction]], right: int, free: Collection[int]
) -> dict[int, Fraction] | None:
    """Values at which each equation's terms add up to 0. Only the free ones may be negative.

    An equation maps each unknown to its factor, and the key ``right`` to its constant term.
    """
    unknowns = sorted({key for equation in equations for key in equation} - {right})
    lines = [f"(declare-const x{key} Real)" for key in unknowns]
    lines += [f"(assert (>= x{key} 0))" for key in unknowns if key not in free]
    lines += [f"(assert (= 0 {_sum(equation, right)}))" for equation in equations]
    solver = z3.SolverFor("QF_LRA")
    solver.set("rlimit", _STEPS)
    solver.from_string("".join(lines))
    if solver.check() != z3.sat:
        return None
    model = solver.model()
    return {key: model.eval(z3.Real(f"x{key}"), True).as_fraction() for key in unknowns}


def _sum(equation: Mapping[int, Fraction], right: int) -> str:
    terms = [
        numeral(factor) if key == right else f"(* {numeral(factor)} x{key})"
        for key, factor in equation.items()
    ]
    return f"(+ 0 {' '.join(terms)})"
