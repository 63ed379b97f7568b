"""Warnings about a reading that is likely but not sure. They go to the logger ``oske``."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from oske.values.text import printable

_SILENT = ContextVar("silent", default=False)


def warn(message: str) -> None:
    if not _SILENT.get():
        logging.getLogger("oske").warning("warning: %s", printable(message))


@contextmanager
def silenced() -> Iterator[None]:
    """Drop the warnings, while oske looks at a file that the user did not ask to have read."""
    token = _SILENT.set(True)
    try:
        yield
    finally:
        _SILENT.reset(token)
