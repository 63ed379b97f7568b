"""The rules of the game (Definitions 1 to 3), as predicates."""

from collections.abc import Callable
from typing import NamedTuple

from oske_spec.exact import Real


class Item(NamedTuple):
    """What is announced about an item: its place in the queue and the range of its size."""

    position: int
    estimate: Real
    low: Real
    high: Real


#: Stands for "no such item". It comes before every real one.
NO_ITEM = Item(position=-1, estimate=0, low=0, high=0)


def exists(item: Item) -> bool:
    """Whether it is a real item, and not `NO_ITEM`."""
    return item.position >= 0


def additive(position: int, estimate: Real, delta: Real) -> Item:
    """The size is within δ of the estimate."""
    return Item(position, estimate, estimate - delta, estimate + delta)


def multiplicative(position: int, estimate: Real, delta: Real) -> Item:
    """The size is within a share δ of the estimate."""
    return Item(position, estimate, estimate * (1 - delta), estimate * (1 + delta))


Accuracy = Callable[[int, Real, Real], Item]


def is_size(size: Real) -> bool:
    """The paper's items lie between nothing and the whole knapsack."""
    return 0 <= size <= 1


def in_range(item: Item, size: Real) -> bool:
    return item.low <= size <= item.high


def legal(item: Item, size: Real) -> bool:
    """The adversary may reveal this size for this item."""
    return is_size(size) and in_range(item, size)


def fits(load: Real, size: Real = 0, capacity: Real = 1) -> bool:
    """Whether the knapsack holds the load, and an item of this size on top."""
    return load + size <= capacity


def reaches(load: Real, target: Real) -> bool:
    return target <= load


def competitive(gain: Real, rival: Real, share: Real) -> bool:
    """The gain is at least this share of a rival packing: the ratio is at most 1/share."""
    return gain >= share * rival


def held_to(gain: Real, rival: Real, share: Real) -> bool:
    """A rival packing shows that the ratio is at least 1/share."""
    return rival > 0 and fits(rival) and gain <= share * rival
