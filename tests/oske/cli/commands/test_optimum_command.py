import json
import random
from fractions import Fraction

import pytest

TRIPS = "name,estimate,cost\nOslo\x1b[2J,500,520\nRome,400,410\nKöln,300,330\n"


@pytest.fixture
def cli(cli_in_process):
    return cli_in_process


def test_json_gives_the_optimum_of_each_instance(cli):
    text = "a\nn 3\nc 10\n1,6,6,1\n2,7,7,0\n3,4,4,1\n-----\nb\nn 1\nc 5\n1,3,3,1\n"
    result = cli("optimum", "-", "--json", input=text)
    assert (result.returncode, result.stderr) == (0, "")
    first, second = json.loads(result.stdout)["instances"]
    ten = {"exact": "10", "value": 10}
    assert first == {
        "name": "a",
        "optimum": ten,
        "proved": True,
        "packed": [0, 2],
        "upper_bound": ten,
        "capacity": ten,
    }
    assert (second["name"], second["optimum"]["exact"]) == ("b", "3")
    rows = cli("optimum", "-", "--capacity", 7, input=text).stdout.splitlines()
    assert [row.split() for row in rows[1:]] == [
        ["a", "3", "7", "7", "yes"],
        ["b", "1", "7", "3", "yes"],
    ]


def test_a_table_shows_the_packed_names_as_text(cli):
    result = cli("optimum", "-", "--actual-column", "cost", "--capacity", 900, input=TRIPS)
    assert "850 (proved)" in result.stdout
    assert "Oslo\\x1b[2J, Köln" in result.stdout


def test_a_forgotten_capacity_is_pointed_out(cli):
    result = cli("optimum", "-", input="520\n410\n")
    assert result.returncode == 0
    assert "--capacity" in result.stderr


def test_a_hard_instance_exits_undecided_with_its_bound(cli):
    draw = random.Random(0)
    sizes = [draw.randrange(10**40) for _ in range(90)]
    text, capacity = "\n".join(map(str, sizes)), sum(sizes) // 2
    result = cli("optimum", "-", "--capacity", capacity, "--time-limit", 0.2, "--json", input=text)
    [found] = json.loads(result.stdout)["instances"]
    assert (result.returncode, found["proved"]) == (3, False)
    assert "--time-limit" in result.stderr
    total = sum(sizes[position] for position in found["packed"])
    assert Fraction(found["optimum"]["exact"]) == total < int(found["upper_bound"]["exact"])


def test_a_total_of_thousands_of_digits_is_shown_short(cli):
    result = cli("optimum", "-", input="\n".join(f"1/{k}" for k in range(5000, 9000)))
    assert "just above 0.5878" in result.stdout
    assert len(result.stdout) < 300


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.csv"], "cannot read missing.csv"),
        (["-", "--capacity", "-1"], "--capacity must not be negative"),
        (["-", "--time-limit", "soon"], "--time-limit is not a finite number"),
    ],
)
def test_bad_input_gets_one_message(cli, arguments, message):
    result = cli("optimum", *arguments, input="1\n2\n")
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr
    assert result.stderr.count("\n") == 1
