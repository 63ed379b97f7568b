"""How long a quick command takes to start, against an interpreter that does nothing.

The two run in turn, so that both meet the same load on the machine. The figure is the ratio of
their median wall times.
"""

import subprocess
import sys
from collections.abc import Iterator
from statistics import median

from benchmarks.figure import Figure, command_seconds, seconds

ROUNDS = 21


def measure() -> Iterator[Figure]:
    def nothing() -> None:
        subprocess.run([sys.executable, "-c", "pass"], check=True, capture_output=True)

    rounds = [
        (command_seconds("ratio", "0.1", repeats=1), seconds(nothing, repeats=1))
        for _ in range(ROUNDS)
    ]
    ours, bare = map(median, zip(*rounds, strict=True))
    detail = f"{ours * 1000:.0f} ms against {bare * 1000:.0f} ms"
    yield Figure("oske ratio 0.1 / python -c pass", ours / bare, at_most=15, detail=detail)
