"""Whole columns of numbers.

A column travels as one string in which every cell ends with a line feed. One regular expression
then vouches for many plain numbers at once, and a million cells take a few megabytes.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain
from operator import eq
from typing import Any

from gmpy2 import mpq

from oske.errors import InputError
from oske.tables.amounts import TYPED, NumberStyle, parse, settle, shown

_BLOCK = 32
_BLOCKS = re.compile(rf"(?:[^\n]*+\n){{1,{_BLOCK}}}+")
# These lengths are well within the limits of oske.numbers. Longer numbers go one by one.
_PLAIN = r"[0-9]{1,99}+(?:\.[0-9]{1,99}+)?+(?:[eE][-+]?[0-9]{1,2}+)?+"
_PLAIN_BLOCK = re.compile(rf"(?:{_PLAIN}\n|\n)*+")
_TYPED_BLOCK = re.compile(rf"(?:{TYPED}{_PLAIN}\n|\n)*+")
_SHAPE = str.maketrans("23456789", "11111111")
_SAME_CURRENCY = {"EUR": "€", "EURO": "€", "EUROS": "€", "USD": "$", "US$": "$", "GBP": "£"}


class Amounts(Sequence[mpq | None]):
    """A column of exact numbers, with None for a blank.

    It keeps checked text and makes each number on demand, because an ``mpq`` takes 150 bytes.
    Use ``list(column)`` for many passes.
    """

    def __init__(self, text: str) -> None:
        self._blocks: list[str] = _BLOCKS.findall(text)
        self._length = text.count("\n")
        #: The number of cells before the first blank.
        self.filled = text.count("\n", 0, f"\n{text}\n".find("\n\n"))
        #: The number of cells up to the last that is not blank.
        self.end = len(text.rstrip("\n")) and text.rstrip("\n").count("\n") + 1

    @classmethod
    def of(cls, numbers: Iterable[mpq]) -> "Amounts":
        return cls("".join(f"{number}\n" for number in numbers))

    def trimmed(self) -> "Amounts":
        """Without the blanks at the end."""
        if self.end == self._length:
            return self
        return Amounts("".join(self._blocks).rstrip("\n") + "\n" * bool(self.end))

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[mpq | None]:
        cells = chain.from_iterable(map(str.splitlines, self._blocks))
        if self.filled == self._length:
            return map(mpq, cells)
        return (mpq(cell) if cell else None for cell in cells)

    def __getitem__(self, index: Any) -> Any:
        position = range(self._length)[index]
        if isinstance(position, range):
            return [self[each] for each in position]
        cell = self._blocks[position // _BLOCK].split("\n")[position % _BLOCK]
        return mpq(cell) if cell else None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and all(map(eq, self, other))

    def __repr__(self) -> str:
        return f"Amounts({', '.join(map(str, self[:10]))}{', ...' * (len(self) > 10)})"


def joined(cells: Sequence[str]) -> str:
    """Cells as the text of a column."""
    text = "\n".join(cells) + "\n"
    if text.count("\n") != len(cells):
        return "".join(cell.replace("\n", "\r") + "\n" for cell in cells)
    return text


def find_style(columns: Iterable[str], stated: str | None, point_is_usual: bool) -> NumberStyle:
    """The style that the user stated, or else the one that the numbers themselves show."""
    if stated:
        return NumberStyle(stated, stated=True)
    marks: set[str] = set()
    seen: set[str] = set()
    for block in chain.from_iterable(map(_BLOCKS.findall, columns)):
        if "," not in block and ("." not in block or ("." in marks and _is_plain(block))):
            continue
        # Of the digits only a leading zero matters, so many cells share one shape.
        shapes = set(block.translate(_SHAPE).replace("10", "11").split("\n")) - seen
        seen |= shapes
        for shape in shapes:
            with suppress(InputError):  # It is reported later, with its line.
                if len(readings := parse(shape, "").readings) == 1:
                    marks.update(readings)
    if len(marks) == 1:
        return NumberStyle(marks.pop())
    return NumberStyle(point_is_usual=point_is_usual and not marks)


def _is_plain(block: str) -> bool:
    return bool(_PLAIN_BLOCK.fullmatch(block) or _TYPED_BLOCK.fullmatch(block))


class ColumnReader:
    """Reads the number columns of one file, which share a style and a currency."""

    def __init__(self, style: NumberStyle, place: Callable[[int], str]) -> None:
        self._style = style
        self._place = place
        self._first_currency: tuple[str, str] | None = None
        #: The positions at which the delta was a percentage.
        self.percentages: set[int] = set()

    def read(self, column: str, role: str) -> Amounts:
        blocks = _BLOCKS.findall(column)
        for number, block in enumerate(blocks):
            blocks[number] = self._at_once(block) or "".join(
                self._one(cell, role, position) + "\n"
                for position, cell in enumerate(block.split("\n")[:-1], number * _BLOCK)
            )
        return Amounts("".join(blocks))

    def _at_once(self, block: str) -> str | None:
        """The block as ``mpq`` reads it, if all its numbers are plain."""
        style = self._style
        if _TYPED_BLOCK.fullmatch(block):
            return block.replace(TYPED, "")
        if "." in block:
            if style.decimal != "." and (style.decimal or not style.point_is_usual):
                return None
        elif style.decimal == ",":
            block = block.replace(",", ".")
        return block if _PLAIN_BLOCK.fullmatch(block) else None

    def _one(self, cell: str, role: str, position: int) -> str:
        if not (cell := cell.strip()):
            return ""
        what = "the actual size" if role == "actual" else f"the {role}"
        try:
            amount = parse(cell, what)
            advice = "name the decimal mark with --decimal point or --decimal comma"
            value = settle(amount, cell, self._style, what, advice)
            if amount.currency:
                self._check_currency(amount.currency, cell)
            if amount.percentage:
                if role != "delta":
                    raise InputError(f"{what} must be an amount, not a percentage: {shown(cell)}")
                self.percentages.add(position)
                value /= 100
        except InputError as error:
            raise InputError(f"{self._place(position)}: {error}{_hint(cell, role)}") from None
        return str(value)

    def _check_currency(self, sign: str, cell: str) -> None:
        sign = sign.upper().rstrip(".")
        sign = _SAME_CURRENCY.get(sign, sign)
        first_sign, first_cell = self._first_currency = self._first_currency or (sign, cell)
        if sign != first_sign:
            raise InputError(
                f"{shown(cell)} and {shown(first_cell)} name different currencies; "
                "write all amounts in one"
            )


def _hint(cell: str, role: str) -> str:
    if cell.startswith("="):
        return (
            "; it is a formula without a stored result, so open the file in a spreadsheet "
            "and save it again"
        )
    if any(map(str.isdigit, cell)) or role not in ("estimate", "actual"):
        return ""
    blank = ", leave it blank if it is not known yet" if role == "actual" else ""
    return f"; correct the cell{blank}, or choose another column with --{role}-column"
