"""The time limit that every method watches."""

from collections.abc import Iterator, Sequence
from time import monotonic
from typing import TypeVar

T = TypeVar("T")


class OutOfTime(Exception):
    """Unwinds a method to the caller that holds the best packing so far."""


class Deadline:
    def __init__(self, seconds: float) -> None:
        self.end = monotonic() + seconds

    def check(self) -> None:
        if monotonic() > self.end:
            raise OutOfTime

    def halved(self) -> "Deadline":
        return Deadline((self.end - monotonic()) / 2)

    def slices(self, items: Sequence[T], length: int = 4096) -> Iterator[Sequence[T]]:
        """The items in pieces, with a check between any two."""
        for start in range(0, len(items), length):
            if start:
                self.check()
            yield items[start : start + length]

    def each(self, items: Sequence[T]) -> Iterator[T]:
        for piece in self.slices(items):
            yield from piece
