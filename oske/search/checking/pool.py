"""The workers of one search, and its time limit."""

import re
import sys
from contextlib import ExitStack
from queue import Empty, SimpleQueue
from time import monotonic

from oske.game.user_files import is_users, line_name
from oske.search.checking.questions import ExplorationTask, Question, Report, Stopped
from oske_proofs.workers import Inbox, Worker

_STACK_LINE = re.compile(r'File "(.*)", line (\d+) in ')


class Pool:
    """Its workers are killed when the stack is closed."""

    def __init__(self, stack: ExitStack, question: Question, jobs: int, seconds: float) -> None:
        self._inbox: Inbox = SimpleQueue()
        self._seconds, self._deadline = seconds, monotonic() + seconds
        self.size = jobs
        self.idle = [
            stack.enter_context(Worker("oske.search.checking.worker", self._inbox))
            for _ in range(jobs)
        ]
        for worker in self.idle:
            worker.send((question, sys.path, max(1, seconds / 12)))

    def give(self, task: ExplorationTask) -> None:
        self.idle.pop().send(task)

    def receive(self) -> Report:
        """The next report of any worker."""
        try:
            if (left := self._deadline - monotonic()) <= 0:
                raise Empty
            worker, message = self._inbox.get(timeout=left)
        except Empty:
            limit = f"{self._seconds:g} s (--time-limit)"
            raise Stopped(f"the time limit of {limit} was reached") from None
        if isinstance(message, Exception):
            raise message
        if not isinstance(message, Report):
            raise Stopped(_cause_of_death(worker.log()))
        self.idle.append(worker)
        return message


def _cause_of_death(log: str) -> str:
    _, timed_out, stacks = log.partition("Timeout (")
    for file, line in _STACK_LINE.findall(stacks):
        if is_users(file):
            return f"{line_name(file, int(line))}: a call seems not to end"
    last_words = "it no longer answered" if timed_out else log.rpartition("\n")[2]
    return "a worker process ended unexpectedly" + (f" ({last_words})" if last_words else "")
