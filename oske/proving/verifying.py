"""Runs the kernel with certificates in place of a solver."""

import os
from collections.abc import Callable
from pathlib import Path

from oske.errors import InputError
from oske.proving.claims import Own, choose, tracing
from oske_proofs.invariant_search import found
from oske_proofs.trusted.checker.folder import Folder
from oske_proofs.trusted.checker.formulas import Rejected
from oske_proofs.trusted.kernel.rules import Proof
from oske_proofs.trusted.statements.theorems import Theorem
from oske_proofs.trusted.verification import Verification as Verification
from oske_proofs.trusted.verification import verifications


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
        results = verifications(proofs, certificates, 1, progress)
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
