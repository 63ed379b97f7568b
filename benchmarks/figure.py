"""One measured figure with its target, and the stopwatch that the benchmarks share."""

import subprocess
import sys
import time
from collections.abc import Callable
from statistics import median
from typing import NamedTuple


class Figure(NamedTuple):
    name: str
    value: float
    at_most: float | None = None
    at_least: float | None = None
    #: The raw measurements behind the value.
    detail: str = ""

    @property
    def met(self) -> bool:
        return (self.at_most is None or self.value <= self.at_most) and (
            self.at_least is None or self.value >= self.at_least
        )


def seconds(job: Callable[[], object], repeats: int = 3) -> float:
    """The median wall time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return median(times)


def command_seconds(*arguments: str, repeats: int = 3) -> float:
    """The median wall time of an ``oske`` command that succeeds, start-up included."""
    command = [sys.executable, "-m", "oske", *arguments]
    return seconds(lambda: subprocess.run(command, check=True, capture_output=True), repeats)
