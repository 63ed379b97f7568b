"""The states of random real games. A candidate that fails in one of them is no invariant."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from random import Random
from typing import Any

from oske_proofs.invariant_search.problems import PLAY, RIVAL, Sample
from oske_proofs.invariant_search.steps import SearchedGame
from oske_spec import games, rules, states
from oske_spec.promises import Promise

_GAMES = 600
_MOST_ITEMS = 7
#: This share of the estimates is lowered by δ, since a proof covers negative ones too.
_SHIFTED = 0.25
#: The estimates of one game lie on one of these grids. A coarse one gives many ties.
_GRIDS = 6, 12, 20, 24, 60, 420


def sampled(game: SearchedGame, points: Sequence[Sequence[Fraction]]) -> list[Sample]:
    """The states of some random games, each as the values of its parts by name.

    ``points`` are values of δ and the parameters. The result is the same each time.
    """
    promise, ghost, named = game.promise, game.given.ghost, game.parts[PLAY]
    random = Random(0)
    every_bounds = [states.as_declared(promise.setting.bounds(*point)) for point in points]
    samples: list[Sample] = []
    for _ in range(_GAMES):
        # A fault is for the Horn solver to find. The states before it are real all the same.
        with suppress(Exception):
            for state, sizes in _game(promise, ghost, random.choice(every_bounds), random):
                sample = {name: float(part.of(state)) for name, part in named.items()}
                samples.append(sample)
                # With no ghost, only the rival's load depends on what it takes, so other rivals can
                # be swapped in.
                if ghost.start == ():
                    samples += [sample | {RIVAL: rival} for rival in _rivals(sizes)]
    return samples


def _rivals(sizes: list[float]) -> list[float]:
    """The loads of the best rival, and of those that take one item."""
    loads = {0.0}
    for size in sizes:
        loads |= {load + size for load in loads if load + size <= 1}
    return [max(loads), *sizes[-1:], max(sizes, default=0)]


def _items(promise: Promise, bounds: Any, random: Random) -> list[tuple[Any, Any]]:
    """An announcement with its sizes, which often lie at an end of their range."""
    grid, setting = random.choice(_GRIDS), promise.setting
    largest = random.choice((grid // 3, grid // 2, 2 * grid // 3, grid))
    items: list[tuple[Any, Any]] = []
    for _ in range(random.randint(1, _MOST_ITEMS)):
        estimate = Fraction(random.randint(0, random.choice((grid // 6, largest, largest))), grid)
        if random.random() < _SHIFTED:
            estimate -= bounds.delta
        item = setting.accuracy(len(items), estimate, bounds.delta)
        size = random.choice((item.low, item.estimate, item.high))
        size = min(max(size, Fraction(0)), Fraction(1))
        if rules.legal(item, size) and setting.allows(bounds, item, size):
            items.append((item, size))
    return items


def _game(
    promise: Promise, ghost: games.Ghost, bounds: Any, random: Random
) -> Iterator[tuple[games.Play, list[float]]]:
    """Each state, with the sizes that came before it."""
    items, algorithm = _items(promise, bounds, random), promise.algorithm.given(bounds)
    announcement = [item for item, _ in items]
    plan = empty = states.as_declared(algorithm.begin(bounds.target))
    for item in announcement:
        plan = states.as_declared(algorithm.scan(plan, item))
    capacity = promise.setting.capacity(bounds)
    state = games.Play(bounds, announcement, len(items), plan, ghost.start, capacity=capacity)
    sides = [games.Side(memory=side.memory.start) for side in algorithm.sides]
    state = states.as_declared(state._replace(scanned=empty).with_sides(sides))
    sizes: list[float] = []
    yield state, sizes
    for _, size in items:
        taken = random.random() < 0.5 and rules.fits(state.rival, size)
        state = states.as_declared(games.play_item(algorithm, ghost, state, size, taken))
        sizes = [*sizes, float(size)]
        yield state, sizes
        if games.overflows(state):
            return
        for number in range(len(sides)):
            while games.may_evict(state, filler := _filler(state.sides[number]), number):
                state = games.evict_filler(state, filler, number)
                yield state, sizes


def _filler(side: games.Side) -> Any:
    return min(side.largest_filler, side.shelf.fillers)
