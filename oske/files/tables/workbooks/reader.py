"""Opening a workbook, and finding the sheet that holds the table."""

import io
import zipfile
from collections.abc import Iterator
from typing import NamedTuple

from oske.errors import InputError
from oske.files.tables import limits
from oske.files.tables.amounts import shown
from oske.files.tables.grid import Grid, Row, batched
from oske.files.tables.header import ColumnRequest, NumberedRow, key
from oske.files.tables.other_tables import check_other_tables
from oske.files.tables.warning import warn
from oske.files.tables.workbooks import ods, xls, xlsx
from oske.files.tables.workbooks.cells import Sheet
from oske.files.tables.workbooks.merged_cells import SheetRow, item_cells, with_merged_cells


def read_workbook(data: bytes, source: str, request: ColumnRequest) -> Grid:
    try:
        return _read(_sheets(data, source), source, request)
    except InputError:
        raise
    except Exception as error:  # Damage shows as any error of zipfile, zlib, expat or xlrd.
        raise InputError(f"{source} is damaged, or no workbook: {error}") from None


def _sheets(data: bytes, source: str) -> list[Sheet]:
    if not data.startswith(b"PK"):
        return xls.sheets(data, source)
    archive = zipfile.ZipFile(io.BytesIO(data))
    # zipfile never unpacks more than the size that an entry declares.
    size = sum(entry.file_size for entry in archive.infolist())
    limit = min(limits.MAX_UNPACKED_BYTES, 2**23 + limits.MAX_COMPRESSION * len(data))
    limits.refuse_past(limit, size, "bytes when unpacked", source)
    is_ods = "content.xml" in archive.namelist()
    sheets = ods.sheets(archive, source) if is_ods else xlsx.sheets(archive)
    if not sheets:
        raise InputError(f"{source} is no xlsx or ods workbook; save the table as xlsx or CSV")
    return sheets


def _read(sheets: list[Sheet], source: str, request: ColumnRequest) -> Grid:
    candidates = _candidates(sheets, source, request.options.sheet)
    tops = {sheet: _Top.of(sheet, source) for sheet in candidates}
    headers = {sheet: request.best(top.rows) for sheet, top in tops.items()}
    fitting = [sheet for sheet, header in headers.items() if not request.missing(header)]
    if len(fitting) > 1:
        raise InputError(
            f"{source} has a table on each of the sheets {_listed(fitting)}; "
            "choose one with --sheet"
        )
    sheet = max(headers, key=lambda sheet: request.rank(headers[sheet]))
    header = headers[sheet]
    if request.options.sheet is None:
        _warn_of_hidden([each for each in sheets if each not in candidates], source, request)
    if len(sheets) > 1:
        source = f"{source}, sheet {shown(sheet.title)}"
    place = f"{source}, row {header.line}" if header.titles else source
    columns = request.columns(header, place, any(top.has_more_rows for top in tops.values()))
    check_other_tables(tops[sheet].rows, header, request, source, "row")
    grid = Grid(source, "row", header.titles, columns, point_is_usual=False, block=header.block)
    below = (row for row in _rows(sheet, source) if row.number > header.line)
    items = ((row.number, _as_list(item_cells(row, grid, header.line))) for row in below)
    grid.fill(batched(items))
    return grid


class _Top(NamedTuple):
    """The rows of a sheet among which the header may be."""

    rows: list[NumberedRow]
    has_more_rows: bool

    @classmethod
    def of(cls, sheet: Sheet, source: str) -> "_Top":
        rows: list[NumberedRow] = []
        for row in _rows(sheet, source):
            if row.number > limits.MAX_TITLE_ROWS:
                return cls(rows, has_more_rows=True)
            # In a header of two rows, the titles that span both stand in the upper one.
            rows.append((row.number, _as_list(row.with_cells_from_above())))
        return cls(rows, has_more_rows=False)


def _warn_of_hidden(hidden: list[Sheet], source: str, request: ColumnRequest) -> None:
    for sheet in hidden:
        if not request.missing(request.best(_Top.of(sheet, source).rows)):
            warn(
                f"{source}: the table on the hidden sheet {shown(sheet.title)} was passed over; "
                "--sheet reads it"
            )


def _listed(sheets: list[Sheet]) -> str:
    return ", ".join(shown(sheet.title) for sheet in sheets)


def _candidates(sheets: list[Sheet], source: str, name: str | None) -> list[Sheet]:
    if name is None:
        return [sheet for sheet in sheets if sheet.visible] or sheets
    if found := (
        [sheet for sheet in sheets if sheet.title == name]
        or [sheet for sheet in sheets if key(sheet.title) == key(name)]
        or [sheet for number, sheet in enumerate(sheets, 1) if str(number) == name]
    ):
        return found
    raise InputError(f"{source} has no sheet {shown(name)}; --sheet may be {_listed(sheets)}")


def _rows(sheet: Sheet, source: str) -> Iterator[SheetRow]:
    cell_count = 0
    for row in with_merged_cells(sheet.rows(), sheet.merged_cells()):
        width = max(row.cells, default=-1) + 1
        cell_count += width + len(row.merged)
        limits.refuse_large_sheet(row.number, width, cell_count, source)
        yield row


def _as_list(cells: dict[int, str]) -> Row:
    row = [""] * (max(cells, default=-1) + 1)
    for at, text in cells.items():
        row[at] = text
    return row
