"""Results as aligned plain text. No number is cut or wrapped, however narrow the terminal."""

from collections.abc import Collection, Iterable, Sequence
from math import floor
from typing import Any

from oske.numbers import show
from oske.terminal import as_written, printable


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], right: Collection[str]
) -> None:
    """Print the columns that hold anything. Those titled in ``right`` are aligned to the right."""
    from rich.cells import cell_len

    columns = []
    for title, *cells in zip(header, *rows, strict=True):
        if any(cells):
            texts = [as_written(text) for text in (title, *cells)]
            width = max(map(cell_len, texts))
            pads = ((text, " " * (width - cell_len(text))) for text in texts)
            columns.append([pad + text if title in right else text + pad for text, pad in pads])
    for line in zip(*columns, strict=True):
        print("  ".join(line).rstrip())


def print_facts(facts: dict[str, str]) -> None:
    labels = [*map(as_written, facts)]
    width = max(map(len, labels))
    for label, text in zip(labels, facts.values(), strict=True):
        print(f"{label:<{width}}  {printable(text)}")


def spans(numbers: Iterable[int], at_most: int = 12) -> str:
    """Rising numbers in short.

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
    return f"{count:,} {noun}" + "s" * (count != 1)


def share_text(share: Any) -> str:
    """A guarantee. Its percentage is rounded down, so that it too is true.

    >>> from fractions import Fraction
    >>> share_text(Fraction(2, 3))
    'at least 66.66% of the optimum (2/3 ≈ 0.666667)'
    """
    hundredths = floor(share * 10_000)
    return f"at least {hundredths / 100:g}% of the optimum ({show(share)})"


def model_text(removal: bool, multiplicative: bool) -> str:
    accuracy = "multiplicative" if multiplicative else "additive"
    return f"{accuracy} accuracy, {'with' if removal else 'without'} removal"
