"""Prove a result of your own, for any number of items: ``oske prove your_file.py``.

The names in ``__all__`` are public. The tutorial in the docs shows them at work.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from oske.game.stated import StatedAdversary, StatedAlgorithm
from oske_proofs.trusted.loading import collect
from oske_proofs.trusted.statements import building
from oske_proofs.trusted.statements.building import algorithm
from oske_proofs.trusted.statements.games import game
from oske_spec.exact import Real, sqrt
from oske_spec.families import Branch, Fork
from oske_spec.game_rules import Offer
from oske_spec.games import DuelState, Ghost, Play, Scan, Turn
from oske_spec.rules import NO_ITEM, Item, exists, fits
from oske_spec.shelf import Order, Shelf

__all__ = [
    "NO_ITEM",
    "Branch",
    "Duel",
    "DuelState",
    "Fork",
    "Ghost",
    "Item",
    "Offer",
    "Order",
    "Play",
    "Real",
    "Scan",
    "Shelf",
    "Turn",
    "algorithm",
    "exists",
    "family_bound",
    "fits",
    "game",
    "lower_bound",
    "sqrt",
    "theorem",
]

#: The earlier name of `DuelState`. It is not `oske.Duel`, which is a finished game.
Duel = DuelState

_Arguments = ParamSpec("_Arguments")
_Playable = TypeVar("_Playable")


def _public(
    build: Callable[_Arguments, Any], playable: Callable[[Any], _Playable]
) -> Callable[_Arguments, _Playable]:
    """A user gets each statement in a form that can be played as well as proved."""

    @wraps(build, assigned=("__name__", "__qualname__", "__doc__"))
    def state(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Playable:
        statement = playable(build(*arguments, **named))
        collect(statement)
        return statement

    return state


theorem = _public(building.theorem, StatedAlgorithm.of)
lower_bound = _public(building.lower_bound, StatedAdversary.of)
family_bound = _public(building.family_bound, StatedAdversary.of)
