import json
import os
import shlex
import signal
import subprocess
import sys
from fractions import Fraction

import pytest
from processes import children, eventually, has_ended, needs_proc

PRINTED = ("check", "algorithm-3-printed", "--removal", "--delta", "0.1")


def test_the_printed_algorithm_3_falls_to_two_items_that_replay(cli_in_process):
    done = cli_in_process(*PRINTED, "--json")
    result = json.loads(done.stdout)
    found = result["counterexample"]
    assert (done.returncode, result["verdict"], result["items_searched"]) == (1, "refuted", 1)
    assert [100 % Fraction(size["exact"]).denominator for size in found["sizes"]] == [0, 0]
    replay = json.loads(cli_in_process(*shlex.split(found["replay"])[1:], "--json").stdout)
    assert Fraction(replay["ratio"]["exact"]) > Fraction(14, 9)
    assert replay["outside_estimate"] == []


def test_a_counterexample_is_shown_even_where_it_cannot_be_saved(cli_in_process, tmp_path):
    (tmp_path / "taken").touch()
    done = cli_in_process(*PRINTED, "--save", "taken")
    assert done.returncode == 1
    assert "Refuted with 2 items" in done.stdout
    assert "remove 0, pack" in done.stdout
    assert "not saved" in done.stderr


def test_no_counterexample_is_not_called_a_proof(cli_in_process):
    done = cli_in_process(
        "check", "algorithm-1", "--delta", "0.1", "--ratio", "5/2", "--max-items", 3
    )
    assert done.returncode == 0
    assert done.stdout.startswith("Counterexamples: none up to 3 items")
    assert "prove" not in done.stdout
    assert "searching inputs of 3 items" in done.stderr


def test_unknown_has_its_own_exit_status(cli_in_process):
    done = cli_in_process("check", "planner", "--delta", "0.1", "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["verdict"], result["counterexample"]) == (3, "unknown", None)


@needs_proc
@pytest.mark.parametrize(
    ("victim", "sent", "status"),
    [
        ("command", signal.SIGINT, 130),
        ("command", signal.SIGTERM, 143),
        ("command", signal.SIGKILL, -9),
        ("worker", signal.SIGKILL, 3),
    ],
)
def test_a_signal_ends_the_search_and_leaves_no_process(victim, sent, status):
    arguments = ["check", "algorithm-2", "--delta", "0.15", "--max-items", "20", "--jobs", "2"]
    with subprocess.Popen(
        [sys.executable, "-m", "oske", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        assert any("2 items" in line for line in command.stderr)
        workers = children(command.pid)
        assert len(workers) == 2
        os.kill(command.pid if victim == "command" else workers[0], sent)
        output, errors = command.communicate(timeout=20)
    assert command.returncode == status
    assert "Traceback" not in errors
    assert ("Unknown: a worker process ended" in output) if victim == "worker" else not output
    eventually(lambda: all(map(has_ended, workers)), seconds=10)
