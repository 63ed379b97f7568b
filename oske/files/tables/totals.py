"""Rows that are totals. Read as an item, a total would silently double the demand.

Two things mark one: its label, and that it is the sum of the rows beside it. A row with both marks
is left out. For a row with one, the user is asked or warned, by how telling that mark is.
"""

import re
from bisect import bisect
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, NoReturn

from gmpy2 import mpq

from oske.errors import InputError
from oske.files.tables.amounts import shown
from oske.files.tables.grid import Grid
from oske.files.tables.warning import warn
from oske.values.text import spans

Column = Sequence[mpq | None]

_WORDS = (
    "total|totals|sum|subtotal|sub-total|grand total|overall|summe|gesamt|gesamtsumme|insgesamt|"
    "zwischensumme|totale|totaal|totalt|somme|suma|summa|soma|celkem|razem|итого|всего|合計|合计|σ"
)
#: A whole cell that announces a total. Written files guard these names, so the set is fixed.
LABEL = re.compile(
    rf"[\s*=-]*+(?:{_WORDS})(?: (?:costs?|budget|amount|[0-9]{{4}}))?(?: ?\(.*\))?[\s:.*=-]*",
    re.IGNORECASE,
)
_PARTIAL = re.compile(r"sub[- ]?total|sous-total|zwischensumme", re.IGNORECASE)
_LAST_WORD = rf"(?:{_PARTIAL.pattern}|totals?|summe|gesamt)\W*"
#: Labels that no item would have, unlike "Total eclipse", "Lump sum" or "Fix the invoice total".
_PLAIN_LABEL = re.compile(
    rf"{LABEL.pattern}|\W*(?:\w+\W+)?{_LAST_WORD}|\W*(?:{_PARTIAL.pattern}).*", re.IGNORECASE
)
#: A label that has such a word anywhere.
_MENTION = re.compile(rf"\b(?:{_WORDS}|subtotals|ergebnis|gesamtergebnis)\b", re.IGNORECASE)
#: The labels of other rows that often stand below the items.
_FOOTERS = "budget|remaining|left|balance|average|mean"
#: A label that starts or ends like a total's, or is a footer's. It is worth a warning.
_SUSPECT = re.compile(rf"\W*(?:(?:{_WORDS})\b.*|.*\b{_LAST_WORD}|(?:{_FOOTERS})\W*)", re.IGNORECASE)
#: Every label above holds one of these. A search for them is quick, and rules out most tables.
_STEMS = "tota|sum|som|overall|gesamt|ergebnis|celkem|razem|итого|всего|合|σ|" + _FOOTERS
#: A plainly labelled total may add up this many rows though no heading or total precedes them.
_LONGEST_RUN = 100
#: A longer table is no sheet kept by hand, and is not searched for sums without a label.
_KEPT_BY_HAND = 2000
#: Many unlike fractions would make the sums slow, and no total is written that way.
_DENOMINATOR_BITS = 10_000


def ask(grid: Grid, position: int, cause: str) -> NoReturn:
    """Stop with an error that asks the user whether the row is a total."""
    last = position == len(grid.lines) - 1
    raise InputError(
        f"{grid.place(position)}: {'the last' if last else 'this'} row looks like a total, as "
        f"{cause}; {'drop it with --last-row total' if last else 'delete such rows'}, "
        "or keep every row with --last-row item"
    )


def _labelled(grid: Grid) -> Iterator[tuple[int, str]]:
    """The rows whose label may be a total's. An apostrophe marks a name as mere text."""
    text = "\n".join(grid.labels).casefold()
    if stems := [stem for stem in _STEMS.split("|") if stem in text]:
        may_be = re.compile("|".join(stems)).search
        for position, label in enumerate(grid.labels):
            if may_be(label.casefold()) and not label.startswith("'"):
                yield position, label[:200].replace("_", " ").strip()


def in_formulas(grid: Grid) -> set[int]:
    """Labelled totals whose formulas have no stored result, so that no sum can be checked."""
    columns = [text.split("\n") for text in grid.cells.values() if "=" in text]
    if not columns:
        return set()
    return {
        position
        for position, label in _labelled(grid)
        if _MENTION.search(label)
        and any(re.match(r"=(?:SUM|SUBTOTAL)\(", cells[position]) for cells in columns)
    }


class _Marked(NamedTuple):
    """The positions that may hold a total, from the widest set to the narrowest."""

    #: These count as totals if they are the sum of a section of two rows or more.
    possible: set[int]
    #: For these, a section of one row is enough.
    likely: set[int]
    #: These are never items. They may be the sum of any rows next to them, not only of a section.
    plain: set[int]


def find(grid: Grid, columns: Sequence[Column]) -> set[int]:
    """The positions of the totals, given the columns of sizes."""
    labels = dict(_labelled(grid))
    plain = {at for at, label in labels.items() if _PLAIN_LABEL.fullmatch(label)}
    possible = {at for at, label in labels.items() if _MENTION.search(label)} | plain
    likely = {at for at in possible if _SUSPECT.fullmatch(labels[at])} | plain
    # A missing name stands out only where most rows have one.
    blank = grid.unnamed - possible if 2 * len(grid.unnamed) <= len(grid.lines) else set()
    found = _sums(grid, columns, _Marked(possible | blank, likely | blank, plain))
    # A missing name marks a total only if all such rows are sums, and one of them adds up several
    # rows. Otherwise they may be items that repeat the amount above them.
    if blank and not (blank <= found.keys() and any(found[at] > 1 for at in blank)):
        found = _sums(grid, columns, _Marked(possible, likely, plain))
    for position in sorted(plain - found.keys()):
        ask(grid, position, f"it says {shown(labels[position])}, yet it is not the rows' sum")
    for position, label in labels.items():
        if position not in found and _SUSPECT.fullmatch(label):
            _warn_of_item(grid, position, label)
    if found and 0 not in found:
        _refuse_rows_after_the_total(grid, max(found))
    return set(found)


def warn_of_kept(grid: Grid) -> None:
    """Warn of totals above the last row, which ``--last-row item`` keeps as items too."""
    for position, label in _labelled(grid):
        if position < len(grid.lines) - 1 and _PLAIN_LABEL.fullmatch(label):
            _warn_of_item(grid, position, label)


def _warn_of_item(grid: Grid, position: int, label: str) -> None:
    warn(
        f"{grid.place(position)}: {shown(label)} was read as an item; delete the row if it is none"
    )


def _sums(grid: Grid, columns: Sequence[Column], marked: _Marked) -> dict[int, int]:
    """The marked rows that are sums, each with the number of items in it.

    A row with a plain label must be a sum in one column, and any other row in each column that it
    fills. A total may stand below its rows or above them, so both directions are searched.
    """
    if not marked.possible:
        return {}
    positions = range(len(grid.lines))
    tops = {bisect(grid.lines, line) for line in grid.headings}
    bottoms = {top - 1 for top in tops}
    summed = [
        _runs(zip(reversed(positions), reversed(column), strict=True), marked, bottoms)
        | _runs(zip(positions, column, strict=True), marked, tops)
        for column in columns
    ]
    found = {}
    for at in marked.possible:
        runs = [each.get(at, 0) for each, column in zip(summed, columns, strict=True) if column[at]]
        if at in marked.plain:
            if any(runs) or not runs:
                found[at] = max(runs, default=0)
        elif runs and all(runs):
            found[at] = max(runs)
    return found


def _runs(
    rows: Iterable[tuple[int, mpq | None]], marked: _Marked, sections: set[int]
) -> dict[int, int]:
    """The marked rows that hold the sum of the items before them, since some section began."""
    found = {}
    load, items = mpq(0), 0
    # For the load at the start of each section, the number of items before it.
    starts = {load: 0}
    recent = deque([load], _LONGEST_RUN)
    for position, amount in rows:
        if position in sections:
            starts.setdefault(load, items)
        if amount and position in marked.possible:
            before = load - amount  # The load before the items that this row would add up.
            run = items - starts.get(before, items)
            if not run and position in marked.plain and before in recent:
                run = len(recent) - 1 - recent.index(before)
            if run > (0 if position in marked.likely else 1):
                found[position] = run
        if position in marked.plain or position in found:
            starts.setdefault(load, items)
        elif load.denominator.bit_length() < _DENOMINATOR_BITS:
            load, items = load + (amount or 0), items + 1
            recent.append(load)
    return found


def _refuse_rows_after_the_total(grid: Grid, position: int) -> None:
    """Refuse rows that follow the total of the whole table.

    Below a table's own total stand such things as the budget and what is left of it.
    """
    label = grid.labels[position]
    if position < len(grid.lines) - 1 and LABEL.fullmatch(label) and not _PARTIAL.search(label):
        raise InputError(
            f"{grid.place(position + 1)}: this row stands below {shown(label)}; delete the rows "
            "from here on if they are no items, or else delete the total"
        )


def question_last_row(grid: Grid, columns: Sequence[Column]) -> None:
    """Ask about a last row that is the sum of all the others but has no label.

    Among a few round numbers that happens by chance. So at least three rows must precede it, and
    a row with a name of its own must be the sum in two columns.
    """
    last = len(grid.lines) - 1
    filled = [column for column in columns if last >= 3 and column[last]]
    named = "name" in grid.columns and last not in grid.unnamed
    needed = 2 if named else 1
    if len(filled) >= needed and all(_starts_with_sum(reversed(each)) for each in filled):
        ask(grid, last, "it holds the sum of the rows above")


def question_unlabelled(grid: Grid, columns: Sequence[Column], may_ask: bool) -> None:
    """Speak up about sums that bear no label, if there are too many for chance."""
    rows = len(grid.lines)
    if not columns or rows > _KEPT_BY_HAND:
        return
    if columns[0] == columns[-1]:  # A copy of a column is no further evidence.
        columns = columns[:1]
    every_row = _Marked(set(range(rows)), set(), set())
    # An item that is a sum by chance in one column hides the true sums there. So the columns are
    # also searched as one, scaled far apart, in which a row is a sum only if it is one in each.
    blend = [
        sum((cell or 0) * 2 ** (64 * at) for at, cell in enumerate(row))
        for row in zip(*columns, strict=True)
    ]
    found = _sums(grid, columns, every_row) | _sums(grid, [blend], every_row)
    if rows > 3 and columns[0][0] and all(_starts_with_sum(iter(each)) for each in columns):
        found = {0: rows - 1}
    # Each cell that holds a sum is one sign of a total, and a sum of the whole table is another.
    signs = sum(1 for at in found for column in columns if column[at])
    if rows > 3 and rows - 1 in found.values():
        signs += 1
    named = any(grid.labels)
    if signs > 2 and named and may_ask:
        ask(grid, min(found), "it holds the sum of the rows beside it")
    if signs > (1 if named else 2):
        lines = spans(grid.lines[at] for at in sorted(found))
        warn(
            f"{grid.source}, {grid.unit} {lines}: a sum of the rows beside it was read as an item; "
            "if it is a total, name it so"
        )


def _starts_with_sum(amounts: Iterator[mpq | None]) -> bool:
    """Whether the first amount is the sum of all the others."""
    rest = next(amounts) or mpq(0)
    for amount in amounts:
        rest -= amount or 0
        if rest < 0 or rest.denominator.bit_length() > _DENOMINATOR_BITS:
            return False
    return not rest


def was_added(grid: Grid, columns: Sequence[Column]) -> bool:
    """Whether a file that oske wrote has since been given a total. It wrote none itself."""
    last = len(grid.lines) - 1
    if last < 0:
        return False
    # Every row that oske decided has a label: its name, or else its reason.
    if not columns or grid.labels[last]:
        return bool(LABEL.fullmatch(grid.labels[last]))
    if last < (2 if grid.unnamed == {last} else 3) or not columns[0][last]:
        return False
    return _starts_with_sum(reversed(columns[0]))
