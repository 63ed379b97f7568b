"""Algorithm 2 as an ordinary class: a model for an algorithm of your own.

oske check examples/algorithm_2_class.py:Algorithm2 --delta 0.15
"""

from fractions import Fraction
from functools import cache
from typing import Any

import oske


@cache
def best_share(delta: Fraction) -> Any:
    """The paper's min(p, q), exactly. A float here would miss the ratio by a rounding error."""
    return 1 / oske.ratio(delta)


class Algorithm2:
    def __init__(self, estimates: list[Fraction], delta: Fraction) -> None:
        self.target = best_share(delta)
        self.load = Fraction(0)
        self.position = -1
        # An item that is sure to reach the target is packed alone.
        self.sure: int | None = None
        # Else keep room for the pivot: the last item that might not fit on a load below the target.
        self.pivot = -1
        for position, estimate in enumerate(estimates):
            if estimate - delta >= self.target:
                self.sure = position
                break
            if estimate + delta > 1 - self.target:
                self.pivot = position
                self.reserve_from = self.target - (estimate - delta)
                self.reserve_to = 1 - (estimate + delta)

    def decide(self, size: Fraction) -> bool:
        self.position += 1
        pack = self.wants(size) and self.load + size <= 1
        if pack:
            self.load += size
        return pack

    def wants(self, size: Fraction) -> bool:
        if self.sure is not None:
            return self.position == self.sure
        if self.position >= self.pivot:
            return True
        if self.reserve_from <= self.load <= self.reserve_to:
            return False
        return not self.reserve_to < self.load + size < self.target
