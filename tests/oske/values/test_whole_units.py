from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from oske import ReadOptions, read_table
from oske.cli.output.outcomes import outcome_json
from oske.files.budgets import open_budget
from oske.files.tables.columns import Amounts
from oske.values import whole_units

PLAIN = st.from_regex(r"[0-9]{1,11}(\.[0-9]{1,11})?", fullmatch=True)
SMALL = st.from_regex(r"[0-9](\.[0-9]{1,3})?", fullmatch=True)


def whatever_the_length():
    return patch.object(whole_units, "MIN_ROWS", 0)


def column(cells):
    return Amounts(["".join(f"{cell}\n" for cell in cells)])


@given(st.lists(st.lists(PLAIN, min_size=1, max_size=5), min_size=1, max_size=2))
@example([["9" * 18], ["0.1"]])
@example([["9" * 19]])
@example([["9" * 9 + "." + "9" * 9, "010"]])
def test_no_value_changes(texts):
    with whatever_the_length():
        unit, columns = whole_units.in_whole_units(*map(column, texts))
    assert [[each * unit for each in found] for found in columns] == [
        [*map(Fraction, cells)] for cells in texts
    ]


def test_decimals_of_mixed_length_share_the_finest_unit():
    with whatever_the_length():
        unit, columns = whole_units.in_whole_units(column(["12", "0.5"]), column(["1.25"]))
    assert (unit, [*map(list, columns)]) == (Fraction(1, 100), [[1200, 50], [125]])


@pytest.mark.parametrize("cells", [["1/3"], ["1e3"], ["", "1"], ["1", ""], []], ids=str)
def test_other_cells_stay_as_they_are(cells):
    with whatever_the_length():
        unit, (found,) = whole_units.in_whole_units(original := column(cells))
    assert (unit, found is original) == (1, True)


@given(
    st.lists(st.tuples(SMALL, SMALL), min_size=1, max_size=40),
    st.sampled_from(["1", "7", "9.5", "100/3"]),
    st.sampled_from(["greedy", "algorithm-2", "algorithm-3", "golden"]),
    st.booleans(),
)
def test_a_run_is_the_same_either_way(rows, capacity, algorithm, first_is_recorded):
    lines = [f"{estimate},{size}," for estimate, size in rows]
    if first_is_recorded:
        lines[0] += "no"
    data = "\n".join(["estimate,actual,packed", *lines]).encode()
    table = read_table("items.csv", ReadOptions(last_row="item"), data=data)
    delta = None if algorithm == "golden" else str(Fraction(capacity) * 2 / 5)

    def result():
        removal = algorithm in ("algorithm-3", "golden")
        return outcome_json(open_budget(table, delta, capacity, algorithm, removal))

    with whatever_the_length():
        quick = result()
    assert quick == result()
