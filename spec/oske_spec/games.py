"""The games, one move at a time. The kernel runs these steps on symbols, the tests on numbers.

No game mentions the optimum. A *rival* takes any items that fit, so whatever holds against
every rival holds against the best one.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

from oske_spec.adversaries import Adversary, Construction, Script
from oske_spec.algorithms import Algorithm
from oske_spec.exact import Real
from oske_spec.rules import fits, held_to, legal
from oske_spec.shelf import Shelf, carry_out, evict, overfull


class AnnouncedItems(Protocol):
    def __getitem__(self, position: int, /) -> Any:
        """An `oske_spec.rules.Item`, or whatever else the setting announces."""


class Scan(NamedTuple):
    """An algorithm has read the announcement up to ``position``.

    ``probe`` is any position at all, so a statement about it is one about every item.
    """

    #: What δ fixes, such as ``delta`` and ``target``.
    bounds: Any
    announcement: AnnouncedItems
    #: How many items are announced.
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


class Side(NamedTuple):
    """One knapsack, and the memory of the algorithm that fills it.

    Without removal, everything on the shelf is kept.
    """

    shelf: Shelf = Shelf()
    #: No filler on the shelf is larger than this.
    largest_filler: Real = 0
    memory: Any = ()

    @property
    def load(self) -> Real:
        return self.shelf.load


class Play(NamedTuple):
    """An algorithm has decided the items before ``position``."""

    bounds: Any
    announcement: AnnouncedItems
    items: int
    plan: Any
    ghost: Any
    position: int = 0
    #: The load of a player who takes any items that fit, and so stands for the optimum.
    rival: Real = 0
    #: These three are the first `Side`. Most algorithms have no other.
    shelf: Shelf = Shelf()
    largest_filler: Real = 0
    memory: Any = ()
    others: tuple[Side, ...] = ()
    capacity: Real = 1
    #: The plan for the items before ``position``, in a game that runs the scan beside the play.
    scanned: Any = None

    @property
    def load(self) -> Real:
        return self.shelf.load

    @property
    def sides(self) -> tuple[Side, ...]:
        return Side(self.shelf, self.largest_filler, self.memory), *self.others

    def with_sides(self, sides: Sequence[Side]) -> "Play":
        (shelf, largest, memory), others = sides[0], tuple(sides[1:])
        return self._replace(shelf=shelf, largest_filler=largest, memory=memory, others=others)


class Ghost(NamedTuple):
    """Notes that a proof takes during play. No algorithm can see them."""

    #: The notes before the first item.
    start: Any
    #: Gives the next notes, from the state before an item and what became of that item.
    update: Callable[[Play, Turn], Any]


NO_GHOST = Ghost(start=(), update=lambda state, turn: ())


def settled(state: Play) -> bool:
    """No filler is waiting to be evicted."""
    return not any(overfull(side.shelf, state.capacity) for side in state.sides)


def overflows(state: Play) -> bool:
    """Some knapsack would not fit even if all its fillers were evicted."""
    return not all(fits(side.shelf.kept, capacity=state.capacity) for side in state.sides)


def awaits_item(state: Play) -> bool:
    return state.position < state.items and settled(state)


def finished(state: Play) -> bool:
    return state.position == state.items and settled(state)


def _view(algorithm: Algorithm[Any], state: Play, memory: Any) -> Any:
    return algorithm.memory.view(state.plan, memory, state.announcement, state.position)


def hear_advice(algorithm: Algorithm[Any], state: Play, advice: Any) -> Play:
    if not (hear := algorithm.memory.hear):
        return state
    return state._replace(memory=hear(_view(algorithm, state, state.memory), state.load, advice))


def _move(algorithm: Algorithm[Any], state: Play, side: Side, size: Real) -> tuple[bool, Side]:
    """Whether one side packs the item, and what becomes of that side."""
    held, largest = side.shelf if algorithm.removal else side.load, side.largest_filler
    situation = _view(algorithm, state, side.memory), held, state.position, size
    if algorithm.removal:
        order = algorithm.decide(*situation)
        packed, shelf = bool(order.pack), carry_out(side.shelf, order, size)
        largest = max(largest, size) if packed and order.as_filler else largest
    else:
        packed = bool(algorithm.decide(*situation))
        shelf = Shelf(kept=side.load + size if packed else side.load)
    return packed, Side(shelf, largest, algorithm.memory.update(*situation))


def pass_item(algorithm: Algorithm[Any], state: Play) -> Play:
    """Moves on to the next position, and changes no knapsack."""
    if state.scanned is not None:
        scanned = algorithm.scan(state.scanned, state.announcement[state.position])
        state = state._replace(scanned=scanned)
    return state._replace(position=state.position + 1)


def play_item(
    algorithm: Algorithm[Any], ghost: Ghost, state: Play, size: Real, taken_by_rival: bool
) -> Play:
    playing = zip(algorithm.sides, state.sides, strict=True)
    packed, sides = zip(*(_move(each, state, side, size) for each, side in playing), strict=True)
    after = pass_item(algorithm, state).with_sides(sides)
    return after._replace(
        ghost=ghost.update(state, Turn(size, packed[0], taken_by_rival)),
        rival=state.rival + size if taken_by_rival else state.rival,
    )


def may_evict(state: Play, filler: Real, number: int = 0) -> bool:
    """True of each filler on an overfull shelf, so a proof covers every order of eviction."""
    shelf, largest, _ = state.sides[number]
    return overfull(shelf, state.capacity) and 0 <= filler <= min(largest, shelf.fillers)


def evict_filler(state: Play, filler: Real, number: int = 0) -> Play:
    sides = list(state.sides)
    sides[number] = sides[number]._replace(shelf=evict(sides[number].shelf, filler))
    return state.with_sides(sides)


class DuelState(NamedTuple):
    """An adversary has revealed the items before ``position`` to some algorithm."""

    #: What was fixed before the game: ``bounds``, ``steps``, ``epsilon`` and ``level``.
    script: Script
    position: int = 0
    load: Real = 0
    #: The totals of the adversary's own packings.
    own: tuple[Real, ...] = (0, 0, 0)


def opening(adversary: Adversary, script: Script) -> DuelState:
    return DuelState(script, own=(0,) * adversary.packings)


def small_enough(adversary: Construction, script: Script) -> bool:
    return 0 < script.epsilon <= adversary.largest_epsilon(script.bounds)


def next_size(adversary: Adversary, state: DuelState) -> Real:
    return adversary.reveal(state.script, state.position, state.load)


def answer(adversary: Adversary, state: DuelState, packed: bool, load: Real) -> DuelState:
    """The algorithm has answered the next item, which leaves it with this load."""
    size, takes = next_size(adversary, state), adversary.takes(state.script, state.position, packed)
    own = (total + size if taken else total for total, taken in zip(state.own, takes, strict=True))
    return DuelState(state.script, state.position + 1, load, tuple(own))


def plays_fair(adversary: Adversary, state: DuelState) -> bool:
    """The next size, if there is one, is legal for its estimate."""
    if state.position >= adversary.count(state.script):
        return True
    item, size = adversary.announce(state.script, state.position), next_size(adversary, state)
    allows = adversary.setting.allows
    return item.estimate >= 0 and legal(item, size) and allows(state.script.bounds, item, size)


def wins_with(adversary: Adversary, packing: int, state: DuelState) -> bool:
    """Once the items have run out, this one of the adversary's packings shows the bound."""
    if state.position < adversary.count(state.script):
        return True
    return held_to(state.load, state.own[packing], adversary.forced_share(state.script))


def wins(adversary: Adversary, state: DuelState) -> bool:
    return any(wins_with(adversary, packing, state) for packing in range(adversary.packings))


def may_hold(before: Real, after: Real) -> bool:
    """With removal, an item stays in the knapsack or is gone for good."""
    return after == before or after == 0
