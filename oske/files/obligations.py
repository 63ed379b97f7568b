"""Exports the obligations of proofs as SMT-LIB files, which any solver can be given."""

import json
from collections.abc import Iterable
from pathlib import Path

from oske.errors import InputError
from oske.files.atomic import write_atomically
from oske_proofs.trusted.kernel.prover import Verdict

INDEX = "index.json"
_FORMAT = "oske-obligations-1"


def _earlier_export(folder: Path) -> bool:
    try:
        return bool(json.loads((folder / INDEX).read_bytes())["format"] == _FORMAT)
    except (OSError, ValueError, KeyError, TypeError):
        return False


def prepare_folder(folder: Path) -> Path:
    """Refuse a folder in which anything but an earlier export could be overwritten."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        is_taken = (folder / INDEX).exists() or any(folder.glob("*/*.smt2"))
        if not is_taken or _earlier_export(folder):
            return folder
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
    raise InputError(f"{folder} holds an {INDEX} or .smt2 files of its own; name an empty folder")


def write_obligations(folder: Path, verdicts: Iterable[Verdict]) -> None:
    """One file for each obligation, in a folder for each claim, and an index."""
    index: dict[str, list[dict[str, str]]] = {}
    try:
        for verdict in verdicts:
            id = verdict.proof.id
            (folder / id).mkdir(exist_ok=True)
            index[id] = []
            for number, (name, kind, text, answer) in enumerate(verdict.obligations, 1):
                file = f"{id}/{number:04}.smt2"
                status = answer.status if answer.status in ("sat", "unsat") else "unknown"
                write_atomically(folder / file, f"(set-info :status {status})\n{text}".encode())
                index[id].append({"file": file, "name": name, "kind": kind, "status": status})
        listing = json.dumps({"format": _FORMAT, "claims": index}, indent=1, ensure_ascii=False)
        write_atomically(folder / INDEX, listing.encode())
        # An earlier export may have had more files. They go only now that their replacement stands.
        for id, entries in index.items():
            for path in (folder / id).glob("[0-9][0-9][0-9][0-9].smt2"):
                if int(path.stem) > len(entries):
                    path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None
