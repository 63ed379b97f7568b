"""``oske solve`` against the baseline, with plain bisection beside it.

The command gets the model alone. Its figure is the median wall time of the whole command, which
finds the number of items, rounds the adversary and checks it. Plain bisection is told the number of
items. It asks Z3 about each share until two are 0.001 apart, on one core, and checks nothing.
"""

import json
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count
from typing import Any

import z3

import oske
from benchmarks.figure import Figure, command_seconds
from benchmarks.unrolled import baseline_seconds
from oske_spec.game_rules import subsets

#: δ, whether there is removal, the number of items that it takes, and the target.
GAMES = [
    ("0.1", False, 3, 0.5),
    ("0.15", False, 3, 0.5),
    ("0.2", False, 4, 0.5),
    ("0.27", False, 5, 2),
    ("0.1", True, 4, 2),
]
PRECISION = Fraction(1, 1000)
#: Plain bisection is given up after this many times the baseline.
PATIENCE = 4


def is_forced(share: Fraction, delta: Fraction, removal: bool, items: int, end: float) -> bool:
    """Whether some adversary holds every algorithm below the share. It has bait or removal."""
    estimates, stop = z3.Reals([f"estimate{n}" for n in range(items)]), z3.Real("stop")
    numbers = count()

    def wins(loads: Sequence[Any], held: Sequence[Any], shown: list[Any], bait: Any) -> Any:
        """There are two loads, for y = 0 and y = stop, where the bait has not stopped."""
        if len(shown) == items:
            if len(loads) == 2:
                return z3.And([load < share for load in loads])
            totals = (z3.Sum([z3.RealVal(0), *packing]) for packing in subsets(shown))
            beaten = (z3.And(total <= 1, loads[0] < share * (total + bait)) for total in totals)
            return z3.And(loads[0] < share, z3.Or(*beaten))
        sizes, estimate = [z3.Real(f"size{next(numbers)}") for _ in loads], estimates[len(shown)]
        parts = [z3.And(size >= 0, size <= 1, z3.Abs(size - estimate) <= delta) for size in sizes]
        for kept in subsets(held) if removal else [held]:
            left = [z3.Sum([z3.RealVal(0), *kept])] if removal else loads
            packed = [load + size for load, size in zip(left, sizes, strict=True)]
            overflows = z3.And([load > 1 for load in packed])
            further = [*shown, sizes[0]]
            parts.append(wins(left, kept, further, bait))
            parts.append(z3.Or(overflows, wins(packed, [*kept, sizes[0]], further, bait)))
        return z3.And(parts)

    solver, nothing = z3.Solver(), z3.RealVal(0)
    if removal:
        solver.add(wins([nothing], [], [], nothing))
    else:
        solver.add(stop > 0, wins([stop], [], [], stop), wins([nothing, stop], [], [], stop))
    solver.set(timeout=max(1, int(1000 * (end - time.perf_counter()))))
    answer = solver.check()
    if answer == z3.unknown:
        raise TimeoutError
    return bool(answer == z3.sat)


def plain_bisection(delta: Fraction, removal: bool, items: int, seconds: float) -> Fraction:
    low, high, end = Fraction(0), Fraction(1), time.perf_counter() + seconds
    while high - low > PRECISION:
        middle = (low + high) / 2
        if is_forced(middle, delta, removal, items, end):
            high = middle
        else:
            low = middle
    return high


def measure() -> Iterator[Figure]:
    baseline = baseline_seconds()
    for delta, removal, items, target in GAMES:
        flags = ["--delta", delta, "--removal"] if removal else ["--delta", delta]
        command = [sys.executable, "-m", "oske", "solve", *flags, "--json"]
        [result] = json.loads(subprocess.run(command, capture_output=True).stdout)["results"]
        shares, start = [1 / result["at_least"]["value"]], time.perf_counter()
        with suppress(TimeoutError):
            shares.append(plain_bisection(Fraction(delta), removal, items, PATIENCE * baseline))
        plain, seconds = time.perf_counter() - start, command_seconds("solve", *flags)
        best = 1 / float(oske.ratio(delta, removal))  # type: ignore[arg-type]
        for found in shares:
            if not 0 <= found - best <= PRECISION:
                raise AssertionError(f"{' '.join(flags)} gave the share {found}, and not {best}")
        name = f"solve {' '.join(flags)}"
        detail = f"{seconds:.1f} s against {baseline:.1f} s"
        yield Figure(f"{name} / unrolled baseline", seconds / baseline, target, detail=detail)
        detail = f"{plain:.1f} s" if len(shares) == 2 else f"given up after {plain:.1f} s"
        yield Figure(f"{name}, plain bisection / the same", plain / baseline, detail=detail)
