"""The two sides of a game, on a knapsack of capacity 1: what is announced, and who decides.

Nothing here converts a number, so a game runs on fractions and on symbolic numbers alike.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count, repeat
from typing import Any, cast

from oske.values.spans import Span
from oske.values.thresholds import spans_packed
from oske_spec import per_item, rules, shelf
from oske_spec.algorithms import Algorithm
from oske_spec.driver import PACK, SKIP, Move, Piles
from oske_spec.exact import Real
from oske_spec.model import MAIN_GAME, Model

__all__ = [
    "Announcement",
    "Guarantee",
    "IrrevocablePlayer",
    "Move",
    "Player",
    "RemovalPlayer",
]

# `Move` is public, and `oske_spec` is not. So a result or a pickle shows it under this module.
Move.__module__ = __name__


@dataclass(frozen=True)
class Announcement:
    """The estimates and their accuracy. Iterating gives each item with its range."""

    estimates: Sequence[Real]
    delta: Real
    #: With ``per_item``, the ranges were given, and δ was only made to cover them.
    model: Model = MAIN_GAME
    #: A range per item, within the one that δ gives it, for algorithms that can use that.
    ranges: Sequence[rules.Item] | None = None

    @classmethod
    def of(cls, ranges: Sequence[rules.Item], model: Model) -> "Announcement":
        """The ranges, and the tightest additive announcement around them."""
        middles, widest = [], cast(Real, 0)
        for item in ranges:
            middles.append(middle := (item.low + item.high) / 2)
            widest = max(item.high - middle, widest)
        return cls(middles, widest, replace(model, multiplicative=False, per_item=True), ranges)

    @property
    def accuracy(self) -> rules.Accuracy:
        return self.model.accuracy

    def item(self, position: int) -> rules.Item:
        return self.accuracy(position, self.estimates[position], self.delta)

    def __len__(self) -> int:
        return len(self.estimates)

    def __iter__(self) -> Iterator[rules.Item]:
        return map(self.accuracy, count(), self.estimates, repeat(self.delta))

    def widened(self) -> "Announcement":
        """The tightest additive announcement that allows every size that this one does."""
        widest = max((item.high - item.estimate for item in self), default=0)
        return replace(self, delta=widest, model=replace(self.model, multiplicative=False))


@dataclass(frozen=True)
class Guarantee:
    """The share of the optimum that is proved, or None."""

    #: While every size has been legal for its estimate.
    trusting: Real | None = None
    #: However wrong the estimates are.
    robust: Real | None = None
    #: The final load that is certain while each size is in its range, even above the capacity.
    sure: Real | None = None
    #: The positions of the items that ``trusting`` assumes to fit, or None for all.
    assumed: tuple[int, ...] | None = None

    def assumes_to_fit(self, position: int) -> bool:
        return self.trusting != self.robust and (self.assumed is None or position in self.assumed)

    def is_below(self, other: "Guarantee") -> bool:
        lower_share = (self.trusting or 0) < (other.trusting or 0)
        return lower_share or (self.sure or 0) < (other.sure or 0)


class Player(ABC):
    """An algorithm in the middle of one game. Each item gets one `move` or one `overrule`."""

    #: What holds from here on.
    guarantee: Guarantee
    #: What its knapsack holds. The optimum's always holds 1.
    capacity: Real = 1

    @abstractmethod
    def move(self, load: Real, position: int, size: Real) -> Move:
        """The answer to the next item. The referee has yet to check it."""

    @abstractmethod
    def restraint(self, position: int) -> str:
        """Why the item at this position was skipped although it fits."""

    def would_pack(self, load: Real, position: int, size: Real) -> bool | None:
        """What `move` would answer, or None if it cannot be asked without deciding."""
        return None

    def overrule(self, load: Real, position: int, size: Real, pack: bool) -> bool:
        """Take note of a move that was not the player's own. Does its guarantee allow it?"""
        if size == 0:
            return True
        self.guarantee = Guarantee()
        return False

    def note_surprise(self) -> None:
        """A size is outside its range, or too large. Only the robust guarantee is left."""
        self.guarantee = Guarantee(self.guarantee.robust, self.guarantee.robust)

    def packing_sizes(self, load: Real, position: int, low: Real, high: Real) -> list[Span] | None:
        """The sizes from ``low`` to ``high`` at which it would pack, if it can be asked."""
        if self.would_pack(load, position, low) is None:
            return None
        return spans_packed(partial(self.would_pack, load, position), low, high)

    def reason(self, position: int, move: Move, fitted: bool) -> str:
        """Why it made this move on a past item."""
        if move.pack:
            return "fits once others are removed" if move.remove else "fits"
        return self.restraint(position) if fitted else "does not fit"


@dataclass
class IrrevocablePlayer(Player):
    """An algorithm of the spec that never removes."""

    algorithm: Algorithm[Any]
    plan: Any
    guarantee: Guarantee
    capacity: Real = 1

    def would_pack(self, load: Real, position: int, size: Real) -> bool:
        return bool(self.algorithm.decide(self.plan, load, position, size))

    def move(self, load: Real, position: int, size: Real) -> Move:
        return PACK if self.algorithm.decide(self.plan, load, position, size) else SKIP

    def restraint(self, position: int) -> str:
        plan = self.plan.plan if isinstance(self.plan, per_item.Survey) else self.plan
        if not hasattr(plan, "sure"):
            return "keeps room for larger items"
        sure = plan.sure
        if position > sure.position and rules.exists(sure):
            return "one earlier item was chosen to reach the target alone"
        return "keeps room for a later item"


@dataclass
class RemovalPlayer(Player):
    """An algorithm of the spec that may remove items."""

    algorithm: Algorithm[Any]
    plan: Any
    guarantee: Guarantee
    capacity: Real = 1

    def __post_init__(self) -> None:
        self._piles = Piles(self.capacity)

    def would_pack(self, load: Real, position: int, size: Real) -> bool:
        return bool(self.algorithm.decide(self.plan, self._piles.totals, position, size).pack)

    def move(self, load: Real, position: int, size: Real) -> Move:
        order = self.algorithm.decide(self.plan, self._piles.totals, position, size)
        return self._piles.obey(order, position, size)

    def overrule(self, load: Real, position: int, size: Real, pack: bool) -> bool:
        """An item that is packed against the advice may be evicted later."""
        self._piles.obey(shelf.Order(pack, as_filler=True), position, size)
        return super().overrule(load, position, size, pack)

    def restraint(self, position: int) -> str:
        return "the target is reached"
