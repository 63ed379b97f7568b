"""Phrases that messages, pages and the terminal share, and users' text made safe to show."""

import unicodedata
from collections.abc import Callable, Iterable
from fractions import Fraction
from math import floor, inf
from typing import Any

from oske.values.numbers import show

#: Characters that break a line or turn the direction of writing.
_INVISIBLE = frozenset("\u2028\u2029\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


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


def spans(numbers: Iterable[int], at_most: int = 12) -> str:
    """Ascending numbers, with each run of neighbours written as a range.

    >>> spans([2, 3, 4, 7, 9, 10]), spans([2, 3, 4, 7, 9, 10], at_most=1)
    ('2–4, 7, 9–10', '2–4 and 3 more')
    """
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    text = ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in runs[:at_most])
    rest = sum(b - a + 1 for a, b in runs[at_most:])
    return f"{text} and {rest:,} more" if rest else text


def counted(count: int, noun: str) -> str:
    """A count with its noun, such as "1 item" or "1,200 items"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def share_text(share: Any) -> str:
    """A guarantee. Its percentage is rounded down, so that it too is true.

    >>> from fractions import Fraction
    >>> share_text(Fraction(2, 3))
    'at least 66.66% of the optimum (2/3 ≈ 0.666667)'
    """
    hundredths = floor(share * 10_000)
    return f"at least {hundredths / 100:g}% of the optimum ({show(share)})"


def ratio_text(ratio: Any, rounding: Callable[[Any], int] | None = None) -> str:
    """Four decimal places: the nearest, or with ``floor`` or ``ceil`` so that a bound stays true.

    >>> ratio_text(Fraction(5, 3)), ratio_text(Fraction(5, 3), floor), ratio_text(None)
    ('1.6667', '1.6666', '-')
    """
    if ratio is None:
        return "-"
    if ratio == inf:
        return show(ratio)
    scaled = ratio * 10_000
    return show(Fraction(rounding(scaled) if rounding else floor(scaled + Fraction(1, 2)), 10_000))
