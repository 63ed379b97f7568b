"""Each command that a cause shows is run as it is written, and gives the answer shown with it."""

import json
import shlex
from fractions import Fraction

import pytest
from typer.testing import CliRunner

from oske.cli.app import build
from oske.inequalities import decide
from oske.inequalities import interface as inequalities
from oske.values.numbers import show
from oske_proofs.audit.paper.errata import ERRATA


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    """A worker would import sympy anew for each command."""
    monkeypatch.setattr(
        inequalities, "decide", lambda text, **options: decide(text, **options | {"seconds": None})
    )


def answer_of(line):
    words, table = shlex.split(line), None
    if words[0] == "printf":
        _, table, pipe, *words = words
        assert pipe == "|"
        table = table.replace(r"\n", "\n")
    program, command, *arguments = words
    assert program == "oske"
    done = CliRunner().invoke(build(command), [command, *arguments, "--json"], input=table)
    assert done.exit_code == 0, done.output
    return {"run": run_answer, "where": where_answer}[command](json.loads(done.stdout))


def run_answer(result):
    assert result["outside_estimate"] == []
    return f"gain {show(Fraction(result['gain']['exact']))}, ratio {result['ratio']['exact']}"


def where_answer(result):
    assert result["vacuous"] == []
    if result["verdict"] != "sometimes":
        return {"always": "holds", "never": "fails"}[result["verdict"]] + " at every delta"
    [part] = result["holds"]
    start, end = part["from"]["exact"], part["to"]["exact"]
    if start == end:
        return f"holds on {{{start}}}"
    return f"holds on {'(['[part['from_closed']]}{start}, {end}{')]'[part['to_closed']]}"


@pytest.mark.parametrize("erratum", ERRATA, ids=lambda erratum: erratum.id)
def test_the_commands_of_an_erratum_confirm_it(erratum):
    assert erratum.commands
    for command in erratum.commands:
        assert answer_of(command.line) == command.answer, command.line


def test_a_shell_has_nothing_to_expand_in_a_command():
    lines = [command.line for erratum in ERRATA for command in erratum.commands]
    assert [line for line in lines if set(line) & set("$`!'%#") or not line.isascii()] == []
