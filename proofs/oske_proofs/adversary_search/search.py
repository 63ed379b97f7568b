"""Searches ever longer games, on all cores, and keeps the shortest adversary that is best."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from queue import Empty
from typing import NamedTuple

from oske_proofs.adversary_search.finishing import FINEST_BAIT, Forced, finished, plain
from oske_proofs.adversary_search.sessions import BOUNDLESS, Candidate
from oske_proofs.adversary_search.unfolding import (
    Shape,
    TooManyItems,
    Unfolded,
    packing_move,
    unfold,
)
from oske_proofs.adversary_search.worker import Climb, Exhausted
from oske_proofs.trusted.adversaries.playing import MAX_ITEMS
from oske_proofs.trusted.adversaries.trees import Arena
from oske_proofs.trusted.checker.formulas import Rejected
from oske_proofs.workers import Inbox, Worker
from oske_spec.exact import Real
from oske_spec.game_rules import GameRules

#: Bait is tried at the start, and after one item, where it helps against extra capacity.
_BAIT_POSITIONS = (0, 1)
#: In games this short, one more item may be of no use although several more would be.
_SHORT = 2
#: Once the best possible ratio is met, the limit of the search is worth at most this many seconds.
_PATIENCE = 20
#: The tolerance is divided among these three causes of a gap between the ratio and the limit.
_FOR_THE_LIMIT, _FOR_FEWER_ITEMS, _FOR_ROUND_NUMBERS = (Fraction(n, 100) for n in (30, 5, 55))


class SearchFailed(Exception):
    """A search process died."""


@dataclass(frozen=True)
class Goal:
    """What to search for."""

    game: GameRules
    arena: Arena
    tolerance: Fraction
    #: None lets the number grow.
    items: int | None = None
    #: The one announcement, if it is given.
    estimates: tuple[Fraction, ...] = ()
    #: A proved upper bound. It only tells the search when other shapes are of no use.
    ceiling: Real | float | None = None


class Findings(NamedTuple):
    best: Forced
    #: The longest games that were searched to the end, and the ratio that the solver ruled out.
    exhausted: list[Shape]
    limit: Fraction | None
    #: By the solver's word there are adversaries for every ratio.
    boundless: bool
    #: The search ended by itself, or else one more item was shown to be of no use.
    complete: bool


#: Told of the shape being searched, and of the best ratio so far.
Progress = Callable[[Shape, Fraction], None]


def search(goal: Goal, seconds: float, jobs: int, progress: Progress) -> Findings:
    """Search for the adversary that forces the highest ratio.

    Raises `TooManyItems` if ``goal.items`` are too many.
    """
    return _Race(goal, progress).run(time.monotonic() + seconds, jobs)


def _shapes(goal: Goal) -> list[Shape]:
    if goal.estimates:
        return [Shape(len(goal.estimates))]
    counts = range(1, min(goal.items or MAX_ITEMS, MAX_ITEMS) + 1)
    if not goal.arena.takes_bait(FINEST_BAIT) or packing_move(goal.game) is None:
        return [Shape(items) for items in counts]
    return [Shape(items, bait) for items in counts for bait in _BAIT_POSITIONS if bait < items]


class _Race:
    def __init__(self, goal: Goal, progress: Progress) -> None:
        self._goal, self._progress = goal, progress
        self._waiting = _shapes(goal)
        self._is_fixed = bool(goal.items or goal.estimates)
        self._unfolded: dict[Shape, Unfolded] = {}
        if (goal.items or 0) > MAX_ITEMS:
            raise TooManyItems
        if self._is_fixed:
            self._unfold(self._waiting[-1])
        self._plain = plain(goal.game, goal.arena, goal.estimates)
        self._candidates: dict[Shape, Candidate] = {}
        self._limits: dict[Shape, Fraction | None] = {}
        self._inbox = Inbox()
        self._busy: dict[Worker, Shape] = {}
        self._idle: list[Worker] = []
        #: The shapes that were started and are still wanted.
        self._open: list[Shape] = []
        self._seed = 0

    def run(self, deadline: float, jobs: int) -> Findings:
        try:
            while self._open or self._waiting:
                self._employ(jobs, deadline)
                if self._meets_ceiling() and not self._is_fixed:
                    deadline = min(deadline, time.monotonic() + _PATIENCE)
                if not self._busy or not self._listen(deadline):
                    break
        finally:
            for worker in [*self._busy, *self._idle]:
                worker.close()
        return self._findings()

    @property
    def _ratio(self) -> Fraction:
        ratios = [self._plain.ratio, *(each.ratio for each in self._candidates.values())]
        return Fraction(min(max(ratios), BOUNDLESS))

    def _shortest_best(self) -> Shape | None:
        """The shortest shape that is about as good as the best, or None for the plain adversary."""
        enough = self._ratio / (1 + self._goal.tolerance * _FOR_FEWER_ITEMS)
        if self._plain.ratio >= enough:
            return None
        return min(shape for shape, each in self._candidates.items() if each.ratio >= enough)

    def _meets_ceiling(self) -> bool:
        ceiling = self._goal.ceiling
        if ceiling is None:
            return False
        return bool(self._ratio * (1 + self._goal.tolerance * _FOR_THE_LIMIT) >= ceiling)

    def _unfold(self, shape: Shape) -> Unfolded:
        if shape.items > MAX_ITEMS:
            raise TooManyItems
        if shape not in self._unfolded:
            goal = self._goal
            self._unfolded[shape] = unfold(goal.game, goal.arena, shape, goal.estimates)
        return self._unfolded[shape]

    def _employ(self, jobs: int, deadline: float) -> None:
        """Give each idle core the next shape, or else the last open one with a new seed."""
        while len(self._busy) < jobs and time.monotonic() < deadline:
            if self._waiting:
                shape, seed = self._waiting.pop(0), 0
                try:
                    self._unfold(shape)
                except TooManyItems:
                    self._waiting.clear()
                    continue
                self._open.append(shape)
                self._progress(shape, self._ratio)
            elif self._open:
                self._seed += 1
                shape, seed = self._open[-1], self._seed
            else:
                return
            worker = self._idle.pop() if self._idle else Worker(Climb.__module__, self._inbox)
            self._busy[worker] = shape
            step = self._goal.tolerance * _FOR_THE_LIMIT
            worker.send(Climb(self._unfolded[shape], self._ratio, step, seed))

    def _listen(self, deadline: float) -> bool:
        """Take in the next message. False if time ran out."""
        try:
            worker, message = self._inbox.get(timeout=max(deadline - time.monotonic(), 0))
        except Empty:
            return False
        if worker not in self._busy:
            return True
        shape = self._busy[worker]
        if message is None:
            raise SearchFailed(worker.log().rpartition("\n")[2] or "it was killed")
        if isinstance(message, Exhausted):
            del self._busy[worker]
            self._idle.append(worker)
            self._limits[shape] = message.limit
            self._drop(lambda other: other == shape)
        elif shape not in self._candidates or message.ratio > self._candidates[shape].ratio:
            self._candidates[shape] = message
            self._progress(shape, self._ratio)
        if self._ratio == BOUNDLESS or self._meets_ceiling():
            best = self._shortest_best() or min(self._unfolded)
            asked = Shape(self._goal.items or 0, best.bait) if self._ratio < BOUNDLESS else None
            self._drop(lambda other: other.items >= best.items and other not in (best, asked))
        return True

    def _drop(self, is_needless: Callable[[Shape], bool]) -> None:
        self._waiting = [shape for shape in self._waiting if not is_needless(shape)]
        self._open = [shape for shape in self._open if not is_needless(shape)]
        for worker, shape in list(self._busy.items()):
            if is_needless(shape):
                del self._busy[worker]
                worker.close()

    def _checked_best(self) -> Forced:
        """The best adversary that the checker accepts.

        If the checker refuses the best candidate, a rougher form of it or another one serves.
        """
        goal, shortest = self._goal, self._shortest_best()
        if shortest is None:
            return self._plain
        others = sorted(self._candidates, key=lambda shape: -self._candidates[shape].ratio)
        for shape in dict.fromkeys([shortest, *others]):
            for roughness in 1, 30:
                loss = goal.tolerance * _FOR_ROUND_NUMBERS * roughness
                with suppress(Rejected):
                    found = finished(
                        goal.game, self._unfolded[shape], self._candidates[shape], loss
                    )
                    return max(self._plain, found, key=lambda each: each.ratio)
        return self._plain

    def _exhausted(self) -> dict[Shape, Fraction]:
        """The limits for the most items, of those that cover the shape of the best adversary."""
        limits = {shape: limit for shape, limit in self._limits.items() if limit is not None}
        best = self._shortest_best() or min(self._unfolded, default=Shape(0))
        covering = [each.items for each in limits if each.bait == best.bait and each >= best]
        longest = max(covering, default=None)
        return {shape: limit for shape, limit in sorted(limits.items()) if shape.items == longest}

    def _findings(self) -> Findings:
        goal, best, limits = self._goal, self._checked_best(), self._exhausted()
        if self._ratio == BOUNDLESS:
            return Findings(best, [], None, boundless=True, complete=True)
        # The search takes bait to be infinitely fine. Real bait may force slightly more.
        limit = Fraction(max(*limits.values(), min(best.ratio, BOUNDLESS))) if limits else None
        if self._is_fixed:
            complete = not (self._open or self._waiting) and limit is not None
        elif goal.ceiling is not None:
            complete = self._meets_ceiling()
        else:
            complete = self._is_settled_beyond(max(best.adversary.items, _SHORT))
        is_close = (limit or self._ratio) <= best.ratio * (1 + goal.tolerance)
        return Findings(best, list(limits), limit, boundless=False, complete=complete and is_close)

    def _is_settled_beyond(self, items: int) -> bool:
        longer = [shape for shape in _shapes(self._goal) if shape.items == items + 1]
        return bool(longer) and all(self._limits.get(shape) for shape in longer)
