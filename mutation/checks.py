"""What judges a mutant. All of it runs in a child process, which imports the mutated spec."""

import io
import time
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

#: For each algorithm in each model, and for each adversary.
EXAMPLES = 100
#: The limit for one obligation, as in ``oske prove``.
SECONDS = 20


class CheckResult(NamedTuple):
    #: ``passed``, ``refuted``, ``unknown`` or ``error``.
    status: str
    detail: str = ""


PASSED = CheckResult("passed")
Check = Callable[[], CheckResult]


def step_of(name: str) -> str:
    """The claim and the number of the step that a check of the prover belongs to."""
    return ", ".join(name.split(", ")[:2])


@dataclass
class Judges:
    """The checks of each judge, by names that are the same for every mutant."""

    #: The copy of the checkout.
    root: Path
    #: What Z3 has answered to each question. A mutant leaves most questions as they were.
    answers: dict[tuple[str, tuple[str, ...]], list[str]] = field(default_factory=dict)

    def prover(self) -> Iterator[tuple[str, Check]]:
        """Every scenario of every proof, examined by the kernel as in ``oske prove``."""
        from oske_proofs.catalogue import CLAIMS
        from oske_proofs.solvers.drivers import ask_z3
        from oske_proofs.trusted.kernel.obligations import Answer, Examination, Failure
        from oske_proofs.trusted.kernel.prover import closure

        wall, processor = time.monotonic(), time.process_time()

        def slowdown() -> float:
            """Z3 goes by the clock, and a time-out on a busy machine must not pass for a kill."""
            return max(1, (time.monotonic() - wall) / (time.process_time() - processor + 0.001))

        # The child can be killed as a whole, so Z3 needs no process of its own.
        def ask(text: str, wanted: tuple[str, ...] = ()) -> Answer:
            if (text, wanted) not in self.answers:
                self.answers[text, wanted] = ask_z3(text, SECONDS * slowdown(), 0, list(wanted))
            status, *values = self.answers[text, wanted]
            return Answer(status, dict(zip(wanted, values, strict=False)), 0)

        oracle = SimpleNamespace(seed=0, decide=cache(ask), model=cache(ask))

        def examine(proof: Any, scenario: Any) -> CheckResult:
            try:
                Examination(proof, scenario, oracle).run()
            except Failure as failure:
                return CheckResult(failure.status, failure.reason)
            return PASSED

        for number, proof in enumerate(closure(CLAIMS.values())):
            for scenario in proof.scenarios:
                yield (
                    f"{proof.id}, step {number}, {scenario.name}",
                    partial(examine, proof, scenario),
                )

    def fuzzer(self) -> Iterator[tuple[str, Check]]:
        """What a bare ``oske fuzz`` runs, with fewer examples and no shrinking."""
        from oske.search.fuzzing.adversaries import fuzz_adversary
        from oske.search.fuzzing.campaigns import Campaign, guaranteed
        from oske_spec.adversaries import Adversary
        from oske_spec.adversaries.roster import ADVERSARIES
        from oske_spec.model import Model

        def fuzz(campaign: Campaign) -> CheckResult:
            found = campaign.run(examples=EXAMPLES, shrink=False, paths=False).counterexample
            return CheckResult("refuted", found.reason) if found else PASSED

        def duel(adversary: Adversary) -> CheckResult:
            failure = fuzz_adversary(adversary, examples=EXAMPLES, shrink=False).failure
            return CheckResult("refuted", failure) if failure else PASSED

        for campaign in guaranteed(Model()):
            yield f"{campaign.judge.algorithm}, {campaign.judge.model}", partial(fuzz, campaign)
        for adversary in ADVERSARIES:
            yield f"adversary {adversary.name}", partial(duel, adversary)

    def pins(self) -> Iterator[tuple[str, Check]]:
        """The tests of what the statements say, which no proof can check."""
        import pytest

        def run() -> CheckResult:
            file = self.root / "test_rules.py"
            with redirect_stdout(io.StringIO()) as output:
                status = pytest.main([str(file), "-xq", "--tb=no", "-p", "no:cacheprovider"])
            failed = [line for line in output.getvalue().split("\n") if "::" in line]
            if status == pytest.ExitCode.OK:
                return PASSED
            return CheckResult("refuted" if failed else "error", "".join(failed).partition("::")[2])

        yield "tests/spec/test_rules.py", run
