"""Reading a table of 1,000,000 rows, against ``csv`` and ``Decimal``.

The file has a name, an estimate and an actual size with six decimals, from a fixed seed. Each side
runs in a new process and ends with every number as an object: the baseline as a ``Decimal`` in a
list of rows, oske by one pass over both columns. Times are the least CPU time of three runs,
start-up included. Memory is the peak resident size of the process.
"""

import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.figure import Figure, process_cost

ROWS = 1_000_000
_BASELINE = """
import csv, sys
from decimal import Decimal
with open(sys.argv[1], newline="") as file:
    rows = csv.reader(file)
    next(rows)
    items = [(name, Decimal(estimate), Decimal(actual)) for name, estimate, actual in rows]
"""
_OSKE = """
import sys
from oske.files.tables import read_table
table = read_table(sys.argv[1])
for pair in zip(table.estimates, table.actuals):
    pass
"""


def _cost(program: str, path: Path) -> tuple[float, float]:
    return min(process_cost("-c", program, path) for _ in range(3))


def measure() -> Iterator[Figure]:
    size = random.Random(1).random
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "items.csv")
        with path.open("w") as file:
            file.write("name,estimate,actual\n")
            file.writelines(f"item {n},{size():.6f},{size():.6f}\n" for n in range(ROWS))
        (baseline, _), (seconds, megabytes) = _cost(_BASELINE, path), _cost(_OSKE, path)
    detail = f"{seconds:.2f} s against {baseline:.2f} s"
    name = "read 1,000,000 rows / csv and Decimal"
    yield Figure(name, seconds / baseline, at_most=2, detail=detail)
    yield Figure("read 1,000,000 rows, MB", megabytes, at_most=300)
