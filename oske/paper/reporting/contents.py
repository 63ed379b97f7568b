"""What a report holds."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # `oske plot` needs no prover.
    from oske.proving.proving import Claim
    from oske_proofs.audit.results import Audit


@dataclass(frozen=True)
class PaperReport:
    """What a page shows, and where it was written."""

    path: Path
    claims: list["Claim"]
    audit: "Audit"
    #: Of oske and of the tools that ran, by name.
    versions: dict[str, str]

    @property
    def established(self) -> bool:
        """Every claim is proved, and every statement is proved or has a proved repair."""
        return self.audit.established and all(claim.status == "proved" for claim in self.claims)
