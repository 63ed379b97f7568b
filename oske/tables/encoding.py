"""From a file to its bytes, and from bytes to text."""

import sys
from pathlib import Path

from oske.errors import InputError


def read_bytes(source: str | Path) -> tuple[bytes, str]:
    """The content of a file, or of standard input for ``-``, and its name for messages."""
    if str(source) == "-":
        return sys.stdin.buffer.read(), "standard input"
    try:
        return Path(source).read_bytes(), str(source)
    except OSError as error:
        raise InputError(f"cannot read {source}: {error.strerror}") from None


def decode(data: bytes, source: str = "the file", encoding: str | None = None) -> str:
    """The text of a file, without its byte-order mark."""
    return data.decode(encoding or "utf-8-sig")
