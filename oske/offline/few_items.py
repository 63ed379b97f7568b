"""Exact methods for few items, or few that fit together. They spare the import of NumPy."""

from bisect import bisect_right
from collections.abc import Sequence

from oske.offline.deadline import Deadline


def fullest(weights: Sequence[int], capacity: int) -> list[int]:
    """An optimal packing, by meeting in the middle.

    >>> fullest([3, 5, 9], 13)
    [0, 2]
    """
    half = len(weights) // 2
    left, right = _sums(weights[:half]), _sums(weights[half:])
    ordered = sorted(right)
    total, first = max(
        (load + ordered[bisect_right(ordered, capacity - load) - 1], load)
        for load in left
        if load <= capacity
    )
    # The index of a sum is its subset in binary, and the right half has the higher bits.
    chosen = left.index(first) | (right.index(total - first) << half)
    return [item for item in range(len(weights)) if chosen >> item & 1]


def _sums(weights: Sequence[int]) -> list[int]:
    """The sums of all subsets. The bits of an index name the items."""
    sums = [0]
    for weight in weights:
        sums += [load + weight for load in sums]
    return sums


def fullest_pair(ascending: Sequence[int], capacity: int, deadline: Deadline) -> list[int]:
    """The fullest packing of exactly two items, or none.

    >>> fullest_pair([4, 5, 7, 9], 12, Deadline(60))
    [1, 2]
    """
    best, packed, large = 0, [], len(ascending) - 1
    for small, weight in enumerate(deadline.each(ascending)):
        large = bisect_right(ascending, capacity - weight, hi=large + 1) - 1
        if large <= small:
            break
        if weight + ascending[large] > best:
            best, packed = weight + ascending[large], [small, large]
    return packed
