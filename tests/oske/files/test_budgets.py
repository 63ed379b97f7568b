from fractions import Fraction

import pytest

from oske import InputError, read_table
from oske.files.budgets import open_budget
from oske.files.decisions import DecisionFile


def read(text):
    return read_table("budget.csv", data=text.replace(" / ", "\n").encode())


@pytest.mark.parametrize(
    ("text", "ranges"),
    [
        ("estimate / 200 / 50", [(180, 220), (45, 55)]),
        ("estimate,delta / 200,50% / 50,", [(100, 300), (45, 55)]),
        ("estimate,delta / 200,3 / 50,", [(197, 203), (45, 55)]),
    ],
)
def test_a_percentage_as_delta_is_a_share_of_each_estimate(text, ranges):
    ledger = open_budget(read(text), delta="10%", capacity="500")
    assert [(item.low, item.high) for item in ledger.forecast.items()] == ranges


@pytest.mark.parametrize(
    ("text", "capacity", "value"),
    [("estimate / 640", "$7,500", 7500), ("estimate / 0:50", "7:30", Fraction(15, 2))],
)
def test_the_capacity_is_written_like_the_amounts(text, capacity, value):
    assert open_budget(read(text), delta="0", capacity=capacity).capacity == value


@pytest.mark.parametrize(
    ("text", "capacity", "message"),
    [("estimate / 640", "7.500", "ambiguous"), ("estimate / 640 €", "$7,500", "file is in EUR")],
)
def test_a_capacity_that_may_be_misread_is_refused(text, capacity, message):
    with pytest.raises(InputError, match=message):
        open_budget(read(text), delta="0", capacity=capacity)


@pytest.mark.parametrize(
    "text",
    [
        "estimate,actual,packed / 30,31,yes / 20,,no / 10,,",
        "estimate,delta,low,high,actual / 0:50,0:05,,,0:52 / ,,0:10:01,0:20,0:15 / 1/7 h,5%,,,",
    ],
)
def test_durations_and_declined_items_are_saved_as_such(text, tmp_path):
    table = read(text)
    DecisionFile(str(tmp_path / "out.csv"), "-").save(open_budget(table, "2", "60"), table)
    saved = read_table(tmp_path / "out.csv")
    for name in ("estimates", "actuals", "unpriced", "deltas", "lows", "highs"):
        assert getattr(saved, name) == getattr(table, name)
    assert saved.style.durations == table.style.durations
