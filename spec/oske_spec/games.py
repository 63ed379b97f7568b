"""The games, one move at a time. The kernel runs these steps on symbols, the tests on numbers.

No game mentions the optimum. A *rival* takes any items that fit, so whatever holds against
every rival holds against the best one.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from oske_spec.adversaries import Adversary, Script
from oske_spec.algorithms import Algorithm
from oske_spec.exact import Real
from oske_spec.rules import held_to, legal
from oske_spec.shelf import Shelf, carry_out, evict, overfull


class Announcement(Protocol):
    def __getitem__(self, position: int, /) -> Any:
        """An `oske_spec.rules.Item`, or whatever else the setting announces."""


class Scan(NamedTuple):
    """An algorithm has read the announcement up to ``position``.

    ``probe`` is any position at all, so a statement about it is one about every item.
    """

    bounds: Any
    announcement: Announcement
    items: int
    position: int
    plan: Any
    probe: int


def scan_item(algorithm: Algorithm[Any], state: Scan) -> Scan:
    plan = algorithm.scan(state.plan, state.announcement[state.position])
    return state._replace(position=state.position + 1, plan=plan)


class Turn(NamedTuple):
    """What became of one item."""

    size: Real
    packed: bool
    taken_by_rival: bool


class Play(NamedTuple):
    """An algorithm has decided the items before ``position``.

    Without removal, everything on the shelf is kept.
    """

    bounds: Any
    announcement: Announcement
    items: int
    plan: Any
    ghost: Any
    position: int = 0
    rival: Real = 0
    shelf: Shelf = Shelf()
    #: No filler on the shelf is larger than this.
    largest_filler: Real = 0
    memory: Any = ()

    @property
    def load(self) -> Real:
        return self.shelf.load


class Ghost(NamedTuple):
    """Notes that a proof takes during play. No algorithm can see them."""

    start: Any
    update: Callable[[Play, Turn], Any]


NO_GHOST = Ghost(start=(), update=lambda state, turn: ())


def awaits_item(state: Play) -> bool:
    return state.position < state.items and not overfull(state.shelf)


def finished(state: Play) -> bool:
    return state.position == state.items and not overfull(state.shelf)


def _view(algorithm: Algorithm[Any], state: Play) -> Any:
    return algorithm.memory.view(state.plan, state.memory, state.announcement, state.position)


def hear_advice(algorithm: Algorithm[Any], state: Play, advice: Any) -> Play:
    hear = algorithm.memory.hear
    return (
        state._replace(memory=hear(_view(algorithm, state), state.load, advice)) if hear else state
    )


def play_item(
    algorithm: Algorithm[Any], ghost: Ghost, state: Play, size: Real, taken_by_rival: bool
) -> Play:
    shelf, largest, view = state.shelf, state.largest_filler, _view(algorithm, state)
    if algorithm.removal:
        order = algorithm.decide(view, shelf, state.position, size)
        packed, shelf = bool(order.pack), carry_out(shelf, order, size)
        largest = max(largest, size) if packed and order.as_filler else largest
    else:
        packed = bool(algorithm.decide(view, state.load, state.position, size))
        shelf = Shelf(kept=state.load + size if packed else state.load)
    return state._replace(
        ghost=ghost.update(state, Turn(size, packed, taken_by_rival)),
        position=state.position + 1,
        rival=state.rival + size if taken_by_rival else state.rival,
        shelf=shelf,
        largest_filler=largest,
        memory=algorithm.memory.update(view, state.load, state.position, size),
    )


def may_evict(state: Play, filler: Real) -> bool:
    """True of each filler on an overfull shelf, so a proof covers every order of eviction."""
    return overfull(state.shelf) and 0 <= filler <= min(state.largest_filler, state.shelf.fillers)


def evict_filler(state: Play, filler: Real) -> Play:
    return state._replace(shelf=evict(state.shelf, filler))


class Duel(NamedTuple):
    """An adversary has revealed the items before ``position`` to some algorithm."""

    script: Script
    position: int = 0
    load: Real = 0
    #: The totals of the adversary's own three packings.
    own: tuple[Real, Real, Real] = (0, 0, 0)


def small_enough(adversary: Adversary, script: Script) -> bool:
    return 0 < script.epsilon <= adversary.largest_epsilon(script.bounds)


def next_size(adversary: Adversary, state: Duel) -> Real:
    return adversary.reveal(state.script, state.position, state.load)


def answer(adversary: Adversary, state: Duel, packed: bool, load: Real) -> Duel:
    """The algorithm has answered the next item, which leaves it with this load."""
    size, takes = next_size(adversary, state), adversary.takes(state.script, state.position, packed)
    first, second, third = (
        total + size if taken else total for total, taken in zip(state.own, takes, strict=True)
    )
    return Duel(state.script, state.position + 1, load, (first, second, third))


def plays_fair(adversary: Adversary, state: Duel) -> bool:
    """The next size, if there is one, is legal for its estimate."""
    if state.position >= adversary.count(state.script):
        return True
    item = adversary.announce(state.script, state.position)
    return item.estimate >= 0 and legal(item, next_size(adversary, state))


def wins(adversary: Adversary, state: Duel) -> bool:
    """Once the items have run out, one of the adversary's packings shows the bound."""
    if state.position < adversary.count(state.script):
        return True
    share = adversary.forced_share(state.script)
    return any(held_to(state.load, packing, share) for packing in state.own)


def may_hold(before: Real, after: Real) -> bool:
    """With removal, an item stays in the knapsack or is gone for good."""
    return after == before or after == 0
