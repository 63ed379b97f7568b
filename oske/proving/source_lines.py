"""The lines of a user's code, or of the spec, that a refusal or a failing path comes from."""

import inspect
import linecache
import traceback
from types import FrameType

from oske.game.user_files import is_users
from oske_proofs.trusted.kernel.obligations import Failure
from oske_proofs.trusted.kernel.refusals import TraceError
from oske_proofs.trusted.reader.syntax import OPERATIONS

#: A report skips the lines of these modules, which only run the game, and names their caller.
_MACHINERY = ("oske_spec.exact", "oske_spec.games", "oske_spec.radicals", "oske_spec.states")


def branching_lines(failure: Failure) -> list[str]:
    """Each ``file:line`` of the algorithm, adversary or proof at which the path branches."""
    lines: list[str] = []
    if failure.retrace:
        failure.retrace(lambda: lines.extend(_branching_line()))
    return list(dict.fromkeys(lines))


def _branching_line() -> list[str]:
    """The line that led to this branch: the one in `decide`, not that in the `fits` it calls."""
    found: list[str] = []
    frame = inspect.currentframe()
    while frame and frame.f_code.co_name != "retrace":
        if _is_under_proof(frame):
            found = [f"{frame.f_code.co_filename}:{frame.f_lineno}"]
        elif found:
            break
        frame = frame.f_back
    return found


def _is_read(frame: FrameType) -> bool:
    return OPERATIONS in frame.f_globals


def _is_under_proof(frame: FrameType) -> bool:
    module = str(frame.f_globals.get("__name__"))
    is_ours = module.startswith(("oske_spec.", "oske_proofs.theorems."))
    return _is_read(frame) or (is_ours and module not in _MACHINERY)


def refusal_message(error: Exception) -> str:
    """The cause, at the innermost line of the user's that led to it."""
    cause = f"{error}" if isinstance(error, TraceError) else f"{type(error).__name__}: {error}"
    place = _place(error)
    if not place:
        return f"the code cannot be proved: {cause}"
    file, _, line = place.rpartition(":")
    source = linecache.getline(file, int(line)).strip()
    return f"the code cannot be proved ({file}, line {line}): {cause}\n  {source}".rstrip()


def _place(error: Exception) -> str:
    frames = [pair for pair in traceback.walk_tb(error.__traceback__) if _is_under_proof(pair[0])]
    lines = [(frame.f_code.co_filename, line) for frame, line in reversed(frames)]
    theirs = [f"{file}:{line}" for file, line in lines if is_users(file)]
    others = [f"{file}:{line}" for file, line in lines]
    return next(filter(None, [*theirs, getattr(error, "place", ""), *others]), "")
