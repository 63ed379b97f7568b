"""The algorithms, one to a file, each as three pure functions."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import Any, Generic, NamedTuple, TypeVar

from oske_spec.exact import Real
from oske_spec.rules import Item

P = TypeVar("P")


class Memory(NamedTuple):
    """What an algorithm carries from one item to the next, and how advice reaches it.

    The defaults are those of an algorithm that remembers nothing and takes no advice.
    """

    start: Any = ()
    #: ``view(plan, memory, announcement, position)`` is what `decide` gets as its plan.
    view: Callable[..., Any] = lambda plan, *_: plan
    #: With the arguments of `decide`, ``update`` gives the memory after that decision.
    update: Callable[..., Any] = lambda *_: ()
    #: ``hear(view, load, advice)`` is the memory after a piece of advice. A proof covers any
    #: number of pieces before each item, each any value of the annotated type of ``advice``.
    hear: Callable[..., Any] | None = None


FORGETFUL = Memory()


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
    scan: Callable[[P, Any], P]
    decide: Callable[[Any, Any, int, Real], Any]
    removal: bool = False
    memory: Memory = FORGETFUL
    #: The further sides of a mixture. They share the plan and see the same items, but each has its
    #: own knapsack.
    others: tuple["Algorithm[P]", ...] = ()
    #: If the functions need a parameter such as γ, ``bind(bounds)`` gives the algorithm with it
    #: filled in.
    bind: Callable[[Any], "Algorithm[P]"] | None = None

    @property
    def sides(self) -> tuple["Algorithm[P]", ...]:
        return self, *self.others

    def given(self, bounds: Any) -> "Algorithm[P]":
        return self.bind(bounds) if self.bind else self

    def plan(self, target: Real, announcement: Iterable[Any]) -> P:
        return reduce(self.scan, announcement, self.begin(target))


def ignore(plan: P, item: Item) -> P:
    """The scan of an algorithm that has no use for estimates."""
    return plan
