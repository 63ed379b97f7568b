"""One game on a knapsack of capacity 1, with every move checked against the rules."""

from numbers import Rational

from oske.errors import AlgorithmError
from oske.numbers import show
from oske.players import Announcement, Contender, Move
from oske.user_classes import step_name
from oske_spec import rules
from oske_spec.exact import Real


class Referee:
    """Offers sizes to a player and keeps the knapsack. It works on any type of number.

    >>> from oske.contenders import resolve
    >>> referee = Referee(resolve("greedy"), Announcement([1, 1], delta=0))
    >>> referee.offer(1).pack, referee.offer(1).pack, referee.packed
    (True, False, [0])
    """

    def __init__(
        self, contender: Contender, announcement: Announcement, removal: bool = False
    ) -> None:
        self.name = contender.name
        self.removal = removal
        self.player = contender.start(announcement, removal)
        #: The position of the next item.
        self.position = 0
        self.load: Real = 0
        #: The size of each item in the knapsack, by position.
        self.contents: dict[int, Real] = {}

    @property
    def packed(self) -> list[int]:
        return list(self.contents)

    def offer(self, size: Real) -> Move:
        """Let the player answer the next item. An illegal move leaves the knapsack as it was."""
        move = self.player.move(self.load, self.position, size)
        load = self._load_without(move) if move.remove else self.load
        if move.pack and not rules.fits(load, size):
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
