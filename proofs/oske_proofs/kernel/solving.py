"""Solvers in processes of their own, so that one that overruns its limit can be killed."""

import json
import subprocess
import sys
import threading
import time
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple, Self

WORKER = [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))]


class Answer(NamedTuple):
    #: ``sat``, ``unsat``, or why there is no answer.
    status: str
    values: dict[str, str]
    seconds: float


class SolverDied(Exception):
    """A solver process ended unasked. Nothing of such a run counts."""


class Solvers:
    """One process for each thread that asks. Leaving the ``with`` block kills them all."""

    def __init__(self, names: tuple[str, ...] = ("z3",), seconds: float = 20, seed: int = 0):
        self._names, self._seconds, self.seed = names, seconds, seed
        self._processes: dict[int, subprocess.Popen[str]] = {}
        self._lock, self._closed = threading.Lock(), False
        # Lemmas about one game share many questions.
        self.decide, self.model = cache(self._decide), cache(partial(self._ask, "z3"))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
            for process in self._processes.values():
                process.kill()
                process.wait()

    def _decide(self, text: str) -> Answer:
        """The answer, if every solver gives the same one."""
        first, *others = [self._ask(name, text, ()) for name in self._names]
        if any(other.status != first.status for other in others):
            said = zip(self._names, [first, *others], strict=True)
            return first._replace(status=", ".join(f"{n} says {a.status}" for n, a in said))
        return first

    def _ask(self, name: str, text: str, wanted: tuple[str, ...]) -> Answer:
        thread, pipe = threading.get_ident(), subprocess.PIPE
        with self._lock:
            if self._closed:
                raise SolverDied("the solvers have been stopped")
            if thread not in self._processes:
                self._processes[thread] = subprocess.Popen(
                    WORKER, stdin=pipe, stdout=pipe, text=True, start_new_session=True
                )
            process = self._processes[thread]
        assert process.stdout
        start, limit = time.monotonic(), self._seconds + 3
        (watchdog := threading.Timer(limit, process.kill)).start()
        try:
            question = json.dumps([name, text, self._seconds, self.seed, wanted])
            print(question, file=process.stdin, flush=True)
            line = process.stdout.readline()
        except OSError:
            line = ""
        finally:
            watchdog.cancel()
        if (seconds := time.monotonic() - start) >= limit:
            with self._lock:
                process.kill()
                self._processes.pop(thread).wait()
            return Answer(f"{name} overran its limit and was killed", {}, seconds)
        if not line.endswith("\n"):
            raise SolverDied(f"the {name} process ended unexpectedly")
        status, *values = json.loads(line)
        return Answer(status, dict(zip(wanted, values, strict=False)), seconds)
