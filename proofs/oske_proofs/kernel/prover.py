"""Discharges proofs and all that they rest on, and gives a verdict for each claim."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass

from oske_proofs.kernel.obligations import Examination, Failure, Obligation, Status
from oske_proofs.kernel.rules import Proof
from oske_proofs.kernel.solving import Solvers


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


def _examine(examination: Examination) -> tuple[list[Failure], float]:
    start = time.monotonic()
    try:
        examination.run()
    except Failure as failure:
        return [failure], time.monotonic() - start
    return [], time.monotonic() - start


def prove(
    claims: list[Proof],
    solvers: tuple[str, ...] = ("z3",),
    jobs: int = 2,
    seconds: float = 20,
    seed: int = 0,
    progress: Callable[[str, int, int], None] = lambda claim, done, total: None,
) -> list[Verdict]:
    """One verdict for each claim. ``seconds`` is the limit for one obligation."""
    pool = ThreadPoolExecutor(jobs)
    try:
        with Solvers(solvers, seconds, seed) as team:
            work = [
                Examination(proof, scenario, team.solve, seed)
                for proof in closure(claims)
                for scenario in proof.scenarios
            ]
            running = {pool.submit(_examine, each): each for each in work}
            for done, future in enumerate(as_completed(running), 1):
                future.result()
                progress(running[future].proof.id, done, len(work))
    finally:
        pool.shutdown(cancel_futures=True)
    results = [(each, *future.result()) for future, each in running.items()]
    return [_verdict(claim, results) for claim in claims]


def _verdict(claim: Proof, results: list[tuple[Examination, list[Failure], float]]) -> Verdict:
    support = closure([claim])
    needed = [result for result in results if result[0].proof in support]
    own = [result for result in needed if result[0].proof.id == claim.id]
    failures = tuple(failure for _, found, _ in own for failure in found)
    # A claim is not shown to be false when something that it rests on fails.
    status: Status = "unknown" if any(found for _, found, _ in needed) else "proved"
    status = "refuted" if any(failure.status == "refuted" for failure in failures) else status
    intervals = [case.name for each, _, _ in own for case in each.scenario.intervals]
    used = [used.id for proof in support if proof.id == claim.id for used in proof.uses]
    return Verdict(
        claim,
        status,
        intervals=tuple(dict.fromkeys(intervals or [claim.domain])),
        depends_on=tuple(name for name in dict.fromkeys(used) if name != claim.id),
        obligations=tuple(asked for each, _, _ in own for asked in each.asked),
        failures=failures,
        seconds=sum(spent for _, _, spent in own),
    )
