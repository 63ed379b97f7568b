"""A knapsack of any capacity that is offered one item at a time, in the user's own units."""

import math
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import cast

from oske.contenders import resolve
from oske.errors import InputError
from oske.numbers import non_negative, positive, quoted, read_delta
from oske.players import Announcement
from oske.referee import Referee
from oske_spec import rules
from oske_spec.exact import Real

_NOTHING = Fraction(0)


@dataclass(frozen=True, slots=True)
class Decision:
    """The answer to one offer. ``load`` is what the knapsack holds afterwards."""

    position: int
    pack: bool
    remove: list[int]
    load: Fraction
    reason: str


def amounts(values: object, what: str) -> list[Fraction]:
    """A caller's estimates or sizes, as exact numbers."""
    try:
        if isinstance(values, str | bytes | Mapping | Set):
            raise TypeError
        numbered = enumerate(cast(Iterable[object], values))
    except TypeError:
        raise InputError(
            f"the {what}s must be a list of numbers, not {type(values).__name__} {quoted(values)}"
        ) from None
    return [non_negative(value, f"the {what} at position {i}") for i, value in numbered]


class Knapsack:
    """Announce the estimates, then offer the true sizes in the same order.

    >>> knapsack = Knapsack([1200, 3000], delta=50, capacity=5000, algorithm="algorithm-2")
    >>> knapsack.offer(1240).pack, knapsack.offer(2990).pack
    (False, True)
    >>> knapsack.packed, knapsack.load, round(float(knapsack.guarantee), 3)
    ([1], Fraction(2990, 1), 0.493)
    """

    def __init__(
        self,
        estimates: Iterable[object],
        delta: object = None,
        capacity: object = 1,
        algorithm: object = None,
        removal: bool = False,
        multiplicative: bool = False,
    ) -> None:
        self.estimates = amounts(estimates, "estimate")
        self.delta = None if delta is None else read_delta(delta, multiplicative)
        self.capacity = positive(capacity, "the capacity")
        self.removal, self.multiplicative = removal, multiplicative
        contender = resolve(algorithm, removal)
        if self.delta is None and contender.needs_delta:
            raise InputError(
                f"{contender.name} needs --delta (delta=...): how far a size may lie from its "
                "estimate"
            )
        self.algorithm = contender.name
        self._announced = Announcement(
            [estimate / self.capacity for estimate in self.estimates],
            (self.delta or _NOTHING) / (1 if multiplicative else self.capacity),
            multiplicative,
        )
        # The proofs know no item above the capacity. An empty one in its place changes no packing.
        playable = [item.estimate if rules.fits(item.low) else _NOTHING for item in self._announced]
        self._referee = Referee(contender, replace(self._announced, estimates=playable), removal)
        self._load = _NOTHING
        self._sizes: list[Fraction] = []
        self._outside: list[int] = []
        self._over: list[int] = []

    def offer(self, size: object) -> Decision:
        """Decide the next item. An offer that is refused with an error changes nothing."""
        referee, position = self._referee, len(self._sizes)
        if position == len(self.estimates):
            raise InputError(f"more offers than estimates: only {position} were announced")
        amount = non_negative(size, f"the size at position {position}")
        share, item = amount / self.capacity, self._announced.item(position)
        playable = rules.is_size(share)
        move = referee.offer(share if playable else _NOTHING)
        self._sizes.append(amount)
        if move.pack or move.remove:
            self._load = self.capacity * cast(Fraction, referee.load)
        if self.delta is not None and not rules.in_range(item, share):
            self._outside.append(position)
        if not playable and rules.fits(item.low):
            self._over.append(position)
        pack, remove = move.pack and playable, self._real(move.remove)
        if pack:
            reason = "fits once others are removed" if remove else "fits"
        else:
            reason = self._why_skipped(position, share)
        return Decision(position, pack, remove, self._load, reason)

    def _real(self, positions: Iterable[int]) -> list[int]:
        """Without the empty items that stood in for those above the capacity."""
        return sorted(place for place in positions if self._sizes[place] <= self.capacity)

    def _why_skipped(self, position: int, share: Fraction) -> str:
        if not rules.is_size(share):
            return "larger than the capacity"
        if not rules.fits(self._referee.load, share):
            return "does not fit"
        return self._referee.player.restraint(position)

    @property
    def sizes(self) -> list[Fraction]:
        """The sizes offered so far."""
        return list(self._sizes)

    @property
    def load(self) -> Fraction:
        return self._load

    @property
    def packed(self) -> list[int]:
        return self._real(self._referee.contents)

    @property
    def outside_estimate(self) -> list[int]:
        """The positions whose size was not in the announced range."""
        return list(self._outside)

    @property
    def over_capacity(self) -> list[int]:
        """The positions that might have fitted, but turned out larger than the capacity."""
        return list(self._over)

    @property
    def guarantee(self) -> Real | None:
        """The share of the optimum that the final load is proved to reach, if any."""
        proved = self._referee.player.guarantee
        return proved.robust if self._outside or self._over else proved.trusting

    @property
    def smallest_delta(self) -> Fraction | float:
        """The least δ that covers the sizes so far: `math.inf` if no share of an estimate does."""
        return smallest_delta(self.estimates, self._sizes, self.multiplicative)


def smallest_delta(
    estimates: Iterable[Fraction], sizes: Iterable[Fraction], multiplicative: bool
) -> Fraction | float:
    errors = ((abs(size - guess), guess) for guess, size in zip(estimates, sizes, strict=False))
    if not multiplicative:
        return max((error for error, _ in errors), default=_NOTHING)
    shares = (error / guess if guess else math.inf for error, guess in errors if error)
    return max(shares, default=_NOTHING)
