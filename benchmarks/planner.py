"""The planner's quality against greedy and the optimum, and how its cost grows.

Quality is the mean of gain/optimum, in per cent, over seeded instances; greedy plays the same ones.
Where the optimum is not proved in a tenth of a second, its upper bound stands in for it. Unless a
family says otherwise, estimates and errors are uniform. The task budgets are 20 random tasks of
``sip-tasks.csv`` with a budget of half their estimated hours, from among the tasks whose actual
hours meet the stated accuracy; they are left out when the public data is absent.

The mean may be at most one point below the better of two references. One is greedy. The other is a
planner that promises only the paper's share min(p, q) and so has more freedom: its means on these
instances are constants in `families`.

One family has no target. If small items that may all be 0 come before a large one, any guarantee
means keeping room for the large one, and so falling behind greedy.

Cost is the CPU time and the peak of traced memory for a whole game, on ten times the items over
that on the smaller number. Linear growth gives 10.
"""

import csv
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from random import Random
from statistics import fmean
from typing import Any

from gmpy2 import mpq

from benchmarks.figure import Figure
from oske.game.planning import PlannerPlayer
from oske.offline import solve
from oske_spec import rules
from oske_spec.algorithms.greedy import GREEDY

TASKS = Path(__file__).resolve().parents[2] / "shared" / "data" / "estimates" / "sip-tasks.csv"
_STEPS = 10**5
#: The least mean guarantee before the first item, in per cent.
_GUARANTEES = {
    "10 in [0.1, 0.6], δ = 0.02": 90,
    "10 in [0.1, 0.6], δ = 0.05": 80,
    "10 in [0.1, 0.6], δ = 0.15": 58,
}

Instance = tuple[list[rules.Item], list[Any]]
Family = Callable[[Random], Instance]


def _between(random: Random, low: Any, high: Any) -> Any:
    return mpq(random.randint(int(mpq(low) * _STEPS), int(mpq(high) * _STEPS)), _STEPS)


def _anywhere(random: Random, item: rules.Item) -> Any:
    return _between(random, max(item.low, 0), min(item.high, 1))


def _at_an_end(random: Random, item: rules.Item) -> Any:
    return random.choice([max(item.low, 0), min(item.high, 1)])


def _at_the_top(random: Random, item: rules.Item) -> Any:
    return min(item.high, 1)


def uniform(
    *groups: tuple[int, str, str, str],
    accuracy: rules.Accuracy = rules.additive,
    size: Callable[[Random, rules.Item], Any] = _anywhere,
    order: Callable[[Any], Any] | None = None,
) -> Family:
    """Each group is a count, the least and the largest estimate, and δ."""

    def draw(random: Random) -> Instance:
        drawn = [(_between(random, a, b), mpq(d)) for n, a, b, d in groups for _ in range(n)]
        random.shuffle(drawn)
        drawn = sorted(drawn, key=order) if order else drawn
        items = [accuracy(position, *pair) for position, pair in enumerate(drawn)]
        return items, [size(random, item) for item in items]

    return draw


def task_budgets(accuracy: rules.Accuracy, delta: str) -> Family:
    """An additive δ is in hours."""
    with TASKS.open(encoding="utf-8") as file:
        rows = [(mpq(r["HoursEstimate"]), mpq(r["HoursActual"])) for r in csv.DictReader(file)]
    rows = [row for row in rows if rules.in_range(accuracy(0, row[0], mpq(delta)), row[1])]

    def draw(random: Random) -> Instance:
        tasks = random.sample(rows, 20)
        budget = sum(estimate for estimate, _ in tasks) / 2
        hours = [accuracy(position, task[0], mpq(delta)) for position, task in enumerate(tasks)]
        items = [rules.Item(item.position, *(h / budget for h in item[1:])) for item in hours]
        return items, [actual / budget for _, actual in tasks]

    return draw


def families() -> Iterator[tuple[str, Family, int, float]]:
    """Each with its name, its number of instances, and the mean of the freer planner."""
    for delta, freer in (("0.02", 97.96), ("0.05", 96.18), ("0.15", 94.24), ("0.3", 92.95)):
        yield f"10 in [0.1, 0.6], δ = {delta}", uniform((10, "0.1", "0.6", delta)), 2000, freer
    ten = (10, "0.1", "0.6", "0.05")
    yield "the same at δ = 0.05, ascending", uniform(ten, order=lambda e: e[0]), 500, 93.36
    yield "the same, descending", uniform(ten, order=lambda e: -e[0]), 500, 97.49
    yield "the same, errors of ±δ", uniform(ten, size=_at_an_end), 500, 93.86
    yield "the same, errors of +δ", uniform(ten, size=_at_the_top), 500, 92.59
    yield "5 in [0.3, 0.9], δ = 0.1", uniform((5, "0.3", "0.9", "0.1")), 500, 92.39
    yield "30 in [0.02, 0.2], δ = 0.02", uniform((30, "0.02", "0.2", "0.02")), 300, 99.28
    yield "300 in [0, 0.02], δ = 0.005", uniform((300, "0", "0.02", "0.005")), 50, 99.99
    yield "300 in [0, 0.02], δ = 0.1", uniform((300, "0", "0.02", "0.1")), 50, 99.96
    yield "2,000 in [0, 0.002], δ = 0.001", uniform((2000, "0", "0.002", "0.001")), 10, 100.00
    mixed = uniform((100, "0.005", "0.03", "0.005"), (2, "0.5", "0.9", "0.05"))
    yield "100 small and 2 large, δ per item", mixed, 100, 99.95
    vague = uniform((100, "0.005", "0.03", "0.05"), (2, "0.5", "0.9", "0.05"))
    yield "100 small and 2 large, δ = 0.05", vague, 100, 99.74
    relative = uniform((15, "0.05", "0.4", "0.25"), accuracy=rules.multiplicative)
    yield "15 in [0.05, 0.4], within 25%", relative, 500, 97.76
    if TASKS.exists():
        yield "20 tasks within 25%", task_budgets(rules.multiplicative, "0.25"), 500, 99.26
        yield "20 tasks within 50%", task_budgets(rules.multiplicative, "0.5"), 500, 98.18
        yield "20 tasks within 100%", task_budgets(rules.multiplicative, "1"), 500, 97.48
        yield "20 tasks within 2 hours", task_budgets(rules.additive, "2"), 500, 98.89
        yield "20 tasks within 8 hours", task_budgets(rules.additive, "8"), 500, 98.09


def _gain(packs: Callable[[Any, int, Any], bool], sizes: list[Any]) -> Any:
    load = 0
    for position, size in enumerate(sizes):
        if packs(load, position, size):
            load += size
    return load


def _planned(items: list[rules.Item], sizes: list[Any]) -> tuple[Any, Any]:
    """The planner's gain, and the guarantee that it began with."""
    player = PlannerPlayer(items)
    share = player.guarantee.trusting or 0
    shown = [size if rules.fits(size) else 0 for size in sizes]
    return _gain(lambda *offer: player.move(*offer).pack, shown), share


def quality(family: Family, instances: int, seed: int = 1) -> tuple[float, ...]:
    """The means, in per cent, for the planner, for greedy and of the guarantee.

    Seed 0 is for tuning the adviser, so that the reported figures come from other instances.
    """
    random, shares = Random(seed), []
    for _ in range(instances):
        items, sizes = family(random)
        best = mpq(solve(sizes, time_limit=0.1).upper_bound)
        gain, share = _planned(items, sizes)
        greedy = _gain(partial(GREEDY.decide, None), sizes)
        shares.append([gain / best, greedy / best, share])
    return tuple(100 * fmean(map(float, column)) for column in zip(*shares, strict=True))


def _cost(instance: Instance) -> tuple[float, int]:
    times = []
    for _ in range(3):
        start = time.process_time()
        _planned(*instance)
        times.append(time.process_time() - start)
    tracemalloc.start()
    _planned(*instance)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak


def _growth(name: str, family: Callable[[int], Family]) -> Iterator[Figure]:
    (quick, small), (slow, large) = (_cost(family(n)(Random(0))) for n in (5_000, 50_000))
    name = f"planner, 50,000 over 5,000 {name}"
    yield Figure(f"{name}: time", slow / quick, at_most=15, detail=f"{slow:.2f} s, {quick:.2f} s")
    detail = f"{large / 1e6:.1f} MB, {small / 1e6:.1f} MB"
    yield Figure(f"{name}: memory", large / small, at_most=12, detail=detail)


def measure() -> Iterator[Figure]:
    for name, family, instances, freer in families():
        planner, greedy, guarantee = quality(family, instances)
        yield Figure(
            f"planner, % of the optimum: {name}",
            planner,
            at_least=round(max(freer, greedy) - 1, 2),
            detail=f"greedy {greedy:.2f}, guarantee {guarantee:.1f}, {instances} instances",
        )
        if least := _GUARANTEES.get(name):
            yield Figure(f"planner, % promised at the start: {name}", guarantee, at_least=least)
    small, large = (100, "0.005", "0.03", "0.05"), (1, "0.8", "0.9", "0.05")
    planner, greedy, _ = quality(uniform(small, large, order=lambda pair: pair[0] * 2 > 1), 50)
    name = "planner, % of the optimum: 100 that may be 0, then 1 large"
    yield Figure(name, planner, detail=f"greedy {greedy:.2f}: it keeps room for the large one")
    yield from _growth("small items", lambda n: uniform((n, "0", mpq(4, n), mpq(1, n))))
    ascending = partial(uniform, order=lambda pair: pair[0])
    yield from _growth("ascending items", lambda n: ascending((n, "0.1", "0.9", "0.05")))
