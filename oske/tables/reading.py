"""From a file to a table."""

import csv
from collections.abc import Collection
from pathlib import Path

from oske.errors import InputError
from oske.tables.amounts import read_amount
from oske.tables.encoding import decode, read_bytes
from oske.tables.table import ReadOptions, Table

_DEFAULTS = ReadOptions()


def read_table(
    source: str | Path,
    options: ReadOptions = _DEFAULTS,
    need: Collection[str] = ("estimate",),
    data: bytes | None = None,
) -> Table:
    """Read a table file, or standard input for ``-``.

    ``need`` names the columns that must exist, of ``estimate`` and ``actual``; if it is empty,
    either will do. ``data`` is the content of the source, where the caller has read it already.
    """
    data, label = read_bytes(source) if data is None else (data, str(source))
    rows = list(csv.DictReader(decode(data, label, options.encoding).splitlines()))
    titles = {"estimate": options.estimate_column, "actual": options.actual_column}

    def cells(role: str) -> list[str]:
        title = titles.get(role) or role
        if rows and title not in rows[0] and role in need:
            raise InputError(f"{label} has no column {title!r}")
        return [row.get(title) or "" for row in rows]

    def optional(role: str) -> list[object] | None:
        column = cells(role)
        return [read_amount(cell) if cell else None for cell in column] if any(column) else None

    lows, highs = optional("low"), optional("high")
    return Table(
        label,
        range(2, len(rows) + 2),
        estimates=[read_amount(cell) for cell in cells("estimate") if cell],
        actuals=[read_amount(cell) for cell in cells("actual") if cell],
        names=cells("name") if any(cells("name")) else None,
        packed=[cell in ("yes", "1", "true") if cell else None for cell in cells("packed")]
        if any(cells("packed"))
        else None,
        deltas=optional("delta"),
        lows=lows,
        highs=highs,
    )
