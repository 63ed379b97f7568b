"""``oske where`` on three inequalities of the paper, against the unrolled 10-item baseline.

Each figure is the median wall time of three runs of the whole command, the start of both
processes included, divided by the baseline's median in the same run.
"""

from collections.abc import Iterator

from benchmarks.figure import Figure, command_seconds
from benchmarks.unrolled import baseline_seconds

EXAMPLES = ("2*delta >= q", "3*q + 4*delta - 1 <= 1", "p <= q")


def measure() -> Iterator[Figure]:
    baseline = baseline_seconds()
    for expression in EXAMPLES:
        taken = command_seconds("where", expression)
        yield Figure(
            f"{expression}, to the unrolled baseline",
            taken / baseline,
            at_most=0.5,
            detail=f"{taken:.2f} s / {baseline:.2f} s",
        )
