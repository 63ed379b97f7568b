"""Chooses the methods for an instance in whole numbers, from the cheapest up."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import groupby

from oske.offline import bit_sets, bounds, differencing, few_items
from oske.offline.deadline import Deadline, OutOfTime
from oske.offline.incumbent import Incumbent

#: At effort e, a method may list about 2**e subset sums twice, which is exact for 2e items.
_EFFORTS = (4, 8, 11, 14, 17, 21)
#: Up to this effort, plain Python is done before NumPy would have been imported.
_WITHOUT_NUMPY = 11
_TABLE_BYTES = 2**25
#: A bit set handles about this many bits in the time that one subset sum takes.
_BITS_PER_SUM = 4000
#: How many subsets a quick look with the sum tables tries before the next effort begins.
_PROBES = 4


def search(
    weights: Sequence[int], capacity: int, deadline: Deadline, effort: int | None = None
) -> Incumbent:
    """The best packing found by the deadline, or with the given effort.

    Every weight must lie in 1..capacity. Raises OutOfTime if there is no packing yet.
    """
    order = sorted(range(len(weights)), key=weights.__getitem__)
    ascending = [weights[item] for item in deadline.each(order)]
    count = bounds.most_items(ascending, capacity)
    bound = min(capacity, sum(ascending[len(ascending) - count :]))
    best = Incumbent(weights, bound)
    best.offer(_first_fit(weights, reversed(order), bound, deadline))
    with suppress(OutOfTime):
        if not best.proved and count == 2:
            best.offer([order[item] for item in few_items.fullest_pair(ascending, bound, deadline)])
            best.settle()
        if not best.proved:
            best.bound = bounds.by_remainders(ascending, bound)
        if not best.proved:
            _search_bundles(best, _bundles(weights, order, best.bound, deadline), deadline, effort)
    return best


def _first_fit(
    weights: Sequence[int], order: Iterable[int], room: int, deadline: Deadline
) -> list[int]:
    packed = []
    for item in deadline.each(order):
        if weights[item] <= room:
            room -= weights[item]
            packed.append(item)
    return packed


def _bundles(
    weights: Sequence[int], order: list[int], capacity: int, deadline: Deadline
) -> list[tuple[int, ...]]:
    """Equal items in bundles of 1, 2, 4, ..., which can make up any number of them that fits."""
    bundles = []
    for weight, group in groupby(deadline.each(order), weights.__getitem__):
        items = tuple(group)[: capacity // weight]
        length = 1
        while items:
            bundles.append(items[:length])
            items, length = items[length:], 2 * length
    return bundles


def _search_bundles(
    best: Incumbent, bundles: list[tuple[int, ...]], deadline: Deadline, effort: int | None
) -> None:
    weights = [best.weights[bundle[0]] * len(bundle) for bundle in deadline.each(bundles)]
    bundled = Incumbent(weights, best.bound, best.total)
    with suppress(OutOfTime):
        _escalate(bundled, deadline, effort)
    best.offer([item for bundle in bundled.packed for item in bundles[bundle]])
    best.bound = bundled.bound


def _escalate(best: Incumbent, deadline: Deadline, limit: int | None) -> None:
    """Try the methods with growing effort. Without a ``limit``, end with an exact one."""
    weights = best.weights
    # A number that fits no machine word is stored as a Python object, which takes more memory.
    entry_bytes = 16 if best.bound < 2**61 else 48 + best.bound.bit_length() // 7
    largest = min((_TABLE_BYTES // entry_bytes).bit_length() - 1, limit or _EFFORTS[-1])
    efforts = [*(effort for effort in _EFFORTS if effort < largest), largest]
    # This is the work of the method of bit sets, if the capacity is small enough for it.
    bits = best.bound * len(weights) if best.bound <= bit_sets.LARGEST_CAPACITY else None
    residues = None
    for effort in efforts:
        if bits is not None and bits <= _BITS_PER_SUM << min(effort, len(weights) // 2):
            return _by_bit_sets(best, deadline)
        if len(weights) <= 2 * effort:
            return _by_halves(best, effort, deadline)
        if residues is None:
            counts = {2 * effort for effort in efforts}
            residues = differencing.residues(weights, best.bound, counts, deadline)
        if residue := residues.get(2 * effort):
            part = Incumbent(residue.weights, residue.capacity)
            _by_halves(part, effort, deadline)
            best.offer(residue.expand(part.packed))
        if not best.proved and effort > _WITHOUT_NUMPY and (limit or effort < largest):
            from oske.offline import sum_tables

            sum_tables.improve(best, 2**effort, deadline, _PROBES)
        if best.proved:
            return None
    if limit:
        return None
    if bits is not None:
        return _by_bit_sets(best, deadline)
    return _by_halves(best, largest, deadline)


def _by_bit_sets(best: Incumbent, deadline: Deadline) -> None:
    best.offer(bit_sets.fullest(best.weights, best.bound, deadline))
    best.settle()


def _by_halves(best: Incumbent, effort: int, deadline: Deadline) -> None:
    """Settle the instance by meeting in the middle."""
    deadline.check()
    if len(best.weights) <= 2 * min(effort, _WITHOUT_NUMPY):
        best.offer(few_items.fullest(best.weights, best.bound))
        best.settle()
    else:
        from oske.offline import sum_tables

        sum_tables.improve(best, 2**effort, deadline)
