"""``--output``: the items with their decisions, as a file from which a run can be resumed."""

import csv
import io
import os
import re
import stat
from collections.abc import Iterable, Iterator
from itertools import repeat
from pathlib import Path

from oske.budget.ledger import Ledger
from oske.errors import InputError
from oske.files.tables import Table, read_bytes, read_table, write_csv
from oske.files.tables.amounts import MARK_NAMES
from oske.files.tables.own_files import is_own
from oske.files.tables.warning import silenced
from oske.values.numbers import show_exactly

_REMOVED = "removed at item"
_STANDARD_INPUT = 0


class DecisionFile:
    """The target of ``--output``. A decision in it is never discarded without ``overwrite``.

    The file is looked at again before each save, since another run may have written to it.
    """

    def __init__(self, path: str, source: str, overwrite: bool = False) -> None:
        self.path = path
        _require_writable(path)
        content = self._content()
        self._is_source = source != "-" and _is_same_file(source, path)
        if _is_same_file(_STANDARD_INPUT, path) or (self._is_source and not is_own(content)):
            raise InputError(
                f"--output {path} is an input of this run, and oske never writes to those, "
                "unless it wrote them itself; name another file"
            )
        #: Content that is known to be safe to replace.
        self._replaceable = content if overwrite else b""

    def check(self, ledger: Ledger, table: Table) -> None:
        """Refuse the run if saving it would lose a row or a decision that the file holds now."""
        content = self._content()
        if content and content != self._replaceable:
            if self._is_source and len(_rows(content)) > len(table):
                raise self._refusal("has rows that are no items, which saving would drop")
            if saved := self._saved_table(content):
                self._require_kept(saved, content, ledger, table)
        self._replaceable = content

    def save(self, ledger: Ledger, table: Table) -> None:
        self.check(ledger, table)
        _write(self.path, ledger, table)
        self._replaceable = self._content()

    def _content(self) -> bytes:
        return read_bytes(self.path)[0] if os.path.isfile(self.path) else b""

    def _saved_table(self, content: bytes) -> Table | None:
        """The file as a table, if it holds decisions. A spreadsheet may have saved it since."""
        # The zero bytes are dropped so that the word is also found in UTF-16.
        if b"packed" not in content.replace(b"\0", b"").lower():
            return None
        try:
            with silenced():
                return read_table(self.path, need=(), data=content)
        except InputError as error:
            raise self._refusal(f"may hold decisions, but cannot be read ({error})") from None

    def _require_kept(self, saved: Table, content: bytes, ledger: Ledger, table: Table) -> None:
        """Refuse the run unless it has each saved decision, for the same item and size."""
        made = [decision.pack for decision in ledger.decisions()]
        removed_at = _removed_at(ledger)
        was_removed = {at for at, row in enumerate(_rows(content)) if row.get(_REMOVED)}
        for position, answer in enumerate(saved.packed or repeat(None, len(saved))):
            if position < len(saved.actuals):
                kept = (
                    position < len(made)
                    and ledger.sizes[position] == saved.actuals[position]
                    and answer in (None, made[position])
                    and _name(saved, position) in ("", _name(table, position))
                    and (position not in was_removed or position in removed_at)
                )
            else:
                kept = not answer
            if not kept:
                advice = "use the options that made it"
                if not self._is_source:
                    advice = f"give {self.path} as the file"
                raise self._refusal(
                    f"holds a decision that this run would discard, on {saved.unit} "
                    f"{saved.lines[position]}; to go on from it, {advice}"
                )

    def _refusal(self, cause: str) -> InputError:
        return InputError(
            f"{self.path} {cause}. Name another --output to keep it, "
            "or add --overwrite to replace it"
        )


def _require_writable(output: str) -> None:
    path = Path(output)
    if output == "-" or path.suffix.lower() in (".xlsx", ".xls", ".ods", ".json", ".py"):
        raise InputError(f"--output writes a CSV file, so name one, not {output}")
    if os.path.isdir(path):
        raise InputError(f"cannot write {output}: it is a folder")
    needed = [path] if os.path.exists(path) else []
    if not needed or os.path.isfile(path):  # The new content is first written beside the file.
        needed.append(Path(os.path.realpath(path)).parent)
    if not all(os.access(each, os.W_OK) for each in needed):
        raise InputError(
            f"cannot write {output}: its folder is missing, or you may not write there"
        )


def _is_same_file(source: str | int, output: str) -> bool:
    try:
        found, target = os.stat(source), os.stat(os.path.realpath(output))
    except OSError:
        return False
    return stat.S_ISREG(found.st_mode) and os.path.samestat(found, target)


def _rows(content: bytes) -> list[dict[str, str]]:
    """The rows of a file that oske wrote, with the columns that the table reader leaves out."""
    if not is_own(content):
        return []
    text = io.StringIO(content.decode("utf-8-sig", "replace"), newline="")
    return [row for row in csv.DictReader(text) if any(row.values())]


def _name(table: Table, position: int) -> str:
    return table.names[position] if table.names else ""


def _removed_at(ledger: Ledger) -> dict[int, int]:
    """For each removed position, the number from 1 of the item that displaced it."""
    return {gone: step + 1 for step, removed in ledger.removals().items() for gone in removed}


def _write(path: str, ledger: Ledger, table: Table) -> None:
    given = {
        "name": table.names,
        "estimate": _amounts(table.estimates, table),
        "delta": table.deltas and _deltas(table),
        "low": table.lows and _amounts(table.lows, table),
        "high": table.highs and _amounts(table.highs, table),
    }
    columns = {title: column for title, column in given.items() if column is not None}
    titles = ["actual", "packed", "load", "reason"]
    if ledger.model.removal:
        titles.append(_REMOVED)
    results = _results(ledger, table)
    undecided: list[object] = [None] * len(titles)
    items = zip(*columns.values(), strict=True)
    write_csv(path, [*columns, *titles], ([*item, *next(results, undecided)] for item in items))


def _results(ledger: Ledger, table: Table) -> Iterator[list[object]]:
    """For each decided item, its cells from ``actual`` on."""
    removed_at = _removed_at(ledger)
    for size, decision in zip(ledger.sizes, ledger.decisions(), strict=True):
        actual = None if decision.position in table.unpriced else _amount(size, table)
        cells = [actual, decision.pack, _amount(decision.load, table), decision.reason]
        if ledger.model.removal:
            cells.append(removed_at.get(decision.position))
        yield cells


def options_to_add(table: Table, delta: str | None, capacity: str | None) -> str:
    """The options needed to resume, for settings that the original has and a saved file lacks."""
    options = []
    if capacity is None and table.capacity is not None:
        options.append(f"--capacity {table.capacity}")
    if delta is None and table.delta is not None:
        options.append(f"--delta {table.delta}")
        if table.delta_is_percentage:
            options.append("--multiplicative")
    # The decimal mark was inferred from the original. A saved file always has points, so on
    # resuming, a number typed as 1.250 or 1,250 could be read differently.
    mark = table.style.decimal
    if mark and not table.style.stated and (mark == "," or "," in f"{delta}{capacity}"):
        options.append(f"--decimal {MARK_NAMES[mark]}")
    return " ".join(options)


def _amount(number: object, table: Table) -> object:
    """A duration is written as a duration, so that the next run shows it in the same way."""
    if number is None or not table.style.durations:
        return number
    return re.sub(" ≈ [^ ]+", "", table.style.show(number))


def _amounts(numbers: Iterable[object], table: Table) -> Iterator[object]:
    return (_amount(number, table) for number in numbers)


def _deltas(table: Table) -> list[object]:
    shares = table.percentages or repeat(False)
    return [
        f"{show_exactly(delta * 100)}%" if share and delta is not None else _amount(delta, table)
        for delta, share in zip(table.deltas or (), shares, strict=False)
    ]
