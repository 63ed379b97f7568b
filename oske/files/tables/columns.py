"""Whole columns of numbers.

A column is held as one string in which every cell ends with a line feed. One regular expression
then checks many plain numbers at once, and a million cells take a few megabytes.
"""

import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property
from itertools import chain
from operator import eq
from typing import Any

from gmpy2 import mpq

from oske.errors import InputError
from oske.files.tables import units
from oske.files.tables.amounts import (
    BARE,
    FORMATTED_AS,
    TYPED,
    Amount,
    NumberStyle,
    is_blank,
    parse,
    settle,
    shown,
)
from oske.files.tables.warning import warn
from oske.values.whole_units import Digits, read_digits

#: A column is cut into blocks of this many cells, so that one odd cell slows only its own block.
_BLOCK = 32
_BLOCKS = re.compile(rf"(?:.*+\n){{1,{_BLOCK}}}+")
# These lengths are well within the limits of oske.values.numbers. Longer numbers go one by one.
_PLAIN = (
    r"[0-9]{1,99}+(?:\.[0-9]{1,99}+\n|\n|/[1-9][0-9]{0,99}+\n"
    r"|(?:\.[0-9]{1,99}+)?[eE][-+]?[0-9]{1,2}\n)"
)
_PLAIN_BLOCK = re.compile(rf"(?:{_PLAIN}|\n)*+")
_TYPED_BLOCK = re.compile(rf"(?:{TYPED}{_PLAIN}|\n)*+")
_TWO_POINTS = re.compile(r"\.[0-9]*+\.")
#: These turn numbers into patterns, so that 2,345.6 and 7,891.2 need to be looked at only once.
_SHAPE = str.maketrans("23456789", "11111111")
_ALL_ALIKE = str.maketrans("023456789", "111111111")
#: A cell with a whole amount of three digits or more.
_HUNDREDS = re.compile(r"^[^0-9\n]*+[0-9]{3,}+[^0-9.,/\n]*+$", re.MULTILINE)
_DURATION = re.compile(r"[0-9](?::[0-9]| *+(?:hours?|hrs?|h|minutes?|mins?)(?![a-z]))", re.I)


class Amounts(Sequence[mpq | None]):
    """A column of exact numbers, with None for a blank.

    It keeps checked text and makes each number on demand, because an ``mpq`` takes 150 bytes.
    Use ``list(column)`` for many passes.
    """

    def __init__(self, blocks: list[str]) -> None:
        self._blocks = blocks
        text = "".join(blocks)
        self._length = text.count("\n")
        # A blank cell is a line feed that follows another. The added ones cover both ends.
        first_blank = f"\n{text}\n".find("\n\n")
        #: The number of cells before the first blank.
        self.filled = text.count("\n", 0, first_blank)
        #: The number of cells up to the last that is not blank.
        self.end = self.filled
        if self.filled < self._length and (head := text.rstrip("\n")):
            self.end = head.count("\n") + 1

    @classmethod
    def of(cls, numbers: Iterable[mpq]) -> "Amounts":
        return cls(_BLOCKS.findall("".join(f"{number}\n" for number in numbers)))

    def trimmed(self) -> "Amounts":
        """The column without the blanks at its end."""
        blocks = self._blocks[: math.ceil(self.end / _BLOCK)]
        if blocks:
            blocks[-1] = blocks[-1].rstrip("\n") + "\n"
        return Amounts(blocks)

    @cached_property
    def digits(self) -> Digits | None:
        """The column in the form from which `in_whole_units` makes whole numbers."""
        return read_digits("".join(self._blocks))

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[mpq | None]:
        cells = chain.from_iterable(map(str.splitlines, self._blocks))
        if self.filled == self._length:
            return map(mpq, cells)
        return (mpq(cell) if cell else None for cell in cells)

    def __reversed__(self) -> Iterator[mpq | None]:
        for block in reversed(self._blocks):
            yield from (mpq(cell) if cell else None for cell in reversed(block.splitlines()))

    def __getitem__(self, index: Any) -> Any:
        position = range(self._length)[index]
        if isinstance(position, range):
            return [self[each] for each in position]
        cell = self._blocks[position // _BLOCK].split("\n")[position % _BLOCK]
        return mpq(cell) if cell else None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and all(map(eq, self, other))

    def __repr__(self) -> str:
        first = ", ".join(map(str, self[:10]))
        return f"Amounts({first}, ...)" if len(self) > 10 else f"Amounts({first})"


def joined(cells: Sequence[str]) -> str:
    """Cells as the text of a column. A line feed within a cell becomes a carriage return."""
    text = "\n".join(cells) + "\n"
    if text.count("\n") != len(cells):
        return "".join(cell.replace("\n", "\r") + "\n" for cell in cells)
    return text


def find_style(columns: Collection[str], stated: str | None, point_is_usual: bool) -> NumberStyle:
    """The style that the user stated, or else the one that the numbers themselves show."""
    durations = any(
        any(letter in column for letter in ":hHmM") and _DURATION.search(column)
        for column in columns
    )
    if stated:
        return NumberStyle(stated, stated=True, durations=durations)
    marks: set[str] = set()  # The decimal marks of cells that have only one reading.
    customary: set[str | None] = set()  # The marks that currencies suggest for the other cells.
    seen: set[str] = set()
    for column in columns:
        if "," not in column and "." not in column:
            continue
        may_show_comma = "," in column or _TWO_POINTS.search(column)
        for block in _BLOCKS.finditer(column):
            if "." in marks and not may_show_comma:
                break
            # Of the digits only a leading zero matters, so many cells share one shape.
            shapes = set(block[0].translate(_SHAPE).replace("10", "11").split("\n")) - seen
            seen |= shapes
            for amount in _parsed(shapes):
                if len(amount.readings) == 1:
                    marks.update(amount.readings)
                elif amount.readings["."] != amount.readings[","]:
                    customary.add(amount.customary)
    marks = marks or {mark for mark in customary if mark}
    if len(marks) == 1:
        return NumberStyle(marks.pop(), durations=durations)
    # Among amounts such as 800, the point in 1.200 more likely groups thousands.
    usual = point_is_usual and not marks and not any(map(_HUNDREDS.search, columns))
    return NumberStyle(point_is_usual=usual, durations=durations)


def _parsed(cells: Iterable[str]) -> Iterator[Amount]:
    for cell in cells:
        with suppress(InputError):  # It is reported later, with its line.
            yield parse(cell, "")


def warn_of_guessed_mark(columns: Collection[str], style: NumberStyle, source: str) -> None:
    """Name a number like 1.200 that was read as 1.2 with little to go on."""

    def first(pattern: str) -> re.Match[str] | None:
        found = (re.search(pattern, "\n" + column) for column in columns)
        return next(filter(None, found), None)

    # Only a number with three digits after its mark can be mistaken. This test is the quickest.
    three_places = (style.decimal or ".") + "111"
    if style.stated or not any(three_places in each.translate(_ALL_ALIKE) for each in columns):
        return
    mark = re.escape(style.decimal or ".")
    # A number such as 1.2345 or 0.125 shows that the mark does not group thousands.
    if first(rf"{mark}(?:[0-9]{{4}}|(?<=\n0.)[0-9]{{3}})"):
        return
    guess = first(rf"\n *+[1-9][0-9]{{0,2}}+{mark}[0-9]{{3}} *+\n")
    in_hundreds = rf"\n *+[0-9]{{3}}[0-9]*+(?!{mark}[0-9]{{3}})"
    # Even where the mark is known, 1.2 would be an odd neighbour for amounts such as 800.
    if guess and (not style.decimal or first(in_hundreds)):
        name, other = ("comma", "point") if style.decimal == "," else ("point", "comma")
        warn(
            f"{source}: {shown(guess[0])} was read with a decimal {name}; confirm that with "
            f"--decimal {name}, or give --decimal {other} if it groups thousands"
        )


@cache
def _formatted_block(mark: str, currency: str) -> re.Pattern[str]:
    """Numbers as a spreadsheet formats them, with one currency and any padding."""
    gap = "," if mark == "." else "."
    whole = rf"[0-9]{{1,99}}|[1-9][0-9]{{0,2}}(?:[{gap}][0-9]{{3}}){{1,30}}"
    sign = f" {{0,99}}+(?:{re.escape(currency)} {{0,99}}+)?"
    return re.compile(rf"(?:{sign}(?:{whole})(?:[{mark}][0-9]{{1,99}})?{sign}\n| *\n)*+")


class ColumnReader:
    """Reads the number columns of one file, which share a style and a unit."""

    def __init__(self, style: NumberStyle, place: Callable[[int], str]) -> None:
        self._style = style
        self._place = place
        #: The first currency or other unit in a cell, as it is written.
        self._sign = ""
        #: The positions at which the delta was a percentage.
        self.percentages: set[int] = set()

    @property
    def unit(self) -> str:
        return units.HOURS if self._style.durations else units.name(self._sign)

    def read(self, column: str, role: str, title: str = "") -> Amounts:
        """The numbers of a column. Words such as "n/a" are blanks only if it has a title."""
        blocks = _BLOCKS.findall(column)
        for number, block in enumerate(blocks):
            blocks[number] = self._at_once(block) or "".join(
                self._one(cell, role, title, position) + "\n"
                for position, cell in enumerate(block.split("\n")[:-1], number * _BLOCK)
            )
        return Amounts(blocks)

    def _at_once(self, block: str) -> str | None:
        """The block as ``mpq`` reads it, if all its numbers are ordinary."""
        if self._style.durations:
            return None
        mark = self._style.decimal
        point = mark == "." or (mark is None and self._style.point_is_usual)
        if (point or "." not in block) and _PLAIN_BLOCK.fullmatch(block):
            return block
        if _TYPED_BLOCK.fullmatch(typed := block.replace(f"{FORMATTED_AS}{self._sign}\n", "\n")):
            return typed.replace(TYPED, "")
        if mark and _formatted_block(mark, self._sign).fullmatch(block):
            return block.replace(self._sign, "").translate(BARE[mark])
        return None

    def _one(self, cell: str, role: str, title: str, position: int) -> str:
        """One cell as ``mpq`` reads it, or an error that names its place."""
        if not (cell := cell.strip()) or (title and is_blank(cell)):
            return ""
        what = "the actual size" if role == "actual" else f"the {role}"
        try:
            amount = parse(cell, what, self._style.durations)
            advice = "name the decimal mark with --decimal point or --decimal comma"
            value = settle(amount, cell, self._style, what, advice)
            if amount.percentage:
                if role != "delta":
                    raise InputError(f"{what} must be an amount, not a percentage: {shown(cell)}")
                self.percentages.add(position)
                value /= 100
            elif amount.unit:
                self._check_unit(amount.unit, cell)
            elif self._style.durations and value and not amount.duration:
                _require_hours(title, cell)
        except InputError as error:
            raise InputError(f"{self._place(position)}: {error}{_hint(cell, role)}") from None
        return str(value)

    def _check_unit(self, sign: str, cell: str) -> None:
        self._sign = self._sign or sign
        if not units.same(units.name(sign), self.unit):
            others = "durations" if self._style.durations else f"in {self._sign}"
            raise InputError(
                f"{shown(cell)} is in {sign}, but other amounts are {others}; "
                "write all in one currency or unit"
            )


def _require_hours(title: str, cell: str) -> None:
    if units.mentioned(title) != units.HOURS:
        raise InputError(
            f"among durations, {shown(cell)} may be hours or minutes; write it like 2:00 or "
            "90 min, or put (hours) in the column's title"
        )


def _hint(cell: str, role: str) -> str:
    if cell.startswith("="):
        return (
            "; it is a formula without a stored result, so open the file in a spreadsheet, "
            "recalculate it and save it again"
        )
    if any(map(str.isdigit, cell)) or role not in ("estimate", "actual"):
        return ""
    blank = ", leave it blank if it is not known yet" if role == "actual" else ""
    return f"; correct the cell{blank}, or choose another column with --{role}-column"
