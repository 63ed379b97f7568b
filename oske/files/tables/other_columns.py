"""What the titles, and the columns that oske does not read, say about the amounts."""

import re
from collections.abc import Iterator

from oske.errors import InputError
from oske.files.tables import units
from oske.files.tables.amounts import TYPED, shown
from oske.files.tables.grid import Grid
from oske.files.tables.header import key
from oske.files.tables.warning import warn

_CURRENCY_TITLE = re.compile(r".*(?:currency|ccy)(?:code)?|curr?|währung|devise|moneda|valuta")
#: Words in the title of a column that oske does not read, and the warning that they call for.
_UNREAD = {
    r"qty|quantity|count|units|times|pcs|pieces|nights|days|months|people|persons|pax|seats|"
    r"headcount|travell?ers|attendees|participants|guests|copies|tickets|(?:number|num|no) +of|"
    r"multiplier|factor|rate|fx|share|probability|vat|tax|discount|surcharge|fees?|"
    r"shipping|refund|anzahl|menge|mwst|rabatt|quantité|cantidad": (
        "is not applied; if it changes the amounts, work it into them"
    ),
    r"min|max|minimum|maximum|tolerance|uncertainty|accuracy|margin|range|error|±|\+/?-": (
        "is not read; an accuracy goes in a column 'delta', or in both 'low' and 'high'"
    ),
}
_UNIT_TITLES = ("unit", "uom", "einheit", "unité", "unidad")
_MIXED_UNITS = "is not applied; if the amounts are in several units, convert them to one"
_MAY_BE_ACTUAL = r"actuals?|paid|spent|real|true|final|invoiced?|ist|costs?|price|amount|size"


def common_unit(grid: Grid, in_cells: str) -> str:
    """The one unit of the amounts, or "" if the file names none."""
    # Each entry is a unit, and the words with which a message says where it was found.
    found = [(in_cells, "the amounts are")] if in_cells else []
    for role in grid.cells:
        title = grid.titles[grid.columns[role]]
        # In the title of the column for the low ends, "min" means minimum and not minutes.
        if (unit := units.mentioned(title)) and (role, unit) != ("low", "minutes"):
            found.append((unit, f"the column {shown(title)} is"))
    for title, cells in _columns_of_units(grid):
        named = [(units.name(cell), line) for cell, line in cells.items()]
        first, line = named[0]
        for unit, other_line in named[1:]:
            if not units.same(first, unit):
                raise InputError(
                    f"{grid.source}, {grid.unit} {other_line}: the column {shown(title)} says "
                    f"{shown(unit)}, but {shown(first)} in {grid.unit} {line}; convert the amounts "
                    "to one currency or unit, and then delete or correct that column"
                )
        if unit_is_known := units.known(first):
            found.append((unit_is_known, f"the column {shown(title)} has them"))
    for unit, place in found:
        for other, other_place in found:
            if not units.may_agree(unit, other):
                raise InputError(
                    f"{grid.source}: {place} in {unit}, but {other_place} in {other}; "
                    "write all in one currency or unit"
                )
    return found[0][0] if found else ""


def _columns_of_units(grid: Grid) -> Iterator[tuple[str, dict[str, int]]]:
    """The title and the cells of each column that gives a currency or another unit."""
    for at, cells in grid.others.items():
        title = grid.titles[at]
        # A lone letter, such as H, is more likely a grade.
        listed = all(units.known(cell) and not re.fullmatch("[A-Z]", cell) for cell in cells)
        if cells and (listed or _CURRENCY_TITLE.fullmatch(key(title))):
            yield title, cells


def warn_of_unread(grid: Grid) -> None:
    """Name each column whose title suggests that it bears on the amounts."""
    remarks = dict(_UNREAD)
    if "actual" not in grid.columns:
        remarks[_MAY_BE_ACTUAL] = "is not read; if it holds the actual sizes, give --actual-column"
    for at, cells in grid.others.items():
        words = re.sub(r"(?<=[a-z])(?=[A-Z])|[_.]", " ", grid.titles[at][:200]).casefold()
        if words.strip() in _UNIT_TITLES and len(set(map(units.name, cells))) > 1:
            warn(f"{grid.source}: the column {shown(grid.titles[at])} {_MIXED_UNITS}")
        numbers = {cell.removeprefix(TYPED) for cell in cells if re.search("[0-9]", cell)}
        if numbers <= {"1", "1.0"}:  # A quantity or a rate of 1 changes nothing.
            continue
        for titles, remark in remarks.items():
            if re.search(rf"(?<!\w)(?:{titles})(?!\w)", words):
                warn(f"{grid.source}: the column {shown(grid.titles[at])} {remark}")
                break
