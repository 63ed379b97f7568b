"""Splitting a user's text into tokens from an allow-list."""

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
_HINTS = {
    "=<": "; write <=",
    "%": "; write 25% as 0.25",
    "_": "; a subscript is part of a name, so declare the whole name with --for",
}


class ExpressionError(ValueError):
    """A text cannot be read, or is past a limit. ``position`` counts characters from 1.

    ``place`` is the flag that the ``text`` came with, and empty for the claim.
    """

    def __init__(self, cause: str, position: int, text: str = "", place: str = "") -> None:
        super().__init__(cause, position, text, place)
        self.cause, self.position, self.text, self.place = cause, position, text, place

    def __str__(self) -> str:
        message = f"position {self.position}: {self.cause}"
        return f"{self.place}, {message}" if self.place else message


class Token(NamedTuple):
    """``start`` counts from 0.

    ``kind`` is the usual spelling, ``number``, ``name``, ``end``, or ``stray`` for all else.
    """

    kind: str
    text: str
    start: int
    #: Whether LaTeX sets it as text, where letters side by side are never a product.
    is_word: bool = False

    def error(self, cause: str) -> ExpressionError:
        return ExpressionError(cause, self.start + 1)


def tokenise(text: str) -> list[Token]:
    """The tokens of plain notation. Nothing is refused before `refuse_unknown`.

    >>> [token.kind for token in tokenise("2δ ≥ q")]
    ['number', 'name', '>=', 'name']
    """
    return [
        Token(_KINDS.get(match[0]) or match.lastgroup or "stray", match[0], match.start())
        for match in _TOKEN.finditer(text)
    ]


def leading_brackets(tokens: Sequence[Token]) -> Sequence[Token]:
    """The tokens from an opening bracket at the start to its partner, or else none."""
    depth = 0
    for length, token in enumerate(tokens, 1):
        if token.kind in ("(", "["):
            depth += 1
        elif depth == 0:
            break
        elif token.kind in (")", "]"):
            depth -= 1
            if depth == 0:
                return tokens[:length]
    return ()


def with_products_split(tokens: Sequence[Token], names: Collection[str]) -> Iterator[Token]:
    """The tokens as LaTeX means them, where ``kp`` is the name k and then the name p."""
    for token in tokens:
        if factors := _factors(token, names):
            yield from (Token("name", each, token.start + n) for n, each in enumerate(factors))
        else:
            yield token


def _factors(token: Token, names: Collection[str]) -> list[str]:
    """The known names of one letter that an unknown name consists of, or else none."""
    if token.kind != "name" or token.is_word or standard(token.text) in names:
        return []
    # The last letter keeps any subscripts and primes.
    letters = re.findall(r"[A-Za-z](?=[A-Za-z])|.+", token.text)
    return letters if all(standard(letter) in names for letter in letters) else []


def refuse_unknown(tokens: Sequence[Token], names: Collection[str]) -> None:
    for token in tokens:
        if token.kind == "stray":
            raise token.error(f"unexpected {token.text!r}{_HINTS.get(token.text, '')}")
        if token.kind == "number" and "e" in token.text and "e" in names:
            raise token.error(f"{token.text} can be read in two ways, as e is a name; put in a *")
        if token.kind == "name" and standard(token.text) not in names:
            raise token.error(_unknown(token.text, names, "*".join(_factors(token, names))))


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
