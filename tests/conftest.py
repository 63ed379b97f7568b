import gc
import io
import logging
import os
import subprocess
import sys
from pathlib import Path

import local_z3
import pytest
from hypothesis import HealthCheck, settings

from oske.cli import app
from oske_proofs.solvers.team import Solvers, Team

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

#: A user's run only warns of a plan that fails the spec's check. No test may pass after one.
UNCERTIFIED_PLANS_FAIL = "error:a fault in oske's planner"


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", UNCERTIFIED_PLANS_FAIL)
    os.environ["PYTHONWARNINGS"] = UNCERTIFIED_PLANS_FAIL
    # The whole suite holds very many objects, and by default the collector scans them often.
    gc.set_threshold(50_000)


def pytest_collection_finish():
    """What has been imported lives to the end, so the collector need not look at it again."""
    gc.freeze()


@pytest.fixture(scope="session")
def checkout():
    return Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def shared_data(checkout):
    folder = checkout.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public data is not beside the checkout")
    return folder


@pytest.fixture
def shared_answers(monkeypatch):
    """Z3 runs in this process, and answers a question once for all the tests that use this."""

    def reply(solvers, name, question, seconds):
        _, text, limit, seed, wanted = question
        if (name, seed) == ("z3", 0):
            return local_z3.reply(text, limit, wanted)
        return Team.reply(solvers, name, question, seconds)

    monkeypatch.setattr(Solvers, "reply", reply)


@pytest.fixture
def cli(tmp_path):
    """Runs the real command in an empty folder."""

    def run(*arguments, input=None):
        return subprocess.run(
            [sys.executable, "-m", "oske", *map(str, arguments)],
            input=input or "",
            capture_output=True,
            encoding="utf-8",
            cwd=tmp_path,
            timeout=600,
        )

    return run


@pytest.fixture
def cli_in_process(tmp_path, monkeypatch, capsys):
    """Like `cli`, without the time that a new Python takes to start.

    It suits commands that start no workers. Tests of signals and streams need a real process.
    """
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(app, "exit_on_signals", lambda: None)
    # Without pytest's handlers above it, the logger writes to standard error, as it does for users.
    monkeypatch.setattr(logging.getLogger("oske"), "parent", None)

    def run(*arguments, input=None):
        command = ["oske", *map(str, arguments)]
        typed = io.TextIOWrapper(io.BytesIO((input or "").encode()), "utf-8")
        monkeypatch.setattr(sys, "argv", command)
        monkeypatch.setattr(sys, "stdin", typed)
        with pytest.raises(SystemExit) as leaving:
            app.main()
        return subprocess.CompletedProcess(command, leaving.value.code, *capsys.readouterr())

    return run
