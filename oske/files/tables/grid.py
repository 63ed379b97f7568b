"""The cells of a table before any is read as a number. Every file format gives one."""

import re
from array import array
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import Any

from oske.files.tables.amounts import TYPED, is_blank, shown
from oske.files.tables.columns import joined
from oske.files.tables.limits import MAX_ROWS, refuse_past
from oske.files.tables.warning import warn

#: Rows are handled in batches of this size, small enough to stay in the processor's cache.
BATCH = 512
#: This many different cells are kept of each column without a role, to tell what it holds.
_SAMPLE = 32
#: The start of a cell that is no plain amount, so that its row deserves a closer look.
_NO_NUMBER = re.compile(rf"\n(?![0-9{TYPED}]|\Z|[^0-9\n#]{{1,5}}+[0-9])")
_DASHES = "-–—"
#: How a spreadsheet saves a check box that is not ticked.
_EMPTY_BOXES = ("false", "☐")
Row = Sequence[str]
#: The line numbers of some rows, and the rows.
Batch = tuple[Sequence[int], Sequence[Row]]


@dataclass(frozen=True)
class ByColumn(Sequence[Row]):
    """Rows that are stored by column, which spares the grid from transposing them."""

    columns: list[Row]

    def __len__(self) -> int:
        return len(self.columns[0])

    def __getitem__(self, index: Any) -> Any:
        return [column[index] for column in self.columns]


@dataclass
class Grid:
    """The rows that may be items, by column.

    A *role* is what a column means to oske, such as "estimate" or "packed". A *position* counts
    the rows that are kept, from 0.
    """

    source: str
    #: What messages call a row: "line", "row" or "item".
    unit: str
    titles: Row
    #: The index of the column for each role.
    columns: dict[str, int]
    #: Whether the point in a bare 1.234 is normally a decimal point in this format.
    point_is_usual: bool
    #: If several tables stand side by side, the columns of the one that is read.
    block: range | None = None
    #: The line of each row in the file.
    lines: "array[int]" = field(default_factory=lambda: array("I"))
    #: Per row, its name as written, or else its first other text. Empty if no column has text.
    labels: list[str] = field(default_factory=list)
    #: The positions whose name is blank, in a table with names.
    unnamed: set[int] = field(default_factory=set)
    #: For each role but the name, its cells as one string with a line feed after each.
    cells: dict[str, str] = field(default_factory=dict)
    #: For each column without a role, its first few different cells, with their lines.
    others: dict[int, dict[str, int]] = field(default_factory=dict)
    #: By line, the text of each row with one text and no amount. Such a row is no item.
    headings: dict[int, str] = field(default_factory=dict)
    #: The capacity and delta of a JSON file.
    settings: dict[str, str] = field(default_factory=dict)

    def place(self, position: int) -> str:
        return f"{self.source}, {self.unit} {self.lines[position]}"

    @property
    def _own_columns(self) -> range:
        return self.block or range(len(self.titles))

    def fill(self, batches: Iterable[Batch]) -> None:
        """Take the rows below the header. Only a batch that looks odd is examined row by row."""
        parts: dict[str, list[str]] = {role: [] for role in self.columns if role != "name"}
        self.others = {at: {} for at in self._own_columns if at not in self.columns.values()}
        first = self.columns["estimate" if "estimate" in parts else next(iter(parts))]
        for lines, rows in batches:
            columns = self._transposed(rows)
            repeats_header = self.titles[first] in columns[first]
            if repeats_header or _NO_NUMBER.search("\n" + joined(columns[first])):
                lines, rows = self._tidied(lines, rows)
                columns = self._transposed(rows)
            if not rows:
                continue
            self._label(columns)
            self._sample(lines, columns)
            self.lines.extend(lines)
            refuse_past(MAX_ROWS, len(self.lines), "rows", self.source)
            for role, texts in parts.items():
                texts.append(joined(columns[self.columns[role]]))
        self.cells = {role: "".join(texts) for role, texts in parts.items()}

    def _transposed(self, rows: Sequence[Row]) -> list[Row]:
        if isinstance(rows, ByColumn):
            return rows.columns
        columns: list[Row] = list(islice(zip_longest(*rows, fillvalue=""), len(self.titles)))
        blanks = [""] * len(rows)
        return columns + [blanks] * (len(self.titles) - len(columns))

    def _tidied(self, lines: Sequence[int], rows: Sequence[Row]) -> Batch:
        """The batch without blank rows, rules, comments, headings and repeats of the header."""
        read = [at for role, at in self.columns.items() if role not in ("name", "packed")]
        box = self.columns.get("packed")
        kept = []
        for line, row in zip(lines, rows, strict=True):
            if self.block:
                row = [cell if at in self.block else "" for at, cell in enumerate(row)]
            amounts = [row[at].strip() if at < len(row) else "" for at in read]
            texts = [
                cell.strip()
                for at, cell in enumerate(row)
                if cell.strip() and not (at == box and cell.casefold() in _EMPTY_BOXES)
            ]
            is_rule = len(texts) > 1 and not "".join(texts).strip(_DASHES + "=:")
            if not texts or is_rule:
                continue
            if amounts == [self.titles[at].strip() for at in read]:
                self._warn_of_other_titles(line, texts)
                continue
            if len(texts) == 1 and row[0].startswith("# "):
                continue
            words = [text for text in texts if text.strip(_DASHES)]
            if len(words) == 1 and not "".join(amounts).strip(_DASHES) and self.unit != "item":
                self.headings[line] = words[0]
            else:
                kept.append((line, row))
        return [line for line, _ in kept], [row for _, row in kept]

    def _warn_of_other_titles(self, line: int, titles: list[str]) -> None:
        """A header that comes again with a new title may start another table, such as income."""
        known = {title.strip() for title in self.titles}
        if new := [title for title in titles if title not in known]:
            warn(
                f"{self.source}, {self.unit} {line}: another table starts here, with "
                f"{shown(new[0])}; its rows were read as more items, so delete it if they are none"
            )

    def _label(self, columns: list[Row]) -> None:
        """Add the label of each row, by which totals are recognised."""
        others = [columns[at] for at in self.others]
        if "name" not in self.columns:
            self.labels.extend(map(_first_text, zip(*others, strict=True)))
            return
        start, names = len(self.labels), columns[self.columns["name"]]
        self.labels.extend(names)
        if not all(map(str.strip, names)):
            for at, name in enumerate(names):
                if not name.strip():
                    self.unnamed.add(start + at)
                    self.labels[start + at] = _first_text(column[at] for column in others)

    def _sample(self, lines: Sequence[int], columns: list[Row]) -> None:
        for at, sample in self.others.items():
            if len(sample) >= _SAMPLE:
                continue
            for cell in dict.fromkeys(columns[at]):
                if cell not in sample and not is_blank(cell):
                    sample[cell] = lines[columns[at].index(cell)]

    def drop_last_row(self) -> None:
        """Drop the last row of the file, whether it was taken for an item or for a heading."""
        if self.headings and max(self.headings) > max(self.lines[-1:], default=0):
            self.headings.popitem()
        else:
            self.drop({len(self.lines) - 1})

    def drop(self, positions: Collection[int]) -> None:
        kept = [at for at in range(len(self.lines)) if at not in positions]
        self.lines = array("I", map(self.lines.__getitem__, kept))
        if self.labels:
            self.labels = [self.labels[at] for at in kept]
        self.unnamed = {new for new, at in enumerate(kept) if at in self.unnamed}
        for role, text in self.cells.items():
            cells = text.split("\n")
            self.cells[role] = "".join(cells[at] + "\n" for at in kept)


def _first_text(cells: Iterable[str]) -> str:
    return next((cell for cell in cells if any(map(str.isalpha, cell))), "")


def batched(rows: Iterator[tuple[int, Row]]) -> Iterator[Batch]:
    """Numbered rows in batches."""
    while batch := list(islice(rows, BATCH)):
        yield [line for line, _ in batch], [row for _, row in batch]
