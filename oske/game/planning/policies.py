"""Policies that keep a promise. Each plays a proved algorithm, from some load to the end.

Those that rest on a search are made by ``certified``, which gives None if the spec's check fails.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self

from oske.game.planning.certification import certified_plan, warn_uncertified
from oske.game.planning.corridors import BackwardPass, CorridorMap
from oske.game.planning.junctions import JunctionTable
from oske.offline import solve
from oske_spec import per_item, promises
from oske_spec.algorithms import planner, tallying
from oske_spec.exact import Real, inverse
from oske_spec.rules import Item, exists, in_range


def _load_after(load: Real, size: Real, pack: bool) -> Real:
    return load + size if pack else load


class Policy(ABC):
    """A way to play, with its promise.

    If each size is in its range, the final load is at least ``sure``, and at least ``share`` times
    the optimum.
    """

    sure: Real = 0
    share: Real = 0
    #: The ranges, by position.
    items: Sequence[Item]
    #: The positions of items that may be above 1, and that the share assumes to fit.
    assumed: tuple[int, ...] = ()

    @abstractmethod
    def allows(self, load: Real, position: int, size: Real, pack: bool) -> bool:
        """Whether the promise can be kept after this move, which fits."""

    @abstractmethod
    def follow(self, load: Real, position: int, size: Real, pack: bool) -> "Policy | None":
        """The policy that keeps the promise after this move, if any. The size is in its range."""

    def breakpoints(self, position: int) -> list[Real]:
        """The loads after packing at which `allows` may change."""
        return []


class Shield(Policy):
    """The spec's shield, with the search for advice that it will accept."""

    def __init__(
        self, corridors: CorridorMap, entries: JunctionTable, plan: Any, course: planner.Course
    ) -> None:
        self.corridors, self.items = corridors, corridors.backward.items
        self.entries, self.plan, self._course = entries, plan, course
        self.sure = self.share = entries.aim.target

    @classmethod
    def certified(cls, corridors: CorridorMap, start: int, load: Real) -> Self | None:
        """The shield for the items from ``start`` on."""
        entries = JunctionTable(corridors, start, load)
        plan = certified_plan(promises.PLANNER, entries.aim, entries)
        if plan is None:
            return None
        # The spec's game starts empty. Its first item stands for the load so far.
        view = planner.View(plan, planner.Course(), entries, 0)
        if not planner.decide(view, 0, 0, load):
            warn_uncertified(f"a shield that starts from the load {load}")
            return None
        return cls(corridors, entries, plan, planner.update(view, 0, 0, load))

    def _advised(self, load: Real, position: int, size: Real, pack: bool) -> tuple[Any, ...]:
        """The arguments of the spec's `decide` for this item, after advice to make this move."""
        course, entry = self._course, self.entries.of_item(position)
        # The entries between two items have size 0. Only junctions among them change the course.
        while (at := course.junction) < entry:
            course = planner.update(planner.View(self.plan, course, self.entries, at), load, at, 0)
        view = planner.View(self.plan, course, self.entries, entry)
        if corridor := self.corridors.corridor(position + 1, _load_after(load, size, pack)):
            advice = planner.Advice(pack, self.entries.of_corridor(corridor))
            view = view._replace(course=planner.hear(view, load, advice))
        return view, load, entry, size

    def allows(self, load: Real, position: int, size: Real, pack: bool) -> bool:
        if in_range(self.items[position], size):
            return planner.decide(*self._advised(load, position, size, pack)) == pack
        return self.corridors.corridor(position + 1, _load_after(load, size, pack)) is not None

    def follow(self, load: Real, position: int, size: Real, pack: bool) -> Policy | None:
        situation = self._advised(load, position, size, pack)
        self._course = planner.update(*situation)
        return self if planner.decide(*situation) == pack or size == 0 else None

    def breakpoints(self, position: int) -> list[Real]:
        return self.corridors.breakpoints(position + 1)


class FixedPolicy(Policy):
    """An algorithm that takes no advice.

    It allows another move than its own only if a shield can keep the same promise from there.
    """

    def __init__(self, backward: BackwardPass) -> None:
        self._backward, self.items = backward, backward.items
        #: The first shield that was asked for, by the position and the load that it starts from.
        self._first_shield: dict[tuple[int, Real], Shield | None] = {}

    @abstractmethod
    def packs(self, load: Real, position: int, size: Real) -> bool:
        """Its own move."""

    @cached_property
    def _corridors(self) -> CorridorMap:
        return CorridorMap(self._backward, max(self.sure, self.share))

    def allows(self, load: Real, position: int, size: Real, pack: bool) -> bool:
        if pack == self.packs(load, position, size):
            return True
        start = position + 1, _load_after(load, size, pack)
        if self._corridors.corridor(*start) is None:
            return False
        # The spec must check the corridors before a move relies on them. Shields for other loads
        # differ only in their opening entry, so one check is enough.
        if not self._first_shield:
            self._first_shield[start] = Shield.certified(self._corridors, *start)
        return None not in self._first_shield.values()

    def follow(self, load: Real, position: int, size: Real, pack: bool) -> Policy | None:
        if pack == self.packs(load, position, size) or size == 0:
            return self
        if not self.allows(load, position, size, pack):
            return None
        start = position + 1, _load_after(load, size, pack)
        return self._first_shield.get(start) or Shield.certified(self._corridors, *start)

    def breakpoints(self, position: int) -> list[Real]:
        return self._corridors.breakpoints(position + 1)


class GreedyPolicy(FixedPolicy):
    """Packs whatever fits.

    It reaches its target, or ends no further behind the optimum than what was ``skipped``.
    """

    def __init__(self, backward: BackwardPass, skipped: Real) -> None:
        super().__init__(backward)
        # The spec's game starts empty. Its first item stands for the load so far.
        load = lows = highs = backward.load
        self.entries = [tallying.TallyEntry(0, load, load, 0, 0)]
        for _, _, low, high in backward.items[backward.start :]:
            self.entries.append(tallying.TallyEntry(len(self.entries), low, high, lows, highs))
            lows, highs = lows + low, highs + high
        self.plan = tallying.TALLYING_GREEDY.plan(0, self.entries)
        self.aim = per_item.Aim(1 - self.plan.highest, crowd=0)
        self.sure = tallying.sure_gain(self.aim, self.plan)
        share_if_all_fit = self.sure * inverse(self.sure + skipped) if skipped else 1
        self.share = min(self.aim.target, share_if_all_fit)

    @classmethod
    def certified(cls, backward: BackwardPass, skipped: Real) -> Self | None:
        greedy = cls(backward, skipped)
        if promises.GREEDY_PER_ITEM.provided(greedy.aim, greedy.plan):
            return greedy
        warn_uncertified(f"the target {greedy.aim.target} for greedy")
        return None

    def packs(self, load: Real, position: int, size: Real) -> bool:
        return tallying.decide(self.plan, load, position - self._backward.start + 1, size)


class Algorithm2Policy(FixedPolicy):
    """The paper's Algorithm 2 on ranges. It can only start with the first item."""

    def __init__(self, backward: BackwardPass, items: Sequence[Item], survey: Any) -> None:
        super().__init__(backward)
        self.items, self._survey = items, survey

    @classmethod
    def certified(
        cls, backward: BackwardPass, hoped: Sequence[Item], aim: per_item.Aim, reachable: Real
    ) -> Self | None:
        """``hoped`` has the ranges as they are if each item fits that is estimated to.

        Only an item that the algorithm waits for is assumed to have that range. Some policy is
        sure of the load ``reachable``, so the optimum is no less.
        """
        survey = certified_plan(promises.PER_ITEM, aim, hoped)
        if survey is None:
            return None
        items, awaited = list(backward.items), survey.plan.sure
        assumes = exists(awaited) and awaited != items[awaited.position]
        if assumes:
            items[awaited.position] = awaited
        survey = certified_plan(promises.PER_ITEM, aim, items)
        if survey is None:
            return None
        policy = cls(backward, items, survey)
        policy.share = aim.target
        if assumes:
            policy.assumed = (awaited.position,)
        else:
            policy.sure = backward.rounded_down(aim.target * reachable)
        return policy

    def packs(self, load: Real, position: int, size: Real) -> bool:
        return per_item.decide(self._survey, load, position, size)

    def breakpoints(self, position: int) -> list[Real]:
        return [1 - self._survey.plan.pivot.high, self.share, *super().breakpoints(position)]


class OptimumPolicy(Policy):
    """Every size is known, and it follows the offline optimum, if that is ``proved``."""

    share = 1

    def __init__(self, items: Sequence[Item]) -> None:
        self.items, self._sizes = items, [item.low for item in items]
        best = solve(self._sizes)
        self.proved, self.sure, self._chosen = best.proved, best.total, set(best.packed)

    def allows(self, load: Real, position: int, size: Real, pack: bool) -> bool:
        return pack == (position in self._chosen) or size == 0

    def follow(self, load: Real, position: int, size: Real, pack: bool) -> Policy | None:
        """Another move will do if the later items can still complete an optimum."""
        if self.allows(load, position, size, pack):
            return self
        if (missing := self.sure - _load_after(load, size, pack)) < 0:
            return None
        rest = solve(self._sizes[position + 1 :], missing)
        self._chosen = {position + 1 + later for later in rest.packed}
        return self if rest.total == missing else None
