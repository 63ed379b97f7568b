"""Amounts on the same sheet that the chosen header leaves out. None is passed over in silence."""

from collections.abc import Sequence

from oske.errors import InputError
from oske.files.tables.amounts import is_amount, shown
from oske.files.tables.header import ColumnRequest, Header, NumberedRow, titled_block
from oske.files.tables.warning import warn


def check_other_tables(
    top_rows: Sequence[NumberedRow], header: Header, request: ColumnRequest, source: str, unit: str
) -> None:
    """Refuse a second table that could be the one meant. A one-row summary gets a warning."""
    rows = [(line, row) for line, row in top_rows if "".join(row).strip()]
    if request.has_position(len(header.titles)):
        _check_rows_above(rows, header, source, unit)
        return
    _check_beside(header, request, source)
    for index, (line, row) in enumerate(rows):
        other = request.match(line, row)
        if line == header.line or request.missing(other):
            continue
        length = _length(other, rows[index + 1 :], header)
        if length > 1:
            first, second = sorted((line, header.line))
            raise InputError(
                f"{source}: one table starts on {unit} {first} and another on {unit} {second}; "
                "give the one to be read a file or sheet of its own"
            )
        if length:
            warn(
                f"{source}: the table on {unit} {line} was passed over for the one on "
                f"{unit} {header.line}"
            )


def _check_beside(header: Header, request: ColumnRequest, source: str) -> None:
    """Warn of a table on the same rows, which an untitled column parts from the chosen one."""
    block = titled_block(header.titles, header.size_columns)
    rest = ["" if at in block else title for at, title in enumerate(header.titles)]
    other = request.match(header.line, rest)
    if not request.missing(other):
        column = other.size_columns[0]
        warn(
            f"{source}: the table with column {column + 1} ({shown(rest[column])}) was passed "
            "over; to read it, give its columns by number"
        )


def _length(other: Header, below: list[NumberedRow], header: Header) -> int:
    """The number of rows with amounts under another header, without those of the chosen table."""
    titled = {at for at, title in enumerate(header.titles) if title.strip()}
    untitled = [at for at in other.size_columns if at not in titled]
    # Below the chosen header, an amount under one of its titles belongs to the chosen table.
    return sum(
        _has_amount(row, other.size_columns if line < header.line else untitled)
        for line, row in below
    )


def _check_rows_above(rows: list[NumberedRow], header: Header, source: str, unit: str) -> None:
    """Look for amounts above the row that was taken for the header.

    Where columns go by position, an item with a mistyped amount could pass for the header.
    """
    above = [
        (line, row)
        for line, row in rows
        if line < header.line and _has_amount(row, header.size_columns)
    ]
    if not above:
        return
    line, row = above[-1]
    if line == header.line - 1 and sum(map(bool, row)) >= sum(map(bool, header.titles)):
        raise InputError(
            f"{source}, {unit} {above[0][0]}: no header stands above these amounts; add one"
        )
    warn(
        f"{source}: the amounts from {unit} {above[0][0]} to {line} were passed over, since the "
        f"header is on {unit} {header.line}"
    )


def _has_amount(row: Sequence[str], columns: list[int]) -> bool:
    return any(at < len(row) and is_amount(row[at]) for at in columns)
