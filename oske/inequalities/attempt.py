"""One try of Z3 at one formula, in a fork if it is risky.

With several roots, Z3 can overrun its own time limit for minutes, or crash when the limit
interrupts it. In a fork either costs only that try, and the next order of the variables gets its
turn. Forking takes longer than most proofs with a single root.
"""

import os
import signal
from threading import Thread
from typing import Any

_RESULTS = ("unsat", "sat", "unknown")
#: The fork reports its result as an exit status from this number on, which a crash does not give.
_FIRST_STATUS = 70


def attempt(solver: Any, seconds: float, risky: bool) -> str:
    """``unsat``, ``sat`` or ``unknown``, within about that time."""
    if not (risky and hasattr(os, "fork")):
        solver.set(timeout=round(1000 * seconds))
        return str(solver.check())
    watched, held = os.pipe()
    if not (child := os.fork()):
        result = "unknown"
        try:
            os.close(held)
            exit_when_closed(watched)
            signal.signal(signal.SIGPROF, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_PROF, seconds)
            result = str(solver.check())
        finally:
            os._exit(_FIRST_STATUS + _RESULTS.index(result))
    try:
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    finally:
        os.close(watched)
        os.close(held)
    return dict(enumerate(_RESULTS, _FIRST_STATUS)).get(status, "unknown")


def exit_when_closed(pipe: int) -> None:
    """End this process with the one that holds the pipe's other end, even if that is killed."""

    def watch() -> None:
        os.read(pipe, 1)
        os._exit(1)

    Thread(target=watch, daemon=True).start()
