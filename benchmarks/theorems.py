"""``oske prove`` on theorems with no invariants, true and false, each as a command of its own."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.figure import Figure
from benchmarks.unrolled import baseline_seconds

_EXAMPLES = Path(__file__).parent.parent / "examples"
_SEARCHES = Path(__file__).parent / "searches"
#: The Horn solver alone settles none of these. They do not count towards the median.
_HARD = "coin_with_removal.py", "root_share.py", "running_sum.py"
#: A theorem on one of the paper's algorithms, given its number and the terms of the claim.
_TEMPLATE = """
from fractions import Fraction
from oske.proofkit import theorem
from oske_spec.algorithms.algorithm_{0} import begin, decide, scan
theorem("mine", begin=begin, scan=scan, decide=decide, removal={0} == 3, {1})
"""


def _theorems() -> Iterator[tuple[str, str, str]]:
    """The name, the text and the right status."""
    room = (_EXAMPLES / "saves_room.py").read_text("utf-8")
    yield "saves-room", room, "proved"
    yield "saves-room, raised", room.replace("2 * delta", "delta"), "refuted"
    for share, status in ("1, 2", "proved"), ("51, 100", "refuted"):
        terms = f'share=lambda delta: Fraction({share}) - delta, delta_below="1/2"'
        yield f"Algorithm 1, every δ, {status}", _TEMPLATE.format(1, terms), status
    for algorithm, delta, *shares in (
        (2, "0.1", "0.43", "0.431"),
        (2, "0.15", "11/30", "0.367"),
        (2, "0.27", "0.236", "0.237"),
        (3, "0.1", "9/14", "0.65"),
    ):
        for share, status in zip(shares, ("proved", "refuted"), strict=True):
            text = _TEMPLATE.format(algorithm, f'share="{share}", delta="{delta}"')
            yield f"Algorithm {algorithm}, δ = {delta}, share {share}", text, status
    for example in "small_items.py", "one_bit.py", "more_room/simple.py":
        yield example, (_EXAMPLES / example).read_text("utf-8"), "proved"


def _proved(text: str) -> tuple[set[str], float]:
    """The statuses of the file's claims, and the seconds that the command took."""
    with TemporaryDirectory() as folder:
        Path(folder, "mine.py").write_text(text, "utf-8")
        command = [sys.executable, "-m", "oske", "prove", "mine.py", "--json"]
        start = time.perf_counter()
        output = subprocess.run(command, cwd=folder, capture_output=True, check=False).stdout
        took = time.perf_counter() - start
    return {claim["status"] for claim in json.loads(output)["claims"]}, took


def measure() -> Iterator[Figure]:
    baseline, ratios, wrong = baseline_seconds(), [], 0
    usual = list(_theorems())
    hard = [(name, (_SEARCHES / name).read_text("utf-8"), "proved") for name in _HARD]
    for name, text, status in usual + hard:
        statuses, took = _proved(text)
        ratios.append(took / baseline)
        if statuses != {status}:
            wrong += 1
        yield Figure(name, ratios[-1], at_most=5, detail=f"{', '.join(statuses)}, {took:.1f} s")
    yield Figure("theorems without the right verdict", wrong, at_most=0)
    yield Figure("median theorem / unrolled baseline", median(ratios[: len(usual)]), at_most=0.5)
