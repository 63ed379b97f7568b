"""Which files are a user's. A message names a line of theirs, never one of ours or a library's.

No rule here assumes a place for Python or for a package. Each asks where things were found.
"""

import csv
import io
import os
import site
from functools import cache

import oske
import oske_proofs
import oske_spec

#: Code that Python itself makes up, as for a dataclass.
_GENERATED = ("<string>", "<frozen ")


def _folders(*paths: str) -> tuple[str, ...]:
    """Prefixes of the files in these folders, with and without symbolic links resolved."""
    spellings = {spelling for path in paths for spelling in (path, os.path.realpath(path))}
    return tuple(os.path.join(spelling, "") for spelling in spellings)


_OWN = _folders(*(package.__path__[0] for package in (oske, oske_proofs, oske_spec)))
#: The folders of installed libraries. The module csv serves to locate the standard one.
_LIBRARIES = _folders(
    os.path.dirname(csv.__file__), site.getusersitepackages(), *site.getsitepackages()
)

_adopted: set[str] = set()


def adopt(file: str) -> None:
    """Count this file as a user's, although it may be installed among the libraries."""
    if file not in _adopted and not is_own(file):
        _adopted.add(file)
        is_users.cache_clear()


def is_own(file: str) -> bool:
    return file.startswith(_OWN)


@cache
def is_users(file: str) -> bool:
    if file in _adopted:
        return True
    if file.startswith(_GENERATED):
        return False
    if file.startswith("<"):
        # It was typed at a prompt or in a notebook.
        return True
    spellings = file, os.path.realpath(file)
    if any(spelling.startswith(_OWN + _LIBRARIES) for spelling in spellings):
        return False
    return not _is_installed(os.path.abspath(file))


def _is_installed(file: str) -> bool:
    """Whether an installer put the file there. ``pip install --target`` takes any folder."""
    below, folder = file, os.path.dirname(file)
    while folder != below:
        if os.path.relpath(file, folder) in _installed_in(folder):
            return True
        below, folder = folder, os.path.dirname(folder)
    return False


@cache
def _installed_in(folder: str) -> frozenset[str]:
    """The files that the packages in this folder list in their RECORD."""
    try:
        packages = [name for name in os.listdir(folder) if name.endswith(".dist-info")]
    except OSError:
        return frozenset()
    files: set[str] = set()
    for package in packages:
        try:
            # `oske check` traps `open`, and the trap calls this function.
            with io.FileIO(os.path.join(folder, package, "RECORD")) as record:
                lines = record.readall().decode(errors="replace").splitlines()
        except OSError:
            continue
        files.update(os.path.normpath(row[0]) for row in csv.reader(lines) if row)
    return frozenset(files)


def line_name(file: str, line: int | None) -> str:
    return f"{file}, line {line}"
