"""Fills a folder with what `verify` needs. Nothing in it goes before its replacement is there."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from oske.errors import InputError
from oske.proving.claims import invariants_file
from oske.values.numbers import quoted
from oske_proofs.certifying.writer import SEARCH, Writer, write
from oske_proofs.solvers.team import Team
from oske_proofs.trusted.kernel.rules import Proof
from oske_proofs.trusted.verification import checked_claims


def make_folder(folder: str | os.PathLike[str]) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to {quoted(os.fspath(folder))}: {error.strerror}") from None


def certify(
    proved: Mapping[Proof, Any],
    folder: Path,
    jobs: int,
    seconds: float,
    progress: Callable[[str, int, int], None],
) -> dict[str, list[str]]:
    """Writes the certificates, and gives what is left over of each claim.

    Each proof comes with the data of the invariants that were found for it, or with None.
    """
    try:
        with Team(SEARCH) as searchers:
            results = checked_claims(
                list(proved), Writer(folder, searchers, seconds), jobs, progress
            )
        for result, invariants in zip(results, proved.values(), strict=True):
            name = invariants_file(result.id)
            # The invariants of an earlier run may have all their certificates, where these do not.
            if result.left_over and (folder / name).exists():
                continue
            if invariants:
                write(folder, name, invariants)
            else:
                (folder / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    return {result.id: result.left_over for result in results}
