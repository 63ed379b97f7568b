"""From a file to a table."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from oske.errors import InputError
from oske.files.tables import totals
from oske.files.tables.amounts import shown
from oske.files.tables.columns import warn_of_guessed_mark
from oske.files.tables.delimited import read_delimited
from oske.files.tables.encoding import decode, is_workbook, label, read_bytes
from oske.files.tables.grid import Grid
from oske.files.tables.header import ColumnRequest
from oske.files.tables.items import NumberColumns, read_numbers, table_of
from oske.files.tables.json_items import read_json
from oske.files.tables.other_columns import warn_of_unread
from oske.files.tables.own_files import is_counterexample, is_own, own_options
from oske.files.tables.table import ReadOptions, Table
from oske.files.tables.warning import warn

_DEFAULTS = ReadOptions()
# A bracket alone is not enough, since a CSV file may start with a title such as "[Draft] Budget".
_JSON_START = re.compile(r'\s*+(?:\{\s*+["}]|\[\s*+(?:[\[\]{"]|[-0-9.eE]++\s*+(?:,|\]\s*+\Z)))')
# A table pasted from a chat or a Markdown page.
_FENCED = re.compile(r"(\s*+)```\w*(.*)```\s*", re.DOTALL)
#: The most rows that one warning names.
_LISTED = 5


def read_table(
    source: str | Path,
    options: ReadOptions = _DEFAULTS,
    need: Collection[str] = ("estimate",),
    data: bytes | None = None,
) -> Table:
    """Read a table file, or standard input for ``-``.

    ``need`` names the columns that must exist, of ``estimate`` and ``actual``; if it is empty,
    either will do, and if it is ``actual`` alone, no other numbers are read. ``data`` is the
    content of the source, where the caller has read it already.
    """
    data, name = read_bytes(source) if data is None else (data, label(source))
    if is_own(data):
        return _read_own(data, name, options, need)
    grid = _read_grid(data, name, ColumnRequest(options, need))
    own = is_counterexample(data)
    numbers = _read_items(grid, options, own)
    table = table_of(grid, numbers, own)
    if not own:
        warn_of_guessed_mark(grid.cells.values(), numbers.style, grid.source)
    if grid.headings:
        _left_out(grid, "headings, having no amount", grid.headings)
    warn_of_unread(grid)
    return table


def _read_items(grid: Grid, options: ReadOptions, own: bool) -> NumberColumns:
    """Remove the totals from the grid, and read the numbers of the rows that remain."""
    if options.last_row == "item":
        totals.warn_of_kept(grid)
        return read_numbers(grid, options.decimal, own)
    if options.last_row == "total":
        grid.drop_last_row()
    _drop_totals(grid, totals.in_formulas(grid))
    numbers = read_numbers(grid, options.decimal, own)
    if found := totals.find(grid, numbers.of("estimate", "actual", "low", "high")):
        _drop_totals(grid, found)
        numbers = read_numbers(grid, options.decimal, own)
    sizes = numbers.of("estimate", "actual")
    # Once a total is found or declared, a further sum without a label is likely to be chance.
    may_ask = not found and options.last_row is None
    if may_ask:
        totals.question_last_row(grid, sizes)
    if not own:
        totals.question_unlabelled(grid, sizes, may_ask)
    return numbers


def _drop_totals(grid: Grid, found: set[int]) -> None:
    if found:
        _left_out(grid, "totals", {grid.lines[at]: grid.labels[at] for at in sorted(found)})
        grid.drop(found)


def _left_out(grid: Grid, kind: str, rows: dict[int, str]) -> None:
    listed = [
        f"{grid.unit} {line} ({shown(text)})" if text else f"{grid.unit} {line}"
        for line, text in list(rows.items())[:_LISTED]
    ]
    more = f" and {len(rows) - _LISTED:,} more" if len(rows) > _LISTED else ""
    warn(f"{grid.source}: left out as {kind}: {', '.join(listed)}{more}")


def _read_own(data: bytes, source: str, options: ReadOptions, need: Collection[str]) -> Table:
    """Read a file that oske wrote.

    Every row that oske wrote is an item, whatever it looks like.
    """
    own = own_options(data, options)
    grid = _read_grid(data, source, ColumnRequest(own, need))
    numbers = read_numbers(grid, own.decimal, own=True)
    if own.last_row != "item" and totals.was_added(grid, numbers.of("estimate", "actual")):
        if own.last_row is None:
            totals.ask(grid, len(grid.lines) - 1, "oske wrote no such row")
        grid.drop({len(grid.lines) - 1})
        numbers = read_numbers(grid, own.decimal, own=True)
    table = table_of(grid, numbers, own=True)
    if grid.headings:
        _left_out(grid, "headings, having no amount", grid.headings)
    if options.decimal:  # Sizes are still typed in the user's own style.
        return replace(table, style=replace(table.style, decimal=options.decimal, stated=True))
    return table


def _read_grid(data: bytes, source: str, request: ColumnRequest) -> Grid:
    grid = _read_format(data, source, request)
    if set(request.need) == {"actual"}:
        grid.cells = {role: grid.cells[role] for role in ("actual", "packed") if role in grid.cells}
    return grid


def _read_format(data: bytes, source: str, request: ColumnRequest) -> Grid:
    """Read the file in whichever format it has.

    The content decides the format, as standard input has no name and names can be wrong.
    """
    if is_workbook(data):
        from oske.files.tables.workbooks import read_workbook

        return read_workbook(data, source, request)
    if request.options.sheet is not None:
        raise InputError(f"{source} is no workbook, so --sheet does not apply")
    text = decode(data, source, request.options.encoding)
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1] + fenced[2]
    named_json = source.lower().endswith((".json", ".jsonl")) and re.match(r"\s*[\[{/]", text)
    if named_json or _JSON_START.match(text):
        return read_json(text, source, request)
    return read_delimited(text, source, request)
