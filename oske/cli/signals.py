"""The signals that stop a command, and holding them back during a step that must not be cut."""

import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

#: Sent when the terminal's window closes or its connection drops. Windows has no such signal.
_HANGUP = [signal.SIGHUP] if hasattr(signal, "SIGHUP") else []
#: The ways in which a user at a terminal leaves.
LEAVING = [signal.SIGINT, *_HANGUP]
STOPPING = [*LEAVING, signal.SIGTERM]


def exit_on_signals() -> None:
    """Turn termination into `SystemExit`, so that decisions are saved and workers are stopped."""

    def stop(number: int, _: object) -> None:
        # A closing terminal often sends two hangups, and the second must not cut the saving short.
        for hangup in _HANGUP:
            signal.signal(hangup, signal.SIG_IGN)
        sys.exit(128 + number)

    for number in (signal.SIGTERM, *_HANGUP):
        if signal.getsignal(number) != signal.SIG_IGN:  # nohup asks that a hangup be ignored.
            signal.signal(number, stop)


@contextmanager
def deferred(numbers: Iterable[int]) -> Iterator[None]:
    """Act on these signals only after the block. A second Ctrl-C still stops a step that hangs."""
    received: list[int] = []

    def note(number: int, _: object) -> None:
        if number == signal.SIGINT and number in received:
            raise KeyboardInterrupt
        received.append(number)

    handlers = {number: signal.signal(number, note) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
    for number in received:
        signal.raise_signal(number)
