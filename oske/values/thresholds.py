"""The sizes at which an algorithm would pack, found by watching it compare.

The algorithm runs on a number that stands for the size and notes where each comparison would turn
out otherwise. Between two such places its answer cannot change. The kernel's symbolic number would
need a solver for this, which ``oske run`` never loads.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from oske.values.spans import Span


@dataclass
class _Trial:
    """One run, at a size or just above it."""

    size: Any
    just_above: bool
    #: The next size at which some comparison would give another answer.
    until: Any


@dataclass(frozen=True, eq=False)
class _LinearNumber:
    """The number ``offset + slope × size``."""

    trial: _Trial
    slope: int
    offset: Any

    def __add__(self, other: Any) -> "_LinearNumber":
        if isinstance(other, _LinearNumber):
            return _LinearNumber(self.trial, self.slope + other.slope, self.offset + other.offset)
        return _LinearNumber(self.trial, self.slope, self.offset + other)

    __radd__ = __add__

    def __neg__(self) -> "_LinearNumber":
        return _LinearNumber(self.trial, -self.slope, -self.offset)

    def __sub__(self, other: Any) -> "_LinearNumber":
        return self.__add__(-other)

    def __rsub__(self, other: Any) -> "_LinearNumber":
        return (-self).__add__(other)

    def _sign(self, other: Any) -> int:
        """The sign of self − other."""
        gap, trial = self.__sub__(other), self.trial
        if not gap.slope:
            return int(gap.offset > 0) - int(gap.offset < 0)
        root = -gap.offset / gap.slope
        # The difference has the sign of its slope above the root, and the opposite one below it.
        if root > trial.size:
            trial.until = min(trial.until, root)
            return -gap.slope
        return gap.slope if trial.just_above or root < trial.size else 0

    def __lt__(self, other: Any) -> bool:
        return self._sign(other) < 0

    def __le__(self, other: Any) -> bool:
        return self._sign(other) <= 0

    def __gt__(self, other: Any) -> bool:
        return self._sign(other) > 0

    def __ge__(self, other: Any) -> bool:
        return self._sign(other) >= 0

    def __eq__(self, other: Any) -> bool:
        return self._sign(other) == 0


def spans_packed(packs: Callable[[Any], object], low: Any, high: Any) -> list[Span]:
    """Where in [low, high] a test holds that only adds, subtracts and compares its argument.

    >>> from fractions import Fraction
    >>> for span in spans_packed(lambda x: x + x < 1 or x == 2, Fraction(0), Fraction(3)):
    ...     print(*span)
    0 1/2 True False
    2 2 True True
    """
    found: list[Span] = []
    # The walk tries a point, then the open interval above it, then the end of that interval.
    size, just_above, packed_before = low, False, False
    while size < high or (size == high and not just_above):
        trial = _Trial(size, just_above, until=high)
        zero = type(high)(0)  # With an int here, dividing by a slope would give a float.
        pack = bool(packs(_LinearNumber(trial, 1, zero)))
        end = trial.until if just_above else size
        if pack:
            span = found.pop() if packed_before else Span(size, size, low_closed=not just_above)
            found.append(span._replace(high=end, high_closed=not just_above))
        size, just_above, packed_before = end, not just_above, pack
    return found
