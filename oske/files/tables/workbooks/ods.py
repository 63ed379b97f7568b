"""OpenDocument spreadsheets, in which each cell states the type of its value."""

import re
from functools import partial
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from oske.files.tables import units
from oske.files.tables.amounts import FORMATTED_AS, TYPED
from oske.files.tables.limits import refuse_large_sheet
from oske.files.tables.workbooks.cells import MergedCell, Rows, Sheet, digits, duration, percentage

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_PERIOD = re.compile(r"P(?:([0-9]+)D)?T?(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9.]+)S)?")
#: The format stores equal neighbours once, with a count. They stay so until a row is needed, since
#: a small file can describe more cells than memory holds.
_Cells = list[tuple[range, str]]
_RepeatedRow = tuple[range, _Cells]


def sheets(archive: ZipFile, source: str) -> list[Sheet]:
    found: list[Sheet] = []
    hidden_styles = set()
    rows: list[_RepeatedRow] = []
    merged: list[MergedCell] = []
    number, cell_count = 1, 0
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_STYLE}style":
                if any(each.get(f"{_TABLE}display") == "false" for each in element):
                    hidden_styles.add(element.get(f"{_STYLE}name"))
            elif element.tag == f"{_TABLE}table-row":
                repeats = _count(element, "rows-repeated")
                if cells := _cells(element, number, merged):
                    width = cells[-1][0].stop
                    cell_count += repeats * width
                    refuse_large_sheet(number + repeats - 1, width, cell_count, source)
                    rows.append((range(number, number + repeats), cells))
                number += repeats
                element.clear()
            elif element.tag == f"{_TABLE}table":
                visible = element.get(f"{_TABLE}style-name") not in hidden_styles
                title = element.get(f"{_TABLE}name", "")
                found.append(Sheet(title, visible, partial(_rows, rows), merged.copy))
                rows, merged, number = [], [], 1
    return found


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _rows(rows: list[_RepeatedRow]) -> Rows:
    for numbers, cells in rows:
        by_column = {column: text for columns, text in cells for column in columns}
        for number in numbers:
            yield number, by_column


def _cells(row: Element, number: int, merged: list[MergedCell]) -> _Cells:
    """The filled cells of a row. Those that span others are also added to ``merged``."""
    cells = []
    column = 0
    for cell in row:
        end = column + _count(cell, "columns-repeated")
        if text := _text(cell):
            cells.append((range(column, end), text))
            height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if height > 1 or width > 1:
                rows = range(number, number + height)
                merged.append(MergedCell(rows, range(column, column + width)))
        column = end
    return cells


def _text(cell: Element) -> str:
    """The cell as the table reader takes it: a number by its stored value, and text as shown."""
    for space in cell.iter(f"{_TEXT}s"):
        space.text = " "
    shown = "\n".join("".join(line.itertext()) for line in cell.iterfind(f"{_TEXT}p"))
    kind, value = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value")
    # A formula that was never calculated must pass neither for a blank nor for 0.
    formula = cell.get(f"{_TABLE}formula")
    is_undisplayed = cell.find(f"{_TEXT}p") is None
    if formula and is_undisplayed and (kind is None or value in ("0", "0.0")):
        return formula.removeprefix("of:")
    if value is not None and not shown.startswith(("#", "Err:")):
        if kind == "percentage":
            return percentage(float(value))
        if shown.endswith("%"):
            return TYPED + digits(float(value)) + "%"
        unit = cell.get(f"{_OFFICE}currency") or units.known(shown.strip("0123456789.,' \xa0"))
        return TYPED + digits(float(value)) + (FORMATTED_AS + unit if unit else "")
    if period := _PERIOD.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        days, hours, minutes, seconds = (float(part or 0) for part in period.groups())
        return duration(((days * 24 + hours) * 60 + minutes) * 60 + seconds)
    if kind in ("boolean", "date"):
        return cell.get(f"{_OFFICE}{kind}-value", "").removesuffix("T00:00:00")
    return shown
