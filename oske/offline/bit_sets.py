"""The exact method for a small capacity: bit t of a number says that some subset weighs t."""

from collections.abc import Sequence
from typing import Any

from oske.offline.deadline import Deadline

LARGEST_CAPACITY = 2**26
#: The most bits that are kept in memory for tracing a load back to its items.
_STORED_BITS = 2**28
#: Above this capacity GMP's quicker shifts repay its import.
_LONG = 2**20


def fullest(weights: Sequence[int], capacity: int, deadline: Deadline) -> list[int]:
    """An optimal packing. It is quickest when the weights ascend.

    >>> sorted(fullest([3, 5, 9], 13, Deadline(60)))
    [0, 2]
    """
    one: Any = 1
    if capacity > _LONG:
        from gmpy2 import mpz

        one = mpz(1)
    packed: list[int] = []

    def extend(loads: Any, items: range, limit: int, layers: list[Any] | None = None) -> Any:
        """The loads up to the limit after the items. ``layers`` gets those before each item."""
        mask = (one << (limit + 1)) - 1
        loads &= mask
        for item in items:
            if loads.bit_length() > limit:  # The limit itself is reached.
                break
            deadline.check()
            if layers is not None:
                layers.append(loads)
            if weights[item] <= limit:
                loads |= (loads << weights[item]) & mask
        return loads

    def trace(loads: Any, items: range, target: int) -> int:
        """Pack some of the items, so that what is left of the target is among the loads."""
        if len(items) > 1 and len(items) * target > _STORED_BITS:
            # Computing the layers again by halves keeps only log n of them in memory.
            early, late = items[: len(items) // 2], items[len(items) // 2 :]
            return trace(loads, early, trace(extend(loads, early, target), late, target))
        layers: list[Any] = []
        extend(loads, items, target, layers)
        for item, before in reversed(list(zip(items, layers, strict=False))):
            if not before >> target & 1:
                packed.append(item)
                target -= weights[item]
        return target

    everything = range(len(weights))
    trace(one, everything, extend(one, everything, capacity).bit_length() - 1)
    return packed
