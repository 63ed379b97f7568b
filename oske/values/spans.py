"""Exact sets of sizes, as intervals."""

from collections.abc import Callable, Iterable
from itertools import groupby, pairwise
from typing import NamedTuple

from oske.values.numbers import fraction
from oske.values.serialising import interval_json
from oske_spec.exact import Real


class Span(NamedTuple):
    """An interval, each of whose ends may be open or closed."""

    low: Real
    high: Real
    low_closed: bool = True
    high_closed: bool = True

    def holds(self, size: Real) -> bool:
        above = self.low <= size if self.low_closed else self.low < size
        return above and (size <= self.high if self.high_closed else size < self.high)

    def json_form(self) -> dict[str, object]:
        return interval_json(*self)


def spans_where(
    test: Callable[[Real], bool], low: Real, high: Real, turns: Iterable[Real]
) -> list[Span]:
    """Where the test holds from ``low`` to ``high``, given each point at which it may change.

    >>> [span] = spans_where(lambda size: size > 2, 0, 5, [1, 2, 7])
    >>> print(*span)
    2 5 False True
    """
    points = sorted({fraction(point) for point in (low, high, *turns) if low <= point <= high})
    if not points:
        return []
    # The test is constant between two neighbouring points, so one size decides each piece.
    pieces = [Span(points[0], points[0])]
    for left, right in pairwise(points):
        pieces += [Span(left, right, False, False), Span(right, right)]
    groups = groupby(pieces, lambda piece: test((piece.low + piece.high) / 2))
    runs = [list(run) for holds, run in groups if holds]
    return [Span(run[0].low, run[-1].high, run[0].low_closed, run[-1].high_closed) for run in runs]
