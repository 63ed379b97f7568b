"""Reading a table of 1,000,000 rows, against ``csv`` and ``Decimal``.

The file has a name, an estimate and an actual size with six decimals, from a fixed seed. Each side
runs in a new process and ends with every number as an object: the baseline as a ``Decimal`` in a
list of rows, oske by one pass over both columns. Times are the least CPU time of three runs,
start-up included. Memory is the peak resident size of the process.
"""

import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.figure import Figure

ROWS = 1_000_000
_BASELINE = """
import csv
from decimal import Decimal
with open(sys.argv[1], newline="") as file:
    rows = csv.reader(file)
    next(rows)
    items = [(name, Decimal(estimate), Decimal(actual)) for name, estimate, actual in rows]
"""
_OSKE = """
from oske.tables import read_table
table = read_table(sys.argv[1])
for pair in zip(table.estimates, table.actuals):
    pass
"""
_REPORT = """
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(time.process_time(), peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024))
"""


def _cost(program: str, path: Path) -> tuple[float, float]:
    """Seconds and megabytes."""
    command = [sys.executable, "-c", f"import resource, sys, time{program}{_REPORT}", str(path)]
    runs = (subprocess.check_output(command).split() for _ in range(3))
    return min((float(seconds), float(megabytes)) for seconds, megabytes in runs)


def measure() -> Iterator[Figure]:
    size = random.Random(1).random
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "items.csv")
        with path.open("w") as file:
            file.write("name,estimate,actual\n")
            file.writelines(f"item {n},{size():.6f},{size():.6f}\n" for n in range(ROWS))
        (baseline, _), (seconds, megabytes) = _cost(_BASELINE, path), _cost(_OSKE, path)
    detail = f"{seconds:.2f} s against {baseline:.2f} s"
    yield Figure("read 1,000,000 rows / csv and Decimal", seconds / baseline, 2, detail=detail)
    yield Figure("read 1,000,000 rows, MB", megabytes, at_most=300)
