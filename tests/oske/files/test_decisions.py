import pytest

from oske import InputError, read_table
from oske.files.budgets import open_budget
from oske.files.decisions import DecisionFile

TRIPS = "name,estimate,actual,packed\nOslo,30,30,\nRome,80,85,\nBern,9,,\n"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "saved.csv"


def opened(text, removal=False):
    table = read_table("trips.csv", data=text.encode())
    algorithm = None if removal else "greedy"
    return open_budget(table, "10", "100", algorithm, removal), table


def save(path, text, removal=False, source="trips.csv", overwrite=False):
    DecisionFile(str(path), str(source), overwrite).save(*opened(text, removal))


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [("80,85", "80,", 3), ("80,85", "80,84", 3), ("30,30,", "30,30,no", 2), ("Rome", "Graz", 3)],
    ids=["undecided", "another size", "another answer", "another item"],
)
def test_a_saved_decision_is_replaced_only_on_request(path, old, new, line):
    save(path, TRIPS)
    before = path.read_bytes()
    with pytest.raises(InputError, match=f"would discard, on line {line}"):
        save(path, TRIPS.replace(old, new))
    assert path.read_bytes() == before
    save(path, TRIPS.replace(old, new), overwrite=True)
    assert path.read_bytes() != before


def test_a_run_that_keeps_every_saved_decision_may_replace_the_file(path):
    path.write_text("notes that are no table")
    save(path, TRIPS)
    save(path, TRIPS.replace("9,,", "8,7,"))
    assert read_table(path).actuals == [30, 85, 7]


def test_a_saved_removal_is_kept(path):
    save(path, TRIPS, removal=True)
    save(path, TRIPS, removal=True)
    with pytest.raises(InputError, match="would discard, on line 2"):
        save(path, TRIPS)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("size", ["7,5", "oops"])
def test_decisions_are_kept_after_a_spreadsheet_has_saved_them(path, encoding, size):
    path.write_text(f"Name;Estimate;Actual;Packed\nOslo;30;{size};yes\n", encoding)
    with pytest.raises(InputError, match="--overwrite"):
        save(path, TRIPS)


def test_what_another_run_has_saved_meanwhile_is_kept(path):
    first = DecisionFile(str(path), "trips.csv", overwrite=True)
    first.save(*opened(TRIPS))
    save(path, TRIPS.replace("9,,", "9,7,"))
    with pytest.raises(InputError, match="on line 4"):
        first.save(*opened(TRIPS))


def test_going_on_in_place_keeps_notes_that_the_user_added(path):
    save(path, TRIPS)
    path.write_text(edited := path.read_text() + "# ask about Bern\n")
    with pytest.raises(InputError, match="rows that are no items"):
        save(path, edited, source=path)
