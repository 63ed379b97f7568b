"""SMT-LIB for people: a solver's values in ordinary notation, and obligations as files."""

import json
import re
from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from operator import add, mul, sub, truediv
from pathlib import Path
from typing import Any

from oske.errors import InputError
from oske.files.atomic import write_atomically
from oske_proofs.trusted.kernel.prover import Verdict

INDEX = "index.json"
_FORMAT = "oske-obligations-1"
_OPERATORS: dict[str, Any] = {"+": add, "-": sub, "*": mul, "/": truediv, "^": pow}


def read_value(text: str) -> str:
    """A value of a model, exactly, in sympy's syntax.

    >>> read_value("(- (/ 1.0 3.0))"), read_value("(root-obj (+ (^ x 2) x (- 1)) 2)")
    ('-1/3', '-1/2 + sqrt(5)/2')
    """
    if text in ("true", "false"):
        return text.title()
    stack: list[list[Any]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            stack.append([])
        elif token == ")":
            stack[-2].append(_applied(*stack[-1]))
            stack.pop()
        else:
            stack[-1].append(_atom(token))
    return str(stack[0][0])


def _atom(token: str) -> Any:
    if token == "x":
        import sympy

        return sympy.Symbol("x")
    return Fraction(token) if token[0].isdigit() else token


def _applied(head: str, *arguments: Any) -> Any:
    if head == "root-obj":
        import sympy

        return sympy.rootof(arguments[0], int(arguments[1]) - 1, radicals=True)
    return (
        -arguments[0] if (head, len(arguments)) == ("-", 1) else reduce(_OPERATORS[head], arguments)
    )


def _earlier_export(folder: Path) -> bool:
    try:
        return bool(json.loads((folder / INDEX).read_bytes())["format"] == _FORMAT)
    except (OSError, ValueError, KeyError, TypeError):
        return False


def prepare_folder(folder: Path) -> Path:
    """Refuse a folder in which anything but an earlier export could be overwritten."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if _earlier_export(folder) or not (
            (folder / INDEX).exists() or any(folder.glob("*/*.smt2"))
        ):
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
