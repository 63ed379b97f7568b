"""The CSV file of a counterexample."""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from pathlib import Path

from oske.errors import InputError
from oske.files.tables.csv_writer import write_csv


def save(
    folder: Path,
    name: str,
    estimates: Sequence[Fraction],
    deltas: Sequence[Fraction] | None,
    sizes: Sequence[Fraction],
) -> Path:
    """Write the items exactly, to a file that did not exist."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        path = _claim(folder, "counterexample-" + re.sub(r"[^\w-]", "", name))
    except OSError as error:
        raise InputError(f"cannot write in {folder}: {error.strerror}") from None
    columns = {"estimate": estimates}
    if deltas:
        columns["delta"] = deltas
    columns["actual"] = sizes
    write_csv(path, list(columns), zip(*columns.values(), strict=True))
    return path


def _claim(folder: Path, stem: str) -> Path:
    """A new empty file. Creating it is the test, so two runs at once cannot take the same name."""
    numbers = count(2)
    path = folder / f"{stem}.csv"
    while True:
        try:
            path.touch(exist_ok=False)
        except FileExistsError:
            path = folder / f"{stem}-{next(numbers)}.csv"
        else:
            return path
