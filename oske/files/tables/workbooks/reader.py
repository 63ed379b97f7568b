"""Opening a workbook, and finding the sheet that holds the table."""

import io
import zipfile
from collections.abc import Iterator
from itertools import takewhile

from oske.errors import InputError
from oske.files.tables import limits
from oske.files.tables.amounts import shown
from oske.files.tables.grid import Grid, Row, batched
from oske.files.tables.header import Header, Wanted, key
from oske.files.tables.workbooks import ods, xls, xlsx
from oske.files.tables.workbooks.cells import Sheet


def read_workbook(data: bytes, source: str, wanted: Wanted) -> Grid:
    try:
        return _read(_sheets(data, source), source, wanted)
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
    sheets = ods.sheets(archive) if "content.xml" in archive.namelist() else xlsx.sheets(archive)
    if not sheets:
        raise InputError(f"{source} is no xlsx or ods workbook; save the table as xlsx or CSV")
    return sheets


def _read(sheets: list[Sheet], source: str, wanted: Wanted) -> Grid:
    def header_of(sheet: Sheet) -> Header:
        top = takewhile(lambda row: row[0] <= limits.MAX_TITLE_ROWS, _rows(sheet, source))
        return wanted.best(top)

    headers = {
        sheet: header_of(sheet) for sheet in _candidates(sheets, source, wanted.options.sheet)
    }
    fitting = [sheet for sheet, header in headers.items() if not wanted.missing(header)]
    if len(fitting) > 1:
        raise InputError(
            f"{source} has a table on each of the sheets {_listed(fitting)}; "
            "choose one with --sheet"
        )
    sheet = max(headers, key=lambda sheet: wanted.rank(headers[sheet]))
    header = headers[sheet]
    if len(sheets) > 1:
        source = f"{source}, sheet {shown(sheet.title)}"
    grid = Grid(source, "row", header.titles, wanted.columns(header, source, "row"), False)
    grid.fill(batched(row for row in _rows(sheet, source) if row[0] > header.line))
    return grid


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


def _rows(sheet: Sheet, source: str) -> Iterator[tuple[int, Row]]:
    total = 0
    for number, cells in sheet.rows():
        width = max(cells, default=-1) + 1
        total += width
        limits.refuse_past(limits.MAX_COLUMNS, width, "columns", source)
        limits.refuse_past(limits.MAX_CELLS, total, "cells", source)
        limits.refuse_past(limits.MAX_ROWS, number, "rows", source)
        row = [""] * width
        for at, text in cells.items():
            row[at] = text
        yield number, row
