"""Fills the knapsack from a long list while searching only a small part of it.

A full knapsack is optimal whatever the other items are, so they need no common denominator.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple

from oske.offline.deadline import Deadline, OutOfTime
from oske.offline.scaling import scale
from oske.offline.search import search

_BLOCK = 32
#: How many blocks on each side of the first overflow are searched, and with what effort.
_ROUNDS = ((1, 8), (16, 14), (128, 17))
#: Past this length of the load's denominator, adding one item after another is too slow.
_LONGEST_BITS = 2**13


class BoundedPacking(NamedTuple):
    """A packing, and a total that no packing exceeds."""

    total: Any
    #: This may be an iterator, since only the positions of the best packing are ever listed.
    packed: Iterable[int]
    bound: Any


def answers(sizes: Sequence[Any], capacity: Any, deadline: Deadline) -> Iterator[BoundedPacking]:
    """Ever fuller packings: first the leading items that fit, then improvements on them.

    Each round keeps most of the leading items, and searches among the last of them and a sample
    of the rest.
    """
    loads = [0]  # Entry i is the sum of the first i blocks.
    with suppress(OutOfTime):
        for block in deadline.slices(sizes, _BLOCK):
            load = loads[-1] + sum(block)
            if load > capacity or load.denominator.bit_length() > _LONGEST_BITS:
                break
            loads.append(load)
    fitting = len(loads) - 1
    leading = range(min(len(sizes), fitting * _BLOCK))
    yield BoundedPacking(loads[-1], leading, loads[-1] if len(leading) == len(sizes) else capacity)
    for blocks, effort in _ROUNDS:
        width = blocks * _BLOCK
        if 4 * width > len(sizes):  # A sample of so short a list would save nothing.
            return
        kept = max(0, fitting - blocks)
        rest = range((fitting + 1) * _BLOCK, len(sizes))
        # Taken from all along the list, the sample has varied sizes even if the list is sorted.
        free = [
            *range(kept * _BLOCK, min(rest.start, len(sizes))),
            *rest[:: len(rest) // width + 1],
        ]
        room = capacity - loads[kept]
        part = scale([sizes[position] for position in free], room, deadline)
        if part.unit is None:
            return
        best = search(part.weights, part.capacity, deadline, effort)
        packed = chain(range(kept * _BLOCK), [free[part.positions[item]] for item in best.packed])
        yield BoundedPacking(loads[kept] + best.total * part.unit, packed, capacity)
