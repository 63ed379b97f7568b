"""Shares the tasks of several jobs among worker processes.

A job gets its results in the order of its tasks, and says when it has enough. So what it finds
does not depend on the number of workers, or on which of them is quicker.
"""

import sys
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from queue import SimpleQueue
from typing import Any

from oske.errors import OskeError, UndecidedError
from oske_proofs.workers import Inbox, Receive, Send, Worker

#: Called with the name of a job, the number of tasks that are done, and the number expected.
OnProgress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Job:
    name: str
    #: For a worker to run them, they must be fit for `pickle`.
    tasks: Sequence[Callable[[], Any]]
    #: Takes the result of the next task, and says whether that is enough.
    take: Callable[[Any], bool]
    #: How many tasks it usually takes.
    expected: int = 1


@dataclass
class _JobState:
    job: Job
    started: int = 0
    taken: int = 0
    finished: bool = False
    #: Results that have come before their turn, by the number of the task.
    early: dict[int, Any] = field(default_factory=dict)

    @property
    def done(self) -> int:
        """The tasks to count as done. It stays below the expected number until the job finishes."""
        return self.job.expected if self.finished else min(self.taken, self.job.expected - 1)

    def receive(self, number: int, result: Any) -> None:
        self.early[number] = result
        while not self.finished and self.taken in self.early:
            result = self.early.pop(self.taken)
            if isinstance(result, OskeError):
                raise result
            self.taken += 1
            self.finished = self.job.take(result) or self.taken == len(self.job.tasks)


def run_jobs(jobs: Sequence[Job], workers: int, progress: OnProgress | None = None) -> None:
    """With one worker, the tasks run in this process."""
    states = [_JobState(job) for job in jobs]
    expected = sum(job.expected for job in jobs)

    def deliver(state: _JobState, number: int, result: Any) -> None:
        before = sum(each.done for each in states)
        state.receive(number, result)
        if progress:
            for done in range(before + 1, sum(each.done for each in states) + 1):
                progress(state.job.name, done, expected)

    if workers > 1:
        _run_in_workers(states, workers, deliver)
        return
    for state in states:
        while not state.finished:
            deliver(state, state.taken, state.job.tasks[state.taken]())


def _run_in_workers(
    states: list[_JobState], workers: int, deliver: Callable[[_JobState, int, Any], None]
) -> None:
    inbox: Inbox = SimpleQueue()
    running: dict[Worker, tuple[_JobState, int]] = {}
    with ExitStack() as stack:
        idle = [stack.enter_context(Worker(__name__, inbox)) for _ in range(workers)]
        while not all(state.finished for state in states):
            while idle and (state := _neediest(states)):
                worker = idle.pop()
                worker.send(state.job.tasks[state.started])
                running[worker] = state, state.started
                state.started += 1
            worker, result = inbox.get()
            if result is None:
                last_words = worker.log().rpartition("\n")[2] or "it left no message"
                raise UndecidedError(f"a worker process ended unexpectedly: {last_words}")
            idle.append(worker)
            deliver(*running.pop(worker), result)


def _neediest(states: list[_JobState]) -> _JobState | None:
    """The job with the fewest tasks under way. Any but its first may turn out not to be needed."""
    open_jobs = [s for s in states if not s.finished and s.started < len(s.job.tasks)]
    return min(open_jobs, key=lambda state: state.started - state.taken, default=None)


def serve(receive: Receive, send: Send) -> None:
    """The worker's side."""
    # A user's code runs thousands of times here, so what it prints is dropped.
    sys.stderr = sys.stdout
    while True:
        task = receive()
        try:
            send(task())
        except OskeError as error:
            send(error)
