"""The check of an estimate against its range, which table files and Python callers share."""

from gmpy2 import mpq

from oske.errors import InputError
from oske.values.numbers import show


def estimate_in_range(estimate: mpq | None, low: mpq | None, high: mpq | None) -> mpq | None:
    """The estimate, or the middle of the range if there is none. None if both are missing.

    An error does not say which item is meant, so the caller adds that.

    >>> print(estimate_in_range(None, mpq(1), mpq(4)))
    5/2
    """
    if low is None and high is None:
        return estimate
    if low is None or high is None:
        raise InputError("give both low and high, or neither")
    if low > high:
        raise InputError(f"low {show(low)} is above high {show(high)}")
    if estimate is None:
        return (low + high) / 2
    if not low <= estimate <= high:
        raise InputError(
            f"the estimate {show(estimate)} is not between low {show(low)} and high {show(high)}"
        )
    return estimate
