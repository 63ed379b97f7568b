"""What the formats share: a sheet, and a number as the text that its cell shows."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from oske.files.tables import units
from oske.files.tables.amounts import FORMATTED_AS, TYPED, clock_text

#: Each row's number from 1, and the text of its filled cells by column from 0.
Rows = Iterator[tuple[int, dict[int, str]]]

#: Text in quotes or behind backslashes, padding, a [$currency], or a [colour] or [condition].
_LITERAL = re.compile(r'"([^"]*)"|((?:\\.)+)|[_*].|\[\$([^\]-]*)[^\]]*\]|\[(?![hms]+\])[^\]]*\]')
_SIGN = re.compile(units.CURRENCY)
#: In a cell, letters such as Mio may scale the number. In a format they only label it, so anything
#: that looks like a currency's code, such as KES or KSh, is taken for one.
_CODE = re.compile("[A-Z]{2}[A-Za-z]")
#: Where a format shows a plain number. The zeros in mm:ss.00 are fractions of a second instead.
_PLACEHOLDER = re.compile(r"[0#?]|general|standard", re.IGNORECASE)
_SECONDS_FRACTION = re.compile(r"(?<=[sS\]])[.,]0+")


class MergedCell(NamedTuple):
    """A rectangle of cells that shows the content of its first. Rows count from 1."""

    rows: range
    columns: range


class Sheet(NamedTuple):
    """One sheet of a workbook. Its rows can be read more than once."""

    title: str
    visible: bool
    rows: Callable[[], Rows]
    merged_cells: Callable[[], Iterable[MergedCell]]


class _Format(NamedTuple):
    #: The letters that format a date or time, and a percent sign that scales the number.
    codes: str
    #: What follows the number: a percent sign, a unit or nothing.
    suffix: str


@lru_cache(maxsize=1024)
def _parsed(number_format: str) -> _Format:
    """What a number format says about the meaning of a number.

    Semicolons part a format into sections, of which the first applies to numbers above 0.
    """
    first = re.match(r'(?:"[^"]*"|\\.|[^;])*', number_format)
    section = first[0] if first else ""
    codes = _LITERAL.sub("", section)
    literals = _LITERAL.findall(section)
    words = [(quoted + escaped.replace("\\", "")).strip() for quoted, escaped, _ in literals]
    signs = [sign for *_, sign in literals if sign] + _SIGN.findall(codes)
    if _PLACEHOLDER.search(_SECONDS_FRACTION.sub("", codes)):
        # Beside digits, letters without quotes are a label too: the h in KSh 0 is no hour.
        words += re.findall(r"[^\W\d_]+", _PLACEHOLDER.sub(" ", codes))
        codes = "%" if "%" in codes else ""
    signs += [word for word in words if units.known(word) or _CODE.fullmatch(word)]
    if "%" in codes or "%" in "".join(words):
        return _Format(codes, "%")
    codes = _SIGN.sub("", codes).lower()
    return _Format(codes, FORMATTED_AS + signs[0] if signs else "")


def digits(value: float) -> str:
    """The number to the 15 digits that a spreadsheet shows, so that 0.1 + 0.2 is 0.3."""
    return str(value) if isinstance(value, int) else f"{value:.15g}"


def percentage(value: float) -> str:
    return f"{TYPED}{(Decimal(digits(value)) * 100).normalize():f}%"


def duration(seconds: float) -> str:
    sign = "-" if seconds < 0 else ""
    return sign + clock_text(round(abs(seconds)))


def number_text(value: float, number_format: str, from_1904: bool) -> str:
    """The cell of a number in one of Excel's formats.

    >>> number_text(0.0625, "[h]:mm", False), number_text(46389, "d-mmm", False)
    ('1:30', '2027-01-02')
    """
    codes, suffix = _parsed(number_format)
    # A percent sign in quotes is only a label; a bare one shows a hundred times the value.
    if "%" in codes:
        return percentage(value)
    is_date = "y" in codes or "d" in codes
    if not is_date and ("h" in codes or "s" in codes or "[m" in codes):
        return duration(value * 86_400)
    if is_date or "m" in codes:
        with suppress(OverflowError):
            return str((date(1904, 1, 1) if from_1904 else date(1899, 12, 30)) + timedelta(value))
        return "###"
    return TYPED + digits(value) + suffix
