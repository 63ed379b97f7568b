"""A knapsack of any capacity that is offered one item at a time, in the user's own units."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import zip_longest

from gmpy2 import mpq

from oske.budget.forecast import amount, listed, read_forecast
from oske.budget.ledger import Decision, Ledger
from oske.errors import InputError
from oske.values.numbers import flag, fraction, positive, quoted
from oske.values.spans import Span
from oske_spec.exact import Real


class Knapsack:
    """Announce the estimates, then offer the true sizes in the same order.

    >>> knapsack = Knapsack([1200, 3000], delta=50, capacity=5000, algorithm="algorithm-2")
    >>> knapsack.offer(1240).pack, knapsack.offer(2990).pack
    (False, True)
    >>> knapsack.packed, knapsack.load, round(float(knapsack.guarantee), 3)
    ([1], Fraction(2990, 1), 0.493)
    """

    def __init__(
        self,
        estimates: Iterable[object] | None = None,
        delta: object = None,
        capacity: object = 1,
        algorithm: object = None,
        removal: bool = False,
        multiplicative: bool = False,
        *,
        low: Iterable[object] | None = None,
        high: Iterable[object] | None = None,
    ) -> None:
        forecast = read_forecast(estimates, delta, multiplicative, low, high)
        removal = flag(removal, "removal")
        room = mpq(positive(capacity, "the capacity"))
        self._ledger = Ledger(forecast, room, algorithm, removal)
        self.algorithm = self._ledger.algorithm
        self.capacity: Fraction = fraction(room)
        #: The common δ, if there is one.
        self.delta: Fraction | None = fraction(forecast.delta)
        self.removal, self.multiplicative = removal, forecast.multiplicative
        #: The `guarantee` and the `sure_gain` before the first item.
        self.guarantee_at_start, self.sure_gain_at_start = self._ledger.at_start

    def offer(self, size: object, packed: bool | None = None) -> Decision:
        """Decide the next item, or record in ``packed`` what was done with it.

        The size may be None if ``packed`` is False. An offer that is refused with an error
        changes nothing.
        """
        position = len(self._ledger.moves)
        answer = _answer(packed, position)
        return self._ledger.offer(_size(size, answer, position), answer)

    @property
    def load(self) -> Fraction:
        """The total size of what is packed now."""
        return self._ledger.load

    @property
    def packs_at(self) -> list[Span] | None:
        """The sizes in its range at which the next item would be packed.

        None after the last item, and for a user's class, which cannot be asked without deciding.
        """
        return self._ledger.packs_at()

    @property
    def estimates(self) -> list[Fraction]:
        """The estimate of each item, or the middle of its range where it was given none."""
        return list(map(fraction, self._ledger.forecast.estimates))

    @property
    def sizes(self) -> list[Fraction]:
        """The sizes offered so far."""
        return list(map(fraction, self._ledger.sizes))

    @property
    def decisions(self) -> list[Decision]:
        """The answer to each offer so far."""
        return list(self._ledger.decisions())

    @property
    def packed(self) -> list[int]:
        """The positions of the items that are packed now."""
        return self._ledger.packed

    @property
    def outside_estimate(self) -> list[int]:
        """The positions whose size was not in the announced range."""
        return list(self._ledger.outside)

    @property
    def over_capacity(self) -> list[int]:
        """The positions that might have fitted, but turned out larger than the capacity."""
        return list(self._ledger.over)

    @property
    def overruled(self) -> list[int]:
        """The positions at which the recorded move was not the advice."""
        return list(self._ledger.overruled)

    @property
    def unproved_moves(self) -> list[int]:
        """The overruled positions whose move ended or lowered the guarantee."""
        return list(self._ledger.unproved)

    @property
    def guarantee(self) -> Real | None:
        """The share of the optimum that the final load is proved to reach, if any."""
        return self._ledger.guarantee

    @property
    def sure_gain(self) -> Fraction | None:
        """The final load that is certain from here on. Only the planner gives one."""
        return self._ledger.standing.sure_gain

    @property
    def assumed_to_fit(self) -> list[int]:
        """The items to come that may be above the capacity, and that `guarantee` takes to fit."""
        return self._ledger.assumed_to_fit

    @property
    def smallest_delta(self) -> Fraction | float:
        """The least δ that covers the sizes so far: `math.inf` if no share of an estimate does."""
        return self._ledger.smallest_delta


def _answer(packed: object, position: int) -> bool | None:
    if packed is None:
        return None
    is_array = getattr(packed, "ndim", 0) > 0
    if is_array or packed not in (False, True):
        raise InputError(
            f"packed at position {position} must be True, False or None, not {quoted(packed)}"
        )
    return bool(packed)


def _size(size: object, packed: bool | None, position: int) -> mpq | None:
    """The offered size as an exact number.

    Only an item that was declined may lack a size.
    """
    return None if size is None and packed is False else amount(size, "size", position)


def catch_up(knapsack: Knapsack, sizes: object, packed: object, whole: bool) -> None:
    """Offer a caller's sizes to a new knapsack: one per item if ``whole``, else the first ones."""
    ledger = knapsack._ledger
    offers = listed(sizes, "sizes", len(ledger.forecast) if whole else None)
    answers = [] if packed is None else listed(packed, "packed entries", of="True, False or None")
    if packed is not None and len(answers) != len(offers):
        raise InputError(
            f"the lists differ in length: {len(offers)} sizes and {len(answers)} packed entries"
        )
    answers = [_answer(answer, position) for position, answer in enumerate(answers)]
    priced = [
        _size(size, answer, position)
        for position, (size, answer) in enumerate(zip_longest(offers, answers))
    ]
    unpriced = {position for position, size in enumerate(priced) if size is None}
    ledger.replay([mpq(0) if size is None else size for size in priced], answers, unpriced)
