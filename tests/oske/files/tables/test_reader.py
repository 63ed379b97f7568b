import csv
import io
import subprocess
import sys
from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oske import InputError
from oske.files.tables import ReadOptions, read_table


def read(text, need=("estimate",), **options):
    return read_table("budget.csv", ReadOptions(**options), need, data=text.encode())


@pytest.mark.parametrize(
    "text",
    [
        "name,estimate,actual\nOslo,1200.5,1250\nRome,800,\n",
        "name,estimate,actual\rOslo,1200.5,1250\rRome,800",
        "Name;Estimate;Actual\r\nOslo;1.200,50 €;1.250 €\r\n;;\r\nRome;800 €;\r\n",
        'name,estimate,actual\nOslo,"$1,200.50","$1,250"\nRome,$800, \n',
        "\ufeff NAME \t Estimated cost (EUR)\tActual_Cost\nOslo\t1200 1/2\t1 250\nRome\t800\t\n",
        "Estimate\n[Draft] Travel, 2027\n\nname,estimate,actual\n\nOslo,1200.5,1250\nRome,800,\n\n",
        "sep=|\nactual|x|item|estimate\n1250|1,5|Oslo|1200.5\n# later\n|-1e99999|Rome|800\n",
        ',name,estimate,actual,note\n, Oslo , 1200.5 ,1250,"a\n""b"""\n,Rome,800,,\n',
        "name,estimate,actual\nOslo,1200.5,1250,\nRome,800,,\n",
        "name,estimate,actual\nOslo,1200.5,1250\nRome,800,NA\n",
        "name,estimate,actual,delta,packed\nOslo,1200.5,1250,n/a,?\nRome,800, - ,,-\n",
        "name,estimate,actual\nQ1\nOslo,1200.5,1250\nQ2,,\nQ2,estimate,actual\nRome,800,\nNet",
        "when,name,estimate,actual\nSpring,,,\n,Oslo,1200.5,1250\n,Rome,800,TBD\n",
        "|name|estimate|actual|\n|:--|--:|--:|\n|Oslo|1200.5|1250|\n|Rome|800||\n",
        "name,estimate,actual,packed\nQ1,,,FALSE\nOslo,1200.5,1250,TRUE\nRome,800,,FALSE\n",
        "name  estimate actual\nOslo  1200.5   1250\nRome  800\n",
        "```csv\nname,estimate,actual\nOslo,1200.5,1250\nRome,800,\n```\n",
        '[{"name":"Oslo","estimate":1200.5,"actual":1250},{"Name":"Rome","Estimate":"800"}]',
        '{"items":[{"name":"Oslo","estimate":"2401/2","actual":1.25e3,"x":[]},'
        '{"name":"Rome","estimate":800,"actual":null}]}',
        '{"names":["Oslo","Rome"],"estimates":[{"exact":"2401/2"},800],"sizes":[1250]}',
        '{"name":"Oslo","estimate":1200.5,"actual":1250}\n{"name":"Rome","estimate":800}\n',
    ],
)
def test_each_way_of_saving_gives_the_same_table(text):
    table = read(text)
    assert table.names == ["Oslo", "Rome"]
    assert table.estimates == [Fraction("1200.5"), 800]
    assert table.actuals == [1250]


@pytest.mark.parametrize(
    ("text", "options", "first"),
    [
        ("estimate,actual\n1.234,1\n", {}, "1.234"),
        ("estimate\n1.234\n", {}, "1.234"),
        ("estimate\n1.234\n640\n0.5\n", {}, "1.234"),
        ('[{"estimate": 2.150}, {"estimate": 640}]', {}, "2.15"),
        ('estimate,actual\n"2,150","$2,100"\n', {}, "2150"),
        ("estimate,actual\n€1.125,€0.375\n", {}, "1.125"),
        ("estimate\n1,234\n0,5\n", {}, "1.234"),
        ('estimate,actual\n"1,234",1.5\n', {}, "1234"),
        ("estimate;actual\n1.234;1,5\n", {}, "1234"),
        ("estimate;actual\n1.234;1.000.000\n", {}, "1234"),
        ("estimate;actual\n1.234;0.100\n", {}, "1.234"),
        ("estimate;x\n1,234;1\n" + "7;1\n" * 999 + "0,5;1\n", {}, "1.234"),
        ("estimate;actual\n1,234;1\n", {"decimal": "comma"}, "1.234"),
        ("estimate;actual\n1,234;1\n", {"decimal": "."}, "1234"),
        ("estimate,actual\n1.234,1\n", {"decimal": "comma"}, "1234"),
        ('[{"estimate": 1.234, "actual": "1,5"}]', {}, "1.234"),
        ('[{"estimate": 0.12345678901234567890123}]', {}, "0.12345678901234567890123"),
        ("a:estimate\n1:2\n", {"delimiter": ":"}, "2"),
        ("estimate,Plan (€)\n1,2\n", {"estimate_column": "plan"}, "2"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_evidence_or_an_option_settles_a_number(text, options, first):
    assert read(text, **options).estimates[0] == Fraction(first)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('estimate,x\n1,1\n"1,234",0.5\n', "line 3: .*'1,234' is ambiguous.*--decimal"),
        ("estimate;actual\n1.234;5\n", "line 2: .*ambiguous"),
        ("estimate;actual\n1,5;2.5\n1.234;1\n", "line 3: .*ambiguous"),
        ('Title\n\nname,estimate\n"a\nb",1\n\nc,soon\n', "line 7: the estimate is not a number"),
        ("estimate\n" + "1\n" * 700 + "-2\n", "line 702: .*negative"),
        ("estimate\n1\n#N/A\n", "line 3: .*not a number"),
        ("estimate\n1e999999999\n", "line 2: .*exponent"),
        ("estimate\n" + "1" * 1001, "line 2: .*1000 digits"),
        ("estimate,actual\n1,1\n2,\n4,3\n", "line 3: the actual size is blank, though line 4"),
        ("name,estimate\na,TBD\nb,1\n", "line 2: the estimate is blank or not known"),
        ("name,estimate,actual\na,,3\nb,1,1\n", "line 2: the estimate is blank"),
        ("name,estimate,when\na,,May\nb,1,June\n", "line 2: the estimate is blank"),
        ("estimate,actual,packed\n1,,\n2,2,no\n", "line 2: the actual size is blank"),
        ("estimate,actual\n640,2.150\n", "line 2: .*'2.150' is ambiguous"),
        ('[{"estimate": "2.150"}, {"estimate": 640}]', "item 1: .*ambiguous"),
        ("estimate,actual\n1:30,90\n", "line 2: among durations, '90'"),
        ("estimate,actual\n1:30,$9\n", "line 2: .*other amounts are durations"),
        ("name,estimate,actual\na,1,200,1300\n", "line 2: .*4 cells"),
        ("name,estimate,actual\na,5,6\nb,1,200,\n", "line 3: .*4 cells"),
        ('name,estimate\n"a,1\n"b",2\n', "line 2: a quotation mark is not closed"),
        ('name,estimate\na,1\n"b,2\n' + "c,3\n" * 50_000, "line 3: a quotation mark"),
        ("Travel\nname,cost\na,1\n", "line 2: .*'name', 'cost'.*--estimate-column"),
        ("estimate,Estimate\n1,2\n", "columns 1 .* and 2"),
        ("estimate,actual\n€5,$6\n", "line 2: .*one currency"),
        ("estimate,packed\n1,perhaps\n", "line 2: packed must be yes, no or blank"),
        ("low,high\n2,1\n", "line 2: low 2 is above high 1"),
        ("low,high\n2,\n", "line 2: give both"),
        ("estimate,low,high\n5,1,2\n", "line 2: .*not between"),
        ("[{}]", "must be a list of objects"),
        (" \n", "is empty"),
        ("estimate\n" + "1\n" * 5_000_001, "5,000,000 lines"),
        ("estimate\n" + "," * 3_000_000, "in one line"),
        ('[{"estimate": 1},\n{"estimate" 2}]', "line 2, column 13"),
        ('[{"estimate": 1}, {"estimate": NaN}]', "item 2: .*not known"),
        ('[{"estimate": true}]', "item 1: .*not a number"),
        ('[{"estimate": 1e999999999}]', "item 1: .*exponent"),
        ('[{"estimate": 1, "estimate": 2}]', "twice"),
        ('{"estimates": [1], "actuals": [1, 2]}', "1 of the 2 items"),
        ('{"estimates": [1], "capacity": -1}', "capacity must not be negative"),
        ("[" * 100_000, "nested"),
    ],
    ids=lambda value: value[:30],
)
def test_a_refusal_names_place_and_cause(text, message):
    with pytest.raises(InputError, match=f"^budget.csv.*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("cells", "warns"),
    [
        ("2.150 640.50", True),
        ("2,150 640,50", True),
        ("2.150 3.5", False),
        ("2.150 640 0.125", False),
    ],
)
def test_three_decimals_among_hundreds_are_named(cells, warns, caplog):
    assert read("estimate\n" + cells.replace(" ", "\n")).estimates[0] == Fraction("2.15")
    assert ("was read with a decimal" in caplog.text) == warns


def test_what_was_guessed_or_left_out_is_named(caplog):
    read("name,estimate\nSpring,\na,1.125\nb,2\n")
    guess, heading = caplog.messages
    assert "'1.125' was read with a decimal point" in guess
    assert "left out as headings, having no amount: line 2 ('Spring')" in heading


@pytest.mark.parametrize(
    ("rows", "actuals", "unpriced"),
    [
        ("5,yes ,no 7,", [5, 0, 7], {1}),
        ("NA,declined -,no 7,", [0, 0, 7], {0, 1}),
        ("5,yes ,no ,", [5, 0], {1}),
        (",no , ,no", [0], {0}),
        ("5,true ,false ,false", [5], set()),
    ],
)
def test_an_item_may_be_declined_before_it_has_a_price(rows, actuals, unpriced):
    table = read("estimate,actual,packed\n" + "".join(f"6,{row}\n" for row in rows.split()))
    assert (table.actuals, table.unpriced) == (actuals, unpriced)


@pytest.mark.parametrize(
    "text",
    [
        "estimate,actual,delta\n2:15,0:20,10%\n",
        "estimate,actual\n2h 15m,20m\n",
        "Estimated hours,actual\n2.25,00:20:00\n",
    ],
)
def test_durations_are_held_in_hours(text):
    table = read(text)
    assert (table.estimates, table.actuals) == ([Fraction(9, 4)], [Fraction(1, 3)])
    assert table.style.show(table.actuals[0]) == "0:20"


@pytest.mark.parametrize(
    "titles",
    ["min,max", "Minimum cost,Maximum cost", "Estimate (min),Estimate (max)", "lower,high"],
)
def test_a_pair_of_bounds_is_a_range(titles):
    table = read(f"{titles}\n4,9\n")
    assert (table.lows, table.estimates, table.highs) == ([4], [6.5], [9])


def test_min_alone_is_no_bound():
    table = read("Estimate (min),Actual (min)\n4,9\n")
    assert (table.lows, table.estimates, table.actuals) == (None, [4], [9])


def test_optional_columns_keep_their_blanks():
    table = read("estimate,packed,delta,low,high\n5,Yes,10%,,\n6,0,,4,9\n,,2,1,2\n")
    assert table.estimates == [5, 6, Fraction(3, 2)]
    assert table.packed == [True, False, None]
    assert table.deltas == [Fraction(1, 10), None, 2]
    assert table.percentages == [True, False, False]
    assert (table.lows, table.highs) == ([None, 4, 1], [None, 9, 2])
    assert table.place(2) == "budget.csv, line 4"


def test_a_percent_sign_in_the_title_covers_the_column():
    table = read("estimate,delta (%)\n5,10\n6,20%\n")
    assert table.deltas == [Fraction(1, 10), Fraction(1, 5)]
    assert table.percentages == [True, True]


def test_json_may_hold_capacity_and_delta():
    table = read('{"capacity": 5000.1, "delta": "10%", "items": [{"low": 1, "high": 3}]}')
    assert (table.capacity, table.delta) == (Fraction("5000.1"), Fraction(1, 10))
    assert table.delta_is_percentage
    assert table.estimates == [2]


def test_sizes_alone_need_no_estimates():
    assert read("estimate,actual\nunknown,3\n", need=["actual"]).actuals == [3]
    assert read("weight\n3\n", need=[]).actuals == read("[3]", need=[]).actuals == [3]


@pytest.mark.parametrize("options", [{"decimal": "x"}, {"delimiter": "ab"}, {"last_row": "x"}])
def test_a_wrong_option_is_refused(options):
    with pytest.raises(InputError, match="must be"):
        ReadOptions(**options)


@given(
    st.sampled_from(["", "name,estimate,actual\n", "low;high;delta;packed\n", '{"estimate":[']),
    st.lists(st.sampled_from([*"01,;.\n\r\"'[]{}:/%-e€ \0\x0b\x85", "Total", "234"]), max_size=20),
)
def test_any_text_gives_a_table_or_a_message(head, pieces):
    with suppress(InputError):
        table = read(head + "".join(pieces))
        assert len(list(table.estimates)) == len(table) >= len(list(table.actuals))


def test_standard_input_is_read_without_slow_imports():
    program = (
        "import sys; from oske.files.tables import read_table; print(read_table('-').place(0), "
        "*{'xlrd', 'charset_normalizer', 'numpy'} & set(sys.modules))"
    )
    output = subprocess.check_output([sys.executable, "-c", program], input=b"estimate\n1\n")
    assert output.strip() == b"standard input, line 2"


def test_the_public_task_estimates_are_read(shared_data):
    options = ReadOptions(estimate_column="HoursEstimate", actual_column="HoursActual")
    table = read_table(shared_data / "estimates" / "sip-tasks.csv", options)
    errors = [abs(a - b) for a, b in zip(table.estimates, table.actuals, strict=True)]
    assert (len(errors), max(errors)) == (1807, Fraction("318.9"))


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from(["1,a", "2,b", "3, c", "4", "", "5,d,", '6,"e\nf"', ","]), max_size=9),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.booleans(),
)
def test_plain_batches_are_read_as_the_csv_module_reads_them(rows, end, closed):
    text = end.join(["estimate,name", *rows]) + end * closed
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("oske.files.tables.delimited.BATCH", 2)
        table = read_table("budget.csv", ReadOptions(last_row="item"), data=text.encode())
    reader, expected, line = csv.reader(io.StringIO(text, newline="")), [], 1
    for row in reader:
        if line > 1 and any(row):
            expected.append((line, int(row[0]), "".join(row[1:]).strip()))
        line = reader.line_num + 1
    names = table.names or [""] * len(table)
    assert [*zip(table.lines, table.estimates, names, strict=True)] == expected
