"""The two sides of a game, on a knapsack of capacity 1: what is announced, and who decides.

Nothing here converts a number, so a game runs on fractions and on symbolic numbers alike.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from oske_spec import rules, shelf
from oske_spec.algorithms import Algorithm
from oske_spec.exact import Real


@dataclass(frozen=True, slots=True)
class Move:
    """Remove the items at these positions, counted from 0; then pack the item on offer, or not."""

    pack: bool
    remove: Sequence[int] = ()


PACK, SKIP = Move(True), Move(False)


@dataclass(frozen=True)
class Announcement:
    """The estimates and their accuracy. Iterating gives each item with its range."""

    estimates: Sequence[Real]
    delta: Real
    multiplicative: bool = False

    @property
    def accuracy(self) -> rules.Accuracy:
        return rules.multiplicative if self.multiplicative else rules.additive

    def item(self, position: int) -> rules.Item:
        return self.accuracy(position, self.estimates[position], self.delta)

    def __len__(self) -> int:
        return len(self.estimates)

    def __iter__(self) -> Iterator[rules.Item]:
        return map(self.item, range(len(self)))

    def widened(self) -> "Announcement":
        """The tightest additive announcement that allows every size that this one does."""
        return Announcement(self.estimates, max((i.high - i.estimate for i in self), default=0))


@dataclass(frozen=True)
class Guarantee:
    """The share of the optimum that is proved, or None."""

    #: While every size has been legal for its estimate.
    trusting: Real | None = None
    #: However wrong the estimates are.
    robust: Real | None = None


class Player(Protocol):
    """An algorithm in the middle of one game."""

    @property
    def guarantee(self) -> Guarantee: ...

    def move(self, load: Real, position: int, size: Real) -> Move:
        """The answer to the next item. The referee has yet to check it."""

    def restraint(self, position: int) -> str:
        """Why the item at this position was skipped although it fits."""


class Contender(Protocol):
    """An algorithm that can play any number of games."""

    @property
    def name(self) -> str: ...

    @property
    def needs_delta(self) -> bool: ...

    def start(self, announcement: Announcement, removal: bool) -> Player: ...


@dataclass(frozen=True)
class IrrevocablePlayer:
    """An algorithm of the spec that never removes."""

    algorithm: Algorithm[Any]
    plan: Any
    guarantee: Guarantee

    def move(self, load: Real, position: int, size: Real) -> Move:
        return PACK if self.algorithm.decide(self.plan, load, position, size) else SKIP

    def restraint(self, position: int) -> str:
        if position > self.plan.sure.position and rules.exists(self.plan.sure):
            return "one earlier item was chosen to reach the target alone"
        return "keeps room for a later item"


@dataclass
class RemovalPlayer:
    """An algorithm of the spec that orders piles about, with the items that are in each pile."""

    algorithm: Algorithm[Any]
    plan: Any
    guarantee: Guarantee
    piles: shelf.Shelf = field(default_factory=shelf.Shelf)
    fillers: list[tuple[int, Real]] = field(default_factory=list)
    kept: list[tuple[int, Real]] = field(default_factory=list)

    def move(self, load: Real, position: int, size: Real) -> Move:
        order: shelf.Order = self.algorithm.decide(self.plan, self.piles, position, size)
        self.piles = shelf.carry_out(self.piles, order, size)
        removed = []
        for drop, pile in ((order.drop_fillers, self.fillers), (order.drop_kept, self.kept)):
            if drop:
                removed += pile
                pile.clear()
        # Any order of eviction is proved. Newest first needs no search, and old choices stand.
        while self.fillers and shelf.overfull(self.piles):
            removed.append(self.fillers.pop())
            self.piles = shelf.evict(self.piles, removed[-1][1])
        if order.pack:
            (self.fillers if order.as_filler else self.kept).append((position, size))
        return Move(bool(order.pack), tuple(sorted(place for place, _ in removed)))

    def restraint(self, position: int) -> str:
        return "the target is reached"
