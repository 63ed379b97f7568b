"""The oracle that fills a folder: it has each missing certificate found, and then checks it."""

import json
from pathlib import Path
from threading import Lock
from typing import Any
from uuid import uuid4

from oske_proofs.solvers.team import Team
from oske_proofs.trusted.checker.folder import FORMAT, Folder, digest, file_name
from oske_proofs.trusted.kernel.obligations import Answer

SEARCH = "oske_proofs.certifying.search"


def write(folder: Path, name: str, content: Any) -> None:
    """Saves plain data so that `Folder.read` gives them back.

    Certificates are named by their question. Other data of a claim go in ``CLAIM.SUBJECT.json``.
    """
    file = {"format": FORMAT, "checksum": digest(name, content), "content": content}
    # A reader, or a run that is stopped, finds the old file or the new one, and never half of one.
    draft = folder / f".{uuid4().hex}.draft"
    try:
        draft.write_text(json.dumps(file, separators=(",", ":")), "utf-8")
        draft.replace(folder / name)
    finally:
        draft.unlink(missing_ok=True)


class Writer(Folder):
    """A folder that has a certificate searched for wherever it lacks a good one.

    ``team`` runs the module `SEARCH`, for at most ``seconds`` on each question.
    """

    def __init__(self, path: Path, team: Team, seconds: float) -> None:
        super().__init__(path)
        self._team, self._seconds = team, seconds
        self._locks: dict[str, Lock] = {}

    def answer(self, text: str, for_model: bool) -> Answer:
        name = file_name(text, for_model)
        # Only one search runs for a question. Two could find different values, and later questions
        # are built from those values.
        with self._locks.setdefault(name, Lock()):
            if (kept := super().answer(text, for_model)).status in ("sat", "unsat"):
                return kept
            try:
                question = text, for_model, self._seconds
                found = self._team.reply("certificate search", question, self._seconds)
            except TimeoutError:
                found = f"no certificate was found in {self._seconds:g} s"
            # Another run may have filled the file meanwhile, and gone on from its values.
            if (kept := super().answer(text, for_model)).status in ("sat", "unsat"):
                return kept
            if isinstance(found, str):
                return Answer(found, {}, 0)
            write(self.path, name, found)
            return super().answer(text, for_model)
