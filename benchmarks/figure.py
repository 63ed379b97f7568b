"""One measured figure with its target, and the stopwatch that the benchmarks share."""

import subprocess
import sys
import time
from collections.abc import Callable
from statistics import median
from typing import NamedTuple

# A child inherits its parent's peak size, so a small process stands between it and the benchmark.
_METER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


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


def process_cost(*arguments: object) -> tuple[float, float]:
    """The CPU seconds and the peak megabytes of one Python process with these arguments."""
    command = [sys.executable, "-c", _METER, sys.executable, *map(str, arguments)]
    cpu, peak = map(float, subprocess.check_output(command).split())
    # macOS gives the peak in bytes, and Linux in units of 1,024 bytes.
    peak_bytes = peak if sys.platform == "darwin" else 1024 * peak
    return cpu, peak_bytes / 1e6
