"""Greedy: pack whatever fits. On its own it has no guarantee."""

from typing import NamedTuple

from oske_spec.algorithms import Algorithm, ignore
from oske_spec.exact import Real
from oske_spec.rules import fits


class Plan(NamedTuple):
    """Greedy plans nothing."""


def begin(target: Real) -> Plan:
    return Plan()


def decide(plan: Plan, load: Real, position: int, size: Real) -> bool:
    return fits(load, size)


GREEDY = Algorithm("greedy", begin, ignore, decide)
