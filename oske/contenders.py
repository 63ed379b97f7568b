"""The algorithms that can be named: the spec's own, with their promises, and users' classes."""

from dataclasses import dataclass
from typing import Any

from oske.errors import InputError
from oske.numbers import quoted, show
from oske.players import (
    Announcement,
    Contender,
    Guarantee,
    IrrevocablePlayer,
    Player,
    RemovalPlayer,
)
from oske.user_classes import UserClass, load_class
from oske_spec import promises
from oske_spec.algorithms import Algorithm
from oske_spec.algorithms.algorithm_3 import ALGORITHM_3_PRINTED
from oske_spec.algorithms.greedy import GREEDY
from oske_spec.exact import Real
from oske_spec.promises import Promise


@dataclass(frozen=True)
class BuiltIn:
    """An algorithm of the spec."""

    algorithm: Algorithm[Any]
    #: Where its target comes from. Only those made for this very algorithm are guarantees.
    promises: tuple[Promise, ...] = ()

    @property
    def name(self) -> str:
        return self.algorithm.name

    @property
    def needs_delta(self) -> bool:
        return any(promise.needs_estimates for promise in self.promises)

    def start(self, announcement: Announcement, removal: bool) -> Player:
        if self.algorithm.removal and not removal:
            raise InputError(f"{self.name} removes items, so it needs --removal (removal=True)")
        if self.promises and not self._promises_for(announcement):
            announcement = announcement.widened()
        target, guarantee = self._terms(announcement)
        player = RemovalPlayer if self.algorithm.removal else IrrevocablePlayer
        return player(self.algorithm, self.algorithm.plan(target, announcement), guarantee)

    def _promises_for(self, announcement: Announcement) -> list[Promise]:
        return [p for p in self.promises if p.setting.accuracy is announcement.accuracy]

    def _terms(self, announcement: Announcement) -> tuple[Real, Guarantee]:
        """The target to start the algorithm with, and what is proved of it then."""
        if not (offered := self._promises_for(announcement)):
            return 0, Guarantee()
        setting = offered[0].setting
        if not setting.domain.contains(announcement.delta):
            raise InputError(
                f"{self.name} needs {setting.domain.text} as a share of the capacity, and here "
                f"that share is {show(announcement.delta)}, where the ratio without removal is "
                "unbounded. Check --capacity, or use greedy, or algorithm-3 with --removal"
            )
        limits = setting.bounds(announcement.delta)
        own = [p for p in offered if p.algorithm is self.algorithm and p.setting is setting]
        return limits.target, Guarantee(
            trusting=max((p.share(limits) for p in own), default=None),
            robust=max((p.share(limits) for p in own if not p.needs_estimates), default=None),
        )


def _proved(*made: Promise) -> BuiltIn:
    return BuiltIn(made[0].algorithm, made)


_ALGORITHM_3 = _proved(
    promises.THEOREM_18,
    promises.ROBUST,
    promises.MULTIPLICATIVE_UPPER,
    promises.ROBUST_MULTIPLICATIVE,
)

BUILT_IN: dict[str, Contender] = {
    contender.name: contender
    for contender in (
        BuiltIn(GREEDY),
        _proved(promises.THEOREM_8),
        _proved(promises.THEOREM_15),
        _ALGORITHM_3,
        BuiltIn(ALGORITHM_3_PRINTED, _ALGORITHM_3.promises),
        _proved(promises.THEOREM_19),
    )
}


def resolve(algorithm: object = None, removal: bool = False) -> Contender:
    """The algorithm for a built-in name, ``path.py:Class``, a class, or None for the default.

    >>> resolve().name, resolve(removal=True).name
    ('algorithm-2', 'algorithm-3')
    """
    if algorithm is None:
        algorithm = "algorithm-3" if removal else "algorithm-2"
    if isinstance(algorithm, BuiltIn | UserClass):
        return algorithm
    if isinstance(algorithm, type):
        return UserClass(algorithm)
    if not isinstance(algorithm, str):
        raise InputError(
            "the algorithm must be a name, 'path/to/file.py:ClassName' or a class, "
            f"not {type(algorithm).__name__} {quoted(algorithm)}"
        )
    if algorithm in BUILT_IN:
        return BUILT_IN[algorithm]
    if algorithm.endswith(".py"):
        return UserClass(load_class(algorithm, ""))
    path, _, name = algorithm.rpartition(":")
    if path:
        return UserClass(load_class(path, name))
    raise InputError(
        f"unknown algorithm {quoted(algorithm)}; there are {', '.join(BUILT_IN)}, "
        "and your own as path/to/file.py:ClassName"
    )
