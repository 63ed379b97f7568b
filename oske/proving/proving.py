"""Runs the kernel on the project's claims, or on those in a user's file."""

import math
import os
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path

from oske.errors import InputError
from oske.files.smtlib import prepare_folder, read_value, write_obligations
from oske.proving.claims import Own, choose, tracing
from oske.proving.invariant_inference import Question, Settled
from oske.proving.verifying import invariants_file
from oske.search.counterexamples import Counterexample
from oske.values.numbers import quoted
from oske_proofs.certifying.writer import SEARCH, Writer, write
from oske_proofs.invariant_search import found
from oske_proofs.solvers import team
from oske_proofs.trusted.kernel import prover
from oske_proofs.trusted.kernel.obligations import Failure as KernelFailure
from oske_proofs.trusted.statements.theorems import Theorem, groundwork
from oske_proofs.trusted.verification import verifications

_SOLVERS = {"z3": ("z3",), "cvc5": ("cvc5",), "both": ("z3", "cvc5")}
#: How much longer than a solver the search for a certificate may take, and that for invariants.
_SEARCH_FACTOR, _SETTLING_FACTOR = 5, 3
MAX_JOBS = 64
MAX_SECONDS = 86_400


@dataclass(frozen=True)
class Failure:
    """An obligation that was not discharged."""

    obligation: str
    reason: str
    #: ``file:line`` for each place where the path branches.
    lines: list[str]
    #: The exact counterexample, by symbol.
    values: dict[str, str]


@dataclass(frozen=True)
class Claim:
    """The outcome for one claim. ``status`` is ``proved``, ``refuted`` or ``unknown``."""

    id: str
    statement: str
    status: str
    domain: str
    #: "any" where the claim is about every number of items.
    items: str | None
    intervals: list[str]
    obligations: int
    depends_on: list[str]
    seconds: float
    paths: int
    impossible_paths: int
    witnesses: int
    failures: list[Failure]
    #: Where certificates were asked for, what keeps this proved claim from being verified.
    uncertified: list[str]
    #: The invariants that were found, as lines of Python for the call of ``theorem``.
    invariants: list[str]
    #: A game that breaks a user's theorem.
    counterexample: Counterexample | None


def prove(
    *claims: str | os.PathLike[str],
    solver: str = "z3",
    jobs: int | None = None,
    time_limit: float = 20,
    seed: int = 0,
    smtlib: str | os.PathLike[str] | None = None,
    certificates: str | os.PathLike[str] | None = None,
    progress: Callable[[str, int, int], None] = lambda claim, done, total: None,
    searching: Callable[[str], None] = lambda claim: None,
) -> list[Claim]:
    """Prove the named claims, or those in the named ``.py`` files, and all that they rest on.

    With no names, every claim of the project is proved. ``time_limit`` is in seconds for each
    obligation, and the search for a theorem's invariants takes up to three times that. A ``seed``
    other than 0 also shuffles each obligation's hypotheses. The folder ``certificates`` gets what
    `verify` needs for each proved claim.
    """
    check_options(solver, jobs, time_limit, seed)
    chosen = choose(claims)
    folder = None if smtlib is None else prepare_folder(Path(smtlib))
    if certificates is not None:
        _make_folder(certificates)
    jobs, uncertified = jobs or cores(), {}
    with tracing(claims):
        with team.Solvers(_SOLVERS[solver], time_limit, seed) as solvers:
            first = prover.discharge(list(chosen), solvers, jobs, progress)
            limits = solvers, jobs, _SETTLING_FACTOR * time_limit
            outcomes = [_settled(each, chosen[each.proof], *limits, searching) for each in first]
        if certificates is not None:
            uncertified = _certify(outcomes, Path(certificates), jobs, time_limit, progress)
    if folder:
        write_obligations(folder, [verdict for verdict, _ in outcomes])
    return [_claim(*each, uncertified.get(each[0].proof.id, [])) for each in outcomes]


def _settled(
    verdict: prover.Verdict,
    own: Own | None,
    solvers: team.Solvers,
    jobs: int,
    seconds: float,
    searching: Callable[[str], None],
) -> tuple[prover.Verdict, Settled]:
    """Where a theorem's own invariants do not prove it, that is not yet a verdict on it."""
    if verdict.status == "proved" or not own or not isinstance(theorem := own.stated, Theorem):
        return verdict, Settled()
    start = time.monotonic()
    [terms] = prover.discharge(groundwork(theorem.id, theorem.terms.setting)[-1:], solvers, jobs)
    if terms.failures:
        return replace(verdict, status=terms.status, failures=terms.failures), Settled()
    searching(theorem.id)
    settled = Question(own.name, theorem).settle(solvers, jobs, seconds)
    took = verdict.seconds + time.monotonic() - start
    if settled.verdict:
        return replace(settled.verdict, seconds=took), settled
    last = KernelFailure("unknown", "the search for invariants", settled.advice)
    if game := settled.counterexample:
        last = KernelFailure("refuted", "a game breaks it", game.reason)
    failures = *verdict.failures[: None if theorem.has_invariants else 0], last
    return replace(verdict, status=last.status, failures=failures, seconds=took), settled


def _make_folder(folder: str | os.PathLike[str]) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to {quoted(os.fspath(folder))}: {error.strerror}") from None


def _certify(
    outcomes: list[tuple[prover.Verdict, Settled]],
    folder: Path,
    jobs: int,
    time_limit: float,
    progress: Callable[[str, int, int], None],
) -> dict[str, list[str]]:
    """Writes the certificates, and gives what is left over of each claim."""
    with team.Team(SEARCH) as searchers:
        writer = Writer(folder, searchers, _SEARCH_FACTOR * time_limit)
        try:
            for verdict, settled in outcomes:
                (folder / (name := invariants_file(verdict.proof.id))).unlink(missing_ok=True)
                if settled.invariants:
                    write(folder, name, settled.invariants)
            claims = [verdict.proof for verdict, _ in outcomes if verdict.status == "proved"]
            results = verifications(claims, writer, jobs, progress)
        except OSError as error:
            raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    return {each.id: each.left_over for each in results}


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # Tracing runs in one process, and cannot keep more solvers busy than this.
    return min(usable or 1, 4)


def check_options(solver: str, jobs: int | None, time_limit: float, seed: int) -> None:
    if solver not in _SOLVERS:
        raise InputError(f"unknown solver {quoted(solver)}; choose z3, cvc5 or both")
    if "cvc5" in _SOLVERS[solver] and not find_spec("cvc5"):
        raise InputError('cvc5 is not installed; add the extra, as in pip install ".[cvc5]"')
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"the number of jobs must be from 1 to {MAX_JOBS}, not {jobs}")
    if math.isnan(time_limit) or not 0 < time_limit <= MAX_SECONDS:
        raise InputError(f"the time limit must be above 0 and at most {MAX_SECONDS} seconds")
    if not 0 <= seed < 2**31:
        raise InputError(f"the seed must be from 0 to {2**31 - 1}, not {seed}")


def _claim(verdict: prover.Verdict, settled: Settled, uncertified: list[str]) -> Claim:
    proof, asked = verdict.proof, verdict.obligations
    paths = [each.answer.status for each in asked if each.kind == "reachability"]
    return Claim(
        id=proof.id,
        statement=proof.statement,
        status=verdict.status,
        domain=proof.domain,
        items="any" if proof.any_items else None,
        intervals=list(verdict.intervals),
        obligations=len(asked),
        depends_on=list(verdict.depends_on),
        seconds=round(verdict.seconds, 3),
        paths=len(paths),
        impossible_paths=paths.count("unsat"),
        witnesses=sum(each.kind == "witness" for each in asked),
        failures=[_failure(failure) for failure in verdict.failures],
        uncertified=uncertified,
        invariants=found.python(settled.invariants, proof) if settled.invariants else [],
        counterexample=settled.counterexample,
    )


def _failure(failure: KernelFailure) -> Failure:
    values = {symbol.strip("|"): read_value(text) for symbol, text in failure.values.items()}
    # Symbols with a "!" are the tracer's own, for roots and quotients.
    named = {name: value for name, value in sorted(values.items()) if "!" not in name}
    return Failure(failure.obligation, failure.reason, list(failure.lines), named)
