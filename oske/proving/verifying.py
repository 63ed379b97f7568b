"""Runs the kernel with certificates in place of a solver."""

import math
import os
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

from oske.errors import InputError
from oske.files.adversaries import read_adversary
from oske.proving.claims import ClaimName, UserStatement, invariants_file, steadily_chosen, tracing
from oske.proving.display import Displayed, DisplayedList, constant_lines
from oske.proving.solving.games import game_of_file
from oske.values.text import counted, ratio_text
from oske_proofs.invariant_search import found
from oske_proofs.trusted.adversaries import verification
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


@dataclass(frozen=True, repr=False)
class AdversaryVerification(Verification):
    """The outcome for a saved adversary."""

    #: The ratio that it forces, or None unless it is verified.
    at_least: Fraction | float | None = None

    def _facts(self) -> dict[str, list[str]]:
        if self.at_least is None:
            return {"Cause": self.left_over}
        return {
            "Statement": [self.statement],
            "Domain": [self.domain],
            "Constants": constant_lines(self.constants),
            "At least": [ratio_text(self.at_least, math.floor)],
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

    In place of the folder, a file from `solve` gives one `AdversaryVerification`. If it is for a
    game of your own, name that game in place of the claims.
    """
    if not isinstance(folder, str | os.PathLike):
        raise InputError("name the folder of certificates first, as in verify(folder, claim)")
    if not os.path.exists(folder):
        raise InputError(
            f"{os.fspath(folder)} is no folder and no file; write certificates with "
            "oske prove --certificates DIR, or an adversary with oske solve --save DIR"
        )
    if not os.path.isdir(folder):
        return DisplayedList([_verified_adversary(os.fspath(folder), claims)])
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


def _verified_adversary(path: str, games: tuple[ClaimName, ...]) -> AdversaryVerification:
    try:
        saved = read_adversary(path)
    except Rejected as error:
        return AdversaryVerification(path, "failed", 1, 0, [str(error)])
    game = game_of_file(path, saved, games)
    with tracing():
        checked = verification.checked_adversary(path, saved, game.rules)
    return AdversaryVerification(
        **vars(checked),
        statement=verification.statement(saved),
        domain=verification.domain(saved),
        constants=game.constants,
        at_least=saved.ratio if checked.status == "verified" else None,
    )


def _as_proved(proof: Proof, own: UserStatement | None, folder: Folder) -> Proof:
    """A theorem's proof from the invariants that were found for it, if any were."""
    name = invariants_file(proof.id)
    if not (own and isinstance(theorem := own.stated, Theorem) and (folder.path / name).exists()):
        return proof
    return theorem.proof(found.invariants(folder.read(name), theorem.worded, theorem.given))
