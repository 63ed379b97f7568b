"""One bit, from a coin or from advice, chooses between greedy and a greedy that starts late.

From Böckenhauer, Komm, Královič and Rossmanith, "The online knapsack problem: Advice and
randomization", Theoretical Computer Science 527, 2014. It has no use for estimates.
"""

from dataclasses import replace
from fractions import Fraction

from oske_spec.algorithms import Memory
from oske_spec.algorithms.greedy import GREEDY
from oske_spec.exact import Real
from oske_spec.rules import fits


def starts_late(seen: Real, load: Real, position: int, size: Real) -> bool:
    """Greedy from the first item that greedy has no room for. ``seen`` is the total so far."""
    return not fits(seen, size) and fits(load, size)


def add_to_total(seen: Real, load: Real, position: int, size: Real) -> Real:
    return seen + size


_TOTAL = Memory(start=Fraction(0), view=lambda plan, seen, *_: seen, update=add_to_total)
LATE = replace(GREEDY, name="late", decide=starts_late, memory=_TOTAL)

ONE_BIT = replace(GREEDY, name="one-bit", others=(LATE,))
