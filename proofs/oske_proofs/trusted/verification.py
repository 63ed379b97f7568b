"""The word "verified": the kernel's verdict where each of its answers was checked."""

from collections.abc import Callable
from dataclasses import dataclass

from oske_proofs.trusted.checker.folder import Folder
from oske_proofs.trusted.kernel.prover import Verdict, discharge
from oske_proofs.trusted.kernel.rules import Proof


@dataclass(frozen=True)
class CheckedClaim:
    """The outcome for one claim. ``status`` is ``verified`` or ``failed``."""

    id: str
    status: str
    #: A step of a proof ends at its first failure, and its later obligations are not counted.
    obligations: int
    certified: int
    #: Why it failed: each uncertified obligation with its reason, or the failed claims that it
    #: uses.
    left_over: list[str]


def checked_claims(
    claims: list[Proof], certificates: Folder, jobs: int, progress: Callable[[str, int, int], None]
) -> list[CheckedClaim]:
    """The outcome for each claim, with the certificates as the kernel's only oracle."""
    verdicts = discharge(claims, certificates, jobs, progress)
    failed = {verdict.proof.id for verdict in verdicts if verdict.status != "proved"}
    return [_checked(verdict, failed) for verdict in verdicts]


def _checked(verdict: Verdict, failed: set[str]) -> CheckedClaim:
    certified = sum(each.answer.status in ("sat", "unsat") for each in verdict.obligations)
    left_over = [
        f"{failure.obligation}: {failure.reason.removeprefix('no decision: ')}"
        for failure in verdict.failures
    ]
    obligations = certified + len(left_over)
    status = "verified" if verdict.status == "proved" else "failed"
    if status == "failed" and not left_over:
        used = ", ".join(each for each in verdict.depends_on if each in failed)
        left_over = [f"it rests on {used}"]
    return CheckedClaim(verdict.proof.id, status, obligations, certified, left_over)
