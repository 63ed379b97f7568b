"""Plays a witness with the spec's driver, on exact numbers."""

from collections.abc import Collection, Sequence
from itertools import combinations
from typing import Any, NamedTuple

from oske_proofs.audit.results import Replay
from oske_spec import games, rules
from oske_spec.adversaries import Adversary
from oske_spec.algorithms import Algorithm
from oske_spec.driver import SKIP, GameRecord, Move, Piles, play_duel, play_sizes
from oske_spec.exact import Real, inverse


class IllegalItemError(ValueError):
    """These items are no instance of the problem, so they can be no witness."""


def play(
    algorithm: Algorithm[Any],
    target: Real,
    delta: Real,
    estimates: Sequence[Real],
    sizes: Sequence[Real],
) -> Replay:
    """Run an algorithm on legal items."""
    items = [rules.additive(place, estimate, delta) for place, estimate in enumerate(estimates)]
    if not all(rules.legal(item, size) for item, size in zip(items, sizes, strict=True)):
        raise IllegalItemError("a witness has a size that its estimate does not allow")
    plan, piles = algorithm.plan(target, items), Piles()

    def answer(load: Real, position: int, size: Real) -> Move:
        if algorithm.removal:
            return piles.obey(algorithm.decide(plan, piles.totals, position, size), position, size)
        return Move(bool(algorithm.decide(plan, load, position, size)))

    game = play_sizes(estimates, sizes, answer)
    return _replay(algorithm.name, game, game.packed)


def _replay(subject: str, game: GameRecord[Real], packed: Sequence[int]) -> Replay:
    return Replay(subject, tuple(game.estimates), tuple(game.sizes), tuple(packed), game.gain)


def optimum(replay: Replay) -> Real:
    """The fullest packing's load. It tries every subset, so it suits only a few items."""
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
    script = adversary.script(adversary.setting.bounds(delta), steps)
    held: list[int] = []
    illegal: list[int] = []

    def answer(load: Real, position: int, size: Real) -> Move:
        has_room = rules.fits(load, size)
        if (wanted is not None and position not in wanted) or not (has_room or adversary.removal):
            return SKIP
        removed = () if has_room else tuple(held)
        held[:] = [*held, position] if has_room else [position]
        return Move(True, removed)

    def watch(state: games.DuelState) -> None:
        if not games.plays_fair(adversary, state):
            illegal.append(state.position)

    game, last = play_duel(adversary, script, answer, watch)
    packed = [position for position in game.packed if game.sizes[position] > 0]
    return Bout(_replay(adversary.name, game, packed), tuple(illegal), games.wins(adversary, last))


def cheats(bout: Bout, position: int) -> Replay | None:
    """The replay, if the size at this position is illegal."""
    return bout.replay if position in bout.illegal else None
