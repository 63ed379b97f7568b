"""The adviser: a dynamic program for the room that is expected to go to waste.

It computes with whole numbers only, so its advice is the same on every machine, and it depends
on nothing but the items and the question. No guarantee rests on it.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import Any, Protocol

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from oske_spec.exact import Real
from oske_spec.rules import Item

#: The room that is left is measured on a grid of this many cells. The grid spans 1, 1/2, 1/4 and
#: so on: the least of these that holds the room.
_CELLS = 1024
#: If the room is at most 1/_NEGLIGIBLE of the capacity, planning would gain too little.
_NEGLIGIBLE = 1024
#: One table serves this many items, and looks as many again ahead.
_BLOCK = 64
#: Each half of a range, below and above the estimate, is sampled at this many sizes or more.
_SAMPLES = 8
#: With few items, the gaps between samples make the advice flip back and forth as the size grows.
#: So a table of few items takes one sample for each cell, up to this many, as far as time allows.
_MOST_SAMPLES = 128
#: Waste is counted in these parts of a cell.
_PARTS = 256
#: An item is packed unless skipping it is expected to save more than this many parts.
_SLACK = _PARTS // 2
#: This bit, above any waste, marks a room from which the promise cannot be kept.
_FORBIDDEN = 2 * _CELLS * _PARTS
_WASTE_BITS = _FORBIDDEN - 1
#: Each promise needs a table of its own. This many are cached.
_TABLES = 8
#: The samples that are worked on at once, few enough to stay in the processor's cache.
_BATCH = 24
#: Ends of ranges are cut to this many capacities, which keeps every number within 64 bits.
_LARGEST = 1000


class Adviser(Protocol):
    """Suggests moves to the planner.

    In each question, ``sure`` is the final load that has been promised.
    """

    def wants(self, load: Real, position: int, size: Real, sure: Real) -> bool:
        """Whether to pack an item that fits."""

    def breakpoints(self, load: Real, position: int, sure: Real) -> list[Real]:
        """The sizes at which `wants` may change."""

    def expects(self, load: Real, position: int, sure: Real) -> Real:
        """The final load to expect, before the item at this position."""


class WasteAdviser:
    """Takes each size to be as likely below its estimate as above, and uniform on either side."""

    def __init__(self, items: Sequence[Item]) -> None:
        self._items = items
        self._key: tuple[int, int] | None = None

    def wants(self, load: Real, position: int, size: Real, sure: Real) -> bool:
        if (room := 1 - load) * _NEGLIGIBLE <= 1:
            return True
        cells, _, waste = self._waste(room, position, sure)
        return bool(waste[floor((room - size) * cells)] <= waste[floor(room * cells)] + _SLACK)

    def breakpoints(self, load: Real, position: int, sure: Real) -> list[Real]:
        if (room := 1 - load) * _NEGLIGIBLE <= 1:
            return []
        cells, _, waste = self._waste(room, position, sure)
        changes = np.flatnonzero(np.diff(waste <= waste[floor(room * cells)] + _SLACK))
        return [room - Fraction(int(cell) + 1, cells) for cell in changes]

    def expects(self, load: Real, position: int, sure: Real) -> Real:
        if (room := 1 - load) * _NEGLIGIBLE <= 1:
            return load
        cells, waste, _ = self._waste(room, position, sure)
        return 1 - Fraction(int(waste[floor(room * cells)]), cells * _PARTS)

    def _waste(self, room: Any, position: int, sure: Real) -> tuple[int, Any, Any]:
        """The number of cells in the whole capacity, and two rows of expected waste.

        The rows are for before this item and after it, and are indexed by the room in cells.
        """
        zoom = int(room.denominator // room.numerator).bit_length() - 1
        cells = _CELLS * 2**zoom
        block, offset = divmod(position, _BLOCK)
        if self._key != (block, zoom):
            items = self._items[block * _BLOCK : (block + 2) * _BLOCK]
            self._key, self._window = (block, zoom), _Window(_sizes(items, cells))
        ahead, most = len(self._window.sizes) - offset, _CELLS
        if len(self._items) - position <= _BLOCK:
            # Rounding may put the promise just out of the grid's reach.
            certain = self._window.certain(ahead)[floor(room * cells)]
            most = min(max(ceil((1 - sure) * cells), int(certain)), _CELLS)
        return cells, self._window.expected(ahead, most), self._window.expected(ahead - 1, most)


class _Window:
    """Rows of waste by room, for each number of items that are still to come."""

    def __init__(self, sizes: Any) -> None:
        self.sizes = sizes
        self._certain = [np.arange(_CELLS + 1, dtype=np.int32)]
        self._expected: dict[int, list[Any]] = {}
        # Row s of `_shifted` is the second half of `_padded`, moved right by s cells. So it holds
        # the waste after packing a size s, and a forbidden value wherever s does not fit.
        self._padded = np.full(2 * (_CELLS + 1), 2 * _FORBIDDEN, dtype=np.int32)
        self._shifted = sliding_window_view(self._padded, _CELLS + 1)[::-1]

    def _after(self, row: Any, sizes: Any) -> Iterator[Any]:
        """The row's entries after packing each size, in batches."""
        self._padded[_CELLS + 1 :] = row
        return (self._shifted[sizes[at : at + _BATCH]] for at in range(0, len(sizes), _BATCH))

    def certain(self, ahead: int) -> Any:
        """By room, the cells of waste in the worst case, under the best play."""
        rows = self._certain
        while len(rows) <= ahead:
            sizes = self.sizes[-len(rows)]
            batches = self._after(rows[-1], np.minimum(np.maximum(sizes, sizes[0]), sizes[-1]))
            rows.append(np.minimum(rows[-1], np.max([each.max(0) for each in batches], axis=0)))
        return rows[ahead]

    def expected(self, ahead: int, most: int) -> Any:
        """The parts of waste to expect, where no move may risk more than ``most`` cells."""
        if most not in self._expected and len(self._expected) >= _TABLES:
            del self._expected[next(iter(self._expected))]
        rows = self._expected.setdefault(most, [self._certain[0] * _PARTS])
        while len(rows) <= ahead:
            waste, sizes = rows[-1], self.sizes[-len(rows)][1:-1]
            if sizes[0] <= _CELLS and sizes[-1] > 0:
                if most < _CELLS:
                    risky = self.certain(len(rows) - 1) > most
                    waste = np.where(risky, waste | _FORBIDDEN, waste)
                chosen = (np.minimum(each, waste) for each in self._after(waste, sizes))
                totals = ((each & _WASTE_BITS).sum(0, dtype=np.int32) for each in chosen)
                waste = sum(totals) // len(sizes)
            rows.append(waste)
        return rows[ahead]


def _sizes(items: Sequence[Item], cells: int) -> Any:
    """For each item, its low end, equally likely sizes and its high end, in whole cells."""
    parts = cells * _PARTS
    marks = [
        [
            floor(min(max(mark, 0), _LARGEST) * parts)
            for mark in (low, min(max(estimate, low), high), high)
        ]
        for _, estimate, low, high in items
    ]
    low, middle, high = np.array(marks, dtype=np.int64).reshape(-1, 3).T[:, :, None]
    widest = int(np.maximum(middle - low, high - middle).max(initial=0)) // _PARTS
    affordable = 2 * _BLOCK * _SAMPLES // max(len(items), 1)
    samples = max(_SAMPLES, min(widest, affordable, _MOST_SAMPLES))
    # Each sample lies in the middle of its share of a half range.
    odd = np.arange(1, 2 * samples, 2, dtype=np.int64)
    halves = [a + (b - a) * odd // (2 * samples) for a, b in ((low, middle), (middle, high))]
    # The ends are rounded inwards, or a corridor without width would be lost.
    parted = np.hstack([low + _PARTS - 1, np.hstack(halves) + _PARTS // 2, high])
    return np.minimum(parted // _PARTS, _CELLS + 1)
