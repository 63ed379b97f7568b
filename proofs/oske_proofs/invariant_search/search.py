"""Runs the attempts to settle one promise side by side, and chooses the next from their answers."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from fractions import Fraction
from functools import cache, partial
from math import ceil, floor
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any, NamedTuple

from oske_proofs.invariant_search.problems import BOUNDS, Problem, Trace
from oske_proofs.invariant_search.samples import sampled
from oske_proofs.invariant_search.steps import SearchedGame, steps
from oske_proofs.workers import Inbox, Worker
from oske_spec.exact import Real

Point = tuple[Fraction, ...]

_SOLVING = "oske_proofs.invariant_search.solving"
#: The goal is made exact at no more than this many values of the share.
_MOST_SHARES = 5
#: Where no proof can be found any more, the hunt for a game gets this part of the time limit.
_LAST_HUNT = 1 / 12


class _Method(NamedTuple):
    """One way for a worker to go about a query."""

    #: The options of Spacer, the Horn solver.
    options: dict[str, Any]
    learns: bool = False


#: Which of them suits a problem cannot be told beforehand.
_METHODS = (
    _Method({"spacer.iuc": 0}),
    _Method({}),
    _Method({"spacer.iuc": 0}, learns=True),
    _Method({"spacer.global": True}),
    _Method({"spacer.weak_abs": False}),
)
#: Spacer alone settles most theorems within this many seconds. After that the learner starts, even
#: if no core is free.
_HEAD_START = 5


class _Query(NamedTuple):
    """What is asked of a worker. `Problem` explains the fields."""

    #: δ and the parameters. None stands for the whole domain.
    point: Point | None
    shares: tuple[Fraction, ...] = ()
    real_plans: bool = False
    real_moves: bool = False


class _Attempt(NamedTuple):
    query: _Query
    #: The number of the method.
    method: int


class Played(NamedTuple):
    """A game that may break the promise. Only its replay can tell."""

    point: Point
    estimates: tuple[Fraction, ...]
    sizes: tuple[Fraction, ...]


class Search(ExitStack):
    """Gives the data of invariants, and `Played` games, for as long as the caller rejects them.

    ``points`` are values of δ and the parameters, in the order of ``names``. If there is only
    one, it is the whole domain. Leaving its ``with`` block kills the solvers.
    """

    def __init__(
        self,
        game: SearchedGame,
        names: Sequence[str],
        points: Sequence[Point],
        jobs: int,
        seconds: float,
    ) -> None:
        super().__init__()
        self._steps = cache(partial(steps, game))
        self._samples = cache(partial(sampled, game, points))
        self._names, self._points, self._jobs, self._seconds = names, points, jobs, seconds
        self._whole = _Query(points[0] if len(points) == 1 else None, _around(game.share))
        self._waiting: list[_Attempt] = []
        self._posed: set[_Query] = set()
        #: Each with the time at which it is given up.
        self._running: dict[Worker, tuple[_Attempt, float]] = {}
        self._idle: list[Worker] = []
        self._inbox: Inbox = SimpleQueue()
        self._start = monotonic()
        self._deadline = self._start + seconds
        #: Whether an attempt at a proof was cut short.
        self.ran_out = False
        #: Where a proof failed on a game that was no real one, the products that may be to blame.
        self.products: tuple[tuple[str, ...], ...] = ()

    @property
    def has_refusal(self) -> bool:
        return any(step.has_refusal for step in self._steps(self._whole.point))

    def reads(self, name: str) -> bool:
        """Whether what the algorithm does depends on δ, or on the parameter of this name."""
        texts = []
        for step in self._steps(self._whole.point):
            parts = step.after.parts if step.after else {}
            texts += [step.safe, *(parts[part] for part in parts if not part.startswith(BOUNDS))]
        return any(f"|bounds.{name}|" in text for text in texts)

    def __iter__(self) -> Iterator[Any]:
        self._pose(self._whole)
        while (self._waiting or self._running) and monotonic() < self._deadline:
            self._start_attempts()
            worker, answer = self._next()
            if worker not in self._running:
                continue
            attempt, _ = self._running.pop(worker)
            if answer:
                self._idle.append(worker)
                self._stop(attempt.query)
                yield from self._taken(attempt.query, answer)
            else:
                worker.close()
            if self.products and not self._seeks_proof():
                self._deadline = min(self._deadline, monotonic() + _LAST_HUNT * self._seconds)
        self.ran_out |= self._seeks_proof()

    def _seeks_proof(self) -> bool:
        attempts = [*self._waiting, *(attempt for attempt, _ in self._running.values())]
        return any(not attempt.query.real_moves for attempt in attempts)

    def _pose(self, *queries: _Query) -> None:
        """Queues an attempt by each method at each query that was not asked before."""
        for query in queries:
            if query not in self._posed:
                self._posed.add(query)
                self._waiting += [
                    _Attempt(query, number)
                    for number, method in enumerate(_METHODS)
                    if not (method.learns and query.real_moves)
                ]
        self._waiting.sort(key=lambda attempt: attempt.method)

    def _stop(self, query: _Query) -> None:
        """Kills the workers that are still at this query."""
        for worker, (attempt, _) in list(self._running.items()):
            if attempt.query == query:
                del self._running[worker]
                worker.close()

    def _start_attempts(self) -> None:
        while self._waiting and len(self._running) < self._jobs:
            self._run(self._waiting[0])
        if (learner := self._waiting_learner()) and monotonic() >= self._start + _HEAD_START:
            self._run(learner)

    def _waiting_learner(self) -> _Attempt | None:
        """The first waiting attempt that uses the learner, unless such an attempt is running."""
        if any(_METHODS[attempt.method].learns for attempt, _ in self._running.values()):
            return None
        return next((each for each in self._waiting if _METHODS[each.method].learns), None)

    def _run(self, attempt: _Attempt) -> None:
        self._waiting.remove(attempt)
        worker = (
            self._idle.pop() if self._idle else self.enter_context(Worker(_SOLVING, self._inbox))
        )
        query, method = attempt.query, _METHODS[attempt.method]
        problem = Problem(
            self._steps(query.point),
            method.options,
            query.shares,
            query.real_plans,
            query.real_moves,
            self._samples() if method.learns else (),
        )
        worker.send(problem)
        # Spacer alone either answers early or loses its way, while the learner keeps gaining.
        allowed = self._seconds if method.learns else self._seconds / 2
        self._running[worker] = attempt, monotonic() + allowed

    def _next(self) -> tuple[Worker | None, Any]:
        """A worker and its answer, which is None if its time is up."""
        first, (attempt, due) = min(self._running.items(), key=lambda entry: entry[1][1])
        wake = min(due, self._deadline)
        if self._waiting_learner():
            wake = min(wake, self._start + _HEAD_START)
        try:
            return self._inbox.get(timeout=max(wake - monotonic(), 0))
        except Empty:
            if wake < due:
                return None, None
            self.ran_out |= not attempt.query.real_moves
            return first, None

    def _taken(self, query: _Query, answer: Any) -> Iterator[Any]:
        """Passes on a worker's answer. If the caller asks for more, poses the next queries."""
        if not isinstance(answer, Trace) and not query.real_moves:
            yield answer  # If the kernel rejects it, other methods may do better.
            return
        self._waiting = [each for each in self._waiting if each.query != query]
        if not isinstance(answer, Trace):
            return
        # The trace names only those of δ and the parameters that the solver was free to choose.
        defaults = query.point or self._points[0]
        point = tuple(map(answer.bounds.get, self._names, defaults))
        yield Played(point, answer.estimates, answer.sizes)
        if query.real_moves:
            return
        # The game was no real one. The next queries each remove one way to be wrong.
        self.products = self.products or answer.products
        if answer.share is None:
            self._pose(query._replace(real_plans=True))
        elif answer.share not in query.shares and len(query.shares) < _MOST_SHARES:
            self._pose(query._replace(shares=(*query.shares, answer.share)))
        self._pose(*(_Query(each, real_moves=True) for each in (point, *self._points)))


def _around(share: Real | None) -> tuple[Fraction, ...]:
    """The share itself if it is a fraction, or else a short decimal on either side of it."""
    if share is None or isinstance(share, Fraction):
        return (share,) if share else ()
    return Fraction(floor(100 * share), 100), Fraction(ceil(100 * share), 100)
