import json
import shutil
import subprocess
from fractions import Fraction

import pytest


def test_an_adversary_is_saved_verified_and_played(cli_in_process, tmp_path):
    done = cli_in_process("solve", "--delta", "0.1", "--items", 2, "--save", "out", "--json")
    [result] = json.loads(done.stdout)["results"]
    ratio, file = result["at_least"], result["file"]
    assert (done.returncode, result["items"], result["delta"]["exact"]) == (0, 2, "1/10")
    assert 2.247 < ratio["value"] <= result["search_limit"]["value"] < 2.256
    assert result["best_possible"]["value"] == pytest.approx(2.3252, abs=1e-4)

    done = cli_in_process("verify", file, "--json")
    [claim] = json.loads(done.stdout)["claims"]
    assert (done.returncode, claim["status"], claim["at_least"]) == (0, "verified", ratio)

    done = cli_in_process("duel", "algorithm-2", "--delta", "0.1", "--adversary", file, "--json")
    assert Fraction(json.loads(done.stdout)["ratio"]["exact"]) >= Fraction(ratio["exact"])
    done = cli_in_process("duel", "greedy", "--delta", "0.2", "--adversary", file)
    assert (done.returncode, "is for δ = 1/10" in done.stderr) == (2, True)

    path = tmp_path / file
    path.write_text(path.read_text().replace(f'"{ratio["exact"]}"', '"3"'))
    done = cli_in_process("verify", file)
    assert (done.returncode, "states the ratio 3" in done.stdout) == (1, True)
    done = cli_in_process("duel", "greedy", "--delta", "0.1", "--adversary", file)
    assert (done.returncode, "states the ratio 3" in done.stderr) == (2, True)


@pytest.mark.parametrize("algorithm", ["greedy", "algorithm-3", "golden"])
def test_a_saved_adversary_follows_an_algorithm_that_removes(cli_in_process, algorithm):
    model = "--delta", "0.1", "--removal", "--json"
    done = cli_in_process("solve", *model, "--estimates", "0.4,0.7,0.6", "--save", ".", "--jobs", 1)
    [result] = json.loads(done.stdout)["results"]
    done = cli_in_process("duel", algorithm, *model, "--adversary", result["file"])
    assert json.loads(done.stdout)["ratio"]["value"] >= result["at_least"]["value"] > 1.41


def test_a_search_that_runs_out_exits_with_3(cli_in_process):
    done = cli_in_process("solve", "--delta", "0.4", "--time-limit", "0.001")
    assert (done.returncode, "ran out" in done.stdout) == (3, True)


@pytest.mark.slow
def test_several_deltas_give_a_table_and_a_plot(cli_in_process, tmp_path):
    done = cli_in_process(
        "solve", "--delta", "0.1,0.2", "--items", 1, "--plot", "ratios.svg", "--jobs", 1
    )
    rows = [line.split() for line in done.stdout.splitlines() if line.startswith("0.")]
    assert [(row[0], round(float(row[1]), 2)) for row in rows] == [("0.1", 1.25), ("0.2", 1.67)]
    assert "at least (an adversary)" in (tmp_path / "ratios.svg").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_the_proof_compiles(cli_in_process, tmp_path):
    done = cli_in_process("solve", "--delta", "0.1,1/7", "--items", 2, "--format", "latex")
    (tmp_path / "proof.tex").write_text(done.stdout, "utf-8")
    command = "pdflatex", "-halt-on-error", "-interaction=batchmode", "proof.tex"
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0


def test_a_duel_gives_a_forced_ratio_below_1_as_it_is(cli_in_process):
    game = "--estimates", "1,1", "--extra-capacity", 1, "--jobs", 1
    cli_in_process("solve", "--delta", "0.1", *game, "--save", ".")
    done = cli_in_process("duel", "greedy", "--delta", "0.1", "--adversary", "adversary-0.1.json")
    [forced] = [line for line in done.stdout.splitlines() if line.startswith("Forced")]
    assert "≈ 0.526" in forced
    assert "on every deterministic algorithm of capacity 2" in forced
    assert "ε" not in done.stdout
