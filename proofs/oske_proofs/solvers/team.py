"""Solvers in processes of their own, so that one that overruns its limit can be killed."""

import threading
import time
from collections.abc import Callable
from functools import cache, partial
from typing import Any, Self

from oske_proofs.trusted.kernel.obligations import Answer
from oske_proofs.trusted.kernel.prover import Verdict, discharge
from oske_proofs.trusted.kernel.rules import Proof
from oske_proofs.workers import Worker

DRIVERS = "oske_proofs.solvers.drivers"


class SolverDied(Exception):
    """A solver process ended unasked. Nothing of such a run counts."""


class Team:
    """One process for each thread that asks. Leaving the ``with`` block kills them all."""

    def __init__(self, module: str) -> None:
        self._module = module
        self._workers: dict[int, Worker] = {}
        self._lock = threading.Lock()
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._closed = True
            for worker in self._workers.values():
                worker.close()

    def reply(self, name: str, message: object, seconds: float) -> Any:
        """The reply of this thread's process. One that is late is killed, with `TimeoutError`.

        ``name`` says in a message which process ended.
        """
        thread = threading.get_ident()
        with self._lock:
            if self._closed:
                raise SolverDied("the solvers have been stopped")
            if thread not in self._workers:
                self._workers[thread] = Worker(self._module)
            worker = self._workers[thread]
        worker.send(message)
        try:
            reply = worker.receive(seconds)
        except TimeoutError:
            with self._lock:
                self._workers.pop(thread).close()
            raise
        if reply is None:
            raise SolverDied(f"the {name} process ended unexpectedly")
        return reply


class Solvers(Team):
    """The oracle that believes what the named solvers agree on."""

    def __init__(self, names: tuple[str, ...] = ("z3",), seconds: float = 20, seed: int = 0):
        super().__init__(DRIVERS)
        self._names, self._seconds, self.seed = names, seconds, seed
        # Lemmas about one game share many questions, so each answer is kept.
        self._decided = cache(self._decide)
        self._models = cache(partial(self._ask, "z3"))

    def decide(self, text: str) -> Answer:
        return self._decided(text)

    def model(self, text: str, wanted: tuple[str, ...]) -> Answer:
        return self._models(text, wanted)

    def _decide(self, text: str) -> Answer:
        """The answer, if every solver gives the same one."""
        first, *others = [self._ask(name, text, ()) for name in self._names]
        if any(other.status != first.status for other in others):
            said = zip(self._names, [first, *others], strict=True)
            return first._replace(status=", ".join(f"{n} says {a.status}" for n, a in said))
        return first

    def _ask(self, name: str, text: str, wanted: tuple[str, ...]) -> Answer:
        start = time.monotonic()
        question = name, text, self._seconds, self.seed, wanted
        try:
            status, *values = self.reply(name, question, self._seconds + 3)
        except TimeoutError:
            status, values = f"{name} overran its limit and was killed", []
        return Answer(status, dict(zip(wanted, values, strict=False)), time.monotonic() - start)


def prove(
    claims: list[Proof],
    solvers: tuple[str, ...] = ("z3",),
    jobs: int = 2,
    seconds: float = 20,
    seed: int = 0,
    progress: Callable[[str, int, int], None] = lambda claim, done, total: None,
) -> list[Verdict]:
    """One verdict for each claim. ``seconds`` is the limit for one obligation."""
    with Solvers(solvers, seconds, seed) as team:
        return discharge(claims, team, jobs, progress)
