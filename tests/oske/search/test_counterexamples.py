import json
import shlex
from dataclasses import replace
from fractions import Fraction

import pytest

import oske
from oske.cli.output.counterexamples import (
    counterexample_json,
    print_counterexample,
    replay_command,
)
from oske.files.tables import read_table
from oske.search.counterexamples import Counterexample

SIZES = [Fraction(64, 100), Fraction(37, 100)]
TRADED_DOWN = Counterexample(
    SIZES,
    SIZES,
    algorithm="algorithm-3-printed",
    reason="the ratio is above 14/9",
    delta=Fraction(1, 10),
    removal=True,
    moves=[oske.Move(True), oske.Move(True, [0])],
    optimum=SIZES[0],
)


def test_the_figures_follow_from_the_moves():
    found = counterexample_json(TRADED_DOWN)
    assert found["packed"] == [1]
    assert found["ratio"]["exact"] == "64/37"
    assert [size["exact"] for size in found["sizes"]] == ["16/25", "37/100"]


def test_saving_overwrites_nothing(tmp_path):
    taken = tmp_path / "counterexample-algorithm-3-printed.csv"
    taken.write_text("mine")
    files = {TRADED_DOWN.save(tmp_path) for _ in range(2)}
    assert taken.read_text() == "mine"
    assert [list(read_table(file).actuals) for file in files] == [SIZES, SIZES]


def test_a_folder_that_cannot_be_made_is_one_clear_error(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(oske.InputError, match="cannot write in"):
        TRADED_DOWN.save(tmp_path / "file")


@pytest.mark.parametrize(
    "sizes",
    [
        ["0.64", "0.37"],
        ["1/3", "1e-30"],
        ["0.1", "0.2", "0.3", "0.6"],
        ["0.125", "0.375"],
    ],
)
def test_the_command_replays_the_exact_items(cli, tmp_path, sizes):
    sizes = list(map(Fraction, sizes))
    found = replace(TRADED_DOWN, estimates=sizes, sizes=sizes, delta=Fraction(1, 7))
    command = replay_command(found, found.save(tmp_path / "with space"))
    replayed = json.loads(cli(*shlex.split(command)[1:], "--json").stdout)
    outcome = oske.run(sizes, sizes, "1/7", algorithm=found.algorithm, removal=True)
    assert Fraction(replayed["gain"]["exact"]) == outcome.gain


def test_equal_items_share_a_row(capsys):
    tiny = [Fraction(1, 100)] * 50
    moves = [oske.Move(True)] * 50
    print_counterexample(
        replace(TRADED_DOWN, estimates=tiny, sizes=tiny, moves=moves, optimum=None)
    )
    assert capsys.readouterr().out.splitlines()[1].split() == ["0–49", "0.01", "0.01", "pack"]
