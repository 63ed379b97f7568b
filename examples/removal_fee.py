"""A game of your own: an item may be thrown away again, for a fee on its size.

oske solve --delta 0.1 --game examples/removal_fee.py:removal_fee --items 3
"""

from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from oske.proofkit import Offer, Real, fits, game

FEE = Fraction(1, 2)


class Bag(NamedTuple):
    items: tuple[Offer, ...] = ()
    fees: Real = 0


def total(items: tuple[Offer, ...]) -> Real:
    return sum(item.size for item in items)


def moves(bag: Bag, item: Offer) -> dict[str, Bag]:
    found = {"skip": bag}
    for count in range(len(bag.items) + 1):
        for gone in combinations(bag.items, count):
            names = [each.name for each in gone]
            kept = tuple(each for each in bag.items if each.name not in names)
            move = "pack in place of " + " and ".join(names) if gone else "pack"
            found[move] = Bag((*kept, item), bag.fees + FEE * total(gone))
    return found


removal_fee = game(
    "removal-fee",
    start=Bag(),
    moves=moves,
    allowed=lambda bag: fits(total(bag.items)),
    gain=lambda bag: total(bag.items) - bag.fees,
)
