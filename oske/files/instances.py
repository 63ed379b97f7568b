"""Instances of the offline problem: benchmark files, bare lists of sizes, and tables."""

import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

from gmpy2 import mpq

from oske.errors import InputError
from oske.files.tables import NumberStyle, ReadOptions, decode, read_bytes, read_table
from oske.files.tables.amounts import is_amount
from oske.files.tables.columns import ColumnReader, find_style, joined, warn_of_guessed_mark
from oske.files.tables.encoding import is_workbook
from oske.files.tables.limits import MAX_ROWS, MAX_TITLE_ROWS, refuse_past
from oske.values.numbers import quoted

_DEFAULTS = ReadOptions()
#: The columns of an item in each benchmark format.
_PISINGER = ("index", "profit", "weight", "chosen")
_PAIR = ("profit", "weight")
_JOOKEN = ("index", "profit", "weight")
#: A spreadsheet that saves a Pisinger file may change the separator, pad rows and add quotes.
_SEPARATORS = ' \t\xa0,;|"'
_CELL = re.compile(f"[^{_SEPARATORS}]+")
_SETTING = re.compile(rf"(n|c|z|time)[{_SEPARATORS}]+(\S+)", re.IGNORECASE)
# A spreadsheet's #N/A or #DIV/0! is a broken number, not a comment.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")
_NUMBER_LIKE = re.compile(r"[-+]?(?:[0-9][-+0-9./e]*|nan|inf)", re.IGNORECASE)
_TWO_COLUMNS = re.compile(r"[0-9]+,[0-9.]+")
_COUNT = re.compile(r"[0-9]{1,12}")


@dataclass(frozen=True)
class OfflineInstance:
    """Sizes that are all known, and what else their file says."""

    name: str
    sizes: Sequence[mpq]
    #: None where the file gives none.
    capacity: mpq | None = None
    item_names: Sequence[str] | None = None
    #: A remark for the user about something in the file that is ignored.
    note: str | None = None
    #: How the file writes its numbers.
    style: NumberStyle = field(default_factory=NumberStyle)


class _NumberedText(NamedTuple):
    """A line or a cell, with the number of its line for messages."""

    number: int
    text: str


def read_instances(source: str | Path, options: ReadOptions = _DEFAULTS) -> list[OfflineInstance]:
    """The instances in a file, or in standard input for ``-``. The content decides the format."""
    data, label = read_bytes(source)
    name = Path(label).name
    if not is_workbook(data):
        text = decode(data, label, options.encoding)
        if options.actual_column is None and options.sheet is None:
            refuse_past(MAX_ROWS, max(text.count("\n"), text.count("\r")), "lines", label)
            head = [line.text for line in islice(_lines(text), MAX_TITLE_ROWS)]
            if _starts(head):
                return _pisinger(list(_lines(text)), label, options)
            if _is_indexed(head):
                return [_indexed(list(_lines(text)), name, label, options)]
            if _is_counted(head):
                return [_counted(list(_lines(text)), name, label, options)]
            if cells := _listed(text, head):
                return [_bare(cells, name, label, options)]
        # Decoding again would repeat the warning about a guessed code page.
        data, options = text.encode(errors="replace"), replace(options, encoding="utf-8")
    table = read_table(source, options, need=("actual",), data=data)
    if len(table) and not table.actuals:
        raise InputError(
            f"{label} has no actual sizes yet; name another column with --actual-column"
        )
    note = None
    if len(table.actuals) < len(table):
        note = f"{table.place(len(table.actuals))}: the items from here on have no size yet"
    return [OfflineInstance(name, table.actuals, table.capacity, table.names, note, table.style)]


def _lines(text: str) -> Iterator[_NumberedText]:
    """The lines that are neither blank nor comments."""
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        if (line := line.strip()).strip(_SEPARATORS) and not _COMMENT.match(line):
            yield _NumberedText(number, line)


def _numbers(
    cells: Sequence[_NumberedText],
    label: str,
    options: ReadOptions,
    role: str = "size",
    point_is_usual: bool = True,
) -> tuple[list[mpq], NumberStyle]:
    column = joined([cell.text for cell in cells]) if cells else ""
    style = find_style([column], options.decimal, point_is_usual)
    reader = ColumnReader(style, lambda position: f"{label}, line {cells[position].number}")
    numbers = list(reader.read(column, role))
    warn_of_guessed_mark([column], style, label)
    return numbers, replace(style, unit=reader.unit)


def _is_number(text: str) -> bool:
    """Whether the text is meant as a number.

    A mistyped one counts, so that it gets an error for its line and does not change the format.
    """
    return bool(_NUMBER_LIKE.fullmatch(text)) or is_amount(text.lstrip("-−"))


def _mostly(answers: Iterable[bool]) -> bool:
    counts = Counter(answers)
    return counts[True] > counts[False]


def _listed(text: str, head: list[str]) -> list[_NumberedText]:
    """The cells of a bare list: one number a line, or all on one line. Empty if it is none."""
    if len(head) != 1:
        cells = [line.strip('"') for line in head]
        if not (cells and _is_number(cells[0]) and _mostly(map(_is_number, cells))):
            return []
        return [_NumberedText(line.number, line.text.strip('"')) for line in _lines(text)]
    number, line = next(_lines(text))
    # A lone comma between digits may be a decimal mark.
    commas = ", " in line or (line.count(",") > 1 and len(line.split()) == 1)
    if ";" in line:
        parts = line.split(";")
    elif commas:
        parts = line.split(",")
    else:
        parts = line.split()
    if not _is_number(parts[0]):
        return []
    return [_NumberedText(number, part.strip()) for part in parts if part.strip()]


def _bare(
    cells: list[_NumberedText], name: str, label: str, options: ReadOptions
) -> OfflineInstance:
    sizes, style = _numbers(cells[:-1] if options.last_row == "total" else cells, label, options)
    note = None
    if options.decimal is None and all(_TWO_COLUMNS.fullmatch(cell.text) for cell in cells):
        note = f"{label}: {quoted(cells[0].text)} was read as one number; columns need a header"
    return OfflineInstance(name, sizes, note=note, style=style)


def _is_indexed(head: list[str]) -> bool:
    """Whether a count is followed by numbered triples, as in the instances of Jooken et al."""
    if not head:
        return False
    count, *items = (_CELL.findall(line) for line in head)
    if len(count) != 1 or not _COUNT.fullmatch(count[0]):
        return False
    # The indices, from 0 or 1, tell this from a list of numbers such as 1 200 000.
    return any(
        _mostly(len(row) == 3 and row[0] == str(at) for at, row in enumerate(items[:-1], first))
        for first in (0, 1)
    )


def _indexed(
    lines: list[_NumberedText], name: str, label: str, options: ReadOptions
) -> OfflineInstance:
    count, *rows, capacity = (_NumberedText(at, text.strip(_SEPARATORS)) for at, text in lines)
    if len(_CELL.findall(capacity.text)) == len(_JOOKEN) and len(rows) < int(count.text):
        raise InputError(f"{label}, line {capacity.number}: the capacity must follow the items")
    items = [(line, _CELL.findall(line.text)) for line in rows]
    return _instance(name, count, capacity, items, _JOOKEN, label, options)


def _is_counted(head: list[str]) -> bool:
    """Whether the file starts with a count and goes on with pairs, as in kplib and Unicauca."""
    rows = [line.split() for line in head]
    if not (rows and len(rows[0]) <= 2 and _COUNT.fullmatch(rows[0][0])):
        return False
    # The capacity stands beside the count, or on a line of its own.
    items = rows[1:] if len(rows[0]) == 2 else rows[2:]
    # A longer line is a stored solution. A fraction such as 1 1/2 is one size of a bare list.
    return _mostly(
        len(row) == 2 and all(map(_is_number, row)) and "/" not in row[1]
        for row in items
        if len(row) <= 2
    )


def _counted(
    lines: list[_NumberedText], name: str, label: str, options: ReadOptions
) -> OfflineInstance:
    count, *rest = lines[0].text.split()
    capacity = _NumberedText(lines[0].number, rest[0]) if rest else lines[1]
    items = [(line, line.text.split()) for line in lines[1 if rest else 2 :]]
    last = items[-1][1]
    if len(items) - 1 == len(last) == int(count) and set(last) <= {"0", "1"}:
        items.pop()  # Some collections end a file with its solution.
    return _instance(
        name, _NumberedText(lines[0].number, count), capacity, items, _PAIR, label, options
    )


def _setting(text: str) -> tuple[str, str]:
    """The name and the value in a line such as ``n 50``, or two empty strings."""
    match = _SETTING.fullmatch(text.strip(_SEPARATORS))
    return (match[1].lower(), match[2]) if match else ("", "")


def _starts(texts: Sequence[str]) -> list[int]:
    """Where a line ``n N`` is followed by ``c C``, as in Pisinger's files."""
    pairs = enumerate(pairwise(map(_setting, texts)))
    return [at for at, (n, c) in pairs if n[0] == "n" and c[0] == "c" and _COUNT.fullmatch(n[1])]


def _pisinger(
    lines: list[_NumberedText], label: str, options: ReadOptions
) -> list[OfflineInstance]:
    lines = [line for line in lines if line.text.strip(_SEPARATORS + "-")]
    starts = _starts([line.text for line in lines])

    def is_name(at: int) -> bool:
        return at >= 0 and not all(map(_is_number, _CELL.findall(lines[at].text)))

    if stray := [line for line in lines[: starts[0]] if _setting(line.text)[0]]:
        raise InputError(
            f"{label}, line {stray[0].number}: an instance must start with the lines 'n N' "
            f"and 'c C', not {quoted(stray[0].text)}"
        )
    instances = []
    # An instance ends where the next begins, which is at its name if it has one.
    ends = [start - 1 if is_name(start - 1) else start for start in starts[1:]]
    for number, (start, end) in enumerate(zip(starts, [*ends, len(lines)], strict=True), 1):
        name = lines[start - 1].text.strip(_SEPARATORS) if is_name(start - 1) else str(number)
        count, capacity = (
            _NumberedText(at, _setting(text)[1]) for at, text in lines[start : start + 2]
        )
        items = [
            (line, _CELL.findall(line.text))
            for line in lines[start + 2 : end]
            if _setting(line.text)[0] not in ("z", "time")
        ]
        instances.append(_instance(name, count, capacity, items, _PISINGER, label, options))
    return instances


def _instance(
    name: str,
    count: _NumberedText,
    capacity: _NumberedText,
    items: list[tuple[_NumberedText, list[str]]],
    columns: tuple[str, ...],
    label: str,
    options: ReadOptions,
) -> OfflineInstance:
    for line, cells in items:
        if len(cells) != len(columns):
            raise InputError(
                f"{label}, line {line.number}: an item needs {len(columns)} numbers "
                f"({', '.join(columns)}), not {quoted(line.text)}"
            )
    if len(items) != int(count.text):
        raise InputError(
            f"{label}, line {count.number}: this line gives the number of items as {count.text}, "
            f"but there are {len(items)}; if the file only lists sizes, put 'size' above them"
        )
    profits, weights = (
        [_NumberedText(line.number, cells[columns.index(column)]) for line, cells in items]
        for column in ("profit", "weight")
    )
    # Read together, the weights settle the decimal mark of the capacity.
    # Pisinger's and Jooken's weights are whole, so in their files 4.000 may be four thousand.
    role, point_is_usual = "weight or capacity", columns == _PAIR
    (limit, *sizes), _ = _numbers([capacity, *weights], label, options, role, point_is_usual)
    note = f"{label}: profits are ignored; the optimum is the best fill by weight"
    return OfflineInstance(name, sizes, limit, note=note if profits != weights else None)
