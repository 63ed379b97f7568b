"""The whole of ``oske fuzz``, as a command, against Z3 on Algorithm 2 unrolled to 10 items.

The time is the median wall time under three seeds. Each run must pass, and reach every path.
"""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from statistics import median

from benchmarks.figure import Figure
from benchmarks.unrolled import baseline_seconds

SEEDS = (0, 1, 2)
#: 300 examples for each of 20 pairs of an algorithm and a model.
EXAMPLES = 6000


def _run(seed: int) -> tuple[float, int, list[int]]:
    """The seconds, the number of examples, and how often each path was taken."""
    command = [sys.executable, "-m", "oske", "fuzz", "--json", "--seed", str(seed)]
    start = time.perf_counter()
    done = subprocess.run(command, check=True, capture_output=True)
    seconds = time.perf_counter() - start
    results = json.loads(done.stdout)["results"]
    counts = [path["count"] for result in results for path in result["paths"]]
    return seconds, sum(result["examples"] for result in results), counts


def measure() -> Iterator[Figure]:
    baseline = baseline_seconds()
    times, examples, counts = zip(*map(_run, SEEDS), strict=True)
    ours = median(times)
    detail = f"{ours:.1f} s against {baseline:.1f} s"
    yield Figure("every built-in / unrolled baseline", ours / baseline, at_most=5, detail=detail)
    yield Figure("the fewest examples in a run", min(examples), at_least=EXAMPLES)
    missed = sum(each.count(0) for each in counts)
    yield Figure("paths that a run missed", missed, at_most=0, detail=f"of {len(counts[0])}")
