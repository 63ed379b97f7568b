"""The algorithms, one to a file, each as three pure functions."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any, Generic, TypeVar

from oske_spec.exact import Real
from oske_spec.rules import Item

P = TypeVar("P")


@dataclass(frozen=True)
class Algorithm(Generic[P]):
    """An online algorithm that folds the announcement into a plan and then decides each item.

    Without removal, ``decide(plan, load, position, size)`` says whether to pack. With removal,
    ``decide(plan, shelf, position, size)`` gives an `oske_spec.shelf.Order`.
    """

    name: str
    #: The plan for an empty announcement, from the target. It is a ``NamedTuple``.
    begin: Callable[[Real], P]
    #: The plan once one more item has been announced.
    scan: Callable[[P, Item], P]
    decide: Callable[[P, Any, int, Real], Any]
    removal: bool = False

    def plan(self, target: Real, announcement: Iterable[Item]) -> P:
        return reduce(self.scan, announcement, self.begin(target))


def ignore(plan: P, item: Item) -> P:
    """The scan of an algorithm that has no use for estimates."""
    return plan
