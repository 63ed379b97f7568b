"""Runs each job in a child of its own, forked from a parent that has the libraries loaded."""

import multiprocessing
import resource
import signal
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import TypeVar, cast

J = TypeVar("J")
R = TypeVar("R")

#: Of processor time, so that a busy machine changes nothing.
CHILD_SECONDS = 900


def _serve(work: Callable[[J], R], job: J, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_CPU, (CHILD_SECONDS, CHILD_SECONDS))
    pipe.send(work(job))


def forked(work: Callable[[J], R], jobs: Iterable[J], at_once: int) -> Iterator[tuple[J, R]]:
    """Each job with its result, as it ends. However the loop is left, no child remains."""
    context, waiting = multiprocessing.get_context("fork"), iter(jobs)
    running: dict[Connection, tuple[J, BaseProcess]] = {}
    try:
        while True:
            for job in islice(waiting, at_once - len(running)):
                pipe, far_end = context.Pipe(duplex=False)
                started = context.Process(target=_serve, args=(work, job, far_end))
                started.start()
                running[pipe] = job, started
                far_end.close()
            if not running:
                return
            for pipe in cast(list[Connection], wait(running)):
                job, child = running[pipe]
                try:
                    result = pipe.recv()
                except EOFError:
                    raise ChildProcessError(f"the process for {job} ended unexpectedly") from None
                child.join()
                del running[pipe]
                yield job, result
    finally:
        for _, child in running.values():
            child.kill()
            child.join()
