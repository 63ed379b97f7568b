"""How many worker processes a search starts."""

from oske.errors import InputError
from oske.values.numbers import positive, quoted
from oske_proofs.workers import usable_cores

_MOST = 64


def worker_count(jobs: object, by_default_at_most: int = _MOST) -> int:
    """The number that the caller asked for, or with None one for each core."""
    if jobs is None:
        return min(usable_cores(), by_default_at_most)
    return min(read_count(jobs, "the number of jobs"), _MOST)


def read_count(value: object, what: str) -> int:
    if (number := positive(value, what)).denominator != 1:
        raise InputError(f"{what} must be whole: {quoted(value)}")
    return int(number)
