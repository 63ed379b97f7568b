"""Plays a witness with the steps of `oske_spec.games`, on exact numbers."""

from collections.abc import Collection, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from oske_proofs.audit.results import Replay
from oske_spec import games, rules
from oske_spec.adversaries import Adversary
from oske_spec.algorithms import Algorithm
from oske_spec.exact import Real, inverse
from oske_spec.shelf import overfull


class IllegalItemError(ValueError):
    """These items are no instance of the problem, so they can be no witness."""


def play(
    algorithm: Algorithm[Any],
    target: Real,
    delta: Real,
    estimates: Sequence[Real],
    sizes: Sequence[Real],
) -> Replay:
    """Run an algorithm on legal items. Small items are evicted oldest first."""
    items = [rules.additive(place, estimate, delta) for place, estimate in enumerate(estimates)]
    if not all(rules.legal(item, size) for item, size in zip(items, sizes, strict=True)):
        raise IllegalItemError("a witness has a size that its estimate does not allow")
    state = games.Play(None, items, len(items), algorithm.plan(target, items), ghost=())
    fillers: list[int] = []
    kept: list[int] = []
    for position, size in enumerate(sizes):
        if algorithm.removal:
            order = algorithm.decide(state.plan, state.shelf, position, size)
            if order.drop_fillers:
                fillers.clear()
            if order.drop_kept:
                kept.clear()
            if order.pack:
                (fillers if order.as_filler else kept).append(position)
        elif algorithm.decide(state.plan, state.load, position, size):
            kept.append(position)
        state = games.play_item(algorithm, games.NO_GHOST, state, size, False)
        while overfull(state.shelf):
            state = games.evict_filler(state, sizes[fillers.pop(0)])
    packed = tuple(sorted(fillers + kept))
    return Replay(algorithm.name, tuple(estimates), tuple(sizes), packed, state.load)


def optimum(replay: Replay) -> Real:
    """By trying every subset, so for a few items only."""
    counts = range(len(replay.sizes) + 1)
    totals = (sum(chosen) for count in counts for chosen in combinations(replay.sizes, count))
    return max(total for total in totals if rules.fits(total))


def ratio_of(replay: Replay) -> Real:
    return optimum(replay) / replay.gain


class Bout(NamedTuple):
    replay: Replay
    #: The positions of the sizes that their estimates do not allow.
    illegal: tuple[int, ...]
    #: One of the adversary's own packings shows its bound.
    won: bool


def duel(
    adversary: Adversary, delta: Real, eps: Real, wanted: Collection[int] | None = None
) -> Bout:
    """Run an adversary against a player who packs the wanted positions, by default all.

    If a wanted item does not fit, the player skips it or, with removal, empties the knapsack.
    """
    steps = int(inverse(eps))  # type: ignore[call-overload]
    state = games.Duel(adversary.script(adversary.setting.bounds(delta), steps))
    positions = range(adversary.count(state.script))
    sizes, illegal = [], []
    held: dict[int, Real] = {}
    for position in positions:
        sizes.append(size := games.next_size(adversary, state))
        if not games.plays_fair(adversary, state):
            illegal.append(position)
        if wanted is None or position in wanted:
            if rules.fits(state.load, size):
                held[position] = size
            elif adversary.removal:
                held = {position: size}
        packed = position in held and not adversary.removal
        state = games.answer(adversary, state, packed, sum(held.values()))
    estimates = tuple(adversary.estimate(state.script, position) for position in positions)
    packed_items = tuple(position for position, size in held.items() if size > 0)
    replay = Replay(adversary.name, estimates, tuple(sizes), packed_items, state.load)
    return Bout(replay, tuple(illegal), games.wins(adversary, state))


def cheats(bout: Bout, position: int) -> Replay | None:
    """The replay, if the size at this position is illegal."""
    return bout.replay if position in bout.illegal else None
