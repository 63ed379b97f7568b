"""Table files as people save them: CSV, TSV, xlsx and JSON in, CSV out."""

from oske.tables.amounts import NumberStyle, read_amount, read_option
from oske.tables.encoding import decode, read_bytes
from oske.tables.reading import read_table
from oske.tables.table import ReadOptions, Table
from oske.tables.writing import write_csv

__all__ = [
    "NumberStyle",
    "ReadOptions",
    "Table",
    "decode",
    "read_amount",
    "read_bytes",
    "read_option",
    "read_table",
    "write_csv",
]
