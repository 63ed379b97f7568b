import json

import pytest

from oske import InputError, ReadOptions, read_table

SIDE_BY_SIDE = (
    "name,Plan,actual,packed,,name,Plan,actual\n"
    "Grant,90,91,no,,Hall,12,13\n"
    "Fees,80,81,no,,Food,7,6\n"
    "Gifts,70,71,no\n"
)


def read(text, **options):
    return read_table("budget.csv", ReadOptions(**options), data=text.encode())


@pytest.mark.parametrize("column", ["2", 2, "B", "b"])
@pytest.mark.parametrize(
    "text",
    [
        "What,Plan,Paid\nOslo,12,2\nB,7,6\n",
        "Travel,spring\n\nWhat;Plan;Paid\nOslo;12;13\nRome;7;6\n",
        '[{"what": "Oslo", "plan": 12}, {"what": "Rome", "plan": 7}]',
    ],
)
def test_a_column_is_chosen_by_number_or_letter(text, column):
    assert read(text, estimate_column=column).estimates == [12, 7]


@pytest.mark.parametrize("title", ["2", "B", "2027"])
def test_a_title_comes_before_a_position(title):
    assert read(f"name,plan,{title}\nOslo,5,6\n", estimate_column=title).estimates == [6]


def test_a_number_is_taken_for_a_title_only_if_it_is_given():
    with pytest.raises(InputError, match="column 3 starts with the number '2027'; if that is its"):
        read("name,2026,2027\nOslo,5,6\n", estimate_column="C")


def test_a_column_of_names_needs_no_title():
    assert read(",estimate\nOslo,5\n", name_column=1).names == ["Oslo"]


def test_a_position_picks_one_of_two_tables_with_all_its_columns():
    with pytest.raises(InputError, match=r"columns 2 .* and 7 .*--estimate-column 7"):
        read(SIDE_BY_SIDE, estimate_column="Plan")
    table = read(SIDE_BY_SIDE, estimate_column=7)
    assert (table.names, table.estimates) == (["Hall", "Food"], [12, 7])
    assert (table.actuals, table.packed) == ([13, 6], None)


@pytest.mark.parametrize(
    "text", ["Oslo,5\nRome,6\n", "Oslo,5\nRome,six\nBern,7\n", "1,5\n2,6\n3,7\n"]
)
def test_no_item_is_taken_for_the_header(text):
    with pytest.raises(InputError, match=r"add a header|no header"):
        read(text, estimate_column=2)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("estimate" + ",x" * 16_384 + "\n1\n", "16,384 columns"),
        ("estimate,x\n" + "1,a\n" * 300 + "1" + "," * 16_384, "16,384 columns"),
        (json.dumps([{"estimate": 1} | {f"c{at}": 1 for at in range(16_384)}]), "16,384 columns"),
        ("note\n" * 200 + "estimate\n1\n", "first 200 rows"),
        ("\n" * 200 + "estimate\n1\n", "first 200 rows"),
        ("x" * 140_000 + "\nestimate\n1\n", "131,072 characters"),
    ],
    ids=["wide header", "wide row", "wide JSON", "many notes", "many blanks", "long title"],
)
def test_a_limit_is_named(text, limit):
    with pytest.raises(InputError, match=limit):
        read(text)


def test_a_table_at_the_limits_is_read():
    assert read("note\n" * 199 + "estimate" + ",x" * 16_383 + "\n1\n").estimates == [1]
