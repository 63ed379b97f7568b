"""Tries mutants: first the unchanged copy, to learn which checks run which code; then each one."""

import compileall
import gc
import os
import pickle
import shutil
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from cProfile import Profile
from dataclasses import dataclass, field
from functools import partial
from hashlib import sha256
from importlib import import_module
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple, TypeVar, cast

from mutation.checks import PASSED, Check, CheckResult, Judges, step_of
from mutation.children import forked
from mutation.mutants import Mutant

T = TypeVar("T")

JUDGES = ("prover", "fuzzer", "pins")
#: Processor seconds for one check. A mutant can turn a loop into one without end.
CHECK_SECONDS = 60
_LIBRARIES = ("gmpy2", "hypothesis.strategies", "numpy", "pytest", "unittest.mock", "z3")
_OWN_SOURCE = [Path(__file__).with_name(f).read_text("utf-8") for f in ("checks.py", "trial.py")]
_COPIED = ("oske", "proofs/oske_proofs", "spec/oske_spec")

#: A verdict by judge, or only one under ``import`` for a mutant that cannot be loaded.
Outcome = dict[str, CheckResult]


class Footprint(NamedTuple):
    """What a check does on the unchanged spec."""

    seconds: float
    name: str
    #: The file and first line of each function that it calls.
    calls: set[tuple[str, int]]


class _Baseline(NamedTuple):
    footprints: list[Footprint]
    failures: list[str]
    answers: dict[Any, list[str]]


class BrokenBaseline(Exception):
    """The unchanged copy fails, so a failure on a mutant would show nothing."""


class _Overdue(BaseException):
    """Not an Exception, which Hypothesis would catch."""


def copy_checkout(checkout: Path, root: Path) -> None:
    """From here on, imports find the copy. Edits during a run therefore cannot pass for kills."""
    for package in _COPIED:
        ignore = shutil.ignore_patterns("__pycache__")
        shutil.copytree(checkout / package, root / Path(package).name, ignore=ignore)
    shutil.copy(checkout / "tests/spec/test_rules.py", root)
    compileall.compile_dir(root, quiet=1)
    sys.path.insert(0, str(root))
    os.environ.update(
        HYPOTHESIS_STORAGE_DIRECTORY=str(root / ".hypothesis"),
        PYTEST_DISABLE_PLUGIN_AUTOLOAD="1",
        OPENBLAS_NUM_THREADS="1",
    )
    for library in _LIBRARIES:
        import_module(library)


def _guarded(check: Check) -> CheckResult:
    def overdue(*_: object) -> None:
        raise _Overdue

    signal.signal(signal.SIGPROF, overdue)
    signal.setitimer(signal.ITIMER_PROF, CHECK_SECONDS)
    try:
        return check()
    except _Overdue:
        return CheckResult("unknown", f"no end after {CHECK_SECONDS} s")
    except Exception as error:
        return CheckResult("error", f"{type(error).__name__}: {error}"[:200])
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


@dataclass
class Trial:
    checks: Judges
    judges: Sequence[str]
    cache: Path | None
    footprints: dict[str, list[Footprint]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        root = self.checks.root
        files = {path.relative_to(root).as_posix(): path for path in root.rglob("*.py")}
        self._digests = {
            name: sha256(path.read_bytes()).hexdigest() for name, path in files.items()
        }

    def _cached(self, parts: Iterable[str], work: Callable[[], T], keep: Callable[[T], bool]) -> T:
        if self.cache is None:
            return work()
        entry = self.cache / sha256("\0".join([*_OWN_SOURCE, *parts]).encode()).hexdigest()
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            return cast(T, pickle.loads(entry.read_bytes()))
        if keep(result := work()):
            entry.write_bytes(pickle.dumps(result))
        return result

    def check_baseline(self, jobs: int) -> None:
        def baseline(judge: str) -> _Baseline:
            parts = [judge, *sorted(self._digests.values())]
            return self._cached(parts, partial(self._baseline, judge), lambda b: not b.failures)

        for judge, found in forked(baseline, self.judges, jobs):
            if found.failures:
                raise BrokenBaseline(f"the unchanged spec fails the {judge}: {found.failures[0]}")
            self.footprints[judge] = sorted(found.footprints)
            self.checks.answers |= found.answers
        # Else each child's collector would touch, and so copy, every page of the parent.
        gc.freeze()

    def _baseline(self, judge: str) -> _Baseline:
        prints, failures, inside = [], [], f"{self.checks.root}{os.sep}"
        for name, check in list(getattr(self.checks, judge)()):
            start = time.process_time()
            # No trace function would do: the kernel sets its own while an algorithm runs.
            with Profile(subcalls=False, builtins=False) as profile:
                verdict = _guarded(check)
            called = [entry.code for entry in profile.getstats()]
            calls = {
                (code.co_filename.removeprefix(inside), code.co_firstlineno)
                for code in called
                if isinstance(code, CodeType) and code.co_filename.startswith(inside)
            }
            if judge == "fuzzer" and not name.startswith("adversary"):
                # In a run against an algorithm, a changed adversary only supplies other inputs.
                calls = {call for call in calls if "adversaries" not in call[0]}
            prints.append(Footprint(time.process_time() - start, name, calls))
            if verdict != PASSED:
                failures.append(f"{name}: {verdict.detail}")
        return _Baseline(prints, failures, self.checks.answers)

    def _affected_checks(self, judge: str, mutant: Mutant) -> list[Footprint]:
        """The checks that the change can reach, quickest first."""
        footprints = self.footprints[judge]
        if judge == "pins":
            return footprints
        places = {(f"oske_spec/{mutant.file}", line) for line in mutant.lines}
        calling = [each for each in footprints if each.calls & places]
        if judge == "fuzzer" or not mutant.runs_on_import:
            return calling
        # The start of an induction may read a constant of the file, yet call none of its functions.
        steps = {step_of(each.name) for each in calling}
        return [each for each in footprints if step_of(each.name) in steps]

    def _inputs(self, judge: str, mutant: Mutant) -> list[str]:
        """What a verdict rests on: the mutant, the spec, and the files that its checks run."""
        checks = self._affected_checks(judge, mutant)
        # These files also act on import, where no profile sees them.
        judges_own = {"prover": ["oske_proofs/theorems"], "fuzzer": [], "pins": ["test_rules.py"]}
        whole = ("oske_spec", *judges_own[judge])
        files = {file for file in self._digests if file.startswith(whole)}
        files |= {file for each in checks for file, _ in each.calls if file in self._digests}
        named = sorted([each.name for each in checks] + [self._digests[file] for file in files])
        return [judge, mutant.file, mutant.source, *named]

    def _judged(self, judge: str, mutant: Mutant) -> CheckResult:
        """The result of the first check that fails, or else a pass."""
        if not (affected := self._affected_checks(judge, mutant)):
            return PASSED
        checks: dict[str, Check] = {}

        def gather() -> CheckResult:
            checks.update(getattr(self.checks, judge)())
            return PASSED

        if (verdict := _guarded(gather)) != PASSED:
            return verdict
        for each in affected:
            if each.name in checks and (verdict := _guarded(checks[each.name])) != PASSED:
                return verdict._replace(detail=f"{each.name}: {verdict.detail}")
        return PASSED

    def _try(self, mutant: Mutant) -> Outcome:
        gc.disable()  # The child is short-lived.
        if (verdict := _guarded(lambda: _load(self.checks.root, mutant))) != PASSED:
            return {"import": verdict}
        outcome: Outcome = {}
        for judge in self.judges:
            if judge != "pins" or outcome["prover"] == PASSED:
                outcome[judge] = self._cached(
                    self._inputs(judge, mutant),
                    partial(self._judged, judge, mutant),
                    keep=lambda verdict: verdict.status != "unknown",
                )
        return outcome

    def run(self, mutants: Sequence[Mutant], jobs: int) -> Iterator[tuple[Mutant, Outcome]]:
        if "oske_spec" in sys.modules:
            raise RuntimeError("the spec is imported already, so no child would see its mutant")
        return forked(self._try, mutants, jobs)


def _load(root: Path, mutant: Mutant) -> CheckResult:
    """Import the whole spec, with the mutant's source in place of one file's."""
    path, get_code = str(root / "oske_spec" / mutant.file), SourceFileLoader.get_code
    loaded = []

    def mutated(loader: SourceFileLoader, name: str) -> CodeType | None:
        if loader.path != path:
            return get_code(loader, name)
        loaded.append(name)
        return compile(mutant.source, path, "exec")

    SourceFileLoader.get_code = mutated  # type: ignore[method-assign, assignment]
    for module in ("promises", "games", "adversaries.roster", "algorithms.greedy"):
        import_module(f"oske_spec.{module}")
    if not loaded:
        raise SystemExit(f"{mutant.file} was not imported from the copy")
    return PASSED
