"""Office Open XML. Tags are matched in any namespace, as the strict variant has its own."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from oske.files.tables.header import column_index
from oske.files.tables.limits import MAX_COLUMNS
from oske.files.tables.workbooks.cells import MergedCell, Rows, Sheet, number_text

#: The formats that a file need not spell out, as far as they change what a number means.
_BUILT_IN = (
    dict.fromkeys((5, 6, 7, 8, 42, 44), "$0")
    | dict.fromkeys((9, 10), "0%")
    | dict.fromkeys((14, 15, 16, 17, 22, *range(27, 32), 36, *range(50, 59)), "yyyy-mm-dd")
    | dict.fromkeys((18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47), "h:mm")
)
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_MERGED = re.compile(rb"""mergeCell\s+ref\s*=\s*["']([A-Z]+)([0-9]+):([A-Z]+)([0-9]+)["']""")
_TRUE = ("1", "true")
#: What an ISO date says beyond its meaning: the day before a time, or midnight after a day.
_ISO_FILLER = re.compile(r"^(?:1899-12-3[01])?T?0?(?=[0-9]+:)|T00:00:00[.0Z]*$")


class _Workbook(NamedTuple):
    """What the cells of all sheets refer to."""

    archive: ZipFile
    strings: list[str]
    #: The number format of each cell style.
    formats: dict[str, str]
    #: Whether dates count from 1904, as in early versions of Excel for the Mac.
    from_1904: bool
    #: Whether the writer left the formulas for the next program to calculate.
    uncalculated: bool


def sheets(archive: ZipFile) -> list[Sheet]:
    """The worksheets, which are not read until their rows are asked for."""
    main = [path for kind, path in _parts(archive, "").values() if kind == "officeDocument"]
    main = main or [name for name in archive.namelist() if name.endswith("workbook.xml")]
    if not main or not main[0].endswith(".xml"):
        return []
    book, parts = fromstring(archive.read(main[0])), _parts(archive, main[0])
    paths = dict(parts.values())
    strings = list(map(_text, _each(archive, paths.get("sharedStrings"), "si")))
    formats = _formats(fromstring(archive.read(paths["styles"]))) if "styles" in paths else {}
    from_1904 = any(each.get("date1904") in _TRUE for each in book.iterfind("{*}workbookPr"))
    # A program that cannot calculate stores 0 for each formula, and asks Excel to do the work.
    uncalculated = any(
        each.get("fullCalcOnLoad") in _TRUE or each.get("calcCompleted", "1") not in _TRUE
        for each in book.iterfind("{*}calcPr")
    )
    workbook = _Workbook(archive, strings, formats, from_1904, uncalculated)
    found = []
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next((value for name, value in sheet.items() if name.endswith("}id")), "")
        kind, path = parts.get(link, ("", ""))
        if kind == "worksheet":
            visible = sheet.get("state", "visible") == "visible"
            rows = partial(_rows, workbook, path)
            merged = cache(partial(_merged_cells, archive, path))
            found.append(Sheet(sheet.get("name", ""), visible, rows, merged))
    return found


def _parts(archive: ZipFile, owner: str) -> dict[str, tuple[str, str]]:
    """By id, the kind and the path of each part to which the owner links."""
    folder, name = posixpath.split(owner)
    # Excel takes a path in any case, and with backslashes.
    stored = {path.replace("\\", "/").lower(): path for path in archive.namelist()}
    links = stored.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())
    parts = {}
    for link in fromstring(archive.read(links)) if links else ():
        target = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
        if path := stored.get(posixpath.normpath(target).lstrip("/").lower()):
            parts[link.get("Id", "")] = posixpath.basename(link.get("Type", "")), path
    return parts


def _each(archive: ZipFile, path: str | None, tag: str) -> Iterator[Element]:
    """The elements with this tag, each emptied after use."""
    if path:
        with archive.open(path) as part:
            for _, element in iterparse(part):
                if _local(element.tag) == tag:
                    yield element
                    element.clear()


@cache
def _local(tag: str) -> str:
    """A tag without its namespace."""
    return tag.rpartition("}")[2]


def _text(string: Element) -> str:
    """The content of a plain or formatted string, without its phonetic hints."""
    runs = [*string.iterfind("{*}t"), *string.iterfind("{*}r/{*}t")]
    return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), "".join(run.text or "" for run in runs))


def _formats(styles: Element) -> dict[str, str]:
    """The number format of each cell style."""
    codes = {str(number): code for number, code in _BUILT_IN.items()}
    for own in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[own.get("numFmtId", "")] = own.get("formatCode", "")
    cell_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(at): codes.get(style.get("numFmtId", "0"), "") for at, style in cell_styles}


def _rows(workbook: _Workbook, path: str) -> Rows:
    # A row or cell without a reference follows the one before it.
    number = 0
    for row in _each(workbook.archive, path, "row"):
        number = int(row.get("r") or number + 1)
        column, cells = -1, {}
        for cell in row:
            reference = cell.get("r")
            column = _column(reference.rstrip("0123456789")) if reference else column + 1
            if len(cell) and (content := _cell_text(cell, workbook)):
                cells[column] = content
        if cells:
            yield number, cells


def _cell_text(cell: Element, workbook: _Workbook) -> str:
    inner = {_local(child.tag): child for child in cell}
    if "is" in inner:
        return _text(inner["is"])
    kind = cell.get("t", "n")
    value = inner["v"].text if "v" in inner else None
    # A formula that was never calculated must pass neither for a blank nor for 0.
    if "f" in inner:
        # Only a formula that gives text can have an empty result, as =IF(A1, "", 0) may.
        no_result = "v" not in inner or (not value and kind != "str")
        if no_result or (workbook.uncalculated and value in ("0", "0.0")):
            return f"={inner['f'].text or ''}"
    if not value:
        return ""
    if kind == "n":
        number = int(value) if value.isdigit() else float(value)
        number_format = workbook.formats.get(cell.get("s", "0"), "")
        return number_text(number, number_format, workbook.from_1904)
    if kind == "s":
        return workbook.strings[int(value)]
    if kind == "b":
        return str(value not in ("0", "false"))
    return _ISO_FILLER.sub("", value) if kind == "d" else value


@cache
def _column(letters: str) -> int:
    index = column_index(letters)
    # More than three letters name a column beyond the limit, which the caller reports.
    return MAX_COLUMNS if index is None else index


def _merged_cells(archive: ZipFile, path: str) -> set[MergedCell]:
    """The merged cells of a sheet.

    A file lists them after its rows. Searching the bytes saves parsing all the rows twice.
    """
    found, overlap = set(), b""
    with archive.open(path) as part:
        while piece := part.read(2**20):
            for left, top, right, bottom in _MERGED.findall(overlap + piece):
                columns = range(_column(left.decode()), _column(right.decode()) + 1)
                found.add(MergedCell(range(int(top), int(bottom) + 1), columns))
            overlap = piece[-200:]  # A tag may lie across two pieces.
    return found
