"""Upper bounds that prove a packing optimal without a search."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from math import gcd

_LARGEST_MODULUS = 2**16


def most_items(ascending: Sequence[int], capacity: int) -> int:
    """The largest number of items that fit together.

    >>> most_items([3, 4, 5, 6], 11)
    2
    """
    return bisect_right(list(accumulate(ascending)), capacity)


def by_remainders(weights: Sequence[int], capacity: int) -> int:
    """An upper bound from divisibility, for weights of which most share a divisor.

    Modulo that divisor the subsets have few remainders, and a load must have one of them.

    >>> by_remainders([10, 20, 30, 40, 50, 60, 70, 81], 99)
    91
    """
    # Likely divisors are guessed from some 32 weights, in groups of four.
    spread = weights[:: len(weights) // 32 + 1]
    divisors = Counter(gcd(*spread[start : start + 4]) for start in range(0, len(spread), 4))
    usable = [divisor for divisor, _ in divisors.most_common(2) if 1 < divisor <= _LARGEST_MODULUS]
    return min((_reachable(weights, capacity, modulus) for modulus in usable), default=capacity)


def _reachable(weights: Sequence[int], capacity: int, modulus: int) -> int:
    """The largest load within the capacity that has the remainder of some subset."""
    # Bit r says that some subset has the remainder r. Adding a weight rotates the bits.
    remainders, everything = 1, (1 << modulus) - 1
    for shift in filter(None, (weight % modulus for weight in weights)):
        remainders |= (remainders << shift | remainders >> (modulus - shift)) & everything
        if remainders >> (capacity % modulus) & 1:
            return capacity
    # The remainder 0 is always reached, so some bit at or below the capacity's own is set.
    own = capacity % modulus
    up_to_own = remainders & ((2 << own) - 1)
    return capacity - own + up_to_own.bit_length() - 1
