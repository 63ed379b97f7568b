"""The adversaries of the lower bounds, one to a file, each as pure functions.

None needs a memory. The position and the algorithm's load tell an `Adversary` all that it must
know, and the games of a `Family` are fixed in advance.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import floor
from typing import Any, ClassVar, NamedTuple

from oske_spec.bounds import Domain, Setting
from oske_spec.exact import Real, inverse
from oske_spec.model import Model
from oske_spec.rules import Item, multiplicative


class Script(NamedTuple):
    """What an adversary fixes before the game."""

    bounds: Any
    #: 1/ε, a whole number.
    steps: int
    epsilon: Real
    #: The one size from which an adversary derives its others, such as p in Theorem 4.
    level: Real


#: An adversary fills a few knapsacks of its own, its *packings*, to show how large the optimum is.
#: This says for each packing whether it takes the present item.
Takes = tuple[bool, ...]


@dataclass(frozen=True)
class Construction:
    """What every lower bound fixes before the game: the share at stake, and the announcement."""

    name: str
    setting: Setting[Any]
    domain: Domain
    bound: Callable[[Any], Real]
    #: The inverse of the bound, in words; empty where the bound is 0.
    ratio: str
    #: At ε the share that is forced is ``bound + slack·ε``.
    slack: int
    largest_epsilon: Callable[[Any], Real]
    #: ``level(bounds, steps)`` gives the script's level.
    level: Callable[[Any, int], Real]
    #: The number of items.
    count: Callable[[Script], int]
    estimate: Callable[[Script, int], Real]
    removal: bool = field(default=False, kw_only=True)

    #: The algorithms that the bound holds for, in words.
    against: ClassVar[str] = "deterministic algorithm"

    @property
    def model(self) -> Model:
        return Model(self.removal, multiplicative=self.setting.accuracy is multiplicative)

    @property
    def text(self) -> str:
        model = "With removal, no" if self.removal else "No"
        accuracy = " for multiplicative δ" if self.model.multiplicative else ""
        ratio = f"a ratio below {self.ratio}" if self.ratio else "a constant ratio"
        return f"{model} {self.against} has {ratio}{accuracy}."

    def script(self, bounds: Any, steps: int) -> Script:
        return Script(bounds, steps, inverse(steps), self.level(bounds, steps))

    def announce(self, script: Script, position: int) -> Item:
        estimate = self.estimate(script, position)
        return self.setting.accuracy(position, estimate, script.bounds.delta)

    def forced_share(self, script: Script) -> Real:
        return self.bound(script.bounds) + self.slack * script.epsilon


@dataclass(frozen=True)
class Adversary(Construction):
    """For each δ in the domain and each ε = 1/n up to ``largest_epsilon``, no algorithm gains
    more than ``bound + slack·ε`` times one of the adversary's own packings."""

    #: ``reveal(script, position, load)`` gives the item's size, from the algorithm's load.
    reveal: Callable[[Script, int, Real], Real]
    #: ``takes(script, position, packed)`` says which packings take the item. ``packed`` is whether
    #: the algorithm packed it, and is always False with removal.
    takes: Callable[[Script, int, bool], Takes]
    packings: int = 3
    #: The number of items is a small constant, so a proof plays the game out and needs no
    #: induction. A game with removal must be short.
    short: bool = False

    @property
    def is_short(self) -> bool:
        return self.short or self.removal


@dataclass(frozen=True)
class Family(Construction):
    """For each δ in the domain and each ε = 1/n up to ``largest_epsilon``, n games with one
    announcement, numbered from 0. A deterministic algorithm gains more than ``bound + slack·ε``
    of the optimum in at most one of them. No game reacts to the algorithm."""

    #: The size at this position in this game.
    size: Callable[[Script, int, int], Real]
    #: How many items this game has in common with each later one, from the start.
    shared: Callable[[Script, int], int]
    #: The positions of some items of this game that fit together, in rising order.
    packing: Callable[[Script, int], tuple[int, ...]]

    against: ClassVar[str] = "algorithm, even with chance or a fixed number of advice bits,"


def rounded_down(value: Real, steps: int) -> Real:
    """A rational within ε² below the value, so that algorithms are only ever shown fractions."""
    return floor(value * (steps * steps)) * inverse(steps * steps)
