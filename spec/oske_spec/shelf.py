"""The knapsack with removal, as the algorithms see it: two piles, known by their totals.

*Fillers* are any number of items that may be evicted one at a time. The other items are *kept*,
and leave only all at once.
"""

from typing import NamedTuple

from oske_spec.exact import Real
from oske_spec.rules import fits


class Shelf(NamedTuple):
    """The knapsack with removal, as the total size of each of its two piles."""

    #: Items that are evicted one by one while the knapsack is overfull.
    fillers: Real = 0
    #: Items that leave only together.
    kept: Real = 0

    @property
    def load(self) -> Real:
        return self.fillers + self.kept


class Order(NamedTuple):
    """What to do with the piles and with the item on offer."""

    pack: bool
    #: The item joins the fillers, and not the kept pile.
    as_filler: bool = False
    #: ``drop_fillers`` and ``drop_kept`` each empty that pile before the item is packed.
    drop_fillers: bool = False
    drop_kept: bool = False


def carry_out(shelf: Shelf, order: Order, size: Real) -> Shelf:
    """The piles after an order. While the result is `overfull`, a filler must be evicted."""
    fillers = 0 if order.drop_fillers else shelf.fillers
    kept = 0 if order.drop_kept else shelf.kept
    if not order.pack:
        return Shelf(fillers, kept)
    return Shelf(fillers + size, kept) if order.as_filler else Shelf(fillers, kept + size)


def overfull(shelf: Shelf, capacity: Real = 1) -> bool:
    return not fits(shelf.load, capacity=capacity)


def evict(shelf: Shelf, filler: Real) -> Shelf:
    return Shelf(shelf.fillers - filler, shelf.kept)
