"""Runs from sizes that are already known: all of them, or the first ones."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from oske.knapsack import Knapsack, Standing, catch_up
from oske.ratios import ratio_of_run

if TYPE_CHECKING:
    from oske.offline import Optimum


class Outcome(Standing):
    """How a run ended, and how it compares with hindsight."""

    @property
    def gain(self) -> Fraction:
        return self._ledger.load

    @cached_property
    def _best(self) -> "Optimum":
        from oske.offline import solve

        return solve(self._ledger.sizes, self._ledger.capacity)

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

    def __repr__(self) -> str:
        names = "algorithm", "packed", "gain", "guarantee", "outside_estimate"
        return f"Outcome({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"


def run(
    estimates: Iterable[object] | None,
    sizes: Iterable[object],
    delta: object = None,
    capacity: object = 1,
    algorithm: object = None,
    removal: bool = False,
    multiplicative: bool = False,
    *,
    low: Iterable[object] | None = None,
    high: Iterable[object] | None = None,
    packed: Iterable[bool | None] | None = None,
) -> Outcome:
    """Announce the estimates to an algorithm, and offer it each size.

    >>> outcome = run([0.64, 0.37], [0.64, 0.37], delta=0.1, algorithm="algorithm-3", removal=True)
    >>> print(outcome.packed, outcome.gain, outcome.ratio, outcome.guarantee)
    [0] 16/25 1 9/14
    """
    knapsack = Knapsack(
        estimates, delta, capacity, algorithm, removal, multiplicative, low=low, high=high
    )
    return Outcome(catch_up(knapsack, sizes, packed, whole=True))


def resume(
    estimates: Iterable[object] | None,
    sizes: Iterable[object],
    delta: object = None,
    capacity: object = 1,
    algorithm: object = None,
    removal: bool = False,
    multiplicative: bool = False,
    *,
    low: Iterable[object] | None = None,
    high: Iterable[object] | None = None,
    packed: Iterable[bool | None] | None = None,
) -> Knapsack:
    """The knapsack after the first items, whose sizes are given, ready for the next offer.

    >>> knapsack = resume([30, 40, 50], [32], delta=5, capacity=100, packed=[True])
    >>> print(knapsack.load, knapsack.offer(41).position)
    32 1
    """
    knapsack = Knapsack(
        estimates, delta, capacity, algorithm, removal, multiplicative, low=low, high=high
    )
    catch_up(knapsack, sizes, packed, whole=False)
    return knapsack
