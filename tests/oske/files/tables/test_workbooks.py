import datetime
import io
import tracemalloc
import zipfile
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

from oske import InputError
from oske.files.tables import ReadOptions, read_table


def saved(formats=(), merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cell, number_format in formats:
            sheet[cell].number_format = number_format
        for area in merged:
            sheet.merge_cells(area)
    book.save(data := io.BytesIO())
    return data.getvalue()


def edited(data, old, new):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as given, zipfile.ZipFile(result, "w", 8) as archive:
        for name in given.namelist():
            archive.writestr(name, given.read(name).replace(old, new))
    return result.getvalue()


def read(data, **options):
    return read_table("budget.xlsx", ReadOptions(**options), data=data)


def test_numbers_are_what_the_spreadsheet_shows():
    rows = [["Travel"], [], ["Name", "Estimate", "Delta"], [7, 0.25, 0.1], ["b", 1.234, "2,5"]]
    data = edited(saved([("C4", "0%")], a=rows), b">0.25<", b">0.30000000000000004<")
    table = read(data)
    assert table.names == ["7", "b"]
    assert table.estimates == [Fraction("0.3"), Fraction("1.234")]
    assert (table.deltas, table.percentages) == ([Fraction("0.1"), Fraction("2.5")], [True, False])
    assert table.place(1) == "budget.xlsx, row 5"


def test_a_formula_counts_by_its_stored_result():
    data = saved(a=[["estimate", "actual"], [1, "=A2*2"]])
    with pytest.raises(InputError, match=r"row 2: .*'=A2\*2'.*without a stored result"):
        read(data)
    stored = edited(edited(data, b"<v />", b"<v></v>"), b"<v></v>", b"<v>2</v>")
    assert read(stored).actuals == [2]
    assert not read(edited(data, b'<c r="B2"', b'<c r="B2" t="str"')).actuals


def test_formulas_do_no_harm_where_they_are_not_used():
    rows = [["name", "estimate", "note"], ["a", 1, "=B2"], ["Total", "=SUM(B2:B2)"]]
    assert read(saved(a=rows)).estimates == read(saved(a=rows), last_row="total").estimates == [1]


def test_the_sheet_with_the_table_is_found_or_asked_for():
    assert read(saved(notes=[["hello"]], plan=[["estimate"], [1]])).estimates == [1]
    data = saved(a=[["estimate"], [1]], b=[["estimate"], [2]])
    with pytest.raises(InputError, match=r"'a', 'b'.*--sheet"):
        read(data)
    assert read(data, sheet="B").estimates == read(data, sheet="2").estimates == [2]
    with pytest.raises(InputError, match="no sheet 'c'"):
        read(data, sheet="c")


@pytest.mark.parametrize(
    ("cell", "message"),
    [(datetime.date(2027, 1, 2), "not a number: '2027-01-02'"), ("1,234", "ambiguous")],
)
def test_a_date_or_ambiguous_text_is_refused(cell, message):
    with pytest.raises(InputError, match=f"row 3: .*{message}"):
        read(saved(a=[["estimate"], [0.5], [cell]]))


def test_a_damaged_workbook_or_a_bomb_is_refused():
    data = saved(a=[["estimate"], [1]])
    for broken in (data[:500], edited(data, b"</sheetData>", b"")):
        with pytest.raises(InputError, match="damaged"):
            read(broken)
    with pytest.raises(InputError, match="when unpacked"):
        read(edited(data, b"<sheetData>", b"<sheetData>" + b" " * 30_000_000))


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_each_format_that_libreoffice_saves_reads_the_same(suffix):
    data = (Path(__file__).with_name("libreoffice") / f"budget.{suffix}").read_bytes()
    table = read(data)
    assert (table.names, list(table.lines)) == (["Two  words", "2027-01-02", "Hidden"], [4, 5, 7])
    assert (table.estimates, table.actuals) == ([1.125, 800, 0.25], [2.25, 800])
    assert (table.deltas, table.percentages) == ([Fraction("0.1"), 5, None], [True, False, False])
    assert (table.packed, table.style.unit) == ([True, False, None], "EUR")
    assert read(data, sheet="Hours").estimates == [1.5, 26.25]
    with pytest.raises(InputError, match=r"row 3: .*one currency"):
        read(data, sheet="Mixed")
    with pytest.raises(InputError, match=r"row 2: .*'#DIV/0!'"):
        read(data, sheet="Broken")
    with pytest.raises(InputError, match=r"damaged|no workbook"):
        read(data[:2000])


@pytest.mark.parametrize(
    "edits",
    [
        {
            b"schemas.openxmlformats.org/spreadsheetml/2006": b"purl.oclc.org/ooxml/spreadsheetml",
            b"schemas.openxmlformats.org/officeD": b"purl.oclc.org/ooxml/officeD",
            b"Document/2006/": b"Document/",
        },
        {b"<patternFill />": b"", b'<family val="2" />': b'<family val="99" odd="1" />'},
        {b' r="A2"': b"", b' r="B2"': b"", b' r="2"': b"", b'ref="A1:B2"': b'ref="A1"'},
        {b"/xl/worksheets/sheet1.xml": b"Worksheets\\Sheet1.xml"},
        {b"<t>Oslo</t>": b"<r><t>Os</t></r><r><t>_x006C_o</t></r><rPh><t>hint</t></rPh>"},
    ],
    ids=["strict", "odd styles", "no references", "odd path", "rich text"],
)
def test_what_other_programs_write_is_read(edits):
    data = saved(a=[["name", "estimate"], ["Oslo", 640.5]])
    for old, new in edits.items():
        assert edited(data, old, new) != edited(data, old, old)
        data = edited(data, old, new)
    table = read(data)
    assert (table.names, table.estimates) == (["Oslo"], [640.5])


@pytest.mark.parametrize(
    "other",
    [
        '#,##0 "kr"',
        "[$KES] 0",
        "0\\ \\C\\H\\F",
        '"$"#,##0_);("$"#,##0)',
        "_-£* #,##0_-",
        '0 "days"',
        '0 "KES"',
    ],
)
def test_formats_with_two_units_are_not_added(other):
    rows = [["estimate"], [5], [6]]
    assert read(saved([("A2", other), ("A3", other)], a=rows)).estimates == [5, 6]
    with pytest.raises(InputError, match=r"row 3: .*one currency"):
        read(saved([("A2", "0.00 €"), ("A3", other)], a=rows))


@pytest.mark.parametrize("plain", ["0.00E+00", "[Red]0;[Blue]-0", '0 "each day"', "0_€", "@"])
def test_other_formats_leave_a_number_alone(plain):
    rows = [["estimate"], [5], [6]]
    assert read(saved([("A2", "$0"), ("A3", plain)], a=rows)).estimates == [5, 6]


def test_a_far_corner_costs_nothing():
    data = edited(saved(a=[["estimate"], [1], ["x"]]), b'r="A3"', b'r="XFD1048576"')
    assert read(edited(data, b'r="3"', b'r="1048576"')).estimates == [1]


@pytest.mark.parametrize(
    "money",
    ["KSh #,##0", "#,##0.00 DM", "Rs. 0", "0 DH", "MYR General", "RD$0", "0.0 som", '"KSh"0'],
)
def test_a_letter_beside_digits_is_no_unit_of_time(money):
    assert read(saved([("A2", money)], a=[["estimate"], [1200]])).estimates == [1200]


@pytest.mark.parametrize("clock", ["h:mm", "[h]:mm:ss.00", "[mm]", "[$-409]h:mm AM/PM", "[ss].0"])
def test_a_format_of_time_makes_a_duration(clock):
    assert read(saved([("A2", clock)], a=[["estimate"], [0.0625]])).estimates == [1.5]


def test_a_currency_without_quotes_is_not_added_to_another():
    with pytest.raises(InputError, match=r"row 3: .*one currency"):
        read(saved([("A2", "0 €"), ("A3", "KSh 0")], a=[["estimate"], [5], [6]]))


def test_the_zero_of_a_formula_counts_only_in_a_calculated_workbook():
    data = saved(a=[["estimate", "actual"], [1, "=A2-1"]])
    data = edited(edited(data, b"<v />", b"<v></v>"), b"<v></v>", b"<v>0</v>")
    with pytest.raises(InputError, match=r"row 2: .*'=A2-1'.*recalculate"):
        read(data)
    assert read(edited(data, b'fullCalcOnLoad="1"', b"")).actuals == [0]


def test_a_formula_is_blank_only_if_its_stored_result_is_an_empty_text():
    data = saved(a=[["estimate", "actual"], [1, '=IF(A2,"",0)']])
    data = edited(edited(data, b"<v />", b"<v></v>"), b'r="B2"', b'r="B2" t="str"')
    assert read(data).actuals == ()
    with pytest.raises(InputError, match=r"row 2: .*without a stored result"):
        read(edited(data, b"<v></v>", b""))


TRIP = [
    ["name", "estimate", "actual", "delta", "packed"],
    ["Oslo", 400, 420, "10%", "no"],
    [None, 300, 310],
    ["Rome", 150, 160],
]


def test_a_merged_cell_counts_for_each_of_its_items():
    table = read(saved(merged=["A2:A3", "D2:D4", "E2:E3"], a=TRIP))
    assert (table.names, table.packed) == (["Oslo", "Oslo", "Rome"], [False, False, None])
    assert table.deltas == [Fraction(1, 10)] * 3


@pytest.mark.parametrize(("area", "row"), [("C3:C4", 4), ("B2:B3", 3), ("B4:C4", 4)])
def test_a_merged_size_is_refused(area, row):
    with pytest.raises(InputError, match=f"row {row}: .*merged cell.*unmerge it"):
        read(saved(merged=[area], a=TRIP))


def test_a_heading_beside_a_merged_cell_is_no_item():
    rows = [["name", "estimate", "delta"], ["Oslo", 400, 30], ["Autumn"], ["Rome", 100]]
    assert read(saved(merged=["C2:C4"], a=rows)).deltas == [30, 30]


def test_one_size_for_two_named_items_is_refused():
    with pytest.raises(InputError, match=r"row 3: .*merged cell '700'"):
        read(saved(merged=["B2:B3"], a=[["name", "estimate"], ["Flight", 700], ["Hotel"]]))


def test_an_answer_that_is_merged_with_the_cell_before_it_counts():
    rows = [["name", "estimate", "note", "packed"], ["2027"], ["Oslo", 5, "no"]]
    assert read(saved(merged=["A2:D2", "C3:D3"], a=rows)).packed == [False]


def test_cells_that_are_merged_for_their_looks_change_nothing():
    rows = [
        ["name", "Cost", None, "delta"],
        [None, "estimate", "actual"],
        ["Spring"],
        ["Oslo", 400, 420, 30],
        [None, None, None, None, "a tall row"],
        ["Rome", 100, 110],
        ["Total", None, 530],
    ]
    merged = ["A1:A2", "B1:C1", "D1:D2", "A3:D3", "A4:A5", "B4:B5", "C4:C5", "A7:B7"]
    table = read(saved(merged=merged, a=rows))
    assert (table.names, table.actuals, table.deltas) == (["Oslo", "Rome"], [420, 110], [30, None])


def open_document(*rows):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", f"<table:table {spaces}>{body}</table:table>")
    return data.getvalue()


def text_cell(text, attributes=""):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


def test_an_open_document_has_merged_cells_and_uncalculated_formulas_too():
    header = text_cell("estimate"), text_cell("delta")
    first = text_cell(5), text_cell(2, 'table:number-rows-spanned="2"')
    assert read(open_document(header, first, [text_cell(6)])).deltas == [2, 2]
    formula = (
        '<table:table-cell table:formula="of:=1+1" office:value-type="float" office:value="0"/>'
    )
    with pytest.raises(InputError, match=r"row 2: .*'=1\+1'"):
        read(open_document(header, [formula]))


@pytest.mark.parametrize(
    ("width", "height", "limit"),
    [(16_385, 1, "16,384 columns"), (16_384, 3100, "50,000,000 cells")],
)
def test_repeated_cells_are_counted_before_they_are_made(width, height, limit):
    row = [text_cell(1, f'table:number-columns-repeated="{width}"')]
    data = open_document([text_cell("estimate")], *[row] * height)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=limit):
            read(data)
        assert tracemalloc.get_traced_memory()[1] < 2**24
    finally:
        tracemalloc.stop()


def test_a_table_on_a_hidden_sheet_is_named(caplog):
    data = saved(a=[["estimate"], [1]], b=[["estimate"], [2]])
    data = edited(data, b'sheetId="2" state="visible"', b'sheetId="2" state="hidden"')
    assert read(data).estimates == [1]
    assert "the table on the hidden sheet 'b' was passed over" in caplog.text


def test_a_header_that_stands_too_low_is_told_the_limit():
    with pytest.raises(InputError, match="within the first 200 rows"):
        read(saved(a=[*[[]] * 200, ["estimate"], [1]]))
