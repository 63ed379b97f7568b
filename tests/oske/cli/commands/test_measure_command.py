import json

import pytest


@pytest.mark.slow
def test_several_deltas_give_a_table_and_a_picture(cli, tmp_path):
    done = cli("measure", "algorithm-1", "--delta", "0.1,0.25", "--plot", "ratios.svg")
    rows = [line.split() for line in done.stdout.splitlines() if line.startswith("0.")]
    assert done.returncode == 0
    assert [(row[0], *row[2:]) for row in rows] == [("0.1", "2.5", "2.3252"), ("0.25", "4", "4")]
    assert done.stdout.count("oske run counterexample-algorithm-1") == 2
    assert "at most (proved)" in (tmp_path / "ratios.svg").read_text("utf-8")


@pytest.mark.slow
def test_json_has_both_ratios_and_the_game(cli):
    done = cli("measure", "greedy", "--delta", "0.1", "--json")
    [result] = json.loads(done.stdout)["results"]
    assert (result["delta"]["exact"], result["at_most"]) == ("1/10", None)
    assert result["at_least"] == result["counterexample"]["ratio"]


def test_a_picture_that_cannot_be_written_is_refused_first(cli_in_process):
    done = cli_in_process("measure", "algorithm-1", "--delta", "0.1", "--plot", "ratios.txt")
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
