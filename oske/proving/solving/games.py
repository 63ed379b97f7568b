"""Finds the rules of a game: the spec's for a model, or those in a user's file."""

from collections.abc import Sequence
from typing import NamedTuple

from oske.errors import InputError
from oske_proofs.trusted.adversaries.saved import SavedAdversary
from oske_spec.game_rules import GameRules, built_in
from oske_spec.model import Model


class ReadGame(NamedTuple):
    rules: GameRules
    #: None for a game of the spec.
    name: str | None
    #: By name, the values that a user's game was read with.
    constants: dict[str, str]


def game_of(model: Model, game: object = None) -> ReadGame:
    return ReadGame(built_in(model), None, {})


def game_of_file(path: str, saved: SavedAdversary, named: Sequence[object]) -> ReadGame:
    """The game that a saved adversary is for. A user's must be named, since a file runs no code."""
    if saved.game is None and named:
        raise InputError(f"{path} is an adversary for a built-in game, so name nothing after it")
    if saved.game is not None and len(named) != 1:
        raise InputError(
            f"{path} is an adversary for the game {saved.game}; "
            f"name that game after it, as in FILE.py:{saved.game}"
        )
    return game_of(saved.tree.arena.model, *named)
