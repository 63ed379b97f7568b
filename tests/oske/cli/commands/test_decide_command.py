import json
import os
import pty
import select
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from oske import read_table

TABLE = "name;estimate;actual\nOslo;30,5;30\n\x1b[2JRome;40;\nLima;50;\nBern;20;\n"
ARGUMENTS = ("decide", "trips.csv", "--capacity", "100", "--delta", "5", "--algorithm", "greedy")
PROMPT = "(q to stop): "


@pytest.fixture
def cli(cli_in_process):
    return cli_in_process


@pytest.fixture(autouse=True)
def trips(tmp_path):
    (file := tmp_path / "trips.csv").write_text(TABLE)
    yield
    assert file.read_text() == TABLE


def heed_signals():
    """A test run in the background inherits an ignored Ctrl-C, and under nohup a hangup."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGHUP, signal.SIG_DFL)


@contextmanager
def started(folder, *options, **streams):
    command = [sys.executable, "-m", "oske", *ARGUMENTS, *options]
    environment = {name: text for name, text in os.environ.items() if name != "PYTHONUNBUFFERED"}
    with subprocess.Popen(
        command,
        cwd=folder,
        env=environment,
        preexec_fn=heed_signals,
        **streams,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def read_until(descriptor, text):
    seen = b""
    while text.encode() not in seen:
        assert select.select([descriptor], [], [], 60)[0], seen
        more = os.read(descriptor, 4096)
        assert more, seen
        seen += more
    return seen.decode(errors="replace")


@pytest.fixture
def terminal():
    ours, theirs = pty.openpty()
    yield ours, {"stdin": theirs, "stdout": theirs, "stderr": theirs}
    os.close(ours)
    os.close(theirs)


def test_each_piped_size_is_answered_before_the_next_is_sent(tmp_path):
    answers = []
    with started(tmp_path, "--json", stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        for size in (b"40,5\n", b"\n50\r\n", b"20\n"):
            os.write(process.stdin.fileno(), size)
            answers.append(json.loads(read_until(process.stdout.fileno(), "\n")))
        process.stdin.close()
        assert process.wait(60) == 0
    assert [(a["position"], a["pack"], a["remove"], a["load"]["value"]) for a in answers] == [
        (1, True, [], 70.5),
        (2, False, [], 70.5),
        (3, True, [], 90.5),
    ]


@pytest.mark.parametrize(
    ("sizes", "answers", "message"),
    [
        ("40\n\nfifty\n20\n", 1, "standard input, line 3: the size is not a number: 'fifty'"),
        ("-1\n", 0, "line 1: the size must not be negative"),
        ("40\n50\n20\n1\n", 3, "line 4: more sizes than estimates"),
    ],
)
def test_a_bad_piped_line_ends_the_run_after_the_answers_so_far(cli, sizes, answers, message):
    done = cli(*ARGUMENTS, input=sizes)
    assert (done.returncode, len(done.stdout.splitlines())) == (2, answers)
    assert message in done.stderr


def test_an_answer_gives_the_reason_and_the_budget_left_and_a_surprise_its_line(cli):
    done = cli(*ARGUMENTS, input="48\n")
    assert done.stdout == "pack: \\x1b[2JRome (line 3) at 48; fits; 22 left\n"
    assert "trips.csv, line 3: the size 48 is outside its range of 35 to 45" in done.stderr
    assert "covers the data is 8" in done.stderr
    assert "(line 3): actual 48, packed yes" in done.stderr


def test_the_output_goes_on_where_the_run_stopped_even_after_an_error(cli):
    assert cli(*ARGUMENTS, "--output", "next.csv", input="40\noops\n").returncode == 2
    done = cli("decide", "next.csv", *ARGUMENTS[2:], "--json", input="50\n")
    answer = json.loads(done.stdout)
    assert (answer["position"], answer["left"]["exact"]) == (2, "30")


def test_the_estimates_cannot_share_standard_input_with_the_sizes(cli):
    done = cli("decide", "-", "--delta", 1, input=TABLE)
    assert done.returncode == 2
    assert "FILE must be a file" in done.stderr


@pytest.mark.parametrize("ending", [b"q\n", b"\x04", signal.SIGINT])
def test_the_prompt_asks_again_and_says_how_to_resume(tmp_path, terminal, ending):
    keyboard, streams = terminal
    with started(tmp_path, **streams) as process:
        assert "Rome (line 3), estimated 40 (35 to 45)" in read_until(keyboard, PROMPT)
        os.write(keyboard, b"4o\xff\n")
        assert "not a number" in read_until(keyboard, PROMPT)
        os.write(keyboard, b"40,5\n")
        assert "at 40.5; fits; 29.5 left" in read_until(keyboard, PROMPT)
        if isinstance(ending, bytes):
            os.write(keyboard, ending)
        else:
            process.send_signal(ending)
        assert "write this in trips.csv" in read_until(keyboard, "actual 40,5, packed yes")
        assert process.wait(60) == 0


def test_the_prompt_ends_with_the_last_item(tmp_path, terminal):
    keyboard, streams = terminal
    with started(tmp_path, **streams) as process:
        os.write(keyboard, b"40\n50\n20\n")
        assert "Load 90, which leaves 10" in read_until(keyboard, "Every item is decided")
        assert process.wait(60) == 0


def saved_sizes(folder):
    return list(read_table(folder / "saved.csv").actuals)


def test_going_on_with_the_same_options_adds_to_the_saved_file(cli, tmp_path):
    options = *ARGUMENTS[2:], "--output", "saved.csv"
    first = cli("decide", "trips.csv", *options, input="40\n")
    assert "give saved.csv as the file, with the same options and --decimal comma" in first.stderr
    assert cli("decide", "saved.csv", *options, input="50\n").returncode == 0
    assert saved_sizes(tmp_path) == [30, 40, 50]


@pytest.mark.parametrize("command", ["decide", "run"])
def test_repeating_the_first_command_discards_decisions_only_on_request(cli, tmp_path, command):
    arguments = *ARGUMENTS[1:], "--output", "saved.csv"
    cli("decide", *arguments, input="40\n")
    again = cli(command, *arguments)
    assert (again.returncode, again.stdout, saved_sizes(tmp_path)) == (2, "", [30, 40])
    assert "on line 3; to go on from it, give saved.csv as the file" in again.stderr
    assert cli(command, *arguments, "--overwrite").returncode == 0
    assert saved_sizes(tmp_path) == [30]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGHUP, signal.SIGTERM])
def test_a_signal_saves_the_answers_so_far(tmp_path, number):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with started(tmp_path, "--output", "saved.csv", **pipes) as process:
        os.write(process.stdin.fileno(), b"40\n")
        read_until(process.stdout.fileno(), "\n")
        process.send_signal(number)
        assert process.wait(60) == 128 + number
    assert saved_sizes(tmp_path) == [30, 40]


def test_a_terminal_that_disappears_loses_no_answer(tmp_path):
    keyboard, theirs = pty.openpty()
    streams = {"stdin": theirs, "stdout": theirs, "stderr": theirs}
    with started(tmp_path, "--output", "saved.csv", **streams) as process:
        os.close(theirs)
        read_until(keyboard, PROMPT)
        os.write(keyboard, b"40\n")
        read_until(keyboard, PROMPT)
        os.close(keyboard)
        assert process.wait(60) == 0
    assert saved_sizes(tmp_path) == [30, 40]
