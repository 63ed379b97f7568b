"""Finding the header, and which column holds what."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from oske.errors import InputError
from oske.files.tables.amounts import is_amount, is_blank, shown
from oske.files.tables.limits import MAX_TITLE_ROWS
from oske.files.tables.table import ReadOptions

_QUANTITY = "(?:cost|size|amount|price|value|hours)?s?(?:eur|usd|gbp|chf)?"
#: For each role, its titles from the most to the least certain, as ``key`` spells them.
_TITLES = {
    "estimate": ["estimate", f"estimated?{_QUANTITY}"],
    "actual": ["actual", f"actual{_QUANTITY}", "sizes"],
    "name": ["name", "names", "item(?:name)?", "description|title|label|task|trip"],
    "packed": ["packed"],
    "delta": ["delta|δ", "deltas"],
    "low": ["low", "lows|lowestimate"],
    "high": ["high", "highs|highestimate"],
}
#: Titles that make a range only as a pair. Alone, "min" may be minutes and "max" anything.
_RANGE_TITLES = {
    "low": "min|minimum|low|lowest|lower(?:bound)?|optimistic|bestcase",
    "high": "max|maximum|high|highest|upper(?:bound)?|pessimistic|worstcase",
}
_UNIT = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
#: The roles whose cells state an item's size.
SIZES = ("estimate", "actual", "low", "high")
NumberedRow = tuple[int, Sequence[str]]


def key(title: str) -> str:
    """A title without its case, spaces and punctuation.

    >>> key(" Hours_Estimate ")
    'hoursestimate'
    """
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", title[:200]).casefold())


def column_index(reference: str) -> int | None:
    """The index from 0 of a column that is given by its number from 1 or by its letters.

    >>> column_index("3"), column_index("c"), column_index("AB"), column_index("Paid")
    (2, 2, 27, None)
    """
    if re.fullmatch("[1-9][0-9]{0,4}", reference):
        return int(reference) - 1
    if not re.fullmatch("[A-Za-z]{1,3}", reference):
        return None
    number = 0
    for letter in reference.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


class Header(NamedTuple):
    """A row that may be the header."""

    line: int
    titles: Sequence[str]
    #: For each role, the columns whose titles fit it best.
    columns: dict[str, list[int]]
    #: The columns of the chosen table, where several stand side by side.
    block: range | None = None

    @property
    def size_columns(self) -> list[int]:
        return [self.columns[role][0] for role in SIZES if role in self.columns]


@dataclass(frozen=True)
class ColumnRequest:
    """The columns that the caller asks for, and the search for them among the first rows."""

    options: ReadOptions
    #: The roles that must have a column.
    need: Collection[str]

    @cached_property
    def _named(self) -> dict[str, str]:
        """By role, the column that the user chose."""
        options = self.options
        chosen = {
            "estimate": options.estimate_column,
            "actual": options.actual_column,
            "name": options.name_column,
        }
        return {role: str(column) for role, column in chosen.items() if column is not None}

    def has_position(self, width: int) -> bool:
        """Whether some choice could be the number or letter of a column in so wide a row."""
        indices = map(column_index, self._named.values())
        return any(index is not None and index < width for index in indices)

    def match(self, line: int, titles: Sequence[str]) -> Header:
        """What the row would mean as a header."""
        if not self._named and not any(map(str.isalpha, "".join(titles))):
            return Header(line, titles, {})
        every_title = _Titles.of(titles)
        columns = {role: _chosen(role, given, every_title) for role, given in self._named.items()}
        taken = [at for found in columns.values() for at in found]
        # A chosen title that occurs again is the sign of two tables side by side.
        taken_keys = {every_title.keys.get(at) for at in taken} - {""}
        is_repeated = taken_keys.intersection(every_title.without(taken).keys.values())
        block = titled_block(titles, taken) if is_repeated else None
        free = every_title.within(block).without(taken)
        ends = _range_ends(free)
        columns |= ends
        free = free.without([at for found in ends.values() for at in found])
        for role, patterns in _TITLES.items():
            if role == "actual" and "estimate" not in self.need:
                patterns = [*patterns, "size|weights?"]
            if role not in columns:
                columns[role] = free.fitting(patterns)
            if role in self.need and role not in self._named and not columns[role]:
                # One column may be both the estimate and the actual size, to try perfect estimates.
                keys = every_title.within(block).keys
                columns[role] = [at for at, title in keys.items() if title == role]
        found = {role: indices for role, indices in columns.items() if indices}
        return Header(line, titles, found, block)

    def missing(self, header: Header) -> list[str]:
        """The roles that must have a column and lack one."""
        present = set(header.columns)
        if {"low", "high"} <= present and "estimate" not in self._named:
            present.add("estimate")
        need = self.need
        if not need and "actual" not in present:  # Either column would do, but one must be there.
            need = ["estimate"]
        return [role for role in dict.fromkeys([*need, *self._named]) if role not in present]

    def rank(self, header: Header) -> tuple[bool, int, int, int]:
        """A key that is higher for a likelier header. Among equals the upper row wins."""
        if self.missing(header):
            # The error lists the titles of the best row, and a lone heading would be no help.
            bonus = 2 if sum(map(bool, header.titles)) > 1 else 0
            return False, len(header.columns) + bonus, 0, -header.line
        # A position fits any row that has text there, so the row with the most text is preferred.
        texts = 0
        if self.has_position(len(header.titles)):
            texts = sum(map(_is_text, header.titles))
        return True, len(header.columns), texts, -header.line

    def best(self, rows: Iterable[NumberedRow]) -> Header:
        """The likeliest header among the first rows of a table."""
        headers = (self.match(line, row) for line, row in rows if "".join(row).strip())
        return max(headers, key=self.rank, default=Header(0, [], {}))

    def columns(self, header: Header, place: str, has_more_rows: bool = False) -> dict[str, int]:
        """The column of each role, or an error that says which is missing or doubled.

        ``has_more_rows`` says that the file goes on below the rows that were searched.
        """
        if missing := self.missing(header):
            role = missing[0]
            titles = [shown(title) for title in header.titles if title.strip()]
            message = f"{place} is empty"
            if titles:
                listed = ", ".join([*titles[:12], "..."] if len(titles) > 12 else titles)
                message = (
                    f"{place}: there is no column {shown(self._named.get(role, role))} among "
                    f"{listed}; name the right one with --{role}-column, by its title, number or "
                    "letter, or add a header"
                )
            index = column_index(self._named.get(role, ""))
            if index is not None and index < len(header.titles) and is_amount(header.titles[index]):
                message = (
                    f"{place}: column {index + 1} starts with the number "
                    f"{shown(header.titles[index])}; if that is its title, give it to "
                    f"--{role}-column, or else add a header"
                )
            if has_more_rows:
                limit = f"the header must stand within the first {MAX_TITLE_ROWS} rows"
                message = f"{message}; {limit}" if titles else f"{place}: {limit}"
            raise InputError(message)
        for role, found in header.columns.items():
            # Any column of names will do, unless it may belong to a neighbouring table.
            if len(found) > 1 and (role != "name" or header.block):
                first, second = (f"{at + 1} ({shown(header.titles[at])})" for at in found[:2])
                advice = "rename one"
                if role in ("estimate", "actual", "name"):
                    advice += f", or choose by number, as in --{role}-column {found[1] + 1}"
                raise InputError(
                    f"{place}: columns {first} and {second} could both hold the {role}; {advice}"
                )
        return {role: found[0] for role, found in header.columns.items()}


class _Titles(NamedTuple):
    """The titles of a row by column: as written, as keys, and as keys without a unit."""

    written: Mapping[int, str]
    keys: Mapping[int, str]
    without_unit: Mapping[int, str]

    @classmethod
    def of(cls, titles: Sequence[str]) -> "_Titles":
        written = {at: title.strip() for at, title in enumerate(titles) if title}
        keys = {at: key(title) for at, title in written.items()}
        without_unit = {
            at: key(_UNIT.sub("", title[:200]))
            for at, title in written.items()
            if "(" in title or "[" in title
        }
        return cls(written, keys, keys | without_unit)

    def without(self, columns: Collection[int]) -> "_Titles":
        if not (left_out := set(columns)):
            return self

        def rest(titles: Mapping[int, str]) -> dict[int, str]:
            return {at: title for at, title in titles.items() if at not in left_out}

        return _Titles(rest(self.written), rest(self.keys), rest(self.without_unit))

    def within(self, block: range | None) -> "_Titles":
        return self if block is None else self.without(self.keys.keys() - block)

    def fitting(self, patterns: Iterable[str]) -> list[int]:
        """The columns that match the first pattern that any column matches."""
        for pattern in map(re.compile, patterns):
            for keys in self.keys, self.without_unit:
                if found := [
                    at for at, title in keys.items() if title and pattern.fullmatch(title)
                ]:
                    return found
        return []


def _is_text(cell: str) -> bool:
    return not is_blank(cell) and not is_amount(cell)


def _chosen(role: str, given: str, titles: _Titles) -> list[int]:
    """The columns with the given title, or else the one at the given position."""
    found = [at for at, title in titles.written.items() if title == given]
    found = found or titles.fitting([re.escape(key(given))])
    if found or (index := column_index(given)) is None:
        return found
    # A column of names may lack a title. Amounts need one, or any row could pass for the header.
    if role == "name":
        return [index] if index <= max(titles.written, default=-1) else []
    return [index] if _is_text(titles.written.get(index, "")) else []


def titled_block(titles: Sequence[str], chosen: list[int]) -> range:
    """The columns around the chosen ones, up to an untitled column on either side."""
    gaps = [at for at, title in enumerate(titles) if not title.strip()]
    start = max((at + 1 for at in gaps if at < min(chosen)), default=0)
    return range(start, min((at for at in gaps if at > max(chosen)), default=len(titles)))


def _range_ends(titles: _Titles) -> dict[str, list[int]]:
    """The columns of a range, if there are two."""
    what = f"(?:estimated?)?{_QUANTITY}"
    ends = {
        role: titles.fitting([*_TITLES[role], f"{what}(?:{words}){what}"])
        for role, words in _RANGE_TITLES.items()
    }
    return ends if all(ends.values()) else {}
