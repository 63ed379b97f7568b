"""One game under the real referee, on symbolic numbers or on exact ones."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import Any

from oske.game.contender import Contender
from oske.game.players import Announcement
from oske.game.referee import Referee
from oske.game.statements import GameTerms
from oske.search.checking.symbolic import type_of
from oske.search.checking.user_code import Instruction, Note, following
from oske_spec.driver import Move


@dataclass
class TracedGame:
    """A game with the instructions that it ran. Its numbers may be symbolic."""

    #: A mixture has one referee for each of its sides. Any other algorithm has just one.
    referees: list[Referee] = field(default_factory=list)
    #: The sides' answers to each item.
    moves: list[list[Move]] = field(default_factory=list)
    #: None until the end, which a game never reaches if a theorem's assumption rules it out.
    gain: Any = None
    error: Exception | None = None
    #: The user's instructions that were carried out.
    trail: list[Instruction] = field(default_factory=list)


@dataclass(frozen=True)
class GameSetup:
    """Who plays, and on which terms."""

    sides: list[Contender]
    terms: GameTerms

    def play(
        self,
        announcement: Announcement,
        sizes: Sequence[Any],
        turns: range,
        watch: Callable[[TracedGame], None] = lambda game: None,
        note: Note | None = None,
    ) -> TracedGame:
        """Play up to the end of ``turns``, and note the user's instructions during those turns.

        Turn 0 runs the constructor, and turn 1 offers the first item. ``watch`` is called after
        each turn. If ``note`` is given, it gets the instructions, and the trail stays empty.
        """
        game = TracedGame()
        try:
            with ExitStack() as stack:
                for turn in range(turns.stop):
                    if turn == turns.start:
                        stack.enter_context(following(note or game.trail.append, type_of))
                    if turn:
                        game.moves.append([each.offer(sizes[turn - 1]) for each in game.referees])
                    elif self._allowed(announcement, sizes):
                        game.referees = [Referee(side, announcement) for side in self.sides]
                    else:
                        return game
                    watch(game)
            game.gain = self.terms.gain([referee.load for referee in game.referees])
        except Exception as error:
            game.error = error
        return game

    def _allowed(self, announcement: Announcement, sizes: Sequence[Any]) -> bool:
        # Working out the ranges is slow, and only a theorem's assumption needs them.
        allows = self.terms.allows
        return allows is GameTerms().allows or all(map(allows, announcement, sizes))
