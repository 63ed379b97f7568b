"""Merged cells. A file stores the content once, and the cells that it covers look blank.

A name, an accuracy or an answer counts for each item that it covers. A size might be meant for
each of them or for all together, so that is refused.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from oske.errors import InputError
from oske.files.tables.amounts import is_amount, shown
from oske.files.tables.grid import Grid
from oske.files.tables.header import SIZES
from oske.files.tables.workbooks.cells import MergedCell, Rows


class SheetRow(NamedTuple):
    number: int
    cells: dict[int, str]
    #: The merged cells that lie across this row, each with its content.
    merged: list[tuple[MergedCell, str]]

    def with_cells_from_above(self) -> dict[int, str]:
        from_above = {area.columns.start: text for area, text in self.merged}
        return from_above | self.cells


def with_merged_cells(rows: Rows, areas: Iterable[MergedCell]) -> Iterator[SheetRow]:
    by_top_row: dict[int, list[MergedCell]] = {}
    for area in areas:
        by_top_row.setdefault(area.rows.start, []).append(area)
    by_left_column: dict[int, tuple[MergedCell, str]] = {}
    for number, cells in rows:
        for area in by_top_row.get(number, ()):
            if text := cells.get(area.columns.start):
                by_left_column[area.columns.start] = area, text
        by_left_column = {at: each for at, each in by_left_column.items() if number in each[0].rows}
        yield SheetRow(number, cells, list(by_left_column.values()))


def item_cells(row: SheetRow, grid: Grid, header_row: int) -> dict[int, str]:
    """The cells of a row below the header, with what merged cells say about its item."""
    if not row.merged:
        return row.cells
    has_size = any(grid.columns.get(role) in row.cells for role in SIZES)
    has_name = grid.columns.get("name") in row.cells
    cells = dict(row.cells)
    for area, text in row.merged:
        if area.rows.start <= header_row:  # A title that reaches down is no value.
            continue
        for role, column in grid.columns.items():
            if column not in area.columns or column in row.cells:
                continue
            from_above = column == area.columns.start
            if role in SIZES and from_above:
                # A row with neither a size nor a name is only the lower half of a tall item.
                if has_size or has_name:
                    raise _refusal(grid, row, column, text)
            elif not has_size:  # The row is a heading.
                continue
            elif from_above or role == "packed":
                cells[column] = text
            elif is_amount(text):  # Other text that reaches across is a label, such as Total.
                raise _refusal(grid, row, column, text)
    return cells


def _refusal(grid: Grid, row: SheetRow, column: int, text: str) -> InputError:
    return InputError(
        f"{grid.source}, row {row.number}: the column {shown(grid.titles[column])} is covered by "
        f"the merged cell {shown(text)}; unmerge it, and give each cell its own amount"
    )
