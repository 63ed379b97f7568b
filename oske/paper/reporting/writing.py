"""Checks that a file can be made, then does the slow work and writes it whole or not at all."""

import os
from collections.abc import Callable, Sequence
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from platform import python_version
from typing import Any

from oske import __version__
from oske.errors import InputError
from oske.files.atomic import write_atomically
from oske.paper.reporting.contents import PaperReport


def report(
    path: str | os.PathLike[str] = "oske-report.html",
    *,
    solver: str = "z3",
    progress: Callable[[str, int, int], None] = lambda stage, done, total: None,
) -> PaperReport:
    """Prove every claim, audit the paper, and write the results as one self-contained page.

    ``progress`` is called with "proving" or "auditing", the steps done and all steps of that stage.
    """
    _need("matplotlib", "jinja2", "latex2mathml")
    target = _writable(path, [".html", ".htm"])
    from oske.paper.auditing import audit_after
    from oske.paper.reporting.page import render
    from oske.proving.proving import prove

    claims = prove(solver=solver, progress=lambda _, *steps: progress("proving", *steps))
    audited = audit_after(claims, progress=lambda _, *steps: progress("auditing", *steps))
    result = PaperReport(target, claims, audited, _versions(solver))
    _write(target, render(result).encode())
    return result


def plot(path: str | os.PathLike[str]) -> Path:
    """Draw the competitive ratios against δ, as SVG, PDF or PNG by the file's ending."""
    _need("matplotlib")
    target = _writable(path, [".svg", ".pdf", ".png"])
    from oske.paper.reporting.figures import overview

    _write(target, overview(target.suffix.lower().removeprefix(".")))
    return target


def plotter(path: str | os.PathLike[str]) -> Callable[..., Path]:
    """A function that draws bounds on a ratio. It takes the arguments of `bounds_by_delta`.

    The path is checked now, so that a bad one is refused before the slow search starts.
    """
    _need("matplotlib")
    target = _writable(path, [".svg", ".pdf", ".png"])

    def draw(*results: Any) -> Path:
        from oske.paper.reporting.figures import bounds_by_delta

        _write(target, bounds_by_delta(target.suffix.lower().removeprefix("."), *results))
        return target

    return draw


def _need(*modules: str) -> None:
    for module in modules:
        if not find_spec(module):
            raise InputError(
                f'{module} is not installed; add the extra, as in pip install ".[plot]"'
            )


def _writable(path: str | os.PathLike[str], endings: Sequence[str]) -> Path:
    target = Path(path)
    if target.suffix.lower() not in endings or "\0" in str(target):
        cause = f"the name must end in {', '.join(endings[:-1])} or {endings[-1]}"
    elif not os.path.isdir(folder := os.path.dirname(os.path.realpath(target))):
        cause = f"there is no folder {folder}"
    elif os.path.isdir(target):
        cause = "it is a folder"
    elif not all(os.access(each, os.W_OK) for each in (folder, target) if os.path.exists(each)):
        cause = "permission denied"
    else:
        return target
    raise InputError(f"cannot write {target}: {cause}")


def _write(target: Path, data: bytes) -> None:
    try:
        write_atomically(target, data)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}") from None


def _versions(solver: str) -> dict[str, str]:
    # The audit asks Z3 and SymPy, whichever solver proves the claims.
    used = {"Z3": "z3-solver"} | ({} if solver == "z3" else {"cvc5": "cvc5"}) | {"SymPy": "sympy"}
    tools = {name: version(package) for name, package in used.items()}
    return {"oske": __version__, **tools, "Python": python_version()}
