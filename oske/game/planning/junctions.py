"""Writes corridors as the table that the spec's shield checks and plays. It is not trusted.

The table opens with the load so far, as an item of known size. Each item follows the junctions
that first make use of it. The goal comes last, and the rows are made from there backwards.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from gmpy2 import mpq

from oske.game.planning.corridors import CorridorMap, Ends
from oske_spec.algorithms import planner
from oske_spec.exact import Real

_GOAL = 0
_NOTHING = mpq(0)


class _JunctionRow(NamedTuple):
    """An entry of the table. It names other rows by their distance from the last row."""

    least: Real
    most: Real
    item: int = _GOAL
    then: int = _GOAL
    otherwise: int = _GOAL
    low: Real = _NOTHING
    high: Real = _NOTHING


class _WayOn(NamedTuple):
    """Loads that lead into the corridor of the row ``then``, by packing an item or at once."""

    most: int
    least: int
    then: int
    item: int | None = None


class JunctionTable:
    """The entries for the items from ``start`` on, for a load that is in a corridor there."""

    def __init__(self, corridors: CorridorMap, start: int, load: Real) -> None:
        self._corridors, self._parts = corridors, corridors.backward.parts
        items = corridors.backward.items
        goal = _JunctionRow(corridors.target, 1)
        self._rows = [goal]
        self._row_of = {corridors.before(len(items))[0]: _GOAL}
        self._item_rows: list[int] = []
        for position in reversed(range(start, len(items))):
            self._item_rows.append(len(self._rows))
            self._rows.append(goal._replace(low=items[position].low, high=items[position].high))
            self._add_junctions(position)
        # If no corridor holds the load, the opening row fails the spec's check.
        corridor = corridors.corridor(start, load)
        first = self._row_of[corridor] if corridor else _GOAL
        opening = _JunctionRow(
            least=0, most=0, item=len(self._rows), then=first, otherwise=first, low=load, high=load
        )
        self._rows.append(opening)
        self.aim = planner.CorridorAim(corridors.target, last=len(self._rows) - 1)

    def _add_junctions(self, position: int) -> None:
        """Add rows for the corridors that are new before this item."""
        corridors, item = self._corridors, self._item_rows[-1]
        new = [ends for ends in corridors.before(position) if ends not in self._row_of]
        if not new:
            return
        low, high = corridors.backward.ranges[position - corridors.backward.start]
        ways = []
        for least, most in corridors.before(position + 1):
            then = self._row_of[least, most]
            ways.append(_WayOn(most, least, then))
            if least - low <= most - high:
                ways.append(_WayOn(most - high, least - low, then, item))
        ways.sort(key=lambda way: way.most)
        for least, most in reversed(new):
            within = []
            while ways and ways[-1].most >= least:
                if (way := ways.pop()).most <= most:
                    within.append(way)
            self._row_of[least, most] = self._join(within)

    def _join(self, ways: list[_WayOn]) -> int:
        """A row for the union of overlapping ways, given from the top down.

        A junction has only two ways on. So each further way adds a junction, whose second way is
        the junction before it.
        """
        most, reached, row = ways[0].most, ways[0].most + 1, None
        for _, least, then, item in ways:
            if least >= reached:
                continue
            reached = least
            if row is None and item is None:
                row = then
                continue
            # A way with no item awaits the junction's own entry, whose size is 0.
            ends = mpq(least, self._parts), mpq(most, self._parts)
            self._rows.append(_JunctionRow(*ends, item or len(self._rows), then, row or _GOAL))
            row = len(self._rows) - 1
        return row or _GOAL

    def of_item(self, position: int) -> int:
        """The entry of the item at this position."""
        return self.aim.last - self._item_rows[len(self._corridors.backward.items) - 1 - position]

    def of_corridor(self, ends: Ends) -> int:
        return self.aim.last - self._row_of[ends]

    def _number(self, column: str, position: int) -> Real:
        value: Real = getattr(self._rows[self.aim.last - position], column)
        return self.aim.last - value if column in ("item", "then", "otherwise") else value

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, position: int) -> planner.JunctionEntry:
        return planner.read_entry(self.aim, position, partial(self._number, position=position))

    def __iter__(self) -> Iterator[planner.JunctionEntry]:
        return map(self.__getitem__, range(len(self)))
