"""Plays a whole game on numbers, and keeps its record. No proof rests on this module."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Generic, TypeVar, cast

from oske_spec import games, shelf
from oske_spec.adversaries import Adversary, Script
from oske_spec.exact import Real

N = TypeVar("N")


@dataclass(frozen=True, slots=True)
class Move:
    """Remove the items at these positions, counted from 0; then pack the item on offer, or not."""

    pack: bool
    remove: Sequence[int] = ()


PACK, SKIP = Move(True), Move(False)

#: An algorithm's move, from its load, the item's position and the item's size.
Answer = Callable[[Real, int, Real], Move]


@dataclass(frozen=True)
class GameRecord(Generic[N]):
    """What was announced, revealed and done, on a knapsack of capacity 1."""

    estimates: Sequence[N]
    sizes: Sequence[N]
    #: They end early where the algorithm failed or made an illegal move.
    moves: Sequence[Move] = ()

    @property
    def packed(self) -> list[int]:
        """The positions that are in the knapsack at the end."""
        removed = {position for move in self.moves for position in move.remove}
        return [at for at, move in enumerate(self.moves) if move.pack and at not in removed]

    @cached_property
    def loads(self) -> list[N]:
        """The load after each move."""
        load: Any = Fraction(0)
        loads: list[Any] = []
        for position, move in enumerate(self.moves):
            loads.append(load := _load_after(load, move, position, self.sizes))
        return loads

    @property
    def gain(self) -> N:
        return cast(N, self.loads[-1] if self.moves else Fraction(0))


def _load_after(load: Real, move: Move, position: int, sizes: Sequence[Any]) -> Real:
    for gone in move.remove:
        load -= sizes[gone]
    return load + sizes[position] if move.pack else load


def play(
    estimates: Sequence[Real], reveal: Callable[[int, Real], Real], answer: Answer
) -> GameRecord[Any]:
    """``reveal`` gives each size, from the item's position and the algorithm's load.

    Whoever gives the answers is trusted to keep the rules.
    """
    load: Real = Fraction(0)
    sizes, moves = [], []
    for position in range(len(estimates)):
        sizes.append(size := reveal(position, load))
        moves.append(move := answer(load, position, size))
        load = _load_after(load, move, position, sizes)
    return GameRecord(estimates, sizes, moves)


def play_sizes(estimates: Sequence[Real], sizes: Sequence[Real], answer: Answer) -> GameRecord[Any]:
    """A game whose sizes are fixed in advance.

    >>> greedy = lambda load, position, size: Move(load + size <= 1)
    >>> game = play_sizes([1, 1], [Fraction(3, 5), Fraction(4, 5)], greedy)
    >>> game.packed, game.gain
    ([0], Fraction(3, 5))
    """
    return play(estimates, lambda position, load: sizes[position], answer)


def estimates_of(adversary: Adversary, script: Script) -> list[Real]:
    return [adversary.estimate(script, position) for position in range(adversary.count(script))]


def play_duel(
    adversary: Adversary,
    script: Script,
    answer: Answer,
    watch: Callable[[games.DuelState], None] = lambda state: None,
) -> tuple[GameRecord[Any], games.DuelState]:
    """A game against an adversary, and its last state. ``watch`` sees each earlier state."""
    state = games.opening(adversary, script)
    sizes: list[Real] = []

    def reveal(position: int, load: Real) -> Real:
        watch(state)
        sizes.append(games.next_size(adversary, state))
        return sizes[-1]

    def answer_and_advance(load: Real, position: int, size: Real) -> Move:
        nonlocal state
        move = answer(load, position, size)
        # With removal, an adversary goes by the load alone.
        packed = move.pack and not adversary.removal
        state = games.answer(adversary, state, packed, _load_after(load, move, position, sizes))
        return move

    return play(estimates_of(adversary, script), reveal, answer_and_advance), state


@dataclass
class Piles:
    """The items behind the totals of a `shelf.Shelf`, each as its position and its size."""

    capacity: Real = 1
    totals: shelf.Shelf = field(default_factory=shelf.Shelf)
    fillers: list[tuple[int, Real]] = field(default_factory=list)
    kept: list[tuple[int, Real]] = field(default_factory=list)

    def obey(self, order: shelf.Order, position: int, size: Real) -> Move:
        """Carry out an algorithm's order about this item, and say which move that comes to."""
        self.totals = shelf.carry_out(self.totals, order, size)
        removed = []
        for drop, pile in ((order.drop_fillers, self.fillers), (order.drop_kept, self.kept)):
            if drop:
                removed += pile
                pile.clear()
        # Any order of eviction is proved. Newest first needs no search, and old choices stand.
        while self.fillers and shelf.overfull(self.totals, self.capacity):
            removed.append(self.fillers.pop())
            self.totals = shelf.evict(self.totals, removed[-1][1])
        pack = bool(order.pack)
        if pack and order.as_filler and shelf.overfull(self.totals, self.capacity):
            # The new item is the last filler left to evict, so it is never packed.
            self.totals, pack = shelf.evict(self.totals, size), False
        if pack:
            (self.fillers if order.as_filler else self.kept).append((position, size))
        if not removed:
            return PACK if pack else SKIP
        return Move(pack, tuple(sorted(place for place, _ in removed)))
