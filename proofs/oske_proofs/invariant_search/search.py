"""Tries the Horn solver on one promise in several ways, side by side."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from fractions import Fraction
from functools import cache, partial
from math import ceil, floor
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any, NamedTuple

from oske_proofs.invariant_search.problems import Problem, Trace
from oske_proofs.invariant_search.steps import Game, steps
from oske_proofs.workers import Inbox, Worker
from oske_spec.exact import Real

Point = tuple[Fraction, ...]

_HORN = "oske_proofs.invariant_search.horn"
#: Which of Spacer's options suit a problem cannot be told beforehand.
_OPTIONS: tuple[dict[str, Any], ...] = (
    {"spacer.iuc": 0},
    {},
    {"spacer.global": True},
    {"spacer.weak_abs": False},
)
_MOST_SHARES = 5


class _Attempt(NamedTuple):
    #: δ and the parameters. None stands for the whole domain.
    point: Point | None
    options: int = 0
    shares: tuple[Fraction, ...] = ()
    real_plans: bool = False
    real_moves: bool = False

    @property
    def question(self) -> "_Attempt":
        return self._replace(options=0)


def _around(share: Real | None) -> tuple[Fraction, ...]:
    if share is None or isinstance(share, Fraction):
        return (share,) if share else ()
    return Fraction(floor(100 * share), 100), Fraction(ceil(100 * share), 100)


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
        self, game: Game, names: Sequence[str], points: Sequence[Point], jobs: int, seconds: float
    ) -> None:
        super().__init__()
        self._steps = cache(partial(steps, game))
        self._names, self._points, self._jobs, self._seconds = names, points, jobs, seconds
        self._whole = _Attempt(points[0] if len(points) == 1 else None, shares=_around(game.share))
        self._waiting: list[_Attempt] = []
        self._posed: set[_Attempt] = set()
        self._running: dict[Worker, tuple[_Attempt, float]] = {}
        self._inbox: Inbox = SimpleQueue()
        #: Why nothing may have come of it.
        self.ran_out = self.nonlinear = False

    def _pose(self, *questions: _Attempt) -> None:
        for question in questions:
            if question not in self._posed:
                self._posed.add(question)
                self._waiting += [question._replace(options=n) for n, _ in enumerate(_OPTIONS)]
        self._waiting.sort(key=lambda attempt: attempt.options)

    def _stop(self, question: _Attempt) -> None:
        for worker, (attempt, _) in list(self._running.items()):
            if attempt.question == question:
                del self._running[worker]
                worker.close()

    def __iter__(self) -> Iterator[Any]:
        self._pose(self._whole)
        deadline, idle = monotonic() + self._seconds, list[Worker]()
        while (self._waiting or self._running) and monotonic() < deadline:
            while self._waiting and len(self._running) < self._jobs:
                worker = idle.pop() if idle else self.enter_context(Worker(_HORN, self._inbox))
                point, options, *rest = attempt = self._waiting.pop(0)
                worker.send(Problem(self._steps(point), _OPTIONS[options], *rest))  # type: ignore[arg-type]
                self._running[worker] = attempt, min(monotonic() + self._seconds / 2, deadline)
            worker, answer = self._next()
            if worker not in self._running:
                continue
            attempt, _ = self._running.pop(worker)
            if not answer:
                worker.close()
                continue
            idle.append(worker)
            self._stop(attempt.question)
            yield from self._taken(attempt, answer)
        self.ran_out |= bool(self._waiting or self._running)

    def _next(self) -> tuple[Worker, Any]:
        first, (_, due) = min(self._running.items(), key=lambda entry: entry[1][1])
        try:
            return self._inbox.get(timeout=max(due - monotonic(), 0))
        except Empty:
            self.ran_out = True
            return first, None

    def _taken(self, attempt: _Attempt, answer: Any) -> Iterator[Any]:
        question = attempt.question
        if not isinstance(answer, Trace) and not attempt.real_moves:
            yield answer  # If the kernel rejects it, other options may do better.
            return
        self._waiting = [each for each in self._waiting if each.question != question]
        if not isinstance(answer, Trace):
            return
        self.nonlinear |= answer.nonlinear
        point = attempt.point or self._points[0]
        point = tuple(map(answer.bounds.get, self._names, point))
        yield Played(point, answer.estimates, answer.sizes)
        if attempt.real_moves:
            return
        if answer.share is None:
            self._pose(question._replace(real_plans=True))
        elif answer.share not in attempt.shares and len(attempt.shares) < _MOST_SHARES:
            self._pose(question._replace(shares=(*attempt.shares, answer.share)))
        self._pose(*(_Attempt(each, real_moves=True) for each in (point, *self._points)))
