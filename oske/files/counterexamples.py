"""The CSV file of a counterexample."""

import re
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from oske.errors import InputError
from oske.files.atomic import new_file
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
        path = new_file(folder, "counterexample-" + re.sub(r"[^\w-]", "", name), ".csv")
    except OSError as error:
        raise InputError(f"cannot write in {folder}: {error.strerror}") from None
    columns = {"estimate": estimates}
    if deltas:
        columns["delta"] = deltas
    columns["actual"] = sizes
    write_csv(path, list(columns), zip(*columns.values(), strict=True))
    return path
