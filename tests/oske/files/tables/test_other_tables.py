import pytest

from oske import InputError, ReadOptions, read_table

TABLE = "name,estimate,actual\nOslo,5,6\nRome,7,9\n"


def read(text, **options):
    return read_table("budget.csv", ReadOptions(**options), data=text.encode())


@pytest.mark.parametrize(
    ("text", "second"),
    [
        ("kind,estimate\nTravel,12\nFood,30\n\n" + TABLE, 5),
        ("name,estimate,,\nOslo,5,,estimate\nRome,7,,12\nBern,8,,30\n", 2),
    ],
    ids=["above", "beside and lower"],
)
def test_a_second_table_is_refused(text, second):
    with pytest.raises(InputError, match=f"starts on line 1 and another on line {second}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "named"),
    [
        ("estimate,actual\n12,15\n\n" + TABLE, {}, "the table on line 1"),
        ("Budget,50\n\n" + TABLE, {"estimate_column": "B"}, "the amounts from line 1"),
        ("estimate,,Estimates\n5,,1\n7,,2\n", {}, "column 3 ('Estimates')"),
        ('{"items": [{"estimate": 5}, {"estimate": 7}], "old": [{"estimate": 1}]}', {}, "'old'"),
    ],
)
def test_what_is_passed_over_is_named(text, options, named, caplog):
    assert read(text, **options).estimates == [5, 7]
    [message] = caplog.messages
    assert named in message
    assert "passed over" in message


def test_a_table_that_is_joined_to_the_first_is_named(caplog):
    assert read("costs,estimate\nOslo,5\n\nincome,estimate\nGrant,70\n").estimates == [5, 70]
    assert "line 4: another table starts here, with 'income'" in caplog.text


@pytest.mark.parametrize("text", ["Estimate\nBudget,50\nYear,2027\n" + TABLE, TABLE + TABLE])
def test_a_heading_or_a_repeated_header_is_no_second_table(text, caplog):
    assert (read(text).estimates[:2], caplog.messages) == ([5, 7], [])
