"""CSV, TSV and their relatives."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, repeat

from oske.errors import InputError
from oske.files.tables.amounts import shown
from oske.files.tables.grid import BATCH, Batch, ByColumn, Grid, Row
from oske.files.tables.header import ColumnRequest, Header
from oske.files.tables.limits import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_LINE_BYTES,
    MAX_ROWS,
    MAX_TITLE_ROWS,
    refuse_past,
)
from oske.files.tables.other_tables import check_other_tables

#: For a file of one column, whose commas belong to its numbers. It is ASCII's unit separator.
_NO_DELIMITER = "\x1f"
#: A number such as 1,200, which falls into two cells unless it has quotes.
_SPLIT_NUMBER = re.compile(r"(?<![0-9.])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])")


def read_delimited(text: str, source: str, request: ColumnRequest) -> Grid:
    # The lines are read from bytes, since a StringIO would take four bytes for each letter.
    data = text.encode(errors="replace")
    line_count = max(data.count(b"\n"), data.count(b"\r"))
    refuse_past(MAX_ROWS, line_count, "lines", source)
    _refuse_long_line(data, source)
    head = list(islice(_lines(data), MAX_TITLE_ROWS))
    delimiter, header = _find_header(head, request)
    top_rows = list(_numbered(head, delimiter))
    refuse_past(MAX_COLUMNS, max((len(row) for _, row in top_rows), default=0), "columns", source)
    refuse_past(MAX_CELLS, data.count(delimiter.encode()), "cells", source)
    if request.missing(header) and max(map(len, head), default=0) > csv.field_size_limit():
        _first_lines(head, 1, delimiter, source)  # It names a cell that is too long.
    place = f"{source}, line {header.line}" if header.titles else source
    columns = request.columns(header, place, has_more_rows=line_count > MAX_TITLE_ROWS)
    check_other_tables(top_rows, header, request, source, "line")
    point_is_usual = delimiter in (",", _NO_DELIMITER)
    grid = Grid(source, "line", header.titles, columns, point_is_usual, header.block)
    grid.fill(_batches(islice(_lines(data), header.line - 1, None), delimiter, header, source))
    return grid


def _refuse_long_line(data: bytes, source: str) -> None:
    """Look for a stretch without a line break, which is quicker than measuring every line."""
    for start in range(0, len(data) - MAX_LINE_BYTES, MAX_LINE_BYTES):
        stretch = data[start : start + MAX_LINE_BYTES + 1]
        if b"\n" not in stretch and b"\r" not in stretch:
            refuse_past(MAX_LINE_BYTES, len(stretch), "bytes in one line", source)


def _lines(data: bytes) -> Iterator[str]:
    return io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")


def _numbered(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, Row]]:
    """Each row with its first line, up to the first that the csv module refuses."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    with suppress(csv.Error):
        for row in reader:
            yield line, row
            line = reader.line_num + 1


def _find_header(head: Sequence[str], request: ColumnRequest) -> tuple[str, Header]:
    """Find the header and the delimiter together.

    The delimiter is the one under which a row shows the most known titles.
    """
    stated = request.options.delimiter

    def best_under(mark: str) -> Header:
        # A row that is too wide is refused later, but only under the delimiter that is chosen.
        return request.best((line, row[:MAX_COLUMNS]) for line, row in _numbered(head, mark))

    headers = {mark: best_under(mark) for mark in stated or ",;\t|"}
    mark = max(headers, key=lambda mark: (request.rank(headers[mark]), len(headers[mark].titles)))
    header = headers[mark]
    if not stated and request.missing(header):
        spaced = best_under(" ")
        if not request.missing(spaced) and len(spaced.columns) == sum(map(bool, spaced.titles)):
            return " ", spaced
    if len(header.titles) == 1 and not stated:
        return _NO_DELIMITER, header
    return mark, header


def _batches(lines: Iterator[str], delimiter: str, header: Header, source: str) -> Iterator[Batch]:
    """The rows below the header, which is the first of the lines."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    next(reader)
    first, width = header.line + reader.line_num, len(header.titles)
    while raw := list(islice(lines, BATCH)):
        rows: Sequence[Row] | None = _plain_rows(raw, delimiter, width)
        numbers: Sequence[int] = range(first, first + len(raw))
        if rows is None:
            # A cell that spans lines draws more of them into the batch.
            more = chain(raw.copy(), _appended(lines, raw))
            reader = csv.reader(more, delimiter=delimiter, skipinitialspace=True)
            try:
                rows = list(islice(reader, len(raw)))
            except csv.Error:
                _first_lines(raw, first, delimiter, source)
                raise
            if len(raw) != len(rows):
                numbers = _first_lines(raw, first, delimiter, source)
            if max(map(len, rows)) > width:
                _refuse_extra_cells((numbers, rows), width, delimiter, source)
        yield numbers, rows
        first += len(raw)


def _appended(lines: Iterator[str], record: list[str]) -> Iterator[str]:
    """The lines, each of which is added to ``record`` as it is taken."""
    for line in lines:
        record.append(line)
        yield line


def _plain_rows(raw: list[str], delimiter: str, width: int) -> ByColumn | None:
    """The rows by a plain split, which is quicker than the csv module. None if it could differ."""
    text = "".join(raw).replace("\r\n", "\n").removesuffix("\n").replace("\n", delimiter)
    if '"' in text or "\r" in text or f"{delimiter} " in delimiter + text:
        return None
    delimiters = set(map(str.count, raw, repeat(delimiter)))
    if delimiters != {width - 1} or len(text) > csv.field_size_limit():
        return None
    cells = text.split(delimiter)
    return ByColumn([cells[at::width] for at in range(width)])


def _first_lines(raw: Sequence[str], first: int, delimiter: str, source: str) -> list[int]:
    """The line on which each row starts, where some cells span lines.

    Such a row must be quoted properly, as one stray quote would swallow the rows after it.
    """
    reader = csv.reader(raw, delimiter=delimiter, skipinitialspace=True)
    starts = [0]
    try:
        for _ in reader:
            if len(span := raw[starts[-1] : reader.line_num]) > 1:
                list(csv.reader(span, delimiter=delimiter, skipinitialspace=True, strict=True))
            starts.append(reader.line_num)
    except csv.Error:
        raise InputError(
            f"{source}, line {first + starts[-1]}: a quotation mark is not closed, or a cell is "
            f"longer than {csv.field_size_limit():,} characters"
        ) from None
    return [first + start for start in starts[:-1]]


def _refuse_extra_cells(batch: Batch, width: int, delimiter: str, source: str) -> None:
    """Refuse a row that has more cells than the header.

    A delimiter inside a cell shifts the cells after it into the wrong columns.
    """
    narrowest = min((len(row) for row in batch[1] if any(row)), default=0)
    for line, row in zip(*batch, strict=True):
        if len(row) <= width:
            continue
        refuse_past(MAX_COLUMNS, len(row), "columns", source)
        text = delimiter.join(row)
        # Blank extra cells are harmless, unless they were pushed out by a number like 1,200.
        pushed_out = delimiter == "," and len(row) > narrowest and _SPLIT_NUMBER.search(text)
        if pushed_out or "".join(row[width:]).strip():
            raise InputError(
                f"{source}, line {line}: {shown(text)} has {len(row)} cells but the header has "
                f"{width}; put quotes around a number or name that holds {delimiter!r}, or name "
                "another separator with --delimiter"
            )
