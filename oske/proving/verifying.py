"""Runs the kernel with certificates in place of a solver."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from oske.errors import InputError
from oske.proving.claims import ClaimName, Own, steadily_chosen, tracing
from oske.proving.display import Displayed, DisplayedList, constant_lines
from oske.values.text import counted
from oske_proofs.invariant_search import found
from oske_proofs.trusted.checker.folder import Folder
from oske_proofs.trusted.checker.formulas import Rejected
from oske_proofs.trusted.kernel.rules import Proof
from oske_proofs.trusted.statements.theorems import Theorem
from oske_proofs.trusted.verification import CheckedClaim, checked_claims


@dataclass(frozen=True, repr=False)
class Verification(CheckedClaim, Displayed):
    """The outcome for one claim, with what it says. ``status`` is ``verified`` or ``failed``."""

    statement: str = ""
    domain: str = ""
    #: By name, the values that a user's statement was read with.
    constants: dict[str, str] = field(default_factory=dict)

    __repr__ = Displayed.__repr__

    def _headline(self) -> str:
        return f"{self.id}: {self.status}"

    def _facts(self) -> dict[str, list[str]]:
        return {
            "Statement": [self.statement],
            "Domain": [self.domain],
            "Constants": constant_lines(self.constants),
            "Certified": [f"{self.certified:,} of {counted(self.obligations, 'obligation')}"],
            "Left over": self.left_over,
        }


def verify(
    folder: str | os.PathLike[str],
    *claims: ClaimName,
    progress: Callable[[str, int, int], None] = lambda claim, done, total: None,
) -> list[Verification]:
    """Check claims, and all that they rest on, against the certificates that `prove` wrote to the
    folder. No solver is used.

    A claim is an id, a ``.py`` file, or what ``theorem`` or ``lower_bound`` returned. With none,
    every claim of the project is checked.
    """
    if not isinstance(folder, str | os.PathLike):
        raise InputError("name the folder of certificates first, as in verify(folder, claim)")
    if not os.path.isdir(folder):
        raise InputError(
            f"{os.fspath(folder)} is no folder; write one with oske prove --certificates DIR"
        )
    certificates = Folder(Path(folder))
    proofs, by_id = [], {}
    with steadily_chosen(claims) as chosen, tracing():
        for proof, own in chosen.items():
            try:
                proofs.append(_as_proved(proof, own, certificates))
            except (Rejected, ValueError) as error:
                cause = f"{certificates.path / invariants_file(proof.id)}: {error}"
                by_id[proof.id] = CheckedClaim(proof.id, "failed", 1, 0, [cause])
        by_id |= {each.id: each for each in checked_claims(proofs, certificates, 1, progress)}
    return DisplayedList(
        Verification(
            **vars(by_id[proof.id]),
            statement=proof.statement,
            domain=proof.domain,
            constants=dict(own.stated.constants) if own else {},
        )
        for proof, own in chosen.items()
    )


def invariants_file(id: str) -> str:
    return f"{id}.invariants.json"


def _as_proved(proof: Proof, own: Own | None, folder: Folder) -> Proof:
    """A theorem's proof from the invariants that were found for it, if any were."""
    name = invariants_file(proof.id)
    if not (own and isinstance(theorem := own.stated, Theorem) and (folder.path / name).exists()):
        return proof
    return theorem.proof(found.invariants(folder.read(name), theorem.worded, theorem.given))
