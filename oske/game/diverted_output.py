"""What a user's code prints is no result, so it goes to standard error.

`contextlib.redirect_stdout` will not do. Two threads that leave it in another order than they
entered it restore the wrong stream, and meanwhile it diverts what every other thread prints.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock, get_ident
from typing import Any, TextIO

_LOCK = Lock()
#: By thread, how many blocks of `diverted_output` it is in.
_depths: Counter[int] = Counter()


class _OutputSwitch:
    """Stands in for ``sys.stdout`` while any thread is diverted, and passes on for the others."""

    def __init__(self, usual: TextIO) -> None:
        self.usual = usual

    def __getattr__(self, name: str) -> Any:
        # A caller may have pointed standard error at this very switch.
        diverted = get_ident() in _depths and sys.stderr is not self
        return getattr(sys.stderr if diverted else self.usual, name)


_switch = _OutputSwitch(sys.stdout)


@contextmanager
def diverted_output() -> Iterator[None]:
    """Sends what this thread prints to standard error."""
    thread = get_ident()
    with _LOCK:
        if not _depths and sys.stdout is not _switch:
            _switch.usual, sys.stdout = sys.stdout, _switch
        _depths[thread] += 1
    try:
        yield
    finally:
        with _LOCK:
            _depths[thread] -= 1
            if not _depths[thread]:
                del _depths[thread]
            if not _depths:
                sys.stdout = _switch.usual
