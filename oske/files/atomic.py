"""Writing a file by rename, so that a failure or a second run never leaves half of it."""

import os
import shutil
from itertools import count
from pathlib import Path


def write_atomically(path: Path, data: bytes) -> None:
    if path.exists() and not path.is_file():  # A device or a pipe must stay what it is.
        path.write_bytes(data)
        return
    path = Path(os.path.realpath(path))
    # The tempfile module is not used, since it makes files that only their owner may read.
    draft = path.with_name(f".oske-{os.urandom(8).hex()}")
    try:
        with draft.open("xb") as file:
            if path.exists():
                shutil.copymode(path, draft)
            file.write(data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def new_file(folder: Path, stem: str, suffix: str) -> Path:
    """A new empty file. Creating it is the test, so two runs at once cannot take the same name."""
    numbers = count(2)
    path = folder / f"{stem}{suffix}"
    while True:
        try:
            path.touch(exist_ok=False)
        except FileExistsError:
            path = folder / f"{stem}-{next(numbers)}{suffix}"
        else:
            return path
