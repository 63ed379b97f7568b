"""The one record of an algorithm that can be played, be it built in or a user's."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from oske.game.chance import Chance
from oske.game.players import Announcement, Player
from oske.game.statements import Statement
from oske_spec.algorithms import Algorithm
from oske_spec.exact import Real
from oske_spec.promises import Promise
from oske_spec.rules import Item


@dataclass(frozen=True)
class Contender:
    """An algorithm that can play any number of games. `oske.game.registry.resolve` gives one."""

    name: str
    #: Makes the player for one game. It is given this record, so that a changed copy takes effect.
    make_player: Callable[["Contender", Announcement], Player]

    #: The spec's functions, if it plays those alone.
    algorithm: Algorithm[Any] | None = None
    #: The promises from which its target is taken. One counts as a guarantee only if it was proved
    #: for this very algorithm.
    promises: tuple[Promise, ...] = ()
    #: What is proved of it with a range per item. Without that it plays the widest range.
    on_ranges: Promise | None = None
    #: ``ignores(target, item)`` is true if neither this item nor any smaller one can change a plan.
    ignores: Callable[[Real, Item], bool] | None = None

    #: A user's class, with ``__init__(estimates, delta)`` and ``decide(size)``.
    user_class: Any = None
    #: Where its ``decide`` is written, for messages.
    decide_line: str | None = None
    #: With a seed, the class's random choices are the same in each game.
    chance: Chance | None = None

    def start(self, announcement: Announcement) -> Player:
        return self.make_player(self, announcement)

    @property
    def is_users(self) -> bool:
        return self.user_class is not None

    @property
    def needs_delta(self) -> bool:
        return self.algorithm is None or any(each.needs_estimates for each in self.promises)

    @property
    def statement(self) -> type[Statement]:
        """What it states about its own game. Only a theorem's class states anything."""
        is_theorem = self.is_users and issubclass(self.user_class, Statement)
        stated: type[Statement] = self.user_class if is_theorem else Statement
        return stated
