"""Finds the rules of a game: the spec's for a model, or those in a user's file."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from oske.errors import InputError
from oske.game.user_classes import members
from oske.proving.second_load import Surroundings, loading_again
from oske.values.numbers import quoted
from oske_proofs.trusted.adversaries.saved import SavedAdversary
from oske_proofs.trusted.statements.games import StatedGame
from oske_spec.game_rules import GameRules, built_in, changes_the_rules
from oske_spec.model import Model


class ChosenGame(NamedTuple):
    rules: GameRules
    #: None for a game of the spec.
    id: str | None
    #: By name, the values that a user's game was read with.
    constants: dict[str, str]


def chosen_game(model: Model, game: object = None) -> ChosenGame:
    """``game`` is None, ``FILE.py:NAME``, or what ``proofkit.game`` returned."""
    if game is None:
        return ChosenGame(built_in(model), None, {})
    if changes_the_rules(model):
        raise InputError(
            "a game of your own has its own moves, "
            "so it takes no --removal, --extra-capacity or --reservation"
        )
    if isinstance(game, str | os.PathLike):
        game = _from_file(os.fsdecode(game))
    if not isinstance(game, StatedGame):
        raise InputError(
            f"a game is FILE.py:NAME or what proofkit.game returned, not {quoted(game)}"
        )
    return ChosenGame(game.rules, game.id, dict(game.constants))


def game_of_file(path: str, saved: SavedAdversary, named: Sequence[object]) -> ChosenGame:
    """The game that a saved adversary is for. A user's must be named, since a file runs no code."""
    if saved.game is None and named:
        raise InputError(f"{path} is an adversary for a built-in game, so name nothing after it")
    if saved.game is not None and len(named) != 1:
        raise InputError(
            f"{path} is an adversary for the game {saved.game}; "
            "name that game after it, as FILE.py:NAME"
        )
    game = chosen_game(saved.tree.arena.model, *named)
    if game.id != saved.game:
        raise InputError(f"{path} is an adversary for the game {saved.game}, not {game.id}")
    return game


def games_in(path: str) -> list[StatedGame]:
    return [value for _, value in members(path) if isinstance(value, StatedGame)]


def _from_file(reference: str) -> StatedGame:
    """The name may be left out if the file has one game. It is that of a variable, or an id."""
    path, name = reference, ""
    if ":" in reference and not reference.endswith(".py"):
        path, _, name = reference.rpartition(":")
    before = Surroundings.now()
    games = {key: value for key, value in members(path) if isinstance(value, StatedGame)}
    # The second load is not needed beside any work, so the block is empty.
    with loading_again({path: list(games.values())}, before, games_in):
        pass
    matching = [value for key, value in games.items() if name in ("", key, value.id)]
    if len(matching) != 1:
        problem = f"{path} has no game {quoted(name)}" if name else f"name a game in {path}"
        offers = " or ".join(f"{path}:{key}" for key in games)
        raise InputError(problem + (f"; try {offers}" if games else "; it has none"))
    return matching[0]
