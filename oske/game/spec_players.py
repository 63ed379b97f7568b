"""Starts an algorithm of the spec: finds its target and its guarantee, and makes its plan."""

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from oske.errors import InputError
from oske.game.contender import Contender
from oske.game.players import Announcement, Guarantee, IrrevocablePlayer, Player, RemovalPlayer
from oske.values.numbers import fraction, show
from oske_spec.algorithms import Algorithm
from oske_spec.exact import Real, Surd
from oske_spec.promises import Promise
from oske_spec.rules import Item

#: From this many items on, it pays to pass over those that cannot change the plan.
_LONG = 50_000


def spec_player(contender: Contender, announcement: Announcement) -> Player:
    algorithm, model = contender.algorithm, announcement.model
    assert algorithm
    if algorithm.removal and not model.removal:
        raise InputError(f"{contender.name} removes items, so it needs --removal (removal=True)")
    # One additive δ is the paper's game, which its algorithms play as they do there.
    uneven = model.per_item or model.multiplicative
    if contender.on_ranges and uneven and announcement.ranges is not None:
        return _player_on_ranges(contender.name, contender.on_ranges.algorithm, announcement.ranges)
    if contender.promises and not _promises_for(contender, announcement):
        announcement = announcement.widened()
    target, guarantee = _terms(contender, announcement)
    target = _like(announcement.delta, target)
    player = RemovalPlayer if algorithm.removal else IrrevocablePlayer
    return player(algorithm, _plan(contender, algorithm, target, announcement), guarantee)


def _plan(
    contender: Contender, algorithm: Algorithm[Any], target: Real, announcement: Announcement
) -> Any:
    """The spec's plan. On a long list, the scan is spared the items that it would ignore."""
    if not contender.ignores or len(announcement) < _LONG:
        return algorithm.plan(target, announcement)
    # ``ignored`` is the largest estimate so far whose item was seen to change nothing.
    plan, ignored = algorithm.begin(target), _like(announcement.delta, -1)
    scan, accuracy, delta = algorithm.scan, announcement.accuracy, announcement.delta
    for position, estimate in enumerate(announcement.estimates):
        if estimate > ignored:
            item = accuracy(position, estimate, delta)
            before, plan = plan, scan(plan, item)
            if plan is before and contender.ignores(target, item):
                ignored = estimate
    return plan


def _player_on_ranges(name: str, algorithm: Algorithm[Any], ranges: Sequence[Item]) -> Player:
    from oske.game.planning import best_target, clipped

    items = clipped(ranges)
    if (target := best_target(items)) == 0:
        raise InputError(
            f"{name} has no target to aim at: with ranges this wide for the capacity, "
            "nothing is guaranteed. Check --capacity, or use planner, or --removal"
        )
    plan = algorithm.plan(_like(items[0].high if items else 0, target), items)
    return IrrevocablePlayer(algorithm, plan, Guarantee(trusting=target))


def _promises_for(contender: Contender, announcement: Announcement) -> list[Promise]:
    return [p for p in contender.promises if p.setting.accuracy is announcement.accuracy]


def _terms(contender: Contender, announcement: Announcement) -> tuple[Real, Guarantee]:
    """The target to start the algorithm with, and what is proved of it then."""
    if not (offered := _promises_for(contender, announcement)):
        return 0, Guarantee()
    setting = offered[0].setting
    if not setting.domain.contains(announcement.delta):
        if announcement.model.multiplicative:
            raise InputError(
                f"{contender.name} needs {setting.domain.text} as a share of each estimate, not "
                f"{show(announcement.delta)}. Use planner, or algorithm-3 with --removal"
            )
        raise InputError(
            f"{contender.name} needs {setting.domain.text} as a share of the capacity, and here "
            f"that share is {show(announcement.delta)}, where the ratio without removal is "
            "unbounded. Check δ and the capacity, or use planner, or algorithm-3 with --removal"
        )
    limits = setting.bounds(fraction(announcement.delta))
    own = [p for p in offered if p.algorithm is contender.algorithm and p.setting is setting]
    return limits.target, Guarantee(
        trusting=max((p.share(limits) for p in own), default=None),
        robust=max((p.share(limits) for p in own if not p.needs_estimates), default=None),
    )


def _like(number: Real, target: Real) -> Real:
    """The same target as an ``mpq`` if the number is one, since mixed comparisons are slow."""
    return mpq(target) if isinstance(number, mpq) and not isinstance(target, Surd) else target
