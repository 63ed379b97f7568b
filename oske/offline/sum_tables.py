"""Meet in the middle in bounded memory.

Two sorted tables hold the subset sums of as many items as memory allows. A depth-first search
goes through the subsets of the other items, and completes each with the best pair of entries.
"""

import math
import random
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oske.offline.deadline import Deadline
from oske.offline.incumbent import Incumbent

#: Up to this many items the search may finish, and does so soonest with the small ones in the
#: tables. Beyond it a mixture is better, because it spreads the sums evenly.
_FEW = 128
_SLICE = 2**13

#: A linked list of items, so that the branches of the search share what they have in common.
Chain = tuple[int, "Chain"] | None


class _Table:
    """The distinct subset sums up to a limit, ascending, each with the item that first made it."""

    def __init__(self, limit: int, dtype: type) -> None:
        self.limit = limit
        self.items: list[int] = []
        self.sums: NDArray[Any] = np.zeros(1, dtype)
        self.makers: NDArray[np.int32] = np.zeros(1, np.int32)

    def extendable(self, weight: int) -> int:
        """How many of the sums stay within the limit when this weight is added."""
        return int(np.searchsorted(self.sums, self.limit - weight, side="right"))

    def add(self, item: int, weight: int) -> None:
        self.items.append(item)
        if not (count := self.extendable(weight)):
            return
        sums = np.concatenate([self.sums, self.sums[:count] + weight])
        makers = np.concatenate([self.makers, np.full(count, item, np.int32)])
        # A stable sort merges two runs in linear time, and puts the earlier maker of a sum first.
        order = np.argsort(sums, kind="stable")
        sums = sums[order]
        distinct = np.concatenate([[True], sums[1:] != sums[:-1]])
        self.sums, self.makers = sums[distinct], makers[order[distinct]]

    def subset(self, total: int, weights: Sequence[int]) -> set[int]:
        items = set()
        while total:
            item = int(self.makers[np.searchsorted(self.sums, total)])
            items.add(item)
            total -= weights[item]
        return items


def improve(best: Incumbent, entries: int, deadline: Deadline, probes: float = math.inf) -> None:
    """Search with tables of this length.

    ``probes`` limits how many subsets of the other items are tried. Without a limit, the search
    proves its result optimal.
    """
    weights, whole = best.weights, sum(best.weights)
    # If most items are packed, tables of the sums that are left out are the shorter ones.
    left_out = whole - best.total < best.bound
    limit = whole - best.total if left_out else best.bound
    # A quick look at a long list keeps only sums up to a little over half the load. That may lose
    # the optimum, but far more pairs of entries then come close to the whole load.
    partial = probes < math.inf and len(weights) > _FEW
    if partial:
        limit = limit * 5 // 8
    dtype = np.int64 if max(best.bound, *weights) < 2**61 else object
    tables = _Table(limit, dtype), _Table(limit, dtype)
    others = _fill(tables, weights, entries, 16 * entries * probes, deadline)

    # What the tables' items add to the load is base + sign * (first sum + second sum).
    sign = -1 if left_out else 1
    tabled = {item for table in tables for item in table.items}
    base = sum(weights[item] for item in tabled) if left_out else 0
    first, second = (-table.sums[::-1] if left_out else table.sums for table in tables)
    least, middle, most = (
        base + sum(int(sums[int(share * (len(sums) - 1))]) for sums in (first, second))
        for share in (0, 0.5, 1)
    )
    for load, chain in _subsets(best, others, least, middle, most, deadline):
        if probes <= 0:
            return
        probes -= 1
        pair = _best_pair(first, second, best.bound - load - base, deadline)
        if load + base + sum(pair) > best.total:
            chosen = tables[0].subset(sign * pair[0], weights)
            chosen |= tables[1].subset(sign * pair[1], weights)
            packed = list(tabled - chosen if left_out else chosen)
            while chain:
                item, chain = chain
                packed.append(item)
            best.offer(packed)
            if best.proved:
                return
    if not partial:
        best.settle()


def _fill(
    tables: Sequence[_Table], weights: Sequence[int], entries: int, work: float, deadline: Deadline
) -> list[int]:
    """Put items into the tables until they are full or the work is spent. Returns the others."""
    waiting = sorted(range(len(weights)), key=weights.__getitem__, reverse=True)
    draw = random.Random(0)
    while waiting and work > 0:
        deadline.check()
        place = draw.randrange(len(waiting)) if len(weights) > _FEW else -1
        item = waiting[place]
        table = min(tables, key=lambda table: len(table.sums))
        if len(table.sums) + table.extendable(weights[item]) > entries:
            break
        table.add(item, weights[item])
        del waiting[place]
        work -= len(table.sums)
    return waiting


def _subsets(
    best: Incumbent, items: list[int], least: int, middle: int, most: int, deadline: Deadline
) -> Iterator[tuple[int, Chain]]:
    """Each subset of the items that the tables might complete to a better packing, with its load.

    The items descend by weight. The tables add between ``least`` and ``most``. The first subsets
    leave room for about ``middle``, where the tables' sums lie densest.
    """
    negated = [-best.weights[item] for item in items]  # bisect needs an ascending list.
    remaining = list(accumulate((-weight for weight in reversed(negated)), initial=0))[::-1]
    stack: list[tuple[int, int, Chain]] = [(0, 0, None)] if least <= best.bound else []
    while stack:
        deadline.check()
        start, load, chain = stack.pop()
        place = bisect_left(negated, load + least - best.bound, lo=start)
        if load + remaining[place] + most <= best.total:
            continue
        if place == len(items):
            yield load, chain
            continue
        heavier = load - negated[place]
        skip, take = (place + 1, load, chain), (place + 1, heavier, (items[place], chain))
        stack += (skip, take) if heavier + middle <= best.bound else (take, skip)


def _best_pair(
    first: NDArray[Any], second: NDArray[Any], room: int, deadline: Deadline
) -> tuple[int, int]:
    """An entry of each table, with the largest sum within the room. The smallest two must fit."""
    stop = int(np.searchsorted(first, room - second[0], side="right"))
    # Of the entries that fit beside the largest partner, only the largest matters.
    start = max(0, int(np.searchsorted(first, room - second[-1], side="right")) - 1)
    pairs = []
    for offset in range(start, stop, _SLICE):
        deadline.check()
        rooms = room - first[offset : min(stop, offset + _SLICE)][::-1]
        low, high = np.searchsorted(second, rooms[[0, -1]], side="right")
        # Searching only the stretch that matters keeps it in the processor's cache.
        near = second[low - 1 : high]
        partners = near[np.searchsorted(near, rooms, side="right") - 1]
        tightest = np.argmin(rooms - partners)
        pairs.append((room - int(rooms[tightest]), int(partners[tightest])))
    return max(pairs, key=sum)
