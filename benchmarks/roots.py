"""Why one square root has a type of its own, `Surd`, although a `Radical` could hold it.

Each figure is the time of some work with p at δ = 0.15 as a `Radical`, over its time as a `Surd`.
The comparison is the one that Algorithm 2 makes for every item. If both figures came near 1, `Surd`
could go.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import Any

from gmpy2 import mpq

from benchmarks.figure import Figure, seconds
from oske_spec import bounds

_LOADS = [mpq(count, 2000) for count in range(2000)]


def _compare(p: Any) -> None:
    for load in _LOADS:
        _ = p <= load


def _compute(p: Any) -> None:
    for _ in range(200):
        _ = p / (1 - p - Fraction(3, 10))


def measure() -> Iterator[Figure]:
    surd: Any = bounds.irrevocable(Fraction(15, 100)).p
    for name, work in {"comparing with a load": _compare, "arithmetic": _compute}.items():
        general, special = (seconds(partial(work, p)) for p in (surd.as_radical(), surd))
        detail = f"{1000 * general:.1f} ms / {1000 * special:.1f} ms"
        yield Figure(f"{name}, Radical to Surd", general / special, at_least=2, detail=detail)
