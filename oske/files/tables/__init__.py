"""Table files as people save them. CSV, TSV, workbooks and JSON are read, and CSV is written.

`reader` picks the format. Each format finds its `header` and fills a `grid` with the text of the
cells. `items` then reads the numbers and gives the `table`, without the rows that are `totals`.
"""

from oske.files.tables.amounts import NumberStyle, read_amount, read_option
from oske.files.tables.csv_writer import write_csv
from oske.files.tables.encoding import decode, read_bytes
from oske.files.tables.reader import read_table
from oske.files.tables.table import ReadOptions, Table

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
