"""Makes an instance one that a theorem allows, and a failing one short and round.

Hypothesis shrinks the choices that built an instance. That cannot take an item out of an
adversary's game, nor turn a threshold's neighbour into a round number.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from oske.search.instance import Instance
from oske.search.judging import Judge
from oske.values.rounding import roughness, roundings

_SCALES = [Fraction(3, 4) ** power for power in (0, 1, 2, 3, 4, 6, 8, 12, 16, 24)]


def within_assumption(instance: Instance, judge: Judge) -> Instance:
    """The instance, changed to meet the assumption of the algorithm's theorem.

    An item that the algorithm's theorem rules out is made smaller, or failing that left out.
    """
    allows, accuracy = judge.terms(max(instance.deltas)).allows, judge.model.accuracy
    rows: list[tuple[Fraction, Fraction, Fraction]] = []
    for estimate, size, delta in zip(
        instance.estimates, instance.sizes, instance.deltas, strict=True
    ):
        for scale in _SCALES:
            if allows(accuracy(len(rows), estimate * scale, delta), size * scale):
                rows.append((estimate * scale, size * scale, delta))
                break
    estimates, sizes, deltas = (tuple(row[column] for row in rows) for column in range(3))
    own = deltas if isinstance(instance.delta, tuple) else instance.delta
    return replace(instance, estimates=estimates, sizes=sizes, delta=own)


def simplified(instance: Instance, fails: Callable[[Instance], bool]) -> Instance:
    """A shorter and rounder instance that still fails.

    Each step drops items, drops digits or makes an estimate right, so the loop ends.
    """
    while simpler := next(filter(fails, chain(_shorter(instance), _rounder(instance))), None):
        instance = simpler
    return instance


def _shorter(instance: Instance) -> Iterator[Instance]:
    length = len(instance.sizes) // 2
    while length:
        for start in range(0, len(instance.sizes), length):
            estimates, sizes, deltas = (
                column[:start] + column[start + length :]
                for column in (instance.estimates, instance.sizes, instance.deltas)
            )
            delta = deltas if isinstance(instance.delta, tuple) else instance.delta
            yield replace(instance, estimates=estimates, sizes=sizes, delta=delta)
        length //= 2


def _rounder(instance: Instance) -> Iterator[Instance]:
    """Equal items change together, so that a run stays a run."""
    pairs = list(zip(instance.estimates, instance.sizes, strict=True))
    for old in dict.fromkeys(pairs):
        estimate, size = old
        options = [(estimate, near) for near in roundings(size)]
        options += [(near, size) for near in roundings(estimate)]
        options += [(near, near) for near in roundings(size) if size == estimate]
        if size != estimate and roughness(size) <= roughness(estimate):
            options.append((size, size))
        for new in options:
            estimates, sizes = zip(*(new if pair == old else pair for pair in pairs), strict=True)
            yield replace(instance, estimates=estimates, sizes=sizes)
