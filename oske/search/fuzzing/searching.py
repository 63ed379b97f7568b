"""One seeded run of Hypothesis, outside a test suite."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.errors import Flaky, Unsatisfiable
from hypothesis.strategies import SearchStrategy

T = TypeVar("T")


class _Found(Exception):
    pass


def steer(gain: Fraction, optimum: Fraction, share: object = 1) -> None:
    """Tell Hypothesis, once in a test, to look for inputs with a higher ratio than this one.

    Where the share of the optimum to be gained varies with the input, pass it too.
    """
    owed = float(optimum) * float(share)  # type: ignore[arg-type]
    hypothesis.target(-float(gain) / owed if owed else -10.0, label="nearness to the ratio")


def search(
    strategy: SearchStrategy[T],
    fails: Callable[[T], bool],
    examples: int,
    seed: int | str,
    shrink: bool = True,
) -> T | None:
    """The simplest failing value that was found, if any."""
    failures: list[T] = []
    phases = [Phase.generate, Phase.target]
    if shrink:
        phases.append(Phase.shrink)

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        phases=phases,
        database=None,
        deadline=None,
        derandomize=False,
        suppress_health_check=list(HealthCheck),
        report_multiple_bugs=False,
        verbosity=Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def attempt(value: T) -> None:
        if fails(value):
            failures.append(value)
            raise _Found

    # An algorithm that keeps state between games is flaky. What it did wrong still happened.
    with suppress(_Found, Flaky, Unsatisfiable):
        attempt()
    return failures[-1] if failures else None
