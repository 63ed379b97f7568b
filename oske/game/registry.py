"""The algorithms that can be named: the spec's own, with their promises, and users' classes."""

from dataclasses import replace
from typing import Any

from oske.errors import InputError
from oske.game.contender import Contender
from oske.game.players import (
    Announcement,
    Player,
)
from oske.game.spec_players import spec_player
from oske.game.user_classes import from_class, load_class
from oske.values.numbers import quoted
from oske_spec import promises
from oske_spec.algorithms import Algorithm, algorithm_2
from oske_spec.algorithms.algorithm_3 import ALGORITHM_3_PRINTED
from oske_spec.algorithms.greedy import GREEDY
from oske_spec.model import MAIN_GAME, Model
from oske_spec.promises import Promise


def _planner_player(contender: Contender, announcement: Announcement) -> Player:
    from oske.game.planning import PlannerPlayer

    return PlannerPlayer(announcement if announcement.ranges is None else announcement.ranges)


#: An adviser behind the spec's shield. It plays any ranges, however wide.
PLANNER = Contender(promises.PLANNER.algorithm.name, _planner_player, on_ranges=promises.PLANNER)


def from_spec(algorithm: Algorithm[Any], *made: Promise) -> Contender:
    return Contender(algorithm.name, spec_player, algorithm, made)


def _proved(*made: Promise) -> Contender:
    return from_spec(made[0].algorithm, *made)


_ALGORITHM_3 = _proved(
    promises.THEOREM_18,
    promises.ROBUST,
    promises.MULTIPLICATIVE_UPPER,
    promises.ROBUST_MULTIPLICATIVE,
)

BUILT_IN = {
    contender.name: contender
    for contender in (
        PLANNER,
        from_spec(GREEDY),
        _proved(promises.THEOREM_8),
        replace(
            _proved(promises.THEOREM_15), on_ranges=promises.PER_ITEM, ignores=algorithm_2.ignores
        ),
        _proved(promises.LARGEST_ITEM),
        _ALGORITHM_3,
        from_spec(ALGORITHM_3_PRINTED, *_ALGORITHM_3.promises),
        _proved(promises.THEOREM_19),
    )
}


def resolve(algorithm: object = None, model: Model = MAIN_GAME) -> Contender:
    """The algorithm for a built-in name, ``path.py:Class``, a class, or None for the default.

    >>> resolve().name, resolve(model=Model(removal=True)).name
    ('planner', 'algorithm-3')
    """
    if algorithm is None:
        algorithm = "algorithm-3" if model.removal else "planner"
    if isinstance(algorithm, Contender):
        return algorithm
    if isinstance(algorithm, type):
        return from_class(algorithm)
    if not isinstance(algorithm, str):
        raise InputError(
            "the algorithm must be a name, 'path/to/file.py:ClassName' or a class, "
            f"not {type(algorithm).__name__} {quoted(algorithm)}"
        )
    if algorithm in BUILT_IN:
        return BUILT_IN[algorithm]
    if algorithm.endswith(".py"):
        return from_class(load_class(algorithm, ""))
    path, _, name = algorithm.rpartition(":")
    if path:
        return from_class(load_class(path, name))
    raise InputError(
        f"unknown algorithm {quoted(algorithm)}; there are {', '.join(BUILT_IN)}, "
        "and your own as path/to/file.py:ClassName"
    )
