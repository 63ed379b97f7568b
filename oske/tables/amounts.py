"""One amount as people write it."""

from dataclasses import dataclass

from gmpy2 import mpq

from oske.numbers import non_negative


@dataclass(frozen=True)
class NumberStyle:
    """How a file writes its numbers."""

    decimal: str | None = None


def read_amount(text: str, style: NumberStyle | None = None, what: str = "the size") -> mpq:
    """One typed number, in the style of a table (``table.style``)."""
    return mpq(non_negative(text, what))
