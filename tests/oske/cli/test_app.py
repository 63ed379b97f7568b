import json
import os
import pkgutil
import subprocess
import sys

import pytest

from oske.cli import commands
from oske.cli.app import USES

TABLE = "name,estimate,actual\nKöln,30,31\nRome,20,22\nBern,10,9\nOslo,40,\n"


def oske(*arguments, stdout=subprocess.PIPE, **environment):
    return subprocess.run(
        [sys.executable, "-m", "oske", *arguments],
        input=TABLE.encode(),
        stdout=stdout,
        stderr=subprocess.PIPE,
        env=os.environ | environment,
        timeout=120,
    )


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("command", ["ratio 0.1", "ratio 0.1 --json", "ratio --help"])
def test_a_closed_pipe_is_silent_and_does_not_read_as_refuted(command, unbuffered):
    reading, writing = os.pipe()
    os.close(reading)
    done = oske(*command.split(), stdout=writing, PYTHONUNBUFFERED=unbuffered)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no full device")
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_full_disk_gets_one_message(unbuffered):
    with open("/dev/full", "wb") as full:
        done = oske("ratio", "0.1", stdout=full, PYTHONUNBUFFERED=unbuffered)
    assert (done.returncode, done.stderr) == (2, b"error: No space left on device\n")


def test_an_ascii_terminal_gets_readable_signs_and_straight_columns():
    options = "--capacity", "90", "--delta", "3", "--algorithm", "greedy"
    shown = oske("run", "-", *options, PYTHONIOENCODING="ascii").stdout.decode("ascii")
    assert "delta = 3" in shown
    assert "lines 2-4" in shown
    assert r"K\xf6ln" in shown
    assert len({line.index("pack") for line in shown.splitlines() if "fits" in line}) == 1
    facts = oske("ratio", "0.1", PYTHONIOENCODING="ascii").stdout.decode("ascii")
    assert "sqrt(185)/8 ~ 2.32518" in facts
    assert "\ndelta    0.1 of the capacity" in facts


def test_help_lists_every_command_under_its_use(cli_in_process):
    shown = cli_in_process("--help").stdout
    modules = {module.name for module in pkgutil.iter_modules(commands.__path__)}
    assert {name for names in USES.values() for name in names} == modules
    order = [shown.index(text) for use, names in USES.items() for text in (use, f"│ {names[-1]} ")]
    assert order == sorted(order)


def in_shell(redirection, *arguments):
    script = f'exec "$@" {redirection}'
    command = ["sh", "-c", script, "sh", sys.executable, "-m", "oske", *arguments]
    return subprocess.run(command, input=TABLE, capture_output=True, encoding="utf-8", timeout=120)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no full device")
@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
def test_a_lost_standard_error_changes_neither_result_nor_status(redirection):
    warned = in_shell(redirection, "run", "-", "--algorithm", "greedy", "--json")
    assert (warned.returncode, json.loads(warned.stdout)["decided"]) == (0, 3)
    for bad in (["ratio", "none"], ["ratio", "--no-such-option", "1"]):
        refused = in_shell(redirection, *bad)
        assert (refused.returncode, refused.stdout) == (2, "")


@pytest.mark.slow
def test_a_command_with_workers_runs_with_every_stream_closed():
    arguments = "prove", "equation-3"
    assert in_shell("<&- >&- 2>&-", *arguments).returncode == 0


def test_a_crash_does_not_read_as_refuted():
    program = "from oske.cli import app; app.build = lambda _: 1 / 0; app.main()"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 3
    assert "ZeroDivisionError" in done.stderr
