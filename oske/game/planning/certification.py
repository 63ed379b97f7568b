"""Has the spec check what a search of the planner's has found. No search is trusted."""

import warnings
from typing import Any

from oske.errors import AlgorithmError
from oske_spec.promises import Promise


class UncertifiedPlan(AlgorithmError, RuntimeWarning):
    """A search found a plan that fails the spec's check, which is a fault in oske.

    In a user's run it is a warning, and the run goes on with a plan that passes. The tests and
    the fuzzer turn the warning into an error.
    """


def warn_uncertified(what: str) -> None:
    message = f"the spec does not certify {what}; a safe plan takes its place"
    warnings.warn(UncertifiedPlan(f"a fault in oske's planner: {message}"), stacklevel=2)


def certified_plan(promise: Promise, aim: Any, entries: Any) -> Any:
    """The spec's plan for these entries. None, with a warning, if the promise would not hold."""
    plan = promise.algorithm.plan(aim.target, entries)
    if promise.provided(aim, plan):
        return plan
    warn_uncertified(f"the target {aim.target} for {promise.algorithm.name}")
    return None
