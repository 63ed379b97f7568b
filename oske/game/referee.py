"""One game, with every move checked against the rules. The player says what its capacity is."""

from collections.abc import Iterable
from numbers import Rational
from typing import NamedTuple

from oske.errors import AlgorithmError
from oske.game.contender import Contender
from oske.game.players import Announcement
from oske.game.user_classes import step_name
from oske.values.numbers import show
from oske_spec import rules
from oske_spec.driver import PACK, SKIP, Move
from oske_spec.exact import Real


class Recorded(NamedTuple):
    """A move that was made outside the game."""

    move: Move
    #: The player would have done otherwise.
    overrules: bool
    #: The player's guarantee allows it.
    covered: bool


class Referee:
    """Offers sizes to a player and keeps the knapsack. It works on any type of number.

    >>> from oske.game.registry import resolve
    >>> referee = Referee(resolve("greedy"), Announcement([1, 1], delta=0))
    >>> referee.offer(1).pack, referee.offer(1).pack, referee.packed
    (True, False, [0])
    """

    def __init__(self, contender: Contender, announcement: Announcement) -> None:
        self.name = contender.name
        self.removal = announcement.model.removal
        self.player = contender.start(announcement)
        self.capacity = self.player.capacity
        #: The position of the next item.
        self.position = 0
        self.load: Real = 0
        #: The size of each item in the knapsack, by position.
        self.contents: dict[int, Real] = {}
        #: Once a player is overruled, its moves may not suit the knapsack. They are then corrected.
        self._overruled = False

    @property
    def packed(self) -> list[int]:
        return list(self.contents)

    def offer(self, size: Real) -> Move:
        """Let the player answer the next item. An illegal move leaves the knapsack as it was."""
        return self.carry_out(self._advice(size), size)

    def _advice(self, size: Real) -> Move:
        move = self.player.move(self.load, self.position, size)
        if not self._overruled:
            return move
        if move.remove:
            move = Move(move.pack, [gone for gone in move.remove if gone in self.contents])
        return move if self._has_room(move, size) else SKIP

    def _has_room(self, move: Move, size: Real) -> bool:
        load = self._load_without(move) if move.remove else self.load
        return not move.pack or rules.fits(load, size, self.capacity)

    def record(self, size: Real, packed: bool) -> Recorded | None:
        """Make the move that was really made, or give None if the item has no room.

        Items are removed only where the player's advice was followed.
        """
        now, made = (self.load, self.position, size), PACK if packed else SKIP
        if not self.removal and not self._has_room(made, size):
            return None
        opposed = self.player.would_pack(*now) is (not packed)
        if not opposed and (advice := self._advice(size)).pack == packed:
            return Recorded(self.carry_out(advice, size), overrules=False, covered=True)
        if not self._has_room(made, size):
            return None
        covered, self._overruled = self.player.overrule(*now, packed), True
        return Recorded(self.carry_out(made, size), overrules=True, covered=covered)

    def offer_all(self, sizes: Iterable[Real]) -> list[Move]:
        """As `offer` for each size, with the two plain moves spelled out for speed."""
        if self._overruled:
            return [*map(self.offer, sizes)]
        answer, fits, capacity, moves = self.player.move, rules.fits, self.capacity, []
        for position, size in enumerate(sizes, start := self.position):
            moves.append(move := answer(self.load, position, size))
            if move is PACK and fits(self.load, size, capacity):
                self.contents[position] = size
                self.load += size
            elif move is not SKIP:
                self.position = position
                self.carry_out(move, size)
        self.position = start + len(moves)
        return moves

    def carry_out(self, move: Move, size: Real) -> Move:
        """Check a move on the next item, whoever chose it, and make it."""
        load = self._load_without(move) if move.remove else self.load
        if move.pack and not rules.fits(load, size, self.capacity):
            exact = isinstance(total := load + size, Rational)
            raise self._illegal(
                "it packs an item that does not fit"
                + (f", for a load of {show(total)} times the capacity" if exact else "")
            )
        for position in move.remove:
            del self.contents[position]
        if move.pack:
            self.contents[self.position] = size
            load += size
        self.load = load
        self.position += 1
        return move

    def _load_without(self, move: Move) -> Real:
        if not self.removal:
            raise self._illegal("it removes an item, which needs --removal (removal=True)")
        if len(set(move.remove)) < len(move.remove):
            raise self._illegal("it removes the same item twice")
        load = self.load
        for position in move.remove:
            if position not in self.contents:
                raise self._illegal(f"it removes position {position}, which is not in the knapsack")
            load -= self.contents[position]
        return load

    def _illegal(self, what: str) -> AlgorithmError:
        step = step_name(self.position)
        return AlgorithmError(f"{self.name} made an illegal move at {step}: {what}")
