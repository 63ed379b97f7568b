"""Results as aligned plain text. No number is cut or wrapped, however narrow the terminal."""

from collections.abc import Collection, Iterable, Sequence

from oske.cli.terminal import as_written
from oske.values.text import printable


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
            column = []
            for text in texts:
                # A letter may fill two cells of a terminal or none, so `str.ljust` would misalign.
                padding = " " * (width - cell_len(text))
                column.append(padding + text if title in right else text + padding)
            columns.append(column)
    for line in zip(*columns, strict=True):
        print("  ".join(line).rstrip())


def print_facts(facts: dict[str, str]) -> None:
    """Print each label with its text beside it."""
    labels = list(map(as_written, facts))
    width = max(map(len, labels))
    for label, text in zip(labels, facts.values(), strict=True):
        print(f"{label:<{width}}  {printable(text)}")
