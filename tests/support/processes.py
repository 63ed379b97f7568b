"""Finds the processes that a command has started, and tells when they have ended."""

import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="finds processes through /proc")


def children(pid):
    """The processes that any thread of this one has started."""
    found = []
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        with suppress(OSError):
            found += map(int, listing.read_text().split())
    return found


def is_gone(pid):
    """It has ended, and its parent has waited for it."""
    return not Path(f"/proc/{pid}").exists()


def has_ended(pid):
    """A process whose parent was killed may stay listed, as a zombie."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    except OSError:
        return True


def eventually(find, seconds=30):
    """The first true value that `find` gives."""
    deadline = time.monotonic() + seconds
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.002)
    return found
