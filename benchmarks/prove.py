"""The whole of ``oske prove``, as a command, against Z3 on Algorithm 2 unrolled to 10 items.

The prover keeps no cache between runs. Each time is the median of three. The output is JSON, since
the text for claims that are named has details which take sympy to work out.
"""

from collections.abc import Iterator

from benchmarks.figure import Figure, command_seconds
from benchmarks.unrolled import baseline_seconds
from oske_proofs.catalogue import CLAIMS

#: The claims that answer the paper's open problems. The others have a target of their own.
OPEN_PROBLEMS = ("tight-randomised", "tight-advice", "tight-multiplicative", "tight-extra-capacity")


def measure() -> Iterator[Figure]:
    baseline = baseline_seconds()
    others = [name for name in CLAIMS if name not in OPEN_PROBLEMS]
    for name, claims, target in (f"{len(others)} claims", others, 0.7), ("every claim", [], 1.0):
        ours = command_seconds("prove", "--json", *claims)
        detail = f"{ours:.2f} s against {baseline:.2f} s"
        yield Figure(f"{name} / unrolled baseline", ours / baseline, at_most=target, detail=detail)
