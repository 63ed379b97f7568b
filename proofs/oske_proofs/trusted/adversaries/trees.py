"""An adversary as data: an announcement, and a tree that gives each size from the moves so far."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from oske_spec import rules
from oske_spec.exact import Real
from oske_spec.game_rules import Offer
from oske_spec.model import Model


@dataclass(frozen=True)
class Arena:
    """The model, with its δ. Without estimates δ is None."""

    model: Model
    delta: Fraction | None

    @property
    def is_announced(self) -> bool:
        """The number of items is known in advance, so the adversary cannot stop when it likes."""
        return not self.model.no_estimates or self.model.profits

    def legal(self, estimate: Real | None, size: Real) -> bool:
        if self.model.no_estimates:
            return rules.is_size(size)
        assert estimate is not None
        assert self.delta is not None
        return estimate >= 0 and rules.legal(self.model.accuracy(0, estimate, self.delta), size)

    def takes_bait(self, epsilon: Fraction) -> bool:
        """An item that is announced as ε may turn out as ε or as 0, and is worth its size."""
        sizes = epsilon, Fraction(0)
        return not self.model.profits and all(self.legal(epsilon, size) for size in sizes)


@dataclass(frozen=True)
class Reveal:
    """The next size, and how the adversary goes on after each move."""

    size: Fraction
    #: The size grows by this much for each unit that the algorithm gained from the bait.
    slope: Fraction = Fraction(0)
    after: Mapping[str, "Step"] = field(default_factory=dict)
    #: After any move that `after` does not name.
    otherwise: "Step" = None

    def size_for(self, bait_gain: Fraction) -> Fraction:
        return self.size + self.slope * bait_gain if self.slope else self.size

    def following(self, move: str) -> "Step":
        return self.after.get(move, self.otherwise)


@dataclass(frozen=True)
class Lure:
    """The bait is revealed as ε until the algorithm has gained `stop` from it, and then as 0."""

    stop: Fraction
    #: What follows if the algorithm gained that much, and if it did not.
    stopped: "Step"
    running: "Step" = None


#: None ends the game.
Step: TypeAlias = Reveal | Lure | None


class Bait(NamedTuple):
    """A run of N tiny items, each announced as ε = 1/N."""

    items: int
    #: The number of other items that come before it.
    position: int = 0

    @property
    def epsilon(self) -> Fraction:
        return Fraction(1, self.items)

    def offer(self, stopped: bool) -> Offer:
        size = Fraction(0) if stopped else self.epsilon
        return Offer("bait", size, size)


@dataclass(frozen=True)
class AdversaryTree:
    arena: Arena
    #: The number of items beside the bait. Where it is not announced, a game may have fewer.
    items: int
    #: One for each item, or none in a model without estimates. The same goes for `values`.
    estimates: tuple[Fraction, ...]
    values: tuple[Fraction, ...]
    first: Step
    bait: Bait | None = None

    def offer(self, position: int, size: Fraction) -> Offer:
        value = self.values[position] if self.arena.model.profits else size
        return Offer(item_name(position), size, value)


def item_name(position: int) -> str:
    return f"item {position + 1}"
