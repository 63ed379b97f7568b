"""Discharges proofs and all that they rest on, and gives a verdict for each claim."""

import time
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future
from contextlib import closing, suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from threading import Thread
from typing import NamedTuple

from oske_proofs.trusted.kernel.obligations import Examination, Failure, Obligation, Oracle, Status
from oske_proofs.trusted.kernel.rules import Proof


@dataclass(frozen=True)
class Verdict:
    """A claim is proved when all its obligations are, and those of everything it uses."""

    proof: Proof
    status: Status
    intervals: tuple[str, ...]
    depends_on: tuple[str, ...]
    obligations: tuple[Obligation, ...]
    failures: tuple[Failure, ...]
    seconds: float


class _Result(NamedTuple):
    of: Examination
    failure: Failure | None
    seconds: float


def closure(proofs: Iterable[Proof]) -> list[Proof]:
    """The proofs and all that they use, each after what it uses."""
    order: dict[Proof, None] = {}

    def visit(proof: Proof) -> None:
        if proof not in order:
            for used in proof.uses:
                visit(used)
            order[proof] = None

    for proof in proofs:
        visit(proof)
    return list(order)


def _examine(examination: Examination) -> _Result:
    start = time.monotonic()
    try:
        examination.run()
    except Failure as failure:
        return _Result(examination, failure, time.monotonic() - start)
    return _Result(examination, None, time.monotonic() - start)


def _in_threads(work: list[Examination], jobs: int) -> Generator[_Result, None, None]:
    """The results, in order. The threads are daemons, so code that never ends can be interrupted.

    Python's executor waits for its threads at exit, and from 3.14 on its pool starts a process.
    """
    futures = [Future[_Result]() for _ in work]
    waiting = SimpleQueue[tuple[Examination, Future[_Result]]]()
    for pair in zip(work, futures, strict=True):
        waiting.put(pair)

    def examine_waiting() -> None:
        with suppress(Empty):
            while True:
                examination, future = waiting.get_nowait()
                if future.set_running_or_notify_cancel():
                    try:
                        future.set_result(_examine(examination))
                    except BaseException as error:
                        future.set_exception(error)

    for _ in range(min(jobs, len(work))):
        Thread(target=examine_waiting, daemon=True).start()
    try:
        yield from (future.result() for future in futures)
    finally:
        for future in futures:
            future.cancel()


def discharge(
    claims: list[Proof],
    oracle: Oracle,
    jobs: int = 2,
    progress: Callable[[str, int, int], None] = lambda claim, done, total: None,
) -> list[Verdict]:
    """One verdict for each claim."""
    scenarios = [(proof, each) for proof in closure(claims) for each in proof.scenarios]
    work = [Examination(proof, scenario, oracle) for proof, scenario in scenarios]
    results = {}
    with closing(_in_threads(work, jobs)) as examined:
        for result in examined:
            results[result.of] = result
            progress(result.of.proof.id, len(results), len(work))
    return [_verdict(claim, [results[each] for each in work]) for claim in claims]


def _verdict(claim: Proof, results: list[_Result]) -> Verdict:
    support = closure([claim])
    needed = [result for result in results if result.of.proof in support]
    own = [result for result in needed if result.of.proof.id == claim.id]
    failures = tuple(result.failure for result in own if result.failure)
    # A claim is not shown to be false when something that it rests on fails.
    status: Status = "unknown" if any(result.failure for result in needed) else "proved"
    status = "refuted" if any(failure.status == "refuted" for failure in failures) else status
    intervals = [case.name for result in own for case in result.of.scenario.intervals]
    used = [used.id for proof in support if proof.id == claim.id for used in proof.uses]
    return Verdict(
        claim,
        status,
        intervals=tuple(dict.fromkeys(intervals or [claim.domain])),
        depends_on=tuple(name for name in dict.fromkeys(used) if name != claim.id),
        obligations=tuple(asked for result in own for asked in result.of.asked),
        failures=failures,
        seconds=sum(result.seconds for result in own),
    )
