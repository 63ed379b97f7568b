"""Runs from sizes that are already known: all of them, or the first ones."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from oske.budget.knapsack import Knapsack, catch_up
from oske.budget.ledger import Decision
from oske.game.ratios import ratio_of_run
from oske_spec.exact import Real

if TYPE_CHECKING:
    from oske.offline import Optimum


@dataclass(frozen=True)
class Hindsight:
    """A packing, against the best that the same sizes allow."""

    packed: list[int]
    gain: Fraction
    capacity: Fraction
    sizes: Sequence[Any] = field(repr=False)

    @cached_property
    def _best(self) -> "Optimum":
        from oske.offline import solve

        return solve(self.sizes, self.capacity)

    @cached_property
    def _is_unbeatable(self) -> bool:
        """Whether the packing is plainly optimal, which spares the search."""
        return self._rival_gain == self.gain and (
            self.gain == self.capacity or len(self.packed) == len(self.sizes)
        )

    @property
    def _rival_gain(self) -> Fraction:
        """The gain, if this packing fits the optimum's knapsack too, and otherwise 0.

        It may not fit where a user's theorem grants extra capacity.
        """
        return self.gain if self.gain <= self.capacity else Fraction(0)

    @property
    def optimum(self) -> Fraction:
        """The fullest packing with hindsight, or the fullest found if not `optimum_proved`."""
        return self.gain if self._is_unbeatable else max(self._rival_gain, self._best.total)

    @property
    def optimum_at_most(self) -> Fraction:
        """No packing is fuller than this."""
        return self.gain if self._is_unbeatable else self._best.upper_bound

    @property
    def optimum_proved(self) -> bool:
        """False if the search for the optimum ran out of time."""
        return self.optimum == self.optimum_at_most

    @property
    def ratio(self) -> Fraction | float:
        """The optimum divided by the gain."""
        return ratio_of_run(self.gain, self.optimum)


@dataclass(frozen=True)
class Outcome(Hindsight):
    """How a run ended. The fields mean what they do on a `Knapsack`; ``gain`` is its last load."""

    sizes: list[Fraction] = field(repr=False)
    algorithm: str
    guarantee: Real | None
    sure_gain: Fraction | None
    #: This and the next are as they stood before the first item.
    guarantee_at_start: Real | None
    sure_gain_at_start: Fraction | None
    outside_estimate: list[int]
    over_capacity: list[int]
    overruled: list[int]
    unproved_moves: list[int]
    smallest_delta: Fraction | float
    delta: Fraction | None
    removal: bool
    multiplicative: bool
    estimates: list[Fraction] = field(repr=False)
    decisions: list[Decision] = field(repr=False)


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
    catch_up(knapsack, sizes, packed, whole=True)
    shared = (each.name for each in fields(Outcome) if each.name != "gain")
    return Outcome(gain=knapsack.load, **{name: getattr(knapsack, name) for name in shared})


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
