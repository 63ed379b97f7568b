import json
import shlex
from fractions import Fraction

import pytest

USER = """
class Timid:
    def __init__(self, estimates, delta):
        pass

    def decide(self, size):
        print("thinking")
        return False
"""


@pytest.fixture
def fuzz(cli_in_process, monkeypatch, tmp_path_factory):
    """The command with no new process, for the tests that are not about workers or streams."""
    # Left unset, this would go on naming the command's temporary folder after its removal.
    monkeypatch.setenv("HYPOTHESIS_STORAGE_DIRECTORY", str(tmp_path_factory.mktemp("hypothesis")))
    return lambda *arguments: cli_in_process("fuzz", *arguments, "--jobs", 1)


@pytest.mark.slow
def test_every_built_in_passes_and_nothing_is_left_behind(cli, tmp_path):
    done = cli("fuzz", "--examples", 10, "--json")
    report = json.loads(done.stdout)
    assert done.returncode == 0
    assert {(each["examples"], each["counterexample"]) for each in report["results"]} == {
        (10, None)
    }
    assert [each["failure"] for each in report["adversaries"]] == [None] * 8
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_a_failure_is_shrunk_and_its_command_replays_it(fuzz, cli_in_process):
    done = fuzz("algorithm-3-printed", "--removal", "--delta", "0.1", "--json")
    found = json.loads(done.stdout)["results"][0]["counterexample"]
    assert (done.returncode, len(found["sizes"])) == (1, 2)
    replayed = json.loads(cli_in_process(*shlex.split(found["replay"])[1:], "--json").stdout)
    assert replayed["ratio"] == found["ratio"]
    assert Fraction(replayed["ratio"]["exact"]) > Fraction(14, 9)


@pytest.mark.slow
def test_a_users_class_is_held_to_the_best_possible_ratio(cli, tmp_path):
    (tmp_path / "mine.py").write_text(USER)
    done = cli("fuzz", "mine.py:Timid", "--delta", "0.25")
    assert done.returncode == 1
    assert done.stdout.startswith("1 counterexample in ")
    assert "the ratio is above 4" in done.stdout
    assert "oske run counterexample-Timid.csv --algorithm mine.py:Timid --delta 0.25" in done.stdout
    assert "thinking" not in done.stdout


@pytest.mark.parametrize("flag", ["--save", "--save-in"])
def test_the_replay_of_a_class_that_draws_has_its_seed(fuzz, cli_in_process, tmp_path, flag):
    source = USER.replace("pass", "import random; assert random.random() > 0.02")
    (tmp_path / "mine.py").write_text(source)
    done = fuzz("mine.py:Timid", "--delta", "0.6", flag, "found", "--json")
    found = json.loads(done.stdout)["results"][0]["counterexample"]
    assert found["file"] == f"found/counterexample-Timid-seed-{found['seed']}.csv"
    assert found["reason"] in cli_in_process(*shlex.split(found["replay"])[1:]).stderr


@pytest.mark.slow
def test_the_verdict_leads_and_the_paths_come_on_request(fuzz):
    short, long = fuzz("algorithm-1"), fuzz("algorithm-1", "--paths")
    assert short.stdout.partition("\n")[0] == (
        "No counterexample in 300 examples under seed 0; 4 of 4 paths reached. "
        "This is a test, not a proof."
    )
    path = "exists(sure); position != sure.position"
    assert (path in short.stdout, path in long.stdout) == (False, True)


@pytest.mark.slow
def test_the_result_is_the_same_with_any_number_of_workers_and_a_log_shows_progress(cli):
    arguments = "fuzz", "algorithm-1", "algorithm-2", "--examples", 320, "--json", "--jobs"
    alone, together = cli(*arguments, 1), cli(*arguments, 2)
    assert alone.stdout == together.stdout
    assert [each["examples"] for each in json.loads(alone.stdout)["results"]] == [320, 320]
    assert "fuzzing: 2 of 4" in together.stderr


def test_a_class_that_ends_its_process_leaves_the_run_undecided(cli, tmp_path):
    (tmp_path / "mine.py").write_text(USER.replace("pass", "import os; os._exit(0)"))
    done = cli("fuzz", "mine.py:Timid", "--delta", "0.25", "--jobs", 2)
    assert (done.returncode, done.stdout) == (3, "")
    assert "a worker process ended unexpectedly" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nothing"], "unknown algorithm"),
        (["golden"], "needs --removal"),
        (["algorithm-2", "--delta", "0.5"], "needs 0 ≤ δ < 1/2"),
        (["--ratio", "0.5"], "at least 1"),
        (["greedy", "--ratio", "2/(1-2dleta)"], "unknown name"),
        (["greedy", "--multiplicative"], "--ratio"),
    ],
)
def test_bad_input_gets_one_message(fuzz, arguments, message):
    done = fuzz(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
