"""What is known in advance, in the user's own units: each item's estimate and its accuracy."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, count, islice, repeat
from operator import truediv
from typing import Any, TypeVar

from gmpy2 import mpq

from oske.errors import InputError
from oske.game.players import Announcement
from oske.values.numbers import flag, non_negative, quoted, read_delta, show
from oske.values.ranges import estimate_in_range
from oske.values.whole_units import in_whole_units
from oske_spec import rules
from oske_spec.model import Model

T = TypeVar("T")
#: gmpy2 keeps a small pool of freed numbers for reuse. Blocks of this length stay within it.
_BLOCK = 32


def blocks(numbers: Iterable[mpq], start: int = 0) -> Iterator[tuple[range, list[mpq]]]:
    """The numbers in short lists, with their positions.

    A whole list can be checked by one call of ``max``, which is quicker than a loop in Python.
    """
    remaining = iter(numbers)
    while block := list(islice(remaining, _BLOCK)):
        yield range(start, start + len(block)), block
        start += len(block)


def divided(numbers: list[Any], capacity: mpq) -> Iterable[mpq]:
    """Each number as a share of the capacity. The results are ``mpq``, even for whole numbers."""
    if capacity == 1 and isinstance(numbers[0], mpq):
        return numbers
    return map(truediv, numbers, repeat(capacity))


@dataclass(frozen=True)
class Lazy(Sequence[T]):
    """A list whose entries are made anew on each pass, so that a million take no memory."""

    length: int
    entry: Callable[[int], T]
    entries: Callable[[], Iterator[T]]

    def __len__(self) -> int:
        return self.length

    def __iter__(self) -> Iterator[T]:
        return self.entries()

    def __getitem__(self, index: Any) -> Any:
        chosen = range(self.length)[index]  # The range resolves slices and negative indices.
        if isinstance(chosen, range):
            return [self.entry(position) for position in chosen]
        return self.entry(chosen)


@dataclass(frozen=True)
class Forecast:
    """The estimates and their accuracy, as checked ``mpq``. In a list, None is a blank.

    An item's ``low`` and ``high`` come first, then its own δ, then the common one.
    """

    estimates: Sequence[mpq]
    delta: mpq | None = None
    multiplicative: bool = False
    deltas: Sequence[mpq | None] | None = None
    #: Per item, whether its own δ is multiplicative although the common one is not.
    relative: Sequence[bool] | None = None
    lows: Sequence[mpq | None] | None = None
    highs: Sequence[mpq | None] | None = None
    #: Where an item stands, for messages.
    place: Callable[[int], str] = "position {}".format
    #: How an amount is written for people.
    show: Callable[[Any], str] = show

    def __len__(self) -> int:
        return len(self.estimates)

    @property
    def per_item(self) -> bool:
        return self.deltas is not None or self.lows is not None

    def model(self, removal: bool = False) -> Model:
        return Model(removal, self.multiplicative, per_item=self.per_item)

    @cached_property
    def _columns(self) -> list[Sequence[Any]]:
        """The arguments of `_item` after the position, each as a column."""
        blanks = Lazy(len(self), lambda _: None, lambda: (None for _ in range(len(self))))
        optional = self.deltas, self.relative, self.lows, self.highs
        return [self.estimates, *(blanks if column is None else column for column in optional)]

    @cached_property
    def _common_accuracy(self) -> rules.Accuracy:
        return self.model().accuracy

    def _item(
        self, position: int, estimate: mpq, delta: Any, relative: bool, low: Any, high: Any
    ) -> rules.Item | None:
        if low is not None:
            return rules.Item(position, estimate, low, high)
        if delta is None:
            delta = self.delta
        if delta is None:
            return None
        accuracy = rules.multiplicative if relative else self._common_accuracy
        return accuracy(position, estimate, delta)

    def item(self, position: int) -> rules.Item | None:
        """The item with its range, or None if no accuracy is given for it."""
        return self._item(position, *(column[position] for column in self._columns))

    def items(self) -> Iterator[rules.Item | None]:
        return map(self._item, count(), *self._columns)

    def require_accuracy(self, algorithm: str) -> None:
        if self.delta is not None:
            return
        if not self.per_item:
            raise InputError(
                f"{algorithm} needs --delta (delta=...): how far a size may lie from its "
                "estimate. Or give each item its own delta, or low and high"
            )
        for position, item in enumerate(self.items()):
            if item is None:
                raise InputError(
                    f"{self.place(position)}: {algorithm} needs this item's accuracy; give its "
                    "delta, or low and high, or --delta (delta=...) for all items without one"
                )

    @property
    def common_delta_is_unused(self) -> bool:
        """Whether a common δ is given although every item has an accuracy of its own."""
        return self.delta is not None and None not in replace(self, delta=None).items()

    def may_not_fit(self, capacity: mpq) -> list[int]:
        """The positions whose range has sizes on both sides of the capacity."""
        if not self.per_item:  # If the largest estimate is sure to fit, so are all the others.
            unit, (estimates,) = in_whole_units(self.estimates)
            largest = self._item(0, max(estimates, default=0) * unit, None, False, None, None)
            if largest is None or largest.high <= capacity:
                return []
        return [item.position for item in self.items() if item and item.low <= capacity < item.high]

    @property
    def margin(self) -> mpq | float:
        """No size within this distance of its estimate is outside its range."""
        if self.per_item or self.multiplicative:
            return mpq(0)
        return math.inf if self.delta is None else self.delta

    def error(self, estimate: mpq, size: mpq) -> mpq | float:
        """The least δ that covers this size: `math.inf` if no share of the estimate does."""
        gap = abs(size - estimate)
        if gap and self.in_shares:
            return gap / estimate if estimate else math.inf
        return gap

    @cached_property
    def in_shares(self) -> bool:
        """Whether δ is a share of each estimate."""
        return self.multiplicative or (self.relative is not None and all(self.relative))

    def announce(self, capacity: mpq, model: Model) -> Announcement:
        """The announcement for a knapsack of capacity 1.

        The proofs assume that every item fits the capacity. One that cannot is announced with the
        size 0, which changes no packing.
        """
        nothing = mpq(0)

        def scaled(position: int, item: rules.Item | None) -> rules.Item:
            if item is None or not rules.fits(low := item.low / capacity):
                return rules.Item(position, nothing, nothing, nothing)
            return rules.Item(position, item.estimate / capacity, low, item.high / capacity)

        def share(position: int) -> mpq:
            return scaled(position, self.item(position)).estimate

        def shares() -> Iterator[Iterable[mpq]]:
            unit, (estimates,) = in_whole_units(self.estimates)
            room = capacity / unit
            for positions, block in blocks(estimates):
                if max(block) <= room:
                    yield divided(block, room)
                else:
                    yield (
                        estimate / room if estimate <= room else share(position)
                        for position, estimate in zip(positions, block, strict=True)
                    )

        ranges = Lazy(
            len(self),
            lambda position: scaled(position, self.item(position)),
            lambda: map(scaled, count(), self.items()),
        )
        if self.per_item:
            return Announcement.of(ranges, model)
        delta = (self.delta or nothing) / (1 if self.multiplicative else capacity)
        estimates = Lazy(len(self), share, lambda: chain.from_iterable(shares()))
        return Announcement(estimates, delta, model, ranges)


def is_list(value: object) -> bool:
    # Text, sets and mappings can be iterated, but their entries have no positions.
    ordered = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set)
    return ordered and getattr(value, "ndim", 1) > 0


def listed(values: Any, what: str, length: int | None = None, of: str = "numbers") -> list[Any]:
    """A caller's list, which must have one entry per item if their number is given."""
    if not is_list(values):
        raise InputError(
            f"the {what} must be a list of {of}, not {type(values).__name__} {quoted(values)}"
        )
    entries = list(values)
    if length is not None and len(entries) != length:
        raise InputError(
            f"the lists differ in length: {length} estimates and {len(entries)} {what}"
        )
    return entries


def amount(value: object, what: str, position: int) -> mpq:
    return mpq(non_negative(value, f"the {what} at position {position}"))


def amounts(values: object, what: str, length: int | None = None) -> list[mpq]:
    return [amount(value, what, at) for at, value in enumerate(listed(values, f"{what}s", length))]


def _with_blanks(values: object, what: str, length: int | None) -> list[mpq | None]:
    entries = enumerate(listed(values, f"{what}s", length))
    return [None if value is None else amount(value, what, at) for at, value in entries]


def read_forecast(
    estimates: object, delta: object, multiplicative: bool, low: object, high: object
) -> Forecast:
    """Check a Python caller's arguments.

    >>> low, high = [None, None, 1], [None, None, 4]
    >>> forecast = read_forecast([50, 80, None], [5, "10%", None], False, low, high)
    >>> print(*(f"{item.low}..{item.high}" for item in forecast.items()))
    45..55 72..88 1..4
    """
    if not isinstance(multiplicative, bool) and is_list(multiplicative):
        raise InputError(
            "multiplicative is True or False; for single items, write their δ as '10%'"
        )
    multiplicative = flag(multiplicative, "multiplicative")
    if (low is None) != (high is None):
        raise InputError("give both low and high, or neither")
    lows = highs = None
    if low is None:
        guesses = amounts(estimates, "estimate")
    else:
        given = None if estimates is None else _with_blanks(estimates, "estimate", None)
        lows = _with_blanks(low, "low", None if given is None else len(given))
        highs = _with_blanks(high, "high", len(lows))
        guesses = list(map(_within, count(), given or [None] * len(lows), lows, highs))
    if not is_list(delta):
        common = None if delta is None else mpq(read_delta(delta, True))
        return Forecast(guesses, common, multiplicative or _is_share(delta), lows=lows, highs=highs)
    entries = listed(delta, "deltas", len(guesses))
    deltas = [
        None if value is None else mpq(read_delta(value, True, f"the delta at position {at}"))
        for at, value in enumerate(entries)
    ]
    relative = [_is_share(entry) for entry in entries]
    return Forecast(guesses, None, multiplicative, deltas, relative, lows, highs)


def _is_share(delta: object) -> bool:
    return isinstance(delta, str) and "%" in delta


def _within(position: int, estimate: mpq | None, low: mpq | None, high: mpq | None) -> mpq:
    """The item's estimate, or else the middle of its range."""
    try:
        checked = estimate_in_range(estimate, low, high)
    except InputError as error:
        raise InputError(f"position {position}: {error}") from None
    if checked is None:
        raise InputError(
            f"the estimate at position {position} is None; give a number, or low and high"
        )
    return checked
