"""Reads xls files, the binary format of Excel 97 to 2003."""

import io
from functools import partial
from typing import Any

from oske.errors import InputError
from oske.files.tables.workbooks.cells import MergedCell, Rows, Sheet, number_text


def sheets(data: bytes, source: str) -> list[Sheet]:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError:
        raise InputError(
            f"{source} has a password, or is no workbook; save the table as xlsx or CSV without one"
        ) from None
    return [
        Sheet(each.name, not each.visibility, partial(_rows, each), partial(_merged_cells, each))
        for each in book.sheets()
    ]


def _merged_cells(sheet: Any) -> list[MergedCell]:
    return [
        MergedCell(range(top + 1, bottom + 1), range(left, right))
        for top, bottom, left, right in sheet.merged_cells
    ]


def _rows(sheet: Any) -> Rows:
    import xlrd

    def text(cell: Any) -> str:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            book = sheet.book
            number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            return number_text(cell.value, number_format or "", bool(book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    for number, row in enumerate(sheet.get_rows(), 1):
        yield number, {at: content for at, cell in enumerate(row) if (content := text(cell))}
