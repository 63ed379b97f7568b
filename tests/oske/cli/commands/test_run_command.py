import json
import os

import pytest

TRIPS = "name,estimate,actual\n[red]Oslo\x1b[2J,30,30\nRome,80,{last}\n"
OPTIONS = ("--capacity", 100, "--delta", 10)


@pytest.fixture
def cli(cli_in_process):
    return cli_in_process


def test_a_short_file_shows_each_decision_and_removal(cli):
    done = cli("run", "-", *OPTIONS, "--removal", input=TRIPS.format(last=85))
    assert (done.returncode, done.stderr) == (0, "")
    assert r"[red]Oslo\x1b[2J" in done.stdout
    assert "pack, remove line 2" in done.stdout
    assert "at least 64.28% of the optimum (9/14" in done.stdout


def test_a_size_outside_its_range_is_named_with_the_delta_that_covers_it(cli):
    done = cli(
        "run", "-", *OPTIONS, "--algorithm", "algorithm-2", "--json", input=TRIPS.format(last=55)
    )
    result = json.loads(done.stdout)
    assert done.returncode == 0
    assert (result["packed"], result["outside_estimate"], result["guarantee"]) == ([1], [1], None)
    assert (result["ratio"]["exact"], result["optimum_proved"]) == ("17/11", True)
    assert "line 3: the size 55 is outside" in done.stderr
    assert "the smallest δ that covers the data is 25" in done.stderr


def test_1807_real_tasks_fit_one_screen(cli, shared_data):
    arguments = (
        *("run", shared_data / "estimates" / "sip-tasks.csv", "--algorithm", "algorithm-2"),
        *("--estimate-column", "HoursEstimate", "--actual-column", "HoursActual"),
        *("--capacity", 2000, "--delta", 320),
    )
    lines = cli(*arguments).stdout.splitlines()
    facts = dict(line.split(maxsplit=1) for line in lines if line)
    assert len(lines) <= 24
    assert facts["Packed"].startswith("352 items: lines 2–341")
    assert facts["Gain"] == facts["Optimum"] == "2000"
    assert "26/75" in facts["Guarantee"]
    assert len(cli(*arguments, "--all").stdout.splitlines()) > 1807


def test_a_warning_about_the_file_goes_to_standard_error(cli):
    table = "name,Plan,Paid\nOslo,30,31\nRome,40,38\nTotal,70,69\n"
    columns = "--estimate-column", "B", "--actual-column", 3
    done = cli("run", "-", *OPTIONS, *columns, "--json", input=table)
    assert json.loads(done.stdout)["gain"]["exact"] == "69"
    assert done.stderr == "warning: standard input: left out as totals: line 4 ('Total')\n"


def test_a_forgotten_capacity_is_pointed_out(cli):
    done = cli("run", "-", "--algorithm", "greedy", input=TRIPS.format(last=85))
    assert done.returncode == 0
    assert "no item fits the capacity of 1; --capacity" in done.stderr


def result_of(cli, *arguments, input=None):
    done = cli("run", *arguments, "--json", input=input)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_on_the_travel_budget_the_planner_beats_taking_whatever_fits(cli, checkout):
    arguments = checkout / "examples" / "travel-budget.csv", "--capacity", 8000
    planned = result_of(cli, *arguments)
    assert (planned["algorithm"], planned["next"]) == ("planner", None)
    assert planned["gain"]["value"] >= 0.95 * planned["optimum"]["value"]
    assert planned["guarantee"]["value"] >= 0.5
    assert result_of(cli, *arguments, "--algorithm", "greedy")["gain"]["exact"] == "6475"


def test_the_april_copy_of_the_travel_budget_keeps_the_guarantee(cli, checkout):
    result = result_of(cli, checkout / "examples" / "travel-budget-april.csv", "--capacity", 8000)
    assert (result["packed"], result["next"]["position"]) == ([0, 1, 2], 3)
    assert result["guarantee"]["value"] >= 0.5


def test_a_partly_decided_file_shows_what_comes_next(cli):
    arguments = "-", *OPTIONS, "--algorithm", "greedy"
    table = "name,estimate,actual,packed\nOslo,30,25,\nRome,80,,no\n"
    shown = cli("run", *arguments, input=table).stdout
    assert "Rome (line 3), estimated 80 (70 to 90): pack if 70 ≤ size ≤ 75" in shown
    assert "Optimum" not in shown
    result = result_of(cli, *arguments, input=table)
    [span] = result["next"]["packs_at"]
    assert (result["decided"], span["to"]["exact"], span["to_closed"]) == (1, "75", True)


def test_each_row_may_have_its_own_kind_of_accuracy(cli):
    table = "estimate,delta,low,high,actual\n20,10%,,,23\n20,4,,,24\n20,,19,35,35\n20,,,,31\n"
    done = cli("run", "-", *OPTIONS, "--json", input=table)
    assert json.loads(done.stdout)["outside_estimate"] == [0, 3]
    assert "line 2: the size 23 is outside its range of 18 to 22" in done.stderr
    assert "covers the data is 15" in done.stderr


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("estimate,actual,packed\n60,60,yes\n45,41,yes\n", "line 3: the item is marked as packed"),
        ("estimate,actual,packed\n60,60,\n45,,yes\n", "line 3: the item is marked as packed"),
        ("estimate,actual,delta\n60,60,5\n45,45,\n", "line 3: planner needs this item's accuracy"),
    ],
)
def test_a_row_that_cannot_be_played_is_named(cli, table, message):
    options = ["--delta", 5] if "packed" in table else []
    done = cli("run", "-", "--capacity", 100, *options, input=table)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


@pytest.mark.parametrize("model", [(), ("--removal",)])
def test_the_output_resumes_the_same_run_and_keeps_names_as_text(cli, tmp_path, model):
    table = "name,estimate,delta,actual\n=1+1,30,12.5%,30\nRome,80,,85\nBern,9,1,\n"
    first = result_of(cli, "-", *OPTIONS, *model, "--output", "out.csv", input=table)
    assert result_of(cli, "out.csv", *OPTIONS, *model) == first
    assert (tmp_path / "out.csv").read_text().splitlines()[1].startswith("'=1+1,30,")


@pytest.mark.parametrize("command", ["run", "decide"])
@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_the_output_never_replaces_the_users_file(cli, tmp_path, command, link):
    (file := tmp_path / "trips.csv").write_text(table := TRIPS.format(last=85))
    if link:
        link(file, tmp_path / "link.csv")
    done = cli(command, file, *OPTIONS, "--output", "link.csv" if link else "./trips.csv")
    assert (done.returncode, file.read_text()) == (2, table)
    assert "never writes" in done.stderr


@pytest.mark.parametrize(
    "table", ["name,estimate,actual\n", "[]", '{"estimates": [], "actuals": []}']
)
def test_a_table_of_no_items_is_ordinary_input(cli, tmp_path, table):
    (tmp_path / "none").write_text(table)
    result = result_of(cli, "none", *OPTIONS, "--output", "out.csv")
    assert (result["packed"], result["gain"]["exact"], result["ratio"]["exact"]) == ([], "0", "1")
    assert "Packed     nothing" in cli("run", "out.csv", *OPTIONS).stdout
    assert cli("decide", "none", *OPTIONS).returncode == 0
    done = cli("optimum", "none", "--json")
    assert (json.loads(done.stdout)["instances"][0]["packed"], done.stderr) == ([], "")


GERMAN = "Plan;Ist\n1.200,50 €;1.210,00 €\n800,00 €;\n900,00 €;\n2.900,50 €;\n"
GERMAN_OPTIONS = "--estimate-column", "Plan", "--actual-column", "Ist", "--last-row", "total"


def test_amounts_in_options_may_be_written_as_in_the_file(cli):
    amounts = "--capacity", "2.500,00 €", "--delta", "50,5"
    result = result_of(cli, "-", *GERMAN_OPTIONS, *amounts, input=GERMAN)
    assert (result["capacity"]["exact"], result["delta"]["exact"]) == ("2500", "101/2")


@pytest.mark.parametrize("command", ["run", "optimum"])
def test_a_capacity_that_may_be_a_thousand_times_larger_is_refused(cli, command):
    done = cli(command, "-", *GERMAN_OPTIONS, "--capacity", "5.000", input=GERMAN)
    assert done.returncode == 2
    assert "--capacity '5.000' is ambiguous: it may be 5 or 5000" in done.stderr


def test_the_output_resumes_with_the_very_options_that_read_the_original(cli):
    options = *GERMAN_OPTIONS, "--decimal", "comma", "--capacity", 2500, "--delta", 50.5
    first = result_of(cli, "-", *options, "--output", "out.csv", input=GERMAN)
    assert result_of(cli, "out.csv", *options) == first


def test_the_settings_of_a_json_file_are_named_for_going_on_from_the_output(cli):
    table = '{"capacity": 100, "delta": "10%", "estimates": [30, 50, 40], "actuals": [31]}'
    first = cli("run", "-", "--json", "--output", "out.csv", input=table)
    options = first.stderr.partition(", add ")[2].split()
    assert result_of(cli, "out.csv", *options) == json.loads(first.stdout)


def test_many_intervals_are_summed_up_unless_all_are_asked_for(cli):
    table = "estimate,delta,actual\n35,34,\n40,0,\n11,0,\n27,0,\n32,0,\n"
    count = len(result_of(cli, "-", "--capacity", 100, input=table)["next"]["packs_at"])
    assert count > 3
    short = cli("run", "-", "--capacity", 100, input=table).stdout
    assert short.count(" size ") == 1
    assert f"in {count - 1} more intervals" in short
    assert cli("run", "-", "--capacity", 100, "--all", input=table).stdout.count(" size ") == count
