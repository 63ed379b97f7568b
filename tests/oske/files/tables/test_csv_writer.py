import csv
from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from oske import InputError
from oske.files.tables import read_table, write_csv

NAMES = st.text(min_size=1) | st.text("'=+-@ \t\r\n\0\",;1a", min_size=1)


@pytest.mark.slow
@given(name=NAMES, number=st.fractions(min_value=0) | st.decimals(0, 999, places=3).map(Fraction))
@example(name="Total", number=Fraction(10) ** 1000)
@example(name="# 1", number=Fraction(10) ** -1000)
def test_what_is_written_reads_back_and_is_no_formula(tmp_path_factory, name, number):
    path = tmp_path_factory.getbasetemp() / "written.csv"
    write_csv(path, ["name", "estimate", "actual", "packed"], [[name, number, None, True]])
    table = read_table(path)
    assert (table.names, table.estimates, table.packed) == ([name], [number], [True])
    with path.open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file))[1][0][0] not in "=+-@\t\r\n "


def test_a_failure_leaves_the_old_file(tmp_path):
    def rows():
        yield [1]
        raise InputError("stop")

    path = tmp_path / "out.csv"
    path.write_text("old")
    with pytest.raises(InputError, match="stop"):
        write_csv(path, ["estimate"], rows())
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_replaced_file_keeps_its_permissions(tmp_path):
    path = tmp_path / "out.csv"
    path.touch(0o600)
    write_csv(path, ["name", "estimate"], [["007", Fraction(1, 4)]])
    assert path.read_bytes() == b"name,estimate\r\n'007,0.25\r\n"
    assert path.stat().st_mode & 0o777 == 0o600


def test_an_unusable_path_gets_a_message(tmp_path):
    for path in (tmp_path, tmp_path / "absent" / "out.csv"):
        with pytest.raises(InputError, match="cannot write"):
            write_csv(path, ["estimate"], [])


@pytest.mark.parametrize("mark", [";", "\t"])
def test_no_formula_starts_where_a_spreadsheet_splits_at_another_mark(tmp_path, mark):
    write_csv(path := tmp_path / "out.csv", ["name", "estimate"], [[f"a{mark}=1+1", 5]])
    assert [len(row) for row in csv.reader(path.read_text().splitlines(), delimiter=mark)] == [1, 1]
    assert read_table(path).names == [f"a{mark}=1+1"]
