"""Runs the kernel on the project's claims, or on those in a user's file."""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from importlib.util import find_spec
from numbers import Integral, Real
from pathlib import Path
from typing import NamedTuple

from oske.errors import InputError
from oske.files.obligations import prepare_folder, write_obligations
from oske.proving.assumptions import assumption_warnings
from oske.proving.certificates import certify, make_folder
from oske.proving.claims import ClaimName, UserStatement, steadily_chosen, tracing
from oske.proving.display import Displayed, DisplayedList, constant_lines, value_text
from oske.proving.failed_adversaries import judged
from oske.proving.invariant_inference import Settled, ShareQuestion
from oske.proving.source_lines import branching_lines
from oske.search.counterexamples import Counterexample
from oske.search.worker_count import worker_count
from oske.values.numbers import quoted, show
from oske_proofs.invariant_search import printing
from oske_proofs.invariant_search.problems import PLAY, SCAN
from oske_proofs.solvers import team
from oske_proofs.trusted.kernel import prover
from oske_proofs.trusted.kernel.obligations import CONTRADICTION, Failure
from oske_proofs.trusted.statements.first_item import FIRST_ITEM
from oske_proofs.trusted.statements.theorems import Theorem, constants, groundwork

_SOLVERS = {"z3": ("z3",), "cvc5": ("cvc5",), "both": ("z3", "cvc5")}
#: The time limits of the searches for a certificate and for invariants, as multiples of a solver's.
_SEARCH_FACTOR, _SETTLING_FACTOR = 5, 3
MAX_JOBS = 64
MAX_SECONDS = 86_400


@dataclass(frozen=True)
class FailedObligation:
    """An obligation that was not discharged."""

    obligation: str
    reason: str
    #: ``file:line`` for each place where the path branches.
    lines: list[str]
    #: The exact counterexample, by symbol.
    values: dict[str, str]


@dataclass(frozen=True, repr=False)
class Claim(Displayed):
    """The outcome for one claim. ``status`` is ``proved``, ``refuted`` or ``unknown``."""

    id: str
    statement: str
    status: str
    domain: str
    #: "any" where the claim is about every number of items.
    items: str | None
    #: The cases of δ, where the proof has several.
    intervals: list[str]
    #: How many questions the solver was asked.
    obligations: int
    #: The ids of the claims that the proof uses.
    depends_on: list[str]
    seconds: float
    paths: int
    #: How many of the ``paths`` through the code cannot occur.
    impossible_paths: int
    #: How many of the obligations show that hypotheses can be met.
    witnesses: int
    failures: list[FailedObligation]
    #: Where certificates were asked for, what keeps this proved claim from being verified.
    uncertified: list[str]
    #: The invariants that were found, as lines of Python for the call of ``theorem``.
    invariants: list[str]
    #: A game that breaks a user's theorem.
    counterexample: Counterexample | None
    #: By name, the values that a user's statement was read with.
    constants: dict[str, str] = field(default_factory=dict)
    #: The user's own clauses that the proof does without. They are not proved.
    dropped_clauses: list[str] = field(default_factory=list)
    #: What the status alone would leave a reader to misunderstand.
    warnings: list[str] = field(default_factory=list)

    def _headline(self) -> str:
        return f"{self.id}: {self.status}"

    def _facts(self) -> dict[str, list[str]]:
        game = []
        if shown := self.counterexample:
            game = [
                f"δ = {show(shown.delta)}",
                f"estimates {', '.join(map(str, shown.estimates))}",
                f"sizes {', '.join(map(str, shown.sizes))}",
            ]
        return {
            "Statement": [self.statement],
            "Domain": [self.domain + (", any number of items" if self.items else "")],
            "Constants": constant_lines(self.constants),
            "Warning": self.warnings,
            "Fails": [f"{each.obligation}: {each.reason}" for each in self.failures],
            "Game": game,
            "Uncertified": self.uncertified,
        }


class _Conclusion(NamedTuple):
    """The last word on a claim, with what the search found and what the user should know."""

    verdict: prover.Verdict
    settled: Settled = Settled()
    dropped_clauses: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def prove(
    *claims: ClaimName,
    solver: str = "z3",
    jobs: int | None = None,
    time_limit: float = 20,
    seed: int = 0,
    smtlib: str | os.PathLike[str] | None = None,
    certificates: str | os.PathLike[str] | None = None,
    progress: Callable[[str, int, int], None] = lambda claim, done, total: None,
    searching: Callable[[str], None] = lambda claim: None,
) -> list[Claim]:
    """Prove claims, and all that they rest on.

    A claim is an id, a ``.py`` file, or what ``theorem`` or ``lower_bound`` returned. With none,
    every claim of the project is proved.

    ``time_limit`` is in seconds for each obligation, and the search for a theorem's invariants
    takes up to three times that. A ``seed`` other than 0 also shuffles each obligation's
    hypotheses. The folder ``certificates`` gets what `verify` needs for each proved claim.
    """
    check_options(solver, jobs, time_limit, seed)
    for name, path in ("smtlib", smtlib), ("certificates", certificates):
        if not isinstance(path, str | os.PathLike | None):
            raise InputError(f"{name} must name a folder, not {quoted(path)}")
    jobs = solver_count(jobs)
    with steadily_chosen(claims) as chosen:
        folder = None if smtlib is None else prepare_folder(Path(smtlib))
        if certificates is not None:
            make_folder(certificates)
        with tracing(), team.Solvers(_SOLVERS[solver], time_limit, seed) as solvers:
            attempts = _SecondAttempts(solvers, jobs, _SETTLING_FACTOR * time_limit, searching)
            verdicts = prover.discharge(list(chosen), solvers, jobs, progress)
            conclusions = [attempts.conclude(each, chosen[each.proof]) for each in verdicts]
    uncertified = {}
    if certificates is not None:
        proved = {
            each.verdict.proof: each.settled.invariants
            for each in conclusions
            if each.verdict.status == "proved"
        }
        seconds = _SEARCH_FACTOR * time_limit
        with tracing():
            uncertified = certify(proved, Path(certificates), jobs, seconds, progress)
    if folder:
        write_obligations(folder, [each.verdict for each in conclusions])
    return DisplayedList(
        _claim(each, own, uncertified.get(each.verdict.proof.id, []))
        for each, own in zip(conclusions, chosen.values(), strict=True)
    )


@dataclass(frozen=True)
class _SecondAttempts:
    """Goes from the verdict on a user's own proof to the verdict on their statement.

    The two differ where the proof fails: other invariants, or a smaller ε, may still succeed.
    """

    solvers: team.Solvers
    jobs: int
    search_seconds: float
    searching: Callable[[str], None]

    def conclude(self, verdict: prover.Verdict, own: UserStatement | None) -> _Conclusion:
        if own is None:
            return _Conclusion(verdict)
        start, stated = time.monotonic(), own.stated
        conclusion = _Conclusion(verdict)
        if verdict.status != "proved":
            conclusion = self._after_failure(verdict, own)
        warnings = conclusion.warnings
        if conclusion.verdict.status == "proved" and isinstance(stated, Theorem):
            warnings += tuple(assumption_warnings(stated.scope, self.solvers))
        took = verdict.seconds + time.monotonic() - start
        return conclusion._replace(
            verdict=replace(conclusion.verdict, seconds=took), warnings=warnings
        )

    def _after_failure(self, verdict: prover.Verdict, own: UserStatement) -> _Conclusion:
        stated, setting = own.stated, own.stated.scope.setting
        # No search helps if the domain, the share or the assumption is at fault.
        if isinstance(stated, Theorem):
            needed = groundwork(stated.id, setting)[-1]
        else:
            needed = constants(stated.id, setting)
        [basics] = prover.discharge([needed], self.solvers, self.jobs)
        if basics.failures:
            failed = replace(verdict, status=basics.status, failures=basics.failures)
            return _Conclusion(failed, warnings=_emptiness(basics.failures[0]))
        if isinstance(stated, Theorem):
            return self._searched(verdict, own.name, stated)
        if verdict.status != "refuted":
            return _Conclusion(verdict)
        verdict, explanation = judged(verdict, stated, self.solvers, self.jobs)
        return _Conclusion(verdict, warnings=(explanation,))

    def _searched(self, verdict: prover.Verdict, name: str, theorem: Theorem) -> _Conclusion:
        """Search for other invariants, or for a game that breaks the theorem.

        Where a theorem's own invariants do not prove it, that is not yet a verdict on it.
        """
        self.searching(theorem.id)
        settled = ShareQuestion(name, theorem).settle(self.solvers, self.jobs, self.search_seconds)
        if settled.verdict:
            dropped = _dropped_clauses(theorem, settled)
            warnings = tuple(
                f'your clause "{clause}" was dropped, and may be false; the proof uses invariants '
                "that were found, which --show-invariants prints"
                for clause in dropped
            )
            return _Conclusion(settled.verdict, settled, dropped, warnings)
        last = Failure("unknown", "the search for invariants", settled.advice)
        if game := settled.counterexample:
            last = Failure("refuted", "a game breaks it", game.reason)
        # With no invariants, the first attempt was bound to fail, and its failures tell nothing.
        earlier = verdict.failures if theorem.has_invariants else ()
        return _Conclusion(replace(verdict, status=last.status, failures=(*earlier, last)), settled)


def _emptiness(failure: Failure) -> tuple[str, ...]:
    """The warning for a statement that is about no game at all, if that is why it failed."""
    if failure.reason != CONTRADICTION:
        return ()
    if failure.obligation.startswith(FIRST_ITEM):
        return (
            "no game with an item meets the assumption, so the theorem says nothing "
            "(positions count from 0)",
        )
    return ("the domain is empty, so the statement says nothing",)


def _dropped_clauses(theorem: Theorem, settled: Settled) -> tuple[str, ...]:
    """The user's own clauses that the found proof does without.

    The data of found invariants name each clause of the user's that they keep.
    """
    given = {SCAN: theorem.given.scan, PLAY: theorem.given.play}
    return tuple(
        clause
        for system, clauses in given.items()
        for clause in clauses
        if clause not in settled.invariants[system]
    )


def solver_count(jobs: int | None) -> int:
    """How many solver processes to start."""
    # Tracing runs in one process, and cannot keep more solvers busy than this.
    return jobs or worker_count(None, by_default_at_most=4)


def check_options(solver: str, jobs: int | None, time_limit: float, seed: int) -> None:
    if solver not in _SOLVERS:
        raise InputError(f"unknown solver {quoted(solver)}; choose z3, cvc5 or both")
    if "cvc5" in _SOLVERS[solver] and not find_spec("cvc5"):
        raise InputError('cvc5 is not installed; add the extra, as in pip install ".[cvc5]"')
    if jobs is not None and not (isinstance(jobs, Integral) and 1 <= jobs <= MAX_JOBS):
        raise InputError(f"the number of jobs must be from 1 to {MAX_JOBS}, not {jobs!r}")
    if not (isinstance(time_limit, Real) and 0 < time_limit <= MAX_SECONDS):
        raise InputError(f"the time limit must be above 0 and at most {MAX_SECONDS} seconds")
    if not (isinstance(seed, Integral) and 0 <= seed < 2**31):
        raise InputError(f"the seed must be from 0 to {2**31 - 1}, not {seed!r}")


def _claim(conclusion: _Conclusion, own: UserStatement | None, uncertified: list[str]) -> Claim:
    verdict, settled = conclusion.verdict, conclusion.settled
    proof, asked = verdict.proof, verdict.obligations
    paths = [each.answer.status for each in asked if each.kind == "reachability"]
    found = []
    if settled.invariants and own and isinstance(own.stated, Theorem):
        found = printing.python(settled.invariants, own.stated)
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
        invariants=found,
        counterexample=settled.counterexample,
        constants=dict(own.stated.constants) if own else {},
        dropped_clauses=list(conclusion.dropped_clauses),
        warnings=list(conclusion.warnings),
    )


def _failure(failure: Failure) -> FailedObligation:
    values = {symbol.strip("|"): value_text(text) for symbol, text in failure.values.items()}
    # Symbols with a "!" are the tracer's own, for roots and quotients.
    named = {name: value for name, value in sorted(values.items()) if "!" not in name}
    return FailedObligation(failure.obligation, failure.reason, branching_lines(failure), named)
