"""The snippets on the pages about budgets and files do what those pages say."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

PAGES = ["guides/budget.md", "guides/running.md", "reference/files.md", "reference/optimum.md"]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def replay(command, shown, cli):
    """A page gives a file by showing it with `cat`, and shortens output with three dots."""
    words, typed = shlex.split(command), None
    if words[0] == "cat":
        Path(words[1]).write_text(shown, "utf-8")
        return
    if words[0] == "echo":
        typed, words = words[1], words[3:]
    done = cli(*words[1:], input=typed)
    assert done.returncode == (2 if shown.startswith("error:") else 0), done.stderr
    for line in shown.splitlines():
        assert line.strip(" .") in done.stdout + done.stderr


@pytest.mark.parametrize("page", PAGES)
def test_the_snippets_of_a_page_run_as_shown(page, checkout, cli_in_process):
    shutil.copytree(checkout / "examples", "examples")
    blocks = BLOCK.findall((checkout / "docs" / page).read_text("utf-8"))
    assert {language for language, _ in blocks} == {"console", "python"}
    for language, text in blocks:
        if language == "python":
            exec(text, {"__name__": __name__})
        else:
            for command, shown in COMMAND.findall(text):
                replay(command, shown, cli_in_process)
