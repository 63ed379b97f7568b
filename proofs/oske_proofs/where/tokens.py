"""Splitting a reader's text into tokens from an allow-list."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from oske_proofs.where.expression import NAMES

MAX_LENGTH = 500
MAX_DIGITS = 60

FUNCTIONS = ("floor", "ceil", "sqrt", "min", "max", "abs")
COMPARISONS = ("<", "<=", "=", "!=", ">=", ">")

_WORDS = (*NAMES, *FUNCTIONS, "and", "or", "not")
_SPELLINGS = {
    "delta": "δ 𝛿",
    "phi": "Φ φ ϕ Phi",
    "c": "c̄ cbar",
    "<=": "≤ ⩽ ≦",
    ">=": "≥ ⩾ ≧",
    "=": "==",
    "!=": "≠ <>",
    "-": "− –",
    "*": "· × ⋅",
    "/": "÷",
    "**": "^",
    "and": "∧ && AND",
    "or": "∨ || OR",
    "not": "¬ NOT",
}
_KINDS = {kind: kind for kind in (*_WORDS, *COMPARISONS, "**", *"+-*/(),√⌊⌋⌈⌉²³")} | {
    spelling: kind for kind, spellings in _SPELLINGS.items() for spelling in spellings.split()
}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|c̄|(?P<word>[A-Za-z_][A-Za-z_0-9]*)|\*\*|[<>=!]=|<>|=[<>]|&&|\|\||\S"
)
_HINTS = {
    "|": "write abs(...) for an absolute value, and 'or' between conditions",
    "&": "write 'and' between conditions",
    "=<": "write <=",
    "=>": "write >=, or 'not A or B' for an implication",
    **dict.fromkeys("[]{}", "only round brackets group"),
}


class ExpressionError(ValueError):
    """The text cannot be read, or is past a limit. ``position`` counts characters from 1."""

    def __init__(self, cause: str, position: int) -> None:
        super().__init__(cause, position)
        self.cause = cause
        self.position = position

    def __str__(self) -> str:
        return f"position {self.position}: {self.cause}"


class Token(NamedTuple):
    """``kind`` is the usual spelling, ``number`` or ``end``. ``start`` counts from 0."""

    kind: str
    text: str
    start: int

    def error(self, cause: str) -> ExpressionError:
        return ExpressionError(cause, self.start + 1)


def tokenise(text: str) -> list[Token]:
    """
    >>> [token.kind for token in tokenise("2δ ≥ q")]
    ['number', 'delta', '>=', 'q', 'end']
    """
    if len(text) > MAX_LENGTH:
        raise ExpressionError(f"the limit is {MAX_LENGTH} characters", MAX_LENGTH + 1)
    tokens = []
    for match in _TOKEN.finditer(text):
        kind = "number" if match["number"] else _KINDS.get(match[0], "")
        token = Token(kind, match[0], match.start())
        if not kind:
            raise token.error(_unknown_name(match[0]) if match["word"] else _stray(match[0]))
        tokens.append(token)
    return [*tokens, Token("end", "", len(text.rstrip()))]


def _unknown_name(word: str) -> str:
    close = get_close_matches(word.lower(), _WORDS, n=1, cutoff=0.7)
    if not close and set(word) <= set(NAMES):
        close = ["*".join(word)]
    hint = f"did you mean {close[0]}?" if close else f"the names are {', '.join(NAMES)}"
    if not close:
        hint += f", and the functions {', '.join(FUNCTIONS)}"
    return f"unknown name {word!r}; {hint}"


def _stray(symbol: str) -> str:
    return f"unexpected {symbol!r}" + (f"; {_HINTS[symbol]}" if symbol in _HINTS else "")
