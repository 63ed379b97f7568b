"""Splitting a reader's text into tokens from an allow-list."""

import re
from collections.abc import Collection, Iterator, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from oske.inequalities.reading.names import NAME, standard

MAX_LENGTH = 500
MAX_DIGITS = 60
MAX_DEPTH = 20

FUNCTIONS = ("floor", "ceil", "sqrt", "min", "max", "abs")
COMPARISONS = ("<", "<=", "=", "!=", ">=", ">")

#: Ends each of the two arguments of a translated \frac. No keyboard has it.
ARGUMENT_END = "\u241f"

_WORDS = (*FUNCTIONS, "and", "or", "not", "implies", "iff", "in", "for", "inf")
_SPELLINGS = {
    "<=": "≤ ⩽ ≦",
    ">=": "≥ ⩾ ≧",
    "=": "== := ≔",
    "!=": "≠ <>",
    "-": "− –",
    "*": "· × ⋅",
    "/": "÷",
    "**": "^",
    "and": "∧ && AND",
    "or": "∨ || OR",
    "not": "¬ NOT",
    "implies": "=> ==> -> ⇒ ⟹ →",
    "iff": "<=> ⇔ ⟺",
    "in": "∈",
    "for": "if",
    "inf": "∞ oo",
}
_SYMBOLS = (*COMPARISONS, "**", *"+-*/(),√⌊⌋⌈⌉²³[]{}|∉", r"\frac", ARGUMENT_END)
_KINDS = {kind: kind for kind in (*_WORDS, *_SYMBOLS)} | {
    spelling: kind for kind, spellings in _SPELLINGS.items() for spelling in spellings.split()
}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    rf"|(?P<name>{NAME})|\*\*|[<=]=>|[<>=!:]=|<>|=[<>]|->|&&|\|\||\S"
)


class ExpressionError(ValueError):
    """A text cannot be read, or is past a limit. ``position`` counts characters from 1.

    ``place`` is the flag that the ``text`` came with, and empty for the claim.
    """

    def __init__(self, cause: str, position: int, text: str = "", place: str = "") -> None:
        super().__init__(cause, position, text, place)
        self.cause, self.position, self.text, self.place = cause, position, text, place

    def __str__(self) -> str:
        return f"{self.place}, " * bool(self.place) + f"position {self.position}: {self.cause}"


class Token(NamedTuple):
    """``start`` counts from 0.

    ``kind`` is the usual spelling, ``number``, ``name``, ``end``, or ``stray`` for all else.
    """

    kind: str
    text: str
    start: int

    def error(self, cause: str) -> ExpressionError:
        return ExpressionError(cause, self.start + 1)


def tokenise(text: str) -> list[Token]:
    """
    >>> [token.kind for token in tokenise("2δ ≥ q")]
    ['number', 'name', '>=', 'name']
    """
    return [
        Token(_KINDS.get(match[0]) or match.lastgroup or "stray", match[0], match.start())
        for match in _TOKEN.finditer(text)
    ]


def checked(tokens: Sequence[Token], names: Collection[str], is_latex: bool) -> Iterator[Token]:
    """The tokens, all of which are known. In LaTeX, ``kp`` becomes the names k and p."""
    for token in tokens:
        if token.kind == "stray":
            hint = "; write <=" if token.text == "=<" else ""
            raise token.error(f"unexpected {token.text!r}{hint}")
        if token.kind == "number" and "e" in token.text and "e" in names:
            raise token.error(f"{token.text} can be read in two ways, as e is a name; put in a *")
        if token.kind != "name" or standard(token.text) in names:
            yield token
            continue
        letters = re.findall(r"[A-Za-z](?=[A-Za-z])|.+", token.text)
        is_product = all(standard(letter) in names for letter in letters)
        if not (is_product and is_latex):
            raise token.error(_unknown(token.text, names, "*".join(letters) * is_product))
        yield from (Token("name", each, token.start + n) for n, each in enumerate(letters))


def _unknown(word: str, names: Collection[str], product: str) -> str:
    if word.startswith("\\"):
        return f"unknown command {word}; --macros reads a paper's own, and --let defines one"
    close = get_close_matches(word.lower(), [*names, *_WORDS], n=1, cutoff=0.7)
    if guess := (close[0] if close and len(word) > 2 else product):
        return f"unknown name {word!r}; did you mean {guess}?"
    return (
        f"unknown name {word!r}; the names are {', '.join(names)}, and the functions "
        f"{', '.join(FUNCTIONS)}. --for and --let add names"
    )
