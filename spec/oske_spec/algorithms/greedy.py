"""Greedy: pack whatever fits. On its own it has no guarantee."""

from typing import NamedTuple

from oske_spec.algorithms import Algorithm, ignore
from oske_spec.exact import Real
from oske_spec.rules import fits


class GreedyPlan(NamedTuple):
    """Greedy plans nothing."""


def begin(target: Real) -> GreedyPlan:
    return GreedyPlan()


def decide(plan: GreedyPlan, load: Real, position: int, size: Real) -> bool:
    return fits(load, size)


GREEDY = Algorithm("greedy", begin, ignore, decide)
