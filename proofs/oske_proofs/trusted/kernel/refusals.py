"""The error for code that a proof cannot follow, and the user's line that it belongs to."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

_noted: ContextVar[list["TraceError"] | None] = ContextVar("noted refusals", default=None)


class TraceError(Exception):
    """The code does something that tracing cannot follow exactly."""

    def __init__(self, message: str, place: str = "") -> None:
        super().__init__(message)
        #: ``file:line``, where the traceback may not show it.
        self.place = place
        if (noted := _noted.get()) is not None:
            noted.append(self)


@contextmanager
def noting_refusals() -> Iterator[list[TraceError]]:
    """Collects each `TraceError` that is created inside the block, even one that is caught there.

    Python's own functions can swallow an error: ``islice`` raises a `ValueError` in its place.
    """
    noted: list[TraceError] = []
    outer = _noted.set(noted)
    try:
        yield noted
    finally:
        _noted.reset(outer)


def defined_at(function: Any) -> str:
    """The first line of the user's function that this one is, or stands for. Empty if none."""
    for wrapped in "func", "__wrapped__", "stands_for":
        if inner := getattr(function, wrapped, None):
            return defined_at(inner)
    if callable(function) and not hasattr(function, "place"):
        function = type(function).__call__
    return str(getattr(function, "place", ""))


@contextmanager
def blaming(function: Any) -> Iterator[None]:
    """Gives this function's line to each refusal inside the block that has no line yet."""
    try:
        yield
    except TraceError as error:
        error.place = error.place or defined_at(function)
        raise
    for swallowed in _noted.get() or ():
        swallowed.place = swallowed.place or defined_at(function)
