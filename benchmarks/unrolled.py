"""The baseline for the solver benchmarks: Z3 on Algorithm 2 unrolled to 10 items at δ = 0.15.

This is the usual way to check such an algorithm, a Z3 encoding written by hand, and it is here
only to be timed. It asks for estimates, sizes and a rival packing that beat the share c̄.
"""

from fractions import Fraction
from functools import cache

import z3

from benchmarks.figure import seconds
from oske_spec.bounds import irrevocable

ITEMS = 10
DELTA = Fraction(3, 20)


def check() -> None:
    context = z3.Context()
    delta, target = (z3.RealVal(str(v), context) for v in (DELTA, irrevocable(DELTA).target))
    zero = z3.RealVal(0, context)
    estimates = [z3.Real(f"estimate_{position}", context) for position in range(ITEMS)]
    sizes = [z3.Real(f"size_{position}", context) for position in range(ITEMS)]
    solver = z3.Solver(ctx=context)
    for estimate, size in zip(estimates, sizes, strict=True):
        solver.add(size >= 0, size <= 1, size >= estimate - delta, size <= estimate + delta)

    # The size of an item that reaches the target alone, and the estimate x′ₗ of the last large one.
    sure, pivot = zero, zero
    for estimate, size in zip(estimates, sizes, strict=True):
        sure = z3.If(estimate >= target + delta, size, sure)
        pivot = z3.If(estimate > 1 - target - delta, estimate, pivot)
    mu, nu = target - (pivot - delta), 1 - (pivot + delta)
    load = zero
    for position, size in enumerate(sizes):
        later = [estimate > 1 - target - delta for estimate in estimates[position + 1 :]]
        waits = z3.And(mu <= load, load <= nu)
        medium = z3.And(nu < load + size, load + size < target)
        skips = z3.And(z3.Or(*later, context), z3.Or(waits, medium))
        load = z3.If(z3.And(z3.Not(skips), load + size <= 1), load + size, load)
    gain = z3.If(z3.Or([estimate >= target + delta for estimate in estimates]), sure, load)

    takes = [z3.Bool(f"takes_{position}", context) for position in range(ITEMS)]
    rival = z3.Sum([z3.If(take, size, zero) for take, size in zip(takes, sizes, strict=True)])
    solver.add(rival <= 1, gain < target * rival)
    if solver.check() != z3.unsat:
        raise AssertionError("the unrolled Algorithm 2 should have no counterexample")


@cache
def baseline_seconds() -> float:
    return seconds(check)
