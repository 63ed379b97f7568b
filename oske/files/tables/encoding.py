"""From a file to its bytes, and from bytes to text."""

import re
import sys
from itertools import islice
from pathlib import Path

from oske.errors import InputError
from oske.files.tables.limits import MAX_BYTES, refuse_past
from oske.files.tables.warning import warn
from oske.values.numbers import quoted

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_UNICODE = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
_CODE_PAGES = [
    f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1259), 874, 932, 936, 949, 950)
]
_FOREIGN_FORMATS = {
    b"%PDF-": "a PDF document",
    b"\x1f\x8b": "compressed with gzip",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_WORD_BEYOND_ASCII = re.compile(rb"(?<![@-\xff])[@-\x7f]*+[\x80-\xff][@-\xff]*")


def is_workbook(data: bytes) -> bool:
    """Whether the data is a zip archive, as xlsx and ods are, or a compound file, as xls is."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def label(source: str | Path) -> str:
    """What messages call the source."""
    return "standard input" if str(source) == "-" else str(source)


def read_bytes(source: str | Path) -> tuple[bytes, str]:
    """The content of a file, or of standard input for ``-``, and its name for messages."""
    name = label(source)
    try:
        if str(source) != "-":
            refuse_past(MAX_BYTES, Path(source).stat().st_size, "bytes", name)
            with open(source, "rb") as file:
                data = file.read(MAX_BYTES + 1)
        else:
            data = sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b""
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None
    refuse_past(MAX_BYTES, len(data), "bytes", name)
    return data, name


def decode(data: bytes, source: str = "the file", encoding: str | None = None) -> str:
    """The text of a file, without its byte-order mark.

    A byte-order mark outranks ``encoding``. A code page that had to be guessed is logged as a
    warning.

    >>> decode("Tromsø".encode("utf-16"))
    'Tromsø'
    """
    for start, kind in _FOREIGN_FORMATS.items():
        if data.startswith(start):
            raise InputError(f"{source} is {kind}; save the table as CSV or xlsx")
    marked = next((name for name in _UNICODE if data.startswith("\ufeff".encode(name))), None)
    known = marked or encoding or _wide_encoding(data)
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise InputError(
            f"--encoding {quoted(encoding)} is not a text encoding; try utf-8, utf-16 or cp1252"
        ) from None
    except UnicodeDecodeError as error:
        before = error.object[: error.start].decode(marked or "latin-1", "replace")
        line = 1 + max(before.count("\n"), before.count("\r"))
        if not known and (mended := _mostly_utf8(data)):
            warn(f"{source}, line {line}: a byte is not UTF-8 and was read as \ufffd")
            text = mended
        elif not known and (guessed := _from_code_page(data, source)):
            text = guessed
        else:
            advice = "the file is damaged" if marked else "name its encoding with --encoding"
            raise InputError(
                f"{source}, line {line}: this is not {known or 'utf-8'} text; {advice}"
            ) from None
    except ValueError as error:
        raise InputError(f"{source} cannot be read as {quoted(known)}: {error}") from None
    # DOS programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a\0")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, known by where the zero bytes of digits fall."""
    head = data[:4096]
    if head.count(0) * 8 <= len(head):  # In those encodings far more than one byte in 8 is zero.
        return None
    return max(
        (name for name in _UNICODE if name != "utf-8"),
        key=lambda name: len(re.findall("[\t-~]", head.decode(name, "replace"))),
    )


def _mostly_utf8(data: bytes) -> str | None:
    """The text, if it is UTF-8 but for some stray bytes. A code page would garble all the rest."""
    text = data.decode("utf-8", "replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    # At most a third of the characters beyond ASCII may be damaged.
    return text if 3 * text.count("\ufffd") <= beyond_ascii else None


def _from_code_page(data: bytes, source: str) -> str | None:
    from charset_normalizer import from_bytes

    # Digits and separators say nothing about the language, and would drown the words that do.
    words = (match[0][:200] for match in islice(_WORD_BEYOND_ASCII.finditer(data), 2000))
    sample = b" ".join(dict.fromkeys(words))
    matches = from_bytes(sample, cp_isolation=_CODE_PAGES, preemptive_behaviour=False)
    pages = [page for match in matches for page in match.could_be_from_charset]
    # A few words are too little for statistics, so the commonest page wins where it reads well.
    pages.insert(0 if _reads_as_western(sample) else len(pages), "cp1252")
    for page in pages:
        try:
            text = data.decode(page)
        except UnicodeDecodeError:
            continue
        warn(f"{source} is not UTF-8 and was read as {page}; if names look wrong, give --encoding")
        return text
    return None


def _reads_as_western(sample: bytes) -> bool:
    """Whether the words make sense in cp1252, the code page of Western Europe.

    Text from other code pages shows there as unused bytes, runs of accents, or signs within words.
    """
    signs = "\x83-\x89\x8b\x9b\x9f\xa1-\xa9\xac\xaf\xb1-\xb3\xb6\xb8\xb9\xbc-\xbf\xd7\xf7"
    odd = f"[\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{{3}}|[A-Za-z\xc0-\xff][{signs}][a-z\xc0-\xff]"
    odd += "|[\xa3\xa5\xaf\xb3\xb9\xbc\xbe][a-z\xc0-\xff]|[a-z]{2}[\xb9\xb3\xbe]"
    return not re.search(odd, sample.decode("latin-1"))
