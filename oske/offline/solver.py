"""The optimum of a list of sizes: checks the input, runs the stages and keeps the best answer."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from oske.errors import InputError
from oske.offline import sampling
from oske.offline.deadline import Deadline, OutOfTime
from oske.offline.sampling import BoundedPacking
from oske.offline.scaling import Scaled, long_sum, reduced_fraction, scale
from oske.offline.search import search
from oske.values.numbers import non_negative
from oske.values.whole_units import in_whole_units

#: Seconds for one instance, unless the caller says otherwise.
TIME_LIMIT = 10.0
#: A search on rounded sizes can prove nothing, so it stops at this effort.
_ROUNDED_EFFORT = 17


@dataclass(frozen=True)
class Optimum:
    """The fullest packing found. It is the optimum if ``proved``."""

    total: Fraction
    #: The positions of the packed items, ascending.
    packed: list[int] = field(hash=False)
    proved: bool
    #: No packing is fuller. Equal to ``total`` if ``proved``.
    upper_bound: Fraction


def optimum(
    sizes: Iterable[object], capacity: object = 1, time_limit: object = TIME_LIMIT
) -> Optimum:
    """The fullest packing of the sizes, or the best that ``time_limit`` seconds can find.

    >>> best = optimum([0.5, 0.7, "2/5", 0.35])
    >>> best.total, best.packed, best.proved
    (Fraction(9, 10), [0, 2], True)
    """
    return solve(_checked(sizes), non_negative(capacity, "capacity"), seconds(time_limit))


def seconds(time_limit: object, what: str = "time_limit") -> float:
    """A user's time limit. None and infinity mean that there is none."""
    if isinstance(time_limit, float) and time_limit >= 0:
        return time_limit
    if time_limit is None:
        return math.inf
    return float(min(non_negative(time_limit, what), Fraction(10**9)))


def _checked(sizes: Iterable[object]) -> list[Any]:
    # Text, sets and mappings can be iterated, but not as sizes with positions.
    unordered = isinstance(sizes, str | bytes | Set | Mapping)
    if unordered or not isinstance(sizes, Iterable) or getattr(sizes, "ndim", 1) != 1:
        raise InputError(f"sizes must be a list of numbers, not {type(sizes).__name__}")
    values: list[Any] = list(sizes)
    # A list of ordinary whole numbers needs no conversion, which would take longer than the search.
    if set(map(type, values)) == {int} and min(values) >= 0 and max(values).bit_length() < 1000:
        return values
    return [non_negative(size, f"sizes[{position}]") for position, size in enumerate(values)]


def solve(sizes: Sequence[Any], capacity: Any = 1, time_limit: float = TIME_LIMIT) -> Optimum:
    """As ``optimum``, for numbers known to be a non-negative int, Fraction or gmpy2.mpq."""
    unit, (sizes,) = in_whole_units(sizes)
    if unit != 1:
        capacity = reduced_fraction(capacity) / reduced_fraction(unit)
    if capacity.denominator == 1:
        capacity = int(capacity)  # It is compared with every size, and a Fraction is slow at that.
    best = _best(_answers(sizes, capacity, Deadline(time_limit)), capacity)
    total, bound = (
        reduced_fraction(each) * reduced_fraction(unit) for each in (best.total, best.bound)
    )
    return Optimum(total, sorted(best.packed), total == bound, bound)


def _best(answers: Iterable[BoundedPacking], capacity: Any) -> BoundedPacking:
    """The fullest packing with the lowest bound, as soon as they meet or time is up."""
    total, bound = 0, capacity
    packed: Iterable[int] = ()
    with suppress(OutOfTime):
        for answer in answers:
            bound = min(bound, answer.bound)
            if answer.total >= total:
                total, packed = answer.total, answer.packed
            if total == bound:
                break
    return BoundedPacking(total, packed, bound)


def _answers(sizes: Sequence[Any], capacity: Any, deadline: Deadline) -> Iterator[BoundedPacking]:
    yield from sampling.answers(sizes, capacity, deadline)
    whole = scale(sizes, capacity, deadline)
    if whole.unit is None:
        yield from _rounded(sizes, capacity, whole, deadline)
        return
    # Sampling is worth repeating only if scaling has lowered the capacity or dropped some items.
    changed = whole.capacity * whole.unit < capacity or len(whole.weights) < len(sizes)
    for total, packed, bound in _whole_answers(whole, deadline, changed):
        positions = map(whole.positions.__getitem__, packed)
        yield BoundedPacking(total * whole.unit, positions, bound * whole.unit)


def _whole_answers(
    whole: Scaled, deadline: Deadline, sample: bool, effort: int | None = None
) -> Iterator[BoundedPacking]:
    if sample:
        yield from sampling.answers(whole.weights, whole.capacity, deadline)
    best = search(whole.weights, whole.capacity, deadline, effort)
    yield BoundedPacking(best.total, best.packed, best.bound)


def _rounded(
    sizes: Sequence[Any], capacity: Any, whole: Scaled, deadline: Deadline
) -> Iterator[BoundedPacking]:
    """Packings for sizes that had to be rounded up, each with its exact total."""

    def added_up(positions: list[int]) -> BoundedPacking:
        total, count = long_sum([sizes[position] for position in positions], deadline)
        return BoundedPacking(
            total, positions[:count], total if count == len(whole.weights) else capacity
        )

    # Rounding has added less than 1 to each weight, so all the items may still fit together.
    if sum(whole.weights) - len(whole.weights) <= whole.capacity:
        everything = added_up(whole.positions)
        if everything.total <= capacity:
            yield everything
    # Most of the time is kept for the exact sum, whose denominator is very long.
    found = _whole_answers(whole, deadline.share(0.25), sample=True, effort=_ROUNDED_EFFORT)
    packed = sorted(_best(found, whole.capacity).packed, key=whole.weights.__getitem__)
    yield added_up([whole.positions[item] for item in reversed(packed)])
