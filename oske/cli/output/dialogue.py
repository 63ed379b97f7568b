"""The conversation of ``oske decide``: answers on standard output, all else on standard error."""

import io
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TextIO

from gmpy2 import mpq

from oske.budget.ledger import Decision, Ledger
from oske.cli.output.outcomes import (
    SCREENFUL,
    guarantee_text,
    heading,
    item_text,
    move_text,
    next_text,
)
from oske.cli.output.warnings import item_warnings, setting_warnings
from oske.cli.signals import LEAVING, STOPPING, deferred
from oske.cli.terminal import complain, print_json
from oske.errors import InputError
from oske.files.decisions import DecisionFile
from oske.files.tables import Table, read_amount
from oske.values.numbers import MAX_DIGITS
from oske.values.serialising import json_fields
from oske.values.text import counted, printable

_QUIT_WORDS = ("q", "quit", "exit")


def _standard_input() -> TextIO:
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="replace", newline=None)
    return sys.stdin or io.StringIO()


@dataclass
class Dialogue:
    """Reads the true sizes one at a time, and answers each with pack or skip."""

    ledger: Ledger
    table: Table
    json: bool = False
    output: DecisionFile | None = None
    #: The further options that are needed to resume from the output file.
    more_options: str = ""
    source: TextIO = field(default_factory=_standard_input)
    #: Each new size as it was typed, which is in the style of the file, and whether it was packed.
    entries: list[tuple[str, bool]] = field(default_factory=list)

    def run(self) -> None:
        """Answer until the items or the sizes end. However it ends, no answer is lost."""
        prompting = self.source.isatty()
        if prompting:
            complain(f"{heading(self.ledger)}\n{self._standing()}")
        self._warn([*setting_warnings(self.ledger), *item_warnings(self.ledger)])
        try:
            for text, size in self._typed() if prompting else self._piped():
                with deferred(LEAVING):  # No item may be left half decided.
                    before = self.ledger.standing
                    decision = self.ledger.offer(size)
                    self.entries.append((text, decision.pack))
                    self._answer(decision, size)
                    self._warn(item_warnings(self.ledger, decision.position, before))
                if prompting and self.output is not None:
                    self.output.save(self.ledger, self.table)
        except KeyboardInterrupt:
            if not prompting:
                raise
            complain("")
        finally:
            with deferred(STOPPING):
                self._finish(prompting)

    def _typed(self) -> Iterator[tuple[str, mpq]]:
        while not self.ledger.finished:
            complain("")
            complain(printable(next_text(self.ledger, self.table)))
            while True:
                print("Actual size (q to stop): ", end="", file=sys.stderr, flush=True)
                line = self._typed_line()
                if not line:  # The input has ended, and the prompt's line is still open.
                    complain("")
                    return
                text = line.strip()
                if text.lower() in _QUIT_WORDS:
                    return
                try:
                    if text:
                        size = read_amount(text, self.table.style)
                        break
                except InputError as error:
                    complain(f"{error}; try again")
            yield text, size

    def _typed_line(self) -> str:
        try:
            return self.source.readline()
        except OSError:  # The terminal is gone, which ends the input as Ctrl-D does.
            return ""

    def _piped(self) -> Iterator[tuple[str, mpq]]:
        # The limit keeps an endless line out of memory. Its first part is refused as too long.
        lines = iter(lambda: self.source.readline(2 * MAX_DIGITS), "")
        for number, line in enumerate(lines, 1):
            if not (text := line.strip().removeprefix("\ufeff")):
                continue
            try:
                if self.ledger.finished:
                    items = counted(len(self.table), "item")
                    raise InputError(f"more sizes than estimates: the file has only {items}")
                size = read_amount(line.rstrip("\n"), self.table.style)
            except InputError as error:
                raise InputError(f"standard input, line {number}: {error}") from None
            yield text, size

    def _answer(self, decision: Decision, size: mpq) -> None:
        ledger, position, show = self.ledger, decision.position, self.table.style.show
        if self.json:
            print_json(json_fields(decision) | {"left": ledger.left} | json_fields(ledger.standing))
        else:
            move, item = move_text(self.table, decision), item_text(self.table, position)
            answer = f"{move}: {item} at {show(size)}; {decision.reason}; {show(ledger.left)} left"
            print(printable(answer), flush=True)

    def _warn(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            complain(f"warning: {warning}")

    def _standing(self) -> str:
        ledger, show = self.ledger, self.table.style.show
        return printable(
            f"Load {show(ledger.load)}, which leaves {show(ledger.left)}. "
            f"Guarantee: {guarantee_text(ledger, self.table)}."
        )

    def _finish(self, prompting: bool) -> None:
        if prompting and self.entries:
            complain(f"\n{self._standing()}")
        if self.output is not None:
            try:
                self.output.save(self.ledger, self.table)
            except InputError:
                if self.entries:
                    complain("\n".join(self._how_to_resume()))
                raise
        if self.ledger.finished:
            if prompting or not self.entries:
                complain("Every item is decided.")
        elif self.output is not None:
            options = "the same options"
            if self.more_options:
                options += f" and {self.more_options}"
            complain(f"To go on later, give {self.output.path} as the file, with {options}.")
        elif self.entries:
            complain("\n".join(self._how_to_resume()))

    def _how_to_resume(self) -> Iterator[str]:
        yield f"To go on later, write this in {self.table.source} and use the same options:"
        for position, (text, pack) in enumerate(self.entries[:SCREENFUL], len(self.table.actuals)):
            item = printable(item_text(self.table, position))
            yield f"  {item}: actual {text}, packed {'yes' if pack else 'no'}"
        if rest := self.entries[SCREENFUL:]:
            yield f"  and so on for {counted(len(rest), 'more item')}; --output writes such a file"
