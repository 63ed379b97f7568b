"""Workbooks in the formats xlsx, xls and ods.

Only cells and their number formats are looked at, so nothing else in a file can make it unreadable.
The libraries fall short of that: openpyxl refuses Strict Open XML and styles that Excel accepts,
and calamine drops the formats that make 0.1 a percentage or give it a currency, and shows errors
and uncalculated formulas as blanks.
"""

from oske.files.tables.workbooks.reader import read_workbook

__all__ = ["read_workbook"]
