"""The public side of the tool: `oske.where`, with its checks of the arguments."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path

from oske.errors import InputError
from oske.inequalities.answer import WhereAnswer
from oske.inequalities.reading.tokens import ExpressionError
from oske.inequalities.time_limit import PARTS, SECONDS, decide
from oske.values.numbers import positive, quoted
from oske.values.text import printable

_MAX_SECONDS = Fraction(10**6)
_MAX_BYTES = 10**6
_SHOWN = 40


def where(
    expression: str,
    *,
    variables: str | Iterable[str] = (),
    given: str | Iterable[str] = (),
    let: str | Iterable[str] = (),
    range: str | None = None,
    macros: str | Path | None = None,
    time_limit: float = SECONDS,
    parts: int = PARTS,
) -> WhereAnswer:
    """The exact set of δ on which the expression holds, in (0, 1/2) or another ``range``.

    It must hold for all values of the ``variables`` that meet the hypotheses in ``given``.
    ``let`` has definitions ``"NAME = TEXT"``, and ``macros`` is the path of a LaTeX file.

    Of infinitely many parts, at least the first ``parts`` are listed. After ``time_limit`` seconds
    the verdict is ``"unknown"``, and the list is complete only below ``listed_below``.

    >>> answer = where("x >= 1/phi")
    >>> print(answer.verdict, *answer.holds)
    sometimes (0, 3/4 - sqrt(5)/4]
    """
    limit = float(min(positive(time_limit, "the time limit"), _MAX_SECONDS))
    if (count := positive(parts, "parts")).denominator != 1:
        raise InputError(f"parts must be a whole number: {quoted(parts)}")
    try:
        return decide(
            _text(expression, "the expression"),
            variables=_texts(variables, "a variable"),
            given=_texts(given, "a hypothesis"),
            let=_texts(let, "a definition"),
            range=None if range is None else _text(range, "the range"),
            macros="" if macros is None else _macro_file(macros),
            seconds=limit,
            parts=int(count),
        )
    except ExpressionError as error:
        pointer = _pointer(error.text, error.position - 1)
        raise InputError(f"{printable(str(error))}\n{pointer}") from None


def _text(value: object, role: str) -> str:
    if not isinstance(value, str):
        raise InputError(f"{role} must be text, not {type(value).__name__}")
    return value


def _texts(values: object, role: str) -> list[str]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        return [_text(values, role)]
    return [_text(value, role) for value in values]


def _macro_file(path: str | Path) -> str:
    name = printable(str(path) if isinstance(path, Path) else _text(path, "the path of the macros"))
    try:
        with open(path, "rb") as file:
            content = file.read(_MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {name}: {getattr(error, 'strerror', error)}") from None
    if len(content) > _MAX_BYTES:
        raise InputError(f"{name}: the limit is {_MAX_BYTES:,} bytes; give the preamble alone")
    return content.decode(errors="replace")


def _pointer(text: str, index: int) -> str:
    """The text around a place, with a caret under it."""
    before, after = (
        printable(re.sub(r"\s", " ", side))
        for side in (text[max(index - _SHOWN, 0) : index], text[index : index + _SHOWN])
    )
    if index > _SHOWN:
        before = f"...{before}"
    if len(text) > index + _SHOWN:
        after = f"{after}..."
    width = sum(not unicodedata.combining(letter) for letter in before)
    return f"  {before}{after}\n  {' ' * width}^"
