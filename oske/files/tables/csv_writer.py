"""Writing a CSV file that is safe to open in a spreadsheet and reads back the same."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Context, Decimal
from itertools import chain
from numbers import Rational
from pathlib import Path

from oske.errors import InputError
from oske.files.atomic import write_atomically
from oske.files.tables.totals import LABEL
from oske.values.numbers import MAX_DIGITS, show_exactly

# A spreadsheet would run such text as a formula, turn it into a number or a date, or trim it.
# The reader would take an item named Total for a total.
_UNSAFE = re.compile(
    rf"'*+(?:[=+\-@＝＋－＠\s].*|[0-9][0-9.,:/%e -]*|.*\s|{LABEL.pattern})",
    re.DOTALL | re.IGNORECASE,
)
# Where spreadsheets split at semicolons or tabs, unquoted text could start a formula midway.
_FORMULA_INSIDE = re.compile(r"[;\t] *[=+\-@]")


def guarded(text: str) -> str:
    """The text, behind an apostrophe where a spreadsheet would not take it as text.

    >>> print(guarded("=1+1"), guarded("Oslo"), unguarded(guarded("'=1")))
    '=1+1 Oslo '=1
    """
    return "'" + text if _UNSAFE.fullmatch(text) else text


def unguarded(cell: str) -> str:
    """The text of a cell: exactly as it was if it is guarded, else without padding."""
    return cell[1:] if cell.startswith("'") and _UNSAFE.fullmatch(cell[1:]) else cell.strip()


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Rational):
        return _number(value)
    return guarded(value) if isinstance(value, str) else str(value)


def _number(number: Rational) -> str:
    """A decimal that is too long to be read back gets an exponent in place of its zeros."""
    text = show_exactly(number)
    if len(text) <= MAX_DIGITS or "/" in text:
        return text
    return str(Context(prec=len(text)).normalize(Decimal(text)))


def write_csv(path: str | Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write a CSV file whole or not at all.

    Pass numbers as numbers: a ``str`` is text, None a blank, a bool yes or no.
    """
    content = io.BytesIO()
    text = io.TextIOWrapper(content, "utf-8", errors="backslashreplace", newline="")
    plain, quoting = csv.writer(text), csv.writer(text, quoting=csv.QUOTE_ALL)
    for row in chain([header], rows):
        cells = [_cell(value) for value in row]
        writer = quoting if _FORMULA_INSIDE.search("".join(cells)) else plain
        writer.writerow(cells)
    text.flush()
    data = content.getvalue()
    try:
        # Without a byte-order mark, Excel would read the names in the computer's code page.
        write_atomically(Path(path), data if data.isascii() else codecs.BOM_UTF8 + data)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
