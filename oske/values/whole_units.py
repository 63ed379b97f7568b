"""Long columns of decimals as whole numbers of one unit, such as cents.

This changes no value. It is for speed: making an ``mpq`` from each cell's text would take most of
the time of a pass over the column.
"""

from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple

from gmpy2 import mpq

#: A shorter column would not repay the import of NumPy.
MIN_ROWS = 50_000
#: A number of this many digits fits in 64 bits.
_DIGITS = 18


class Digits(NamedTuple):
    """A column of decimals, as NumPy arrays with one entry a cell."""

    #: The number without its point.
    value: Any
    #: How many of its digits follow the point.
    places: Any
    #: The largest number of digits that a cell has before its point.
    most_before: int


def read_digits(text: str) -> Digits | None:
    """The digits of a column of valid numbers, one a line. None unless all are short decimals."""
    data = text.encode()
    has_other_signs = bool(data.translate(None, b"0123456789.\n"))
    has_blank = data.startswith(b"\n") or b"\n\n" in data
    if not data or has_other_signs or has_blank:
        return None
    import numpy as np

    letters = np.frombuffer(data, np.uint8)
    ends, points = (np.flatnonzero(letters == ord(mark)) for mark in "\n.")
    places = np.zeros(len(ends), np.int64)
    # These are the cells that have a point. Where all do, they need not be searched for.
    cells = slice(None) if len(points) == len(ends) else np.searchsorted(ends, points)
    places[cells] = ends[cells] - points - 1
    lengths = np.diff(ends, prepend=-1) - 1
    point_and_places = np.where(places > 0, places + 1, 0)
    most_before = int((lengths - point_and_places).max())
    if most_before + places.max() > _DIGITS:
        return None
    return Digits(np.fromstring(data.replace(b".", b""), np.int64, sep="\n"), places, most_before)


def in_whole_units(*columns: Sequence[Any]) -> tuple[mpq, Sequence[Sequence[Any]]]:
    """A unit, and the columns as whole multiples of it.

    Columns that are short, or are not all decimals, come back unchanged with the unit 1.
    """
    found: list[Any] = [
        getattr(column, "digits", None) if len(column) >= MIN_ROWS else None for column in columns
    ]
    if all(found):
        places = max(int(each.places.max()) for each in found)
        if places + max(each.most_before for each in found) <= _DIGITS:
            whole = (each.value * 10 ** (places - each.places) for each in found)
            return mpq(1, 10**places), [array("q", each.tobytes()) for each in whole]
    return mpq(1), columns
