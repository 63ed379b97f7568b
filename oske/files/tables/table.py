"""`ReadOptions`, which the reader takes, and the `Table` that it gives."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from gmpy2 import mpq

from oske.errors import InputError
from oske.files.tables.amounts import NumberStyle
from oske.values.numbers import quoted

_SPELLINGS = {
    "decimal": {"point": ".", "comma": ","},
    "delimiter": {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "},
    "last_row": {"total": "total", "item": "item"},
}
#: Beside the named ones, any single sign may separate cells.
#: Letters, digits, quotes and line breaks are no signs, and nor is half of a surrogate pair.
_DELIMITER = re.compile(r'[^\w"\r\n\ud800-\udfff]')


@dataclass(frozen=True)
class ReadOptions:
    """How to read a table. What is None is taken from the file, if the file settles it."""

    #: A column is given by its title, or else by its number from 1 or its letter.
    estimate_column: str | int | None = None
    actual_column: str | int | None = None
    name_column: str | int | None = None
    encoding: str | None = None
    delimiter: str | None = None
    #: "point" or "comma".
    decimal: str | None = None
    sheet: str | None = None
    #: "total" drops the last row, and "item" keeps every row that looks like a total.
    last_row: Literal["total", "item"] | None = None

    def __post_init__(self) -> None:
        """Check the options, and replace a word such as "comma" by the sign that it names."""
        for name, spellings in _SPELLINGS.items():
            if (given := getattr(self, name)) is None:
                continue
            value = spellings.get(given.lower(), given)
            is_mark = name == "delimiter" and _DELIMITER.fullmatch(value)
            if value not in spellings.values() and not is_mark:
                words = " or ".join(word for word in spellings if word.isalpha())
                raise InputError(f"--{name.replace('_', '-')} must be {words}, not {quoted(given)}")
            object.__setattr__(self, name, value)


@dataclass(frozen=True)
class Table:
    """The items of a file, by column. Numbers are exact and not negative.

    An optional column is None where the file lacks it or leaves it blank. Else it has one entry
    per item, which is None for a blank cell. Columns of numbers make each ``mpq`` on demand, to
    save memory: take ``list(column)`` before many passes.
    """

    #: The file's name for messages.
    source: str
    #: Per item, its line, row or number in the file; ``unit`` says which.
    lines: Sequence[int]
    unit: str = "line"
    #: The middle of low and high where only those are given. Empty if the file has neither,
    #: which only a caller that does not need estimates can see.
    estimates: Sequence[mpq] = ()
    #: The sizes known so far: those of the first ``len(actuals)`` items.
    actuals: Sequence[mpq] = ()
    #: The positions of items that were declined before they had a size. ``actuals`` has 0 there.
    unpriced: frozenset[int] = frozenset()
    names: Sequence[str] | None = None
    packed: Sequence[bool | None] | None = None
    #: A percentage is held as a share (10% is 1/10), and marked in ``percentages``.
    deltas: Sequence[mpq | None] | None = None
    #: Per item, whether its delta was a percentage, hence multiplicative. None if none was.
    percentages: Sequence[bool] | None = None
    #: An item has both or neither, and low ≤ estimate ≤ high.
    lows: Sequence[mpq | None] | None = None
    highs: Sequence[mpq | None] | None = None
    #: Settings for the whole table, which only JSON can hold.
    capacity: mpq | None = None
    delta: mpq | None = None
    #: Whether ``delta`` was a percentage, hence multiplicative.
    delta_is_percentage: bool = False
    #: How the file writes numbers, for ``read_amount``.
    style: NumberStyle = field(default_factory=NumberStyle)

    def __len__(self) -> int:
        return len(self.lines)

    def place(self, position: int) -> str:
        """Where an item stands, such as ``budget.csv, line 7``."""
        return f"{self.source}, {self.unit} {self.lines[position]}"
