"""The search for a shortest counterexample: all paths with 1 item, then with 2, and so on."""

import math
import os
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field
from fractions import Fraction
from time import monotonic
from typing import Any, Literal

from oske.game.registry import BUILT_IN, resolve
from oske.game.user_classes import file_of
from oske.search.checking.paths import Branch
from oske.search.checking.pool import Pool
from oske.search.checking.questions import ExplorationTask, Question, Report, Stopped
from oske.search.checking.round_numbers import roughness
from oske.search.counterexamples import Counterexample
from oske.search.judging import read_ratio
from oske.search.worker_count import read_count, worker_count
from oske.values.numbers import positive, read_delta
from oske_spec.exact import Real
from oske_spec.model import Model

MAX_ITEMS = 4
SECONDS = 60

_MOST_SECONDS = Fraction(10**6)
_DEFAULT_JOBS_AT_MOST = 8
#: How long the other paths get to offer rounder numbers, once one has a counterexample.
_POLISH_SECONDS = 2
#: The search gives up after this many faults that no exact numbers confirm. Each takes long to try,
#: and one cause usually recurs on many paths.
_MOST_UNCONFIRMED = 30
_FUZZ = "try `oske fuzz`, which runs any code on exact numbers"
_ON_RANGES = "with a multiplicative δ it searches for its target, which needs concrete numbers"
_PLANNER = (
    "the planner's adviser needs concrete numbers, so it cannot be traced; its guarantee holds "
    "under any advice, which `oske prove planner-guarantee` proves"
)


@dataclass(frozen=True)
class Check:
    """The result of a search. It is never a proof: longer inputs have not been tried."""

    verdict: Literal["refuted", "no-counterexample", "unknown"]
    #: No input of up to this many items is a counterexample.
    items_searched: int
    counterexample: Counterexample | None
    ratio: Real
    delta: Fraction
    #: Why the verdict is ``unknown``, or why a shorter counterexample may exist.
    reason: str | None = None
    #: The first line found to do float arithmetic on an input, which leaves a doubt.
    float_line: str | None = None
    paths: int = 0
    seconds: float = 0


def check(
    algorithm: object,
    delta: object,
    ratio: object = None,
    max_items: int = MAX_ITEMS,
    *,
    removal: bool = False,
    multiplicative: bool = False,
    time_limit: float = SECONDS,
    jobs: int | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> Check:
    """Search every input of up to ``max_items`` items for one on which the algorithm fails.

    It fails by an illegal move, an exception or a ratio above ``ratio``: a number, a term such as
    ``"2/(1-2delta)"``, or by default a theorem's own or the best possible. ``progress`` is called
    with the number of items and the paths followed so far.

    >>> result = check("algorithm-3-printed", "0.1", removal=True)
    >>> result.verdict, len(result.counterexample.sizes)
    ('refuted', 2)
    """
    start, accuracy = monotonic(), read_delta(delta, multiplicative)
    asked = None if ratio is None else read_ratio(ratio, accuracy)
    most = read_count(max_items, "the number of items")
    limit = float(min(positive(time_limit, "the time limit"), _MOST_SECONDS))
    workers = worker_count(jobs, _DEFAULT_JOBS_AT_MOST)
    model = Model(removal, multiplicative)
    name, by_value = _portable(algorithm, model)
    search = _BoundedSearch(progress or (lambda items, paths: None))
    question = Question(name, accuracy, asked, model, by_value)
    if name == "planner":
        search.doubts.append(_PLANNER)
    elif multiplicative and name in BUILT_IN and BUILT_IN[name].on_ranges:
        search.doubts.append(_ON_RANGES)
    else:
        with ExitStack() as stack:
            search.run(Pool(stack, question, workers, limit), most)
    return Check(
        verdict="refuted" if search.found else "unknown" if search.doubts else "no-counterexample",
        items_searched=search.cleared,
        counterexample=search.found,
        # A file that never finished loading is taken for an ordinary class.
        ratio=search.ratio or question.ratio_for(resolve()),
        delta=accuracy,
        reason=search.reason,
        float_line=search.float_line,
        paths=search.paths,
        seconds=monotonic() - start,
    )


@dataclass
class _BoundedSearch:
    progress: Callable[[int, int], None]
    ratio: Real | None = None
    cleared: int = 0
    paths: int = 0
    unconfirmed: int = 0
    found: Counterexample | None = None
    doubts: list[str] = field(default_factory=list)
    float_line: str | None = None

    @property
    def reason(self) -> str | None:
        shortest = self.found and len(self.found.sizes) == self.cleared + 1
        return f"{self.doubts[0]}; {_FUZZ}" if self.doubts and not shortest else None

    def run(self, pool: Pool, max_items: int) -> None:
        try:
            for items in range(1, max_items + 1):
                self._search(pool, items)
                if self.found:
                    return
                if not self.doubts:
                    self.cleared = items
        except Stopped as stop:
            self.doubts.append(str(stop))

    def _search(self, pool: Pool, items: int) -> None:
        self.progress(items, self.paths)
        pool.give(ExplorationTask(items, None))
        branches: list[Branch] = []
        sample, polished_at = None, math.inf
        while branches or len(pool.idle) < pool.size:
            while branches and pool.idle:
                # The branches are dealt out in turn, since the early ones hold most of the paths.
                step = len(pool.idle)
                pool.give(ExplorationTask(items, branches[::step]))
                del branches[::step]
            report = pool.receive()
            self._take(report)
            branches += report.unexplored
            sample = sample or report.sample
            self.progress(items, self.paths)
            if self.found:
                polished_at = min(polished_at, monotonic() + _POLISH_SECONDS)
            if monotonic() > polished_at:
                return
            if self.unconfirmed >= _MOST_UNCONFIRMED and not self.found:
                raise Stopped("too many paths are in doubt")
        if sample and not self.found:
            _repeat_everywhere(pool, ExplorationTask(items, [sample]))

    def _take(self, report: Report) -> None:
        self.ratio = report.ratio
        self.paths += report.paths
        self.unconfirmed += report.unconfirmed
        self.doubts = self.doubts or report.doubts
        self.float_line = self.float_line or report.float_line
        found = [self.found] if self.found else []
        self.found = min([*found, *report.counterexamples], key=_plainness, default=None)


def _repeat_everywhere(pool: Pool, task: ExplorationTask) -> None:
    """Have every worker repeat one path. That shows up a class that differs between processes."""
    for _ in range(pool.size):
        pool.give(task)
    for _ in range(pool.size):
        pool.receive()


def _plainness(found: Counterexample) -> Any:
    numbers = [*found.sizes, *found.estimates]
    return roughness(numbers), found.sizes != found.estimates, numbers


def _portable(algorithm: object, model: Model) -> tuple[str, bytes | None]:
    """The algorithm as a worker can be sent it: its name, and for a class also a pickle.

    A user's file is not loaded here, since it may never finish loading.
    """
    if isinstance(algorithm, str):
        return algorithm, None
    contender = resolve(algorithm, model)
    if not contender.is_users:
        return contender.name, None
    from oske.search.checking.pickling import pickled

    file = file_of(contender.user_class.decide)
    name = f"{file}:{contender.name}" if file and os.path.isfile(file) else contender.name
    return name, pickled(contender.user_class)
