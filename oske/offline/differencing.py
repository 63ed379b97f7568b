"""Karmarkar and Karp's differencing, which turns many large weights into a few small ones.

Deciding that exactly one of two items is packed leaves one choice, worth their difference. That
can lose the optimum, so it finds packings and proves nothing.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from heapq import heapify, heappop, heapreplace

from oske.offline.deadline import Deadline


@dataclass(frozen=True)
class Residue:
    """A smaller instance. Each of its packings stands for one that leaves as much room."""

    weights: list[int]
    capacity: int
    #: Each weight stands for a group of items. This is the item whose choice decides the group.
    heads: list[int]
    #: The head of the ballast's group, if it must be packed.
    forced: list[int]
    #: Pairs of which exactly one is packed, in the order in which they were joined.
    opposites: list[tuple[int, int]]
    #: The number of the extra item that `residues` adds.
    ballast: int

    def expand(self, packed: list[int]) -> list[int]:
        """The packing of the original items for a packing of the residue."""
        chosen = {*self.forced, *(self.heads[item] for item in packed)}
        for larger, smaller in reversed(self.opposites):
            if larger not in chosen:
                chosen.add(smaller)
        return list(chosen - {self.ballast})


def residues(
    weights: Sequence[int], capacity: int, counts: Collection[int], deadline: Deadline
) -> dict[int, Residue]:
    """The residue with each of these numbers of weights, where there is one."""
    # One extra item, the ballast, makes a full knapsack an even split of all the weights.
    excess = sum(weights) - 2 * capacity
    ballast = head = len(weights)
    head_is_packed = excess >= 0
    heap = [(-weight, item) for item, weight in enumerate(deadline.each([*weights, abs(excess)]))]
    heapify(heap)
    opposites: list[tuple[int, int]] = []
    found = {}
    for count in deadline.each(range(len(weights) - 1, min(counts) - 1, -1)):
        (first, larger), (second, smaller) = heappop(heap), heap[0]
        heapreplace(heap, (first - second, larger))
        opposites.append((larger, smaller))
        if smaller == head:
            head, head_is_packed = larger, not head_is_packed
        if count in counts:
            free = {item: -negated for negated, item in heap}
            half = sum(free.values()) // 2
            fixed = free.pop(head)
            room, forced = (half - fixed, [head]) if head_is_packed else (half, [])
            if room >= 0:
                found[count] = Residue(
                    list(free.values()), room, list(free), forced, opposites.copy(), ballast
                )
    return found
