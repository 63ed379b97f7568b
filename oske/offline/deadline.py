"""The time limit that every method watches."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from time import monotonic
from typing import TypeVar

T = TypeVar("T")


class OutOfTime(Exception):
    """Unwinds a method to the caller that holds the best packing so far."""


class Deadline:
    """A moment after which `check` raises `OutOfTime`."""

    def __init__(self, seconds: float) -> None:
        self.end = monotonic() + seconds

    def check(self) -> None:
        if monotonic() > self.end:
            raise OutOfTime

    def share(self, part: float) -> "Deadline":
        """The deadline after this part of the time that is left."""
        return Deadline((self.end - monotonic()) * part)

    def slices(self, items: Iterable[T], length: int = 4096) -> Iterator[list[T]]:
        """The items in pieces, with a check between any two."""
        rest = iter(items)
        piece = list(islice(rest, length))
        while piece:
            yield piece
            if piece := list(islice(rest, length)):
                self.check()

    def each(self, items: Iterable[T]) -> Iterator[T]:
        """The items one by one, with a check now and then."""
        return chain.from_iterable(self.slices(items))
