"""The planner as a player.

The adviser suggests a move. It is made only if the guarantee still holds after it.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from gmpy2 import mpq

from oske.game.planning.adviser import Adviser, WasteAdviser
from oske.game.planning.corridors import BackwardPass, CorridorMap
from oske.game.planning.policies import (
    Algorithm2Policy,
    GreedyPolicy,
    OptimumPolicy,
    Policy,
    Shield,
)
from oske.game.planning.targets import clipped, prudent_aim
from oske.game.players import Guarantee, Player
from oske.values.spans import Span, spans_where
from oske_spec.driver import PACK, SKIP, Move
from oske_spec.exact import Real
from oske_spec.rules import Item, fits, in_range

#: With at most this many items left, the planner plans anew after each item.
_SHORT = 64
#: Earlier, it plans only while all plans together have read fewer items than this allowance, plus
#: one for each item announced and one for each played. That keeps the time linear.
_ALLOWANCE = 8192
#: The share of the capacity by which one rise of the promise may lower the expected load.
_PRICE = Fraction(1, 1000)
#: The rise is halved until it is that cheap, or has been tried this often.
_TRIES = 3


class ExplainedMove(NamedTuple):
    pack: bool
    reason: str


_TOO_LARGE = ExplainedMove(False, "does not fit")
#: Each of these tables maps whether the item is packed to the move with its explanation.
_ADVISED = {
    False: ExplainedMove(False, "later items are likely to use the room better"),
    True: ExplainedMove(True, "fits, and waiting is unlikely to do better"),
}
_FORCED = {
    False: ExplainedMove(False, "the guarantee needs the room for a later item"),
    True: ExplainedMove(True, "the guarantee needs it"),
}
_FORESEEN = {
    False: ExplainedMove(False, "is not in the best packing"),
    True: ExplainedMove(True, "is in the best packing"),
}


def _quick(number: Real) -> Real:
    """Convert to ``mpq``, for speed.

    Each plan reads all later ranges, and an ``mpq`` is ten times as quick as a `Fraction`.
    """
    return mpq(number) if isinstance(number, Fraction) else number


def _promises_more(policy: Policy, sure: Real, share: Real) -> bool:
    no_less = policy.sure >= sure and policy.share >= share
    return no_less and (policy.sure > sure or policy.share > share)


class PlannerPlayer(Player):
    """The planner on a knapsack of capacity 1. Each item's position is its index.

    It changes to another policy only if that promises no less. So its guarantee falls only after
    a size outside its range or a move that was not allowed. Show it an item above 1 as size 0.

    >>> from oske_spec.rules import additive
    >>> sizes = [Fraction(3, 10), Fraction(9, 10)]
    >>> player = PlannerPlayer([additive(i, s, Fraction(1, 20)) for i, s in enumerate(sizes)])
    >>> print(player.guarantee.sure, player.preview(0, 0, sizes[0]).reason)
    17/20 later items are likely to use the room better
    >>> print(player.overrule(0, 0, sizes[0], pack=True), player.guarantee.sure)
    False 3/10
    """

    def __init__(self, items: Iterable[Item], adviser: Adviser | None = None) -> None:
        announced = [Item(item.position, *map(_quick, item[1:])) for item in items]
        # An item that may not fit may come to nothing, so no plan counts on it.
        self._items = [
            item._replace(low=0) if item.low and not fits(told.high) else item
            for item, told in zip(clipped(announced), announced, strict=True)
        ]
        self._adviser = adviser or WasteAdviser(
            [item if fits(item.estimate) else Item(item.position, 0, 0, 0) for item in announced]
        )
        self._reasons: list[str] = []
        self._skipped: Real = 0
        self._looked_at = 0
        self.policy: Policy | None = None
        self._choose_first_policy(announced)
        self._update_guarantee(0)

    def _choose_first_policy(self, announced: list[Item]) -> None:
        exact = all(item.low == item.high for item in self._items)
        if exact and (optimum := OptimumPolicy(self._items)).proved:
            self.policy = optimum
            return
        backward = BackwardPass(self._items, 0, 0)
        self._improve(backward)
        sure, share = self._promise(0)
        # Algorithm 2 may count on an item that may not fit, unless it is estimated not to.
        hoped = clipped(
            told if fits(told.estimate) else item
            for item, told in zip(self._items, announced, strict=True)
        )
        aim = prudent_aim(hoped, at_any_cost=share == 0)
        if aim.target > share:
            self.policy = Algorithm2Policy.certified(backward, hoped, aim, sure) or self.policy

    def _improve(self, backward: BackwardPass) -> None:
        """Change to the best promise from here on, if it is above the present one."""
        self._looked_at += len(backward.ranges)
        first = self.policy is None
        sure, share = self._promise(backward.load)
        greedy = GreedyPolicy.certified(backward, self._skipped)
        if greedy and _promises_more(greedy, sure, share):
            self.policy, sure, share = greedy, greedy.sure, greedy.share
        if (best := backward.best_target(at_least=share, above=sure)) is None:
            return
        target = best if first else self._affordable(backward, sure, best)
        if target > sure and target >= share:
            shield = Shield.certified(CorridorMap(backward, target), backward.start, backward.load)
            self.policy = shield or self.policy

    def _affordable(self, backward: BackwardPass, sure: Real, best: Real) -> Real:
        """A target up to ``best`` that costs little expected load, though it forbids more moves."""
        expects = partial(self._adviser.expects, backward.load, backward.start)
        enough = expects(sure) - _PRICE
        for halvings in range(_TRIES):
            target = backward.rounded_down(sure + (best - sure) / 2**halvings)
            if expects(target) >= enough:
                return target
        return sure

    def _promise(self, load: Real) -> tuple[Real, Real]:
        """The sure load and the share of the optimum.

        The present load is sure, since nothing is removed. A sure load is also a sure share,
        since no optimum is above 1.
        """
        if self.policy is None:
            return load, load
        sure = max(self.policy.sure, load)
        return sure, max(self.policy.share, sure)

    def _update_guarantee(self, load: Real) -> None:
        sure, share = self._promise(load)
        assumed = self.policy.assumed if self.policy and share > sure else ()
        self.guarantee = Guarantee(share or None, sure=sure, assumed=assumed)

    def preview(self, load: Real, position: int, size: Real) -> ExplainedMove:
        """What `move` would answer, and why. Nothing changes."""
        if not fits(load, size):
            return _TOO_LARGE
        policy, now = self.policy, (load, position, size)
        if isinstance(policy, OptimumPolicy):
            if in_range(policy.items[position], size):
                return _FORESEEN[policy.allows(*now, True)]
            policy = None
        wish = self._adviser.wants(*now, self._promise(load)[0])
        if policy and not policy.allows(*now, wish) and policy.allows(*now, not wish):
            return _FORCED[not wish]
        return _ADVISED[wish]

    def would_pack(self, load: Real, position: int, size: Real) -> bool:
        return self.preview(load, position, size).pack

    def move(self, load: Real, position: int, size: Real) -> Move:
        decision = self.preview(load, position, size)
        self._follow(load, position, size, decision)
        return PACK if decision.pack else SKIP

    def overrule(self, load: Real, position: int, size: Real, pack: bool) -> bool:
        before = self.guarantee
        self._follow(load, position, size, ExplainedMove(pack, "as recorded"))
        return not self.guarantee.is_below(before)

    def note_surprise(self) -> None:
        """Nothing to do: `_follow` notices a size outside its range, and plans anew."""

    def _follow(self, load: Real, position: int, size: Real, decision: ExplainedMove) -> None:
        self._reasons.append(decision.reason)
        if policy := self.policy:
            legal = in_range(policy.items[position], size)
            self.policy = policy.follow(load, position, size, decision.pack) if legal else None
        if decision.pack:
            load += size
        else:
            self._skipped += _quick(size)
        if self._may_plan(position + 1):
            self._improve(BackwardPass(self._items, position + 1, _quick(load)))
        self._update_guarantee(load)

    def _may_plan(self, position: int) -> bool:
        if isinstance(self.policy, OptimumPolicy):
            return False
        left = len(self._items) - position
        allowance = _ALLOWANCE + len(self._items) + position
        if self.policy is None:
            # After a broken promise, a new plan matters more.
            allowance *= 2
        return left <= _SHORT or self._looked_at + left <= allowance

    def packing_sizes(self, load: Real, position: int, low: Real, high: Real) -> list[Span]:
        breakpoints = self._adviser.breakpoints(load, position, self._promise(load)[0])
        if self.policy:
            breakpoints += [after - load for after in self.policy.breakpoints(position)]
        return spans_where(
            lambda size: self.would_pack(load, position, size),
            low,
            min(high, 1 - load),
            breakpoints,
        )

    def restraint(self, position: int) -> str:
        return self._reasons[position]

    def reason(self, position: int, move: Move, fitted: bool) -> str:
        return self._reasons[position]
