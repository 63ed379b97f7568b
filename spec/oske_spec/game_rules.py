"""What an algorithm may do with an item, and what it gains, in each model that `oske solve` takes.

The search for an adversary traces these functions, and the checker runs them on fractions. The
optimum is the same in every game: the most valuable items that fit a knapsack of capacity 1.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple, TypeVar

from oske_spec.exact import Real
from oske_spec.model import Model
from oske_spec.rules import fits

T = TypeVar("T")


class Offer(NamedTuple):
    """An item whose size has just been revealed."""

    #: Such as "item 2". It is for the names of moves.
    name: str
    size: Real
    #: Its size, unless the game has profits.
    value: Real


def as_it_stands(state: Any) -> Sequence[Any]:
    return [state]


@dataclass(frozen=True)
class GameRules:
    """A game, as functions of the algorithm's state.

    ``moves`` and ``allowed`` are separate, so that a search need not follow each combination of
    moves that fit and moves that do not.
    """

    start: Any
    #: The name of each move, with the state that it leads to.
    moves: Callable[[Any, Offer], Sequence[tuple[str, Any]]]
    #: A move is open to the algorithm only if this holds of the state that it leads to.
    allowed: Callable[[Any], bool]
    gain: Callable[[Any], Real]
    #: The states that the algorithm may choose among, once the items have run out.
    endings: Callable[[Any], Sequence[Any]] = as_it_stands


class Holding(NamedTuple):
    """The algorithm's state in the built-in games."""

    load: Real = 0
    #: The value of what is packed, less the fees for reservations.
    gain: Real = 0
    removable: tuple[Offer, ...] = ()
    reserved: tuple[Offer, ...] = ()


def subsets(items: Sequence[T]) -> Iterator[tuple[T, ...]]:
    """Each subset, the smallest first."""
    for count in range(len(items) + 1):
        yield from combinations(items, count)


def pack(model: Model, state: Holding, item: Offer) -> Holding:
    removable = (*state.removable, item) if model.removal else ()
    return Holding(state.load + item.size, state.gain + item.value, removable, state.reserved)


def reserve(state: Holding, item: Offer, fee: Real) -> Holding:
    return state._replace(gain=state.gain - fee * item.size, reserved=(*state.reserved, item))


def removals(state: Holding) -> Iterator[tuple[list[Offer], Holding]]:
    """Each set of items that may be thrown away, with what is then left."""
    for places in subsets(range(len(state.removable))):
        gone = [state.removable[place] for place in places]
        kept = tuple(item for place, item in enumerate(state.removable) if place not in places)
        load = state.load - sum(item.size for item in gone)
        gain = state.gain - sum(item.value for item in gone)
        yield gone, Holding(load, gain, kept, state.reserved)


def move_name(removed: Sequence[str], action: str) -> str:
    """
    >>> move_name([], "skip"), move_name(["item 1", "item 3"], "pack")
    ('skip', 'remove item 1 and item 3, pack')
    """
    return f"remove {' and '.join(removed)}, {action}" if removed else action


def moves(model: Model, state: Holding, item: Offer) -> list[tuple[str, Holding]]:
    found = []
    for gone, left in removals(state):
        names = [each.name for each in gone]
        found.append((move_name(names, "pack"), pack(model, left, item)))
        found.append((move_name(names, "skip"), left))
        if model.reservation is not None:
            found.append((move_name(names, "reserve"), reserve(left, item, model.reservation)))
    return found


def allowed(model: Model, state: Holding) -> bool:
    return fits(state.load, capacity=1 + model.extra_capacity)


def endings(model: Model, state: Holding) -> list[Holding]:
    """Any reserved items are packed at the end. With removal, others may make room for them."""
    found = [state]
    for chosen in filter(None, subsets(state.reserved)):
        for _, ending in removals(state):
            for item in chosen:
                ending = pack(model, ending, item)
            found.append(ending)
    return found


def changes_the_rules(model: Model) -> bool:
    """Whether the model changes the algorithm's moves, and not only what is announced."""
    return model.removal or model.extra_capacity != 0 or model.reservation is not None


def built_in(model: Model) -> GameRules:
    return GameRules(
        start=Holding(),
        moves=partial(moves, model),
        allowed=partial(allowed, model),
        gain=lambda state: state.gain,
        endings=partial(endings, model),
    )
