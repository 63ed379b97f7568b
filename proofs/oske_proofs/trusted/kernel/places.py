"""Whose code a file holds, and where a fault lies."""

import os
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from oske_spec import exact, games, radicals, states

_STANDARD = sysconfig.get_path("stdlib")
_PACKAGES = (sysconfig.get_path("purelib"), sysconfig.get_path("platlib"))
_KERNEL = Path(__file__).parent
#: The code that runs a proof.
MACHINERY = (
    *(f"{folder}{os.sep}" for folder in (_KERNEL, _KERNEL.with_name("statements"))),
    *(f"{module.__file__}" for module in (exact, radicals, states)),
)
_OURS = tuple(
    f"{folder}{os.sep}"
    for name in ("oske", "oske_proofs", "oske_spec")
    for folder in getattr(find_spec(name), "submodule_search_locations", ())
)


class TraceError(Exception):
    """The code does something that tracing cannot follow exactly."""

    def __init__(self, message: str, place: str = "") -> None:
        super().__init__(message)
        #: ``file:line``, where the traceback may not show it.
        self.place = place


def is_standard(file: str) -> bool:
    return file.startswith(("<frozen", _STANDARD)) and not file.startswith(_PACKAGES)


@cache
def is_library(file: str) -> bool:
    """The file is Python's, ours or an installed package's: it is not the user's."""
    return file.startswith((*_OURS, *_PACKAGES, "<")) or is_standard(file)


@cache
def is_under_proof(file: str) -> bool:
    """The file is the user's, or holds the spec or a proof."""
    return not file.startswith(MACHINERY) and (file.startswith(_OURS) or not is_library(file))


def defined_at(function: Any) -> str:
    """The first line of a function, or of the one that it wraps."""
    for wrapped in "func", "__wrapped__", "stands_for":
        if inner := getattr(function, wrapped, None):
            return defined_at(inner)
    code = getattr(function, "__code__", None)
    theirs = code is not None and is_under_proof(code.co_filename)
    return f"{code.co_filename}:{code.co_firstlineno}" if code and theirs else ""


@contextmanager
def blaming(function: Any) -> Iterator[None]:
    try:
        yield
    except TraceError as error:
        error.place = error.place or defined_at(function)
        raise


def branching_line() -> list[str]:
    """The line of the algorithm, adversary or proof that is branching."""
    frame = sys._getframe()
    found: list[str] = []
    while frame := frame.f_back:  # type: ignore[assignment]
        file = frame.f_code.co_filename
        theirs = is_under_proof(file) and file != games.__file__
        if frame.f_code.co_name == "explore" or (found and not theirs):
            break
        if theirs:
            found = [f"{file}:{frame.f_lineno}"]
    return found
