"""A whole run, where every size is known in advance and is revealed in turn."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from oske.errors import InputError
from oske.knapsack import Decision, Knapsack, amounts, smallest_delta
from oske.ratios import ratio_of_run
from oske_spec.exact import Real

if TYPE_CHECKING:
    from oske.offline import Optimum


@dataclass(frozen=True)
class Outcome:
    """How a run ended. The fields mean what they do on a `Knapsack`; ``gain`` is its last load."""

    algorithm: str
    packed: list[int]
    gain: Fraction
    guarantee: Real | None
    outside_estimate: list[int]
    over_capacity: list[int]
    capacity: Fraction
    delta: Fraction | None
    removal: bool
    multiplicative: bool
    estimates: list[Fraction] = field(repr=False)
    sizes: list[Fraction] = field(repr=False)
    decisions: list[Decision] = field(repr=False)

    @cached_property
    def _best(self) -> "Optimum":
        from oske.offline import solve

        return solve(self.sizes, self.capacity)

    @property
    def optimum(self) -> Fraction:
        """The fullest packing with hindsight, or the fullest found if not `optimum_proved`."""
        return self.gain if self.gain == self.capacity else max(self.gain, self._best.total)

    @property
    def optimum_at_most(self) -> Fraction:
        return self.gain if self.gain == self.capacity else self._best.upper_bound

    @property
    def optimum_proved(self) -> bool:
        return self.optimum == self.optimum_at_most

    @property
    def ratio(self) -> Fraction | float:
        return ratio_of_run(self.gain, self.optimum)

    @cached_property
    def smallest_delta(self) -> Fraction | float:
        return smallest_delta(self.estimates, self.sizes, self.multiplicative)


def run(
    estimates: Iterable[object],
    sizes: Iterable[object],
    delta: object = None,
    capacity: object = 1,
    algorithm: object = None,
    removal: bool = False,
    multiplicative: bool = False,
) -> Outcome:
    """Announce the estimates to an algorithm, and offer it each size.

    >>> outcome = run([0.64, 0.37], [0.64, 0.37], delta=0.1, algorithm="algorithm-3", removal=True)
    >>> print(outcome.packed, outcome.gain, outcome.ratio, outcome.guarantee)
    [0] 16/25 1 9/14
    """
    knapsack = Knapsack(estimates, delta, capacity, algorithm, removal, multiplicative)
    offers = amounts(sizes, "size")
    if len(offers) != len(knapsack.estimates):
        raise InputError(
            f"the lists differ in length: {len(knapsack.estimates)} estimates "
            f"and {len(offers)} sizes"
        )
    decisions = [knapsack.offer(size) for size in offers]
    return Outcome(
        algorithm=knapsack.algorithm,
        packed=knapsack.packed,
        gain=knapsack.load,
        guarantee=knapsack.guarantee,
        outside_estimate=knapsack.outside_estimate,
        over_capacity=knapsack.over_capacity,
        capacity=knapsack.capacity,
        delta=knapsack.delta,
        removal=removal,
        multiplicative=multiplicative,
        estimates=knapsack.estimates,
        sizes=offers,
        decisions=decisions,
    )
