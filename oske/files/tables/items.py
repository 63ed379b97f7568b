"""From a grid of cells to the items that they describe."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from gmpy2 import mpq

from oske.errors import InputError
from oske.files.tables.amounts import TYPED, NumberStyle, is_blank, plain_text, shown
from oske.files.tables.columns import Amounts, ColumnReader, find_style, joined
from oske.files.tables.csv_writer import unguarded
from oske.files.tables.grid import Grid
from oske.files.tables.other_columns import common_unit
from oske.files.tables.table import Table
from oske.values.ranges import estimate_in_range

_YES = "yes y true t 1 1.0 x ✓ ✔ ☑ ✅ pack packed approved accepted ja wahr oui vrai si sí"
_NO = "no n false f 0 0.0 ☐ ✗ ✘ ❌ skip skipped declined rejected nein falsch non faux"
_ANSWERS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


class NumberColumns(NamedTuple):
    """The columns of numbers that are not all blank, by role."""

    columns: dict[str, Amounts]
    style: NumberStyle
    #: The positions at which the delta is a percentage.
    percentages: set[int]

    def of(self, *roles: str) -> list[Amounts]:
        return [self.columns[role] for role in roles if role in self.columns]


def read_numbers(grid: Grid, decimal: str | None, own: bool) -> NumberColumns:
    """Read each column of numbers. ``own`` says that oske wrote them, with decimal points."""
    texts = {role: text for role, text in grid.cells.items() if role != "packed"}
    titles = {role: grid.titles[grid.columns[role]] for role in texts}
    if "%" in titles.get("delta", ""):  # Under the title "delta (%)", a bare 10 means 10%.
        texts["delta"] = re.sub(r"(?<=[0-9]) *\n", "%\n", texts["delta"])
    style = find_style(texts.values(), decimal, grid.point_is_usual)
    if own and not decimal and style.decimal != ".":
        style = replace(style, decimal=None, point_is_usual=True)
    reader = ColumnReader(style, grid.place)
    columns = {role: reader.read(text, role, titles[role]) for role, text in texts.items()}
    return NumberColumns(
        {role: column for role, column in columns.items() if column.end or not grid.lines},
        replace(style, unit=common_unit(grid, reader.unit)),
        reader.percentages,
    )


def table_of(grid: Grid, numbers: NumberColumns, own: bool) -> Table:
    columns, style, shares = numbers
    estimates, packed = _estimates(grid, columns), _packed(grid)
    actuals, unpriced = _actuals(grid, columns.get("actual"), packed or (), own)
    capacity, _ = _setting(grid, "capacity", style)
    delta, delta_is_percentage = _setting(grid, "delta", style)
    return Table(
        grid.source,
        grid.lines,
        grid.unit,
        estimates=estimates,
        actuals=actuals,
        unpriced=unpriced,
        names=_names(grid),
        packed=packed,
        deltas=columns.get("delta"),
        percentages=[at in shares for at in range(len(grid.lines))] if shares else None,
        lows=columns.get("low"),
        highs=columns.get("high"),
        capacity=capacity,
        delta=delta,
        delta_is_percentage=delta_is_percentage,
        style=style,
    )


def _names(grid: Grid) -> list[str] | None:
    if "name" not in grid.columns or len(grid.unnamed) == len(grid.labels):
        return None
    if grid.unit != "line":
        names = list(map(plain_text, grid.labels))
    elif "'" in "".join(grid.labels):
        names = list(map(unguarded, grid.labels))
    else:
        names = list(map(str.strip, grid.labels))
    for position in grid.unnamed:
        names[position] = ""
    return names


def _setting(grid: Grid, name: str, style: NumberStyle) -> tuple[mpq | None, bool]:
    """A number for the whole table, and whether it is a share."""
    reader = ColumnReader(style, lambda _: grid.source)
    value = reader.read(joined([grid.settings.get(name, "")]), name)[0]
    multiplicative = value is not None and grid.settings.get("multiplicative") == "true"
    return value, bool(reader.percentages) or multiplicative


def _estimates(grid: Grid, numbers: dict[str, Amounts]) -> Sequence[mpq]:
    if "low" in numbers or "high" in numbers:
        return Amounts.of(_within_ranges(grid, numbers))
    if not grid.cells.keys() & {"estimate", "low", "high"}:
        return ()
    estimates = numbers.get("estimate", Amounts([]))
    if estimates.filled < len(grid.lines):
        raise _no_estimate(grid, estimates.filled)
    return estimates


def _no_estimate(grid: Grid, position: int) -> InputError:
    remedy = "delete the row if it is no item"
    if position == len(grid.lines) - 1:
        remedy = "drop the row with --last-row total"
    return InputError(
        f"{grid.place(position)}: the estimate is blank or not known; fill it in, or {remedy}"
    )


def _within_ranges(grid: Grid, numbers: dict[str, Amounts]) -> Iterator[mpq]:
    """The estimates, where items have ranges. The middle of a range stands in for a blank."""
    blanks = [None] * len(grid.lines)
    columns = (numbers.get(role, blanks) for role in ("low", "estimate", "high"))
    for position, (low, estimate, high) in enumerate(zip(*columns, strict=True)):
        try:
            checked = estimate_in_range(estimate, low, high)
        except InputError as error:
            raise InputError(f"{grid.place(position)}: {error}") from None
        if checked is None:
            raise _no_estimate(grid, position)
        yield checked


def _actuals(
    grid: Grid, column: Amounts | None, packed: Sequence[bool | None], own: bool
) -> tuple[Sequence[mpq], frozenset[int]]:
    """The sizes of the decided rows, and the positions that were declined without one."""
    filled, end = (column.filled, column.end) if column else (0, 0)
    answers = list(packed[end:])
    # Rows that say "no" right after the last size were declined without one. But if no answer
    # below is blank, they are empty check boxes, which decline nothing.
    if own or None in answers:
        end += next((at for at, answer in enumerate(answers) if answer is not False), len(answers))
    if filled == end:
        return column.trimmed() if column else (), frozenset()
    sizes = column[:end] if column else [None] * end
    unpriced = [position for position, size in enumerate(sizes) if size is None]
    for position in unpriced:
        if not packed or packed[position] is not False:
            raise InputError(
                f"{grid.place(position)}: the actual size is blank, though {grid.unit} "
                f"{grid.lines[end - 1]} is decided; items are decided in order, so fill it in, "
                "write no in a column 'packed' if you declined it, or move the row down"
            )
    return Amounts.of(size or mpq(0) for size in sizes), frozenset(unpriced)


def _packed(grid: Grid) -> list[bool | None] | None:
    cells = grid.cells.get("packed", "").replace(TYPED, "").casefold().split("\n")[:-1]
    cells = list(map(str.strip, cells))
    if unknown := {cell for cell in set(cells) - _ANSWERS.keys() if not is_blank(cell)}:
        position = next(at for at, cell in enumerate(cells) if cell in unknown)
        raise InputError(
            f"{grid.place(position)}: packed must be yes, no or blank, not {shown(cells[position])}"
        )
    return None if _ANSWERS.keys().isdisjoint(cells) else list(map(_ANSWERS.get, cells))
