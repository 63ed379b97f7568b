"""Writing to the terminal: results on standard output, all else on standard error."""

import json
import sys
import unicodedata
from enum import IntEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_INVISIBLE = frozenset("\u2028\u2029\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


class Exit(IntEnum):
    """The exit status of a command."""

    SUCCESS = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3


def printable(text: str) -> str:
    r"""The text with control codes spelled out, so that it cannot steer a terminal.

    >>> print(printable("Oslo\x1b[2J"))
    Oslo\x1b[2J
    """
    if text.isprintable():
        return text
    return "".join(
        ascii(letter)[1:-1]
        if unicodedata.category(letter) in ("Cc", "Cs") or letter in _INVISIBLE
        else letter
        for letter in text
    )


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
    print(json.dumps(value, allow_nan=False), flush=True)
