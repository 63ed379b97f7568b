"""``oske run --algorithm algorithm-2`` on 1,000,000 rows, against ``csv`` and ``Decimal``.

Each file has an estimate and an actual size in whole cents, from a fixed seed. δ is 1/20 of the
capacity, where the target is irrational, which is the slower case. Of the *large* items a handful
are packed, and of the *small* ones about half. The baseline keeps every number as a ``Decimal`` in
a list of rows. Each side runs in a new process. Times are the least CPU time of three runs taken
in turn, start-up and the optimum included. Memory is the peak resident size of the process.
"""

import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.figure import Figure, process_cost

ROWS = 1_000_000
ROUNDS = 3
#: For each kind of item, the capacity for the long file and the short one. An item is about 2,000.
_CAPACITIES = {"large": (10_000, 10_000), "small": (1_000 * ROWS, 100 * ROWS)}
_BASELINE = """
import csv, sys
from decimal import Decimal
with open(sys.argv[1], newline="") as file:
    rows = csv.reader(file)
    next(rows)
    items = [(Decimal(estimate), Decimal(actual)) for estimate, actual in rows]
"""


def _write(path: Path, rows: int) -> None:
    draw = random.Random(1).randint
    with path.open("w") as file:
        file.write("estimate,actual\n")
        for _ in range(rows):
            cents = draw(50_000, 350_000)
            file.write(f"{cents / 100:.2f},{(cents + draw(-50_000, 50_000)) / 100:.2f}\n")


def _run(path: Path, capacity: int) -> tuple[float, float]:
    options = "--algorithm", "algorithm-2", "--capacity", capacity, "--delta", capacity // 20
    return process_cost("-m", "oske", "run", path, *options, "--json")


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        long, short = Path(folder, "long.csv"), Path(folder, "short.csv")
        _write(long, ROWS)
        _write(short, ROWS // 10)
        for kind, (capacity, smaller) in _CAPACITIES.items():
            rounds = [
                (
                    process_cost("-c", _BASELINE, long),
                    _run(long, capacity),
                    _run(short, smaller),
                )
                for _ in range(ROUNDS)
            ]
            baselines, long_runs, short_runs = zip(*rounds, strict=True)
            baseline, _ = min(baselines)
            seconds, megabytes = min(long_runs)
            tenth, _ = min(short_runs)
            name = f"run 1,000,000 {kind} items"
            for other, title, limit in ((baseline, "csv and Decimal", 3), (tenth, "100,000", 12)):
                detail = f"{seconds:.2f} s against {other:.2f} s"
                yield Figure(f"{name} / {title}", seconds / other, at_most=limit, detail=detail)
            yield Figure(f"{name}, MB", megabytes, at_most=500)
