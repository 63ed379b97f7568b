"""Processes that can be killed at any moment: solvers and users' code keep to no time limit.

A worker is a fresh interpreter that imports nothing of its caller's, so a script needs no
``__main__`` guard. It ends with its caller, even if that is killed.
"""

import json
import os
import pickle
import subprocess
import sys
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from importlib import import_module
from queue import Empty, SimpleQueue
from tempfile import TemporaryFile
from threading import Lock, Thread
from typing import IO, Any, NoReturn, Self, cast

Receive = Callable[[], Any]
Send = Callable[[Any], None]
#: Each message with its sender. The message is None once the sender has ended.
Inbox = SimpleQueue[tuple["Worker", Any]]

_OWN_PACKAGES = ("oske", "oske_proofs", "oske_spec")


def usable_cores() -> int:
    """How many workers can run at the same time."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _command(module: str) -> list[str]:
    """Run this file as a script, since a fresh interpreter may not yet be able to import it."""
    folders = [os.path.abspath(entry) for entry in sys.path if isinstance(entry, str)]
    packages = [sys.modules[name] for name in _OWN_PACKAGES if name in sys.modules]
    homes = {os.path.dirname(os.path.abspath(package.__path__[0])) for package in packages}
    own_folders = [folder for folder in folders if folder in homes]
    # -P keeps the folder of this file off the path.
    return [sys.executable, "-P", __file__, module, json.dumps([own_folders, folders])]


def _extend_path(own_folders: list[str], callers_folders: list[str]) -> None:
    """Let the worker find the same oske as its caller, and whatever else the caller can find.

    The caller's other folders go last, so that a user's own z3.py does not hide the library.
    """
    sys.path[:0] = [folder for folder in own_folders if folder not in sys.path]
    sys.path.extend([folder for folder in callers_folders if folder not in sys.path])


class Worker:
    """Calls ``serve(receive, send)`` of the named module, in a process of its own.

    Workers that are given the same inbox are waited for together, by reading that.
    """

    def __init__(
        self, module: str, inbox: Inbox | None = None, environment: Mapping[str, str] | None = None
    ) -> None:
        self._inbox: Inbox = inbox or SimpleQueue()
        self._log = TemporaryFile()  # noqa: SIM115
        pipe = subprocess.PIPE
        # Its own session keeps Ctrl-C from the worker. The caller gets that, and kills the worker.
        self._process = subprocess.Popen(
            _command(module),
            stdin=pipe,
            stdout=pipe,
            stderr=self._log,
            env=environment,
            start_new_session=True,
        )
        self._tasks = cast(IO[bytes], self._process.stdin)
        Thread(target=self._forward, daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def send(self, message: object) -> None:
        data = pickle.dumps(message)
        # Writing fails if the worker has ended. The caller learns of that from `receive`.
        with suppress(OSError, ValueError):
            self._tasks.write(data)
            self._tasks.flush()

    def receive(self, seconds: float) -> Any:
        """The next message, or None if the worker has ended. Raises `TimeoutError`."""
        try:
            return self._inbox.get(timeout=max(seconds, 0))[1]
        except Empty:
            raise TimeoutError from None

    def log(self) -> str:
        """What the worker wrote to standard error, such as the traceback that ended it."""
        self._log.seek(0)
        return self._log.read().decode(errors="replace").strip()

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._log.close()
        with suppress(OSError):
            self._tasks.close()

    def _forward(self) -> None:
        """Put the worker's messages into the inbox, until it ends."""
        with cast(IO[bytes], self._process.stdout) as messages:
            try:
                with suppress(EOFError, pickle.UnpicklingError):
                    while True:
                        self._inbox.put((self, pickle.load(messages)))
            finally:
                self._inbox.put((self, None))


def _work(module: str) -> NoReturn:
    """The worker's side: serve the caller over what were standard input and output."""
    tasks, messages = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Nothing that the work reads or prints may get among the messages.
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    sys.set_int_max_str_digits(0)
    waiting: SimpleQueue[Any] = SimpleQueue()
    sending = Lock()

    def listen() -> None:
        """The pipe closes when the caller ends, and then this ends the worker in mid-task."""
        try:
            while True:
                waiting.put(pickle.load(tasks))
        except Exception:
            traceback.print_exc(file=sys.__stderr__)
        finally:
            os._exit(1)

    def send(message: object) -> None:
        with sending:
            messages.write(pickle.dumps(message))
            messages.flush()

    try:
        serve = import_module(module).serve
        Thread(target=listen, daemon=True).start()
        serve(waiting.get, send)
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
    # Tearing down sympy and Z3 takes longer than a simple task.
    os._exit(0)


if __name__ == "__main__":
    _extend_path(*json.loads(sys.argv[2]))
    _work(sys.argv[1])
