import io
import logging
import sys
from subprocess import CompletedProcess

import pytest

from oske.cli import app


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
        return CompletedProcess(command, leaving.value.code, *capsys.readouterr())

    return run
