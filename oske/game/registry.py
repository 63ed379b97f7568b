"""The algorithms that can be named: the spec's own, with their promises, and users' classes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from gmpy2 import mpq

from oske.errors import InputError
from oske.game.players import (
    Announcement,
    Contender,
    Guarantee,
    IrrevocablePlayer,
    Player,
    RemovalPlayer,
)
from oske.game.user_classes import UserClass, load_class
from oske.values.numbers import fraction, quoted, show
from oske_spec import promises
from oske_spec.algorithms import Algorithm, algorithm_2
from oske_spec.algorithms.algorithm_3 import ALGORITHM_3_PRINTED
from oske_spec.algorithms.greedy import GREEDY
from oske_spec.exact import Real, Surd
from oske_spec.promises import Promise
from oske_spec.rules import Item

_LONG = 50_000


@dataclass(frozen=True)
class BuiltIn:
    """An algorithm of the spec."""

    algorithm: Algorithm[Any]
    #: Where its target comes from. Only those made for this very algorithm are guarantees.
    promises: tuple[Promise, ...] = ()
    #: What is proved of it with a range per item. Without that it plays the widest range.
    on_ranges: Promise | None = None
    #: From the target and an item: it is proved that no item up to this one changes a plan.
    ignores: Callable[[Real, Item], bool] | None = None

    @property
    def name(self) -> str:
        return self.algorithm.name

    @property
    def needs_delta(self) -> bool:
        return any(promise.needs_estimates for promise in self.promises)

    def start(self, announcement: Announcement, removal: bool) -> Player:
        if self.algorithm.removal and not removal:
            raise InputError(f"{self.name} removes items, so it needs --removal (removal=True)")
        # One additive δ is the paper's game, which its algorithms play as they do there.
        uneven = announcement.per_item or announcement.multiplicative
        if self.on_ranges and uneven and announcement.ranges is not None:
            return self._start_on(announcement.ranges, self.on_ranges.algorithm)
        if self.promises and not self._promises_for(announcement):
            announcement = announcement.widened()
        target, guarantee = self._terms(announcement)
        target = _like(announcement.delta, target)
        player = RemovalPlayer if self.algorithm.removal else IrrevocablePlayer
        return player(self.algorithm, self._plan(target, announcement), guarantee)

    def _plan(self, target: Real, announcement: Announcement) -> Any:
        """The spec's plan. On a long list, the scan is spared the items that it would ignore."""
        if not self.ignores or len(announcement) < _LONG:
            return self.algorithm.plan(target, announcement)
        plan, ignored = self.algorithm.begin(target), _like(announcement.delta, -1)
        scan, accuracy, delta = self.algorithm.scan, announcement.accuracy, announcement.delta
        for position, estimate in enumerate(announcement.estimates):
            if estimate > ignored:
                before, plan = plan, scan(plan, item := accuracy(position, estimate, delta))
                if plan is before and self.ignores(target, item):
                    ignored = estimate
        return plan

    def _start_on(self, ranges: Sequence[Item], algorithm: Algorithm[Any]) -> Player:
        from oske.game.planning import best_target, clipped

        items = clipped(ranges)
        if (target := best_target(items)) == 0:
            raise InputError(
                f"{self.name} has no target to aim at: with ranges this wide for the capacity, "
                "nothing is guaranteed. Check --capacity, or use planner, or --removal"
            )
        plan = algorithm.plan(_like(items[0].high if items else 0, target), items)
        return IrrevocablePlayer(algorithm, plan, Guarantee(trusting=target))

    def _promises_for(self, announcement: Announcement) -> list[Promise]:
        return [p for p in self.promises if p.setting.accuracy is announcement.accuracy]

    def _terms(self, announcement: Announcement) -> tuple[Real, Guarantee]:
        """The target to start the algorithm with, and what is proved of it then."""
        if not (offered := self._promises_for(announcement)):
            return 0, Guarantee()
        setting = offered[0].setting
        if not setting.domain.contains(announcement.delta):
            if announcement.multiplicative:
                raise InputError(
                    f"{self.name} needs {setting.domain.text} as a share of each estimate, not "
                    f"{show(announcement.delta)}. Use planner, or algorithm-3 with --removal"
                )
            raise InputError(
                f"{self.name} needs {setting.domain.text} as a share of the capacity, and here "
                f"that share is {show(announcement.delta)}, where the ratio without removal is "
                "unbounded. Check δ and the capacity, or use planner, or algorithm-3 with --removal"
            )
        limits = setting.bounds(fraction(announcement.delta))
        own = [p for p in offered if p.algorithm is self.algorithm and p.setting is setting]
        return limits.target, Guarantee(
            trusting=max((p.share(limits) for p in own), default=None),
            robust=max((p.share(limits) for p in own if not p.needs_estimates), default=None),
        )


def _like(number: Real, target: Real) -> Real:
    """The same target as an ``mpq`` if the number is one, since mixed comparisons are slow."""
    return mpq(target) if isinstance(number, mpq) and not isinstance(target, Surd) else target


class Planner:
    """An adviser behind the spec's shield. It plays any ranges, however wide."""

    name = promises.PLANNER.algorithm.name
    needs_delta = True

    def start(self, announcement: Announcement, removal: bool) -> Player:
        from oske.game.planning import PlannerPlayer

        return PlannerPlayer(announcement if announcement.ranges is None else announcement.ranges)


PLANNER = Planner()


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
        PLANNER,
        BuiltIn(GREEDY),
        _proved(promises.THEOREM_8),
        replace(
            _proved(promises.THEOREM_15), on_ranges=promises.PER_ITEM, ignores=algorithm_2.ignores
        ),
        _proved(promises.LARGEST_ITEM),
        _ALGORITHM_3,
        BuiltIn(ALGORITHM_3_PRINTED, _ALGORITHM_3.promises),
        _proved(promises.THEOREM_19),
    )
}


def resolve(algorithm: object = None, removal: bool = False) -> Contender:
    """The algorithm for a built-in name, ``path.py:Class``, a class, or None for the default.

    >>> resolve().name, resolve(removal=True).name
    ('planner', 'algorithm-3')
    """
    if algorithm is None:
        algorithm = "algorithm-3" if removal else "planner"
    if isinstance(algorithm, BuiltIn | Planner | UserClass):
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
