"""Runs the kernel with certificates in place of a solver."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from oske.errors import InputError
from oske.proving.claims import Own, choose, tracing
from oske_proofs.invariant_search import found
from oske_proofs.trusted.checker.folder import Folder
from oske_proofs.trusted.checker.formulas import Rejected
from oske_proofs.trusted.kernel.prover import Verdict, discharge
from oske_proofs.trusted.kernel.rules import Proof
from oske_proofs.trusted.statements.theorems import Theorem


@dataclass(frozen=True)
class Verification:
    """The outcome for one claim. ``status`` is ``verified`` or ``failed``."""

    id: str
    status: str
    #: A step of a proof ends at its first failure, and its later obligations are not counted.
    obligations: int
    certified: int
    #: Each obligation that is left over with the reason, or else the failed claims that it uses.
    left_over: list[str]


def verify(
    folder: str | os.PathLike[str],
    *claims: str | os.PathLike[str],
    progress: Callable[[str, int, int], None] = lambda claim, done, total: None,
) -> list[Verification]:
    """Check the named claims, or those in the named ``.py`` files, and all that they rest on,
    against the certificates that `prove` wrote to the folder. No solver is used.

    With no names, every claim of the project is checked.
    """
    if not os.path.isdir(folder):
        raise InputError(
            f"{os.fspath(folder)} is no folder; write one with oske prove --certificates DIR"
        )
    chosen, certificates = choose(claims), Folder(Path(folder))
    proofs, damaged = [], {}
    with tracing(claims):
        for proof, own in chosen.items():
            try:
                proofs.append(_as_proved(proof, own, certificates))
            except (Rejected, ValueError) as error:
                cause = f"{certificates.path / invariants_file(proof.id)}: {error}"
                damaged[proof.id] = Verification(proof.id, "failed", 1, 0, [cause])
        results = verifications(discharge(proofs, certificates, 1, progress))
    by_id = {result.id: result for result in results} | damaged
    return [by_id[proof.id] for proof in chosen]


def invariants_file(id: str) -> str:
    return f"{id}.invariants.json"


def _as_proved(proof: Proof, own: Own | None, folder: Folder) -> Proof:
    """A theorem's proof from the invariants that were found for it, if any were."""
    name = invariants_file(proof.id)
    if not (own and isinstance(theorem := own.stated, Theorem) and (folder.path / name).exists()):
        return proof
    return theorem.proof(found.invariants(folder.read(name), theorem.worded, theorem.given))


def verifications(verdicts: list[Verdict]) -> list[Verification]:
    """What the kernel's verdicts mean where its oracle was a folder of certificates."""
    failed = {verdict.proof.id for verdict in verdicts if verdict.status != "proved"}
    results = []
    for verdict in verdicts:
        id = verdict.proof.id
        certified = sum(each.answer.status in ("sat", "unsat") for each in verdict.obligations)
        left_over = [
            f"{failure.obligation}: {failure.reason.removeprefix('no decision: ')}"
            for failure in verdict.failures
        ]
        obligations = certified + len(left_over)
        if id in failed and not left_over:
            used = ", ".join(each for each in verdict.depends_on if each in failed)
            left_over = [f"it rests on {used}"]
        status = "failed" if id in failed else "verified"
        results.append(Verification(id, status, obligations, certified, left_over))
    return results
