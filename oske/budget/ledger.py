"""The record of one run in the user's own units, with a referee who plays it at capacity 1."""

from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain, filterfalse, islice
from operator import sub
from typing import Any, NamedTuple, cast

from gmpy2 import mpq

from oske.budget.forecast import Forecast, blocks, divided
from oske.errors import InputError
from oske.game.referee import Referee
from oske.game.registry import resolve
from oske.game.user_classes import drawn_side
from oske.values.numbers import fraction
from oske.values.spans import Span
from oske.values.whole_units import in_whole_units
from oske_spec import rules
from oske_spec.driver import SKIP, Move
from oske_spec.exact import Real

_NOTHING = mpq(0)


@dataclass(frozen=True, slots=True)
class Decision:
    """The answer to one offer. ``load`` is what the knapsack holds afterwards."""

    position: int
    pack: bool
    #: The positions of the earlier items that leave first.
    remove: list[int]
    load: Fraction
    reason: str


class Standing(NamedTuple):
    """What is promised at one moment: a share of the optimum, and a load."""

    guarantee: Real | None
    sure_gain: Fraction | None


class Ledger:
    """One run, for the command line and for `Knapsack`. Its callers have checked the numbers.

    A run may have a million items, so only each move is kept, and a `Decision` is made on demand.
    """

    def __init__(
        self, forecast: Forecast, capacity: mpq, algorithm: object = None, removal: bool = False
    ) -> None:
        self.forecast, self.capacity, self.model = forecast, capacity, forecast.model(removal)
        contender = drawn_side(resolve(algorithm, self.model))
        self.algorithm = contender.name
        if contender.needs_delta:
            forecast.require_accuracy(contender.name)
        self._referee = Referee(contender, forecast.announce(capacity, self.model))
        self.sizes: Sequence[mpq] = []
        #: The referee's moves. It sees an item above the capacity as size 0, and may pack that.
        self.moves: list[Move] = []
        #: The positions whose size was outside its range. This list and the next three ascend.
        self.outside: list[int] = []
        #: The positions that might have fitted, but turned out larger than the capacity.
        self.over: list[int] = []
        #: The positions at which the recorded move was not the advice.
        self.overruled: list[int] = []
        #: The overruled positions whose move ended or lowered the guarantee.
        self.unproved: list[int] = []
        #: The items that were declined before they had a price. They count as empty.
        self.unpriced: set[int] = set()
        #: The ascending positions whose size broke an assumption of the guarantee.
        self.surprises: list[int] = []
        self._oversized: set[int] = set()
        self._overruled: set[int] = set()
        #: How many sizes `smallest_delta` has looked at, and its answer for them.
        self._covered: tuple[int, Any] = 0, _NOTHING
        self._opening = self._referee.player.guarantee
        self.at_start = self.standing

    def offer(self, size: mpq | None, packed: bool | None = None) -> Decision:
        """Decide the next item, or record what was done with it. An error changes nothing.

        An item without a size was declined before it had a price.
        """
        position = len(self.moves)
        self._expect(position + 1)
        if size is None:
            self.unpriced.add(position)
            size, packed = _NOTHING, False
        self._step(size, packed)
        if not isinstance(self.sizes, list):
            self.sizes = list(self.sizes)
        self.sizes.append(size)
        return self._decision(position, size, self.capacity * self._referee.load)

    def replay(
        self,
        sizes: Sequence[mpq],
        packed: Sequence[bool | None] = (),
        unpriced: Set[int] = frozenset(),
    ) -> None:
        """Begin the run with these sizes, of which the first may have a recorded move."""
        self._expect(len(sizes))
        self.unpriced.update(unpriced)
        for answer, size in zip(packed, sizes, strict=False):
            self._step(size, answer)
        self.moves += self._referee.offer_all(chain.from_iterable(self._shares(sizes)))
        self.sizes = sizes

    def _expect(self, offers: int) -> None:
        if offers > len(self.forecast):
            raise InputError(
                f"more offers than estimates: only {len(self.forecast)} were announced"
            )

    def _shares(self, sizes: Sequence[mpq]) -> Iterator[Iterable[mpq]]:
        """The sizes that are still to be offered, in blocks, as shares of the capacity.

        Surprises are noted on the way. A block whose sizes are all near their estimates has none.
        """
        unit, columns = in_whole_units(self.forecast.estimates, sizes)
        margin, capacity, start = self.forecast.margin / unit, self.capacity / unit, len(self.moves)
        estimates, remaining = (islice(column, start, None) for column in columns)
        for positions, block in blocks(remaining, start):
            errors = list(map(sub, block, estimates))
            if -margin <= min(errors) and max(errors) <= margin and max(block) <= capacity:
                yield divided(block, capacity)
                continue
            for position, size, error in zip(positions, block, errors, strict=True):
                if abs(error) > margin or size > capacity:
                    self._note_surprise(position, size * unit)
            yield (self._share(size * unit) for size in block)

    def _share(self, size: mpq) -> mpq:
        """The size as the algorithm sees it. The proofs assume that items fit, so others are 0."""
        share = size / self.capacity
        return share if rules.is_size(share) else _NOTHING

    def _note_surprise(self, position: int, size: mpq) -> None:
        """Record a size that is outside its range or above the capacity, and tell the player."""
        item = self.forecast.item(position)
        surprising = item is not None and not rules.in_range(item, size)
        if surprising and position not in self.unpriced:
            self.outside.append(position)
        if size > self.capacity:
            self._oversized.add(position)
            lowest = self.forecast.estimates[position] if item is None else item.low
            if lowest <= self.capacity:
                self.over.append(position)
                surprising = surprising or self._opening.assumes_to_fit(position)
        if surprising:
            self.surprises.append(position)
            self._referee.player.note_surprise()

    def _step(self, size: mpq, packed: bool | None) -> None:
        position = len(self.moves)
        if packed is None or (size > self.capacity and not packed):
            move = self._referee.offer(self._share(size))
        else:
            move = self._record(position, size, packed)
        self.moves.append(move)
        self._note_surprise(position, size)

    def _record(self, position: int, size: mpq, packed: bool) -> Move:
        """Make the move that the user has made, whatever the algorithm advises."""
        referee, had_guarantee = self._referee, self.guarantee is not None
        recorded = None if size > self.capacity else referee.record(self._share(size), packed)
        if recorded is None:
            show = self.forecast.show
            raise InputError(
                f"{self.forecast.place(position)}: the item is marked as packed, but its size "
                f"{show(size)} is more than the {show(self.left)} that is left of the capacity "
                f"of {show(self.capacity)}"
            )
        if recorded.overrules and position not in self.unpriced:
            self.overruled.append(position)
            self._overruled.add(position)
            if had_guarantee and not recorded.covered:
                self.unproved.append(position)
        return recorded.move

    def _decision(self, position: int, size: mpq, load: mpq) -> Decision:
        move = self.moves[position]
        pack, remove = move.pack and position not in self._oversized, self._real(move.remove)
        if position in self._oversized:
            reason = "larger than the capacity"
        elif position in self.unpriced:
            reason = "declined before it had a price"
        elif position in self._overruled:
            reason = f"as recorded; the advice was to {'skip' if pack else 'pack'}"
        else:
            fitted = load + size <= self.capacity * self._referee.capacity
            reason = self._referee.player.reason(position, Move(pack, remove), fitted)
        return Decision(position, pack, remove, fraction(load), reason)

    def decisions(self, changes_only: bool = False) -> Iterator[Decision]:
        """Each decision so far, or only those that pack, remove or overrule."""
        chosen: Iterable[tuple[int, mpq]] = enumerate(self.sizes)
        if changes_only:
            chosen = ((position, self.sizes[position]) for position in self.changes())
        load = _NOTHING
        for position, size in chosen:
            move = self.moves[position]
            if move.remove:
                load -= sum(self.sizes[gone] for gone in self._real(move.remove))
            if move.pack and position not in self._oversized:
                load += size
            yield self._decision(position, size, load)

    def changes(self) -> list[int]:
        """The positions at which something was packed, removed or overruled."""
        made = {position for position, move in enumerate(self.moves) if move is not SKIP}
        return sorted((made - self._oversized).union(self.overruled, self.removals()))

    def removals(self) -> dict[int, list[int]]:
        """For each step that removed items, their positions."""
        if not self.model.removal:
            return {}
        removed = {at: self._real(move.remove) for at, move in enumerate(self.moves) if move.remove}
        return {at: positions for at, positions in removed.items() if positions}

    def _real(self, positions: Iterable[int]) -> list[int]:
        """The positions in order, without the items above the capacity, which are never packed."""
        return sorted(filterfalse(self._oversized.__contains__, positions))

    def packs_at(self) -> list[Span] | None:
        """The sizes in its range at which the next item would be packed, where that is known."""
        player, load, position = self._referee.player, self._referee.load, len(self.moves)
        if self.finished:
            return None
        item = self.forecast.item(position)
        low, high = (0, self.capacity) if item is None else (max(item.low, 0), item.high)
        found = player.packing_sizes(
            load, position, low / self.capacity, min(high / self.capacity, mpq(1))
        )
        if not found:
            return found
        unit = fraction(self.capacity)
        return [
            span._replace(low=fraction(span.low) * unit, high=fraction(span.high) * unit)
            for span in found
        ]

    @property
    def finished(self) -> bool:
        return len(self.moves) == len(self.forecast)

    @property
    def packed(self) -> list[int]:
        return self._real(self._referee.contents)

    @property
    def load(self) -> Fraction:
        return cast(Fraction, fraction(self.capacity * self._referee.load))

    @property
    def left(self) -> Fraction:
        return cast(Fraction, fraction(self.capacity * self._referee.capacity)) - self.load

    @property
    def guarantee(self) -> Real | None:
        return cast(Real | None, fraction(self._referee.player.guarantee.trusting))

    @property
    def is_robust(self) -> bool:
        """Whether a size broke its estimate, and the guarantee is one that holds for any sizes."""
        return bool(self.surprises) and self._referee.player.guarantee.robust is not None

    @property
    def standing(self) -> Standing:
        sure = self._referee.player.guarantee.sure
        return Standing(
            self.guarantee, None if sure is None else fraction(self.capacity) * fraction(sure)
        )

    @cached_property
    def assumed_at_start(self) -> list[int]:
        """The items that may be above the capacity, and that the first guarantee took to fit."""
        return list(filter(self._opening.assumes_to_fit, self.forecast.may_not_fit(self.capacity)))

    @property
    def assumed_to_fit(self) -> list[int]:
        """The items of `assumed_at_start` that are to come, and are still assumed to fit."""
        if self.finished:
            return []
        assumes, first = self._referee.player.guarantee.assumes_to_fit, len(self.moves)
        return [at for at in self.assumed_at_start if at >= first and assumes(at)]

    @property
    def smallest_delta(self) -> Fraction | float:
        """The least common δ that covers the sizes so far."""
        seen, delta = self._covered
        # A whole column of a file is quicker to iterate over than a slice of it.
        columns = (self.forecast.estimates, self.sizes)
        new = [column[seen : len(self.sizes)] if seen else column for column in columns]
        errors: Iterable[Any] = map(self.forecast.error, *new)
        if self.unpriced:
            errors = (error for at, error in enumerate(errors, seen) if at not in self.unpriced)
        delta = max(delta, max(errors, default=delta))
        self._covered = len(self.sizes), delta
        return cast(Fraction | float, fraction(delta))
