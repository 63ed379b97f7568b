"""Finds the fullest packing within a time limit."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from oske.numbers import non_negative

TIME_LIMIT = 10.0


@dataclass(frozen=True)
class Optimum:
    """The best packing found. No packing exceeds ``upper_bound``."""

    total: Fraction
    packed: list[int]
    proved: bool
    upper_bound: Fraction


def optimum(
    sizes: Iterable[object], capacity: object = 1, time_limit: float = TIME_LIMIT
) -> Optimum:
    """The fullest packing of the sizes."""
    checked = [non_negative(size, f"size {position}") for position, size in enumerate(sizes)]
    return solve(checked, non_negative(capacity, "capacity"), time_limit)


def solve(sizes: Sequence[Any], capacity: Any = 1, time_limit: float = TIME_LIMIT) -> Optimum:
    """The same for sizes that are known to be non-negative exact rationals."""
    deadline = time.monotonic() + time_limit
    chains: dict[Any, Any] = {0: None}
    proved = True
    for position, size in enumerate(sizes):
        for load, chain in list(chains.items()):
            if load + size <= capacity:
                chains.setdefault(load + size, (position, chain))
        if capacity in chains:
            break
        if time.monotonic() > deadline or len(chains) > 1_000_000:
            proved = False
            break
    best = max(chains)
    packed, chain = [], chains[best]
    while chain:
        position, chain = chain
        packed.append(position)
    total, bound = (Fraction(int(x.numerator), int(x.denominator)) for x in (best, capacity))
    return Optimum(total, packed[::-1], proved, total if proved else bound)
