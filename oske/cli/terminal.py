"""Writing to the terminal: results on standard output, all else on standard error."""

import codecs
import io
import json
import os
import sys
from enum import IntEnum
from typing import TYPE_CHECKING, Any

from oske.values.serialising import to_json
from oske.values.text import printable

if TYPE_CHECKING:
    from rich.console import Console

#: oske's own signs, for a terminal that lacks them.
_IN_ASCII = {
    **{"δ": "delta", "ε": "epsilon", "Φ": "phi", "μ": "mu", "ν": "nu", "\u0304": "_bar"},
    **{"−": "-", "–": "-", "≈": "~", "≤": "<=", "≥": ">=", "≠": "!=", "±": "+-", "′": "'"},
    **{"⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")", "√": "sqrt ", "²": "^2", "³": "^3"},
    **{"·": "*", "×": "*", "∪": "U", "…": "...", "→": "->"},
}


class Exit(IntEnum):
    """The exit status of a command."""

    SUCCESS = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    #: What a shell reports for a program whose reader has gone, as in ``oske ... | head``.
    BROKEN_PIPE = 141


class _LossyFile(io.FileIO):
    """A file that drops what it cannot write."""

    def write(self, data: Any, /) -> int:
        try:
            # A full pipe that does not block gives None, and its data is dropped as well.
            return super().write(data) or len(data)
        except OSError:
            return len(data)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """A codec's error handler, which puts ASCII in the place of one letter."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letter = error.object[error.start]
    return _IN_ASCII.get(letter) or ascii(letter)[1:-1], error.start + 1


def prepare_streams() -> None:
    """Make the standard streams safe to use, whatever the caller has connected them to."""
    # A closed stream becomes the null device. Each file opened takes the lowest free descriptor,
    # so in this order they get 0, 1 and 2, and no later file is mistaken for one of them.
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: SIM115
    # Progress and warnings that cannot be shown must change neither the result nor the exit status.
    original = sys.__stderr__
    if original and original is sys.stderr and os.name == "posix":
        lossy = io.BufferedWriter(_LossyFile(original.fileno(), "w", closefd=False))
        sys.stderr = io.TextIOWrapper(lossy, original.encoding, line_buffering=True)
    # A sign that the terminal's encoding lacks is written in ASCII.
    codecs.register_error("oske", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="oske")


def as_written(text: str) -> str:
    """The `printable` text as standard output will spell it, for measuring its width."""
    text = printable(text)
    if text.isascii() or getattr(sys.stdout, "errors", None) != "oske":
        return text
    return text.encode(sys.stdout.encoding, "oske").decode(sys.stdout.encoding)


def console(stderr: bool = False) -> "Console":
    """A Rich console that takes strings literally: no markup, emoji codes or highlighting."""
    from rich.console import Console

    terminal = (sys.stderr if stderr else sys.stdout).isatty()
    return Console(
        stderr=stderr, markup=False, emoji=False, highlight=False, width=None if terminal else 100
    )


def complain(message: str) -> None:
    """Print an error or a warning."""
    print(*map(printable, message.split("\n")), sep="\n", file=sys.stderr)


def print_json(value: object) -> None:
    """Print a result as one line of JSON."""
    print(json.dumps(to_json(value), allow_nan=False), flush=True)
