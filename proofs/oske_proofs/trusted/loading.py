"""Runs a user's file, and collects what it states."""

import linecache
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple
from zlib import crc32

from oske_proofs.trusted.errors import InputError

_collected: ContextVar[list[Any] | None] = ContextVar("collected", default=None)


class LoadedFile(NamedTuple):
    module: ModuleType
    #: In the order in which they were stated, whether or not a name holds them.
    statements: list[Any]


@contextmanager
def collecting() -> Iterator[list[Any]]:
    """Gives the list of what is stated inside the block, and keeps that from any outer block."""
    statements: list[Any] = []
    outer = _collected.set(statements)
    try:
        yield statements
    finally:
        _collected.reset(outer)


def collect(statement: object) -> None:
    """Adds a statement to those of the file that is being loaded, if one is."""
    statements = _collected.get()
    if statements is not None:
        statements.append(statement)


def load(path: str) -> LoadedFile:
    """Runs the file's present text. Whatever the file raises is passed on."""
    try:
        source, location = Path(path).read_bytes(), Path(path).resolve()
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    # The module is not named after the file, since a file such as random.py would shadow a library.
    module = ModuleType(f"oske_user_{crc32(bytes(location)):08x}")
    module.__file__ = str(location)
    sys.modules[module.__name__] = module
    # Functions are read from this cache, which may hold an earlier text of the file.
    linecache.cache.pop(path, None)
    with collecting() as statements:
        exec(compile(source, path, "exec"), vars(module))
    return LoadedFile(module, statements)
