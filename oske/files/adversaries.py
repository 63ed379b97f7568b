"""Reads and writes the files of adversaries."""

import os
from pathlib import Path

from oske.errors import InputError
from oske.files.atomic import new_file, write_atomically
from oske.values.numbers import show_exactly
from oske_proofs.trusted.adversaries.saved import SavedAdversary, dumps, loads
from oske_proofs.trusted.checker.formulas import require

_MAX_BYTES = 20_000_000


def read_adversary(path: str | os.PathLike[str]) -> SavedAdversary:
    """Read an adversary that ``oske solve`` saved.

    Raises `Rejected` if the file is damaged. What it states is not yet checked.
    """
    try:
        with open(path, "rb") as file:
            content = file.read(_MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"cannot read {os.fspath(path)}: {cause}") from None
    require(len(content) <= _MAX_BYTES, f"it has more than {_MAX_BYTES:,} bytes")
    return loads(content)


def prepare_folder(folder: str | os.PathLike[str]) -> Path:
    """Create and check the folder before a search, so that its result cannot be lost."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        cause = "it is a file" if os.path.isfile(folder) else getattr(error, "strerror", error)
        raise InputError(f"cannot write in {os.fspath(folder)}: {cause}") from None
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"cannot write in {os.fspath(folder)}: permission denied")
    return Path(folder)


def save_adversary(folder: Path, saved: SavedAdversary) -> Path:
    """Write it to a file that did not exist, so that no earlier adversary is lost."""
    delta = saved.tree.arena.delta
    accuracy = "no-estimates" if delta is None else show_exactly(delta).replace("/", "over")
    try:
        path = new_file(folder, f"adversary-{accuracy[:20]}", ".json")
        write_atomically(path, dumps(saved).encode())
    except OSError as error:
        raise InputError(f"cannot write in {folder}: {error.strerror}") from None
    return path
