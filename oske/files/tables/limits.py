"""Limits on a table file, far above real use. Those on one number are in ``values.numbers``."""

from oske.errors import InputError

MAX_BYTES = 256 * 2**20
MAX_ROWS = 5_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 50_000_000
MAX_LINE_BYTES = 2**20
#: The header must stand within this many rows of the top.
MAX_TITLE_ROWS = 200
MAX_UNPACKED_BYTES = 512 * 2**20
#: Real workbooks shrink about tenfold when zipped; a bomb shrinks a thousandfold.
MAX_COMPRESSION = 200


def refuse_past(limit: int, count: int, unit: str, source: str) -> None:
    """Raise an error that names the limit, if the count is above it."""
    if count > limit:
        raise InputError(f"{source} has more than {limit:,} {unit}, the most that oske reads")


def refuse_large_sheet(rows: int, columns: int, cells: int, source: str) -> None:
    refuse_past(MAX_COLUMNS, columns, "columns", source)
    refuse_past(MAX_ROWS, rows, "rows", source)
    refuse_past(MAX_CELLS, cells, "cells", source)
