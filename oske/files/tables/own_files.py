"""Files that oske wrote. A user goes on from one with the options of the original file."""

import re

from oske.files.tables.header import key
from oske.files.tables.table import ReadOptions

_HEADER = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:name,)?estimate,(?:delta,)?(?:low,high,)?"
    rb"actual,packed,load,reason(?:,removed at item)?[\r\n]"
)
# A counterexample has no names, and its sizes are shares of the capacity.
_COUNTEREXAMPLE = re.compile(
    rb"estimate,(?:delta,)?actual\r\n(?:(?:[0-9./]++,){1,2}(?:[01]|0\.[0-9]++|[0-9]++/[0-9]++)\r\n)++"
)
_NUMBER_WITH_COMMA = re.compile(rb',"[^",]*[0-9],[0-9][^"]*"')


def is_own(data: bytes) -> bool:
    """Whether the file has the header that ``--output`` writes."""
    return bool(_HEADER.match(data))


def is_counterexample(data: bytes) -> bool:
    return bool(_COUNTEREXAMPLE.fullmatch(data))


def own_options(data: bytes, options: ReadOptions) -> ReadOptions:
    """The options without those that describe the original file.

    The encoding and the decimal mark stay where a later edit of the file has made them needed.
    """
    # Decoding drops each byte that is not UTF-8, so only UTF-8 comes back whole.
    is_utf8 = data.decode(errors="ignore").encode() == data
    header = _HEADER.match(data)
    titles = re.findall("estimate|low|high|actual", header[0].decode()) if header else []

    def if_copied(column: str | int | None) -> str | int | None:
        """The user's choice of a column, if it means the same in the saved file, else None."""
        return column if key(str(column)) in titles else None

    return ReadOptions(
        estimate_column=if_copied(options.estimate_column),
        actual_column=if_copied(options.actual_column),
        encoding=None if is_utf8 else options.encoding,
        decimal=options.decimal if _NUMBER_WITH_COMMA.search(data) else None,
        last_row=options.last_row,
    )
