"""The backward pass: the loads from which a target is certain. None of this is trusted.

A load is safe before an item if it is safe after it, so that the item can be skipped, or if every
size in the item's range takes it to a safe load. The pass counts in whole parts of the capacity.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from heapq import nlargest
from math import ceil, floor, inf, lcm

from gmpy2 import mpq

from oske_spec.exact import Real
from oske_spec.rules import Item

#: The ends of a range or of a corridor, in parts.
Ends = tuple[int, int]

#: The most parts that the capacity is divided into. Finer numbers are rounded to the safe side.
_FINEST = 2**32
#: The number of corridors that is kept for all items together, so that the time stays linear.
_CORRIDORS = 8192
#: However many items there are, each may keep this many corridors.
_FEWEST = 8


class BackwardPass:
    """Finds the corridors for the items from ``start`` on, given the load before them."""

    def __init__(self, items: Sequence[Item], start: int, load: Real) -> None:
        self.items, self.start, self.load = items, start, load
        ahead = items[start:]
        ends = [end for item in ahead for end in (item.low, item.high)]
        self.parts = parts = _common_denominator([load, *ends])
        self.ranges = [(floor(i.low * parts), ceil(i.high * parts)) for i in ahead]
        self._load = floor(load * parts), ceil(load * parts)
        self._most_corridors = max(_FEWEST, _CORRIDORS // max(len(ahead), 1))

    def rounded_down(self, load: Real) -> Real:
        whole: Real = mpq(floor(load * self.parts), self.parts)
        return whole

    def layers(self, target: int) -> Iterator[list[Ends]]:
        """The corridors after the last item, and then before each item, backwards."""
        safe, load = [(target, self.parts)], self._load[0]
        yield safe
        for low, high in reversed(self.ranges):
            # Packing an item that may be 0 makes no further load safe.
            if low:
                # Loads only rise, so a corridor below the present load is of no use.
                packed = [
                    (least - low, most - high)
                    for least, most in safe
                    if most - high >= least - low and most - high >= load
                ]
                if packed:
                    safe = self._thinned(_merged(sorted(safe + packed)))
            yield safe

    def _thinned(self, safe: list[Ends]) -> list[Ends]:
        """Drop the narrowest corridors, but never the goal's or the one that holds the load.

        `_is_certain` stops at the first layer that holds the load, so every later one must too.
        """
        if len(safe) <= self._most_corridors:
            return safe
        needed = [safe[-1]]
        others = safe[:-1]
        if self._holds_load(others[0]):
            needed.append(others.pop(0))
        spare = self._most_corridors - len(needed)
        return sorted(needed + nlargest(spare, others, key=lambda ends: ends[1] - ends[0]))

    def _holds_load(self, corridor: Ends) -> bool:
        rounded_down, rounded_up = self._load
        return corridor[0] <= rounded_down and rounded_up <= corridor[1]

    def _is_certain(self, target: int) -> bool:
        # No corridor lies below the load, so only the lowest can hold it.
        return any(self._holds_load(safe[0]) for safe in self.layers(target))

    def best_target(self, at_least: Real, above: Real = 0) -> Real | None:
        """The highest target that is certain, if it is above the load and meets both limits."""
        too_low = max(floor(above * self.parts), self._load[0])
        least = max(ceil(at_least * self.parts), too_low + 1)
        most = min(self._load[0] + sum(low for low, _ in self.ranges), self.parts)
        if least > most or not self._is_certain(least):
            return None
        # A binary search. It tries the highest target first, which is often the answer.
        trial = most
        while least < most:
            if self._is_certain(trial):
                least = trial
            else:
                most = trial - 1
            trial = (least + most + 1) // 2
        best: Real = mpq(least, self.parts)
        return best


class CorridorMap:
    """The corridors to one target, before each item."""

    def __init__(self, backward: BackwardPass, target: Real) -> None:
        self.backward = backward
        goal = ceil(target * backward.parts)
        self.target: Real = mpq(goal, backward.parts)
        self._layers = list(backward.layers(goal))[::-1]

    def before(self, position: int) -> list[Ends]:
        return self._layers[position - self.backward.start]

    def corridor(self, position: int, load: Real) -> Ends | None:
        """The corridor that holds this load before the item at this position."""
        safe, scaled = self.before(position), load * self.backward.parts
        index = bisect_right(safe, (floor(scaled), inf)) - 1
        return safe[index] if index >= 0 and scaled <= safe[index][1] else None

    def breakpoints(self, position: int) -> list[Real]:
        """The loads at which `corridor` changes."""
        return [mpq(end, self.backward.parts) for ends in self.before(position) for end in ends]


def _common_denominator(numbers: list[Real]) -> int:
    """The least one, or `_FINEST` if that is larger or a number is irrational."""
    parts = 1
    for denominator in {getattr(number, "denominator", _FINEST) for number in numbers}:
        if (parts := lcm(parts, int(denominator))) >= _FINEST:
            return _FINEST
    return parts


def _merged(pieces: list[Ends]) -> list[Ends]:
    """The union of ascending intervals."""
    union = pieces[:1]
    for least, most in pieces:
        if least > union[-1][1]:
            union.append((least, most))
        elif most > union[-1][1]:
            union[-1] = union[-1][0], most
    return union
