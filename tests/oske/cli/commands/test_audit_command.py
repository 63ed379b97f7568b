import json

import pytest
from typer.testing import CliRunner

from oske.cli.app import build
from oske.paper import auditing
from oske_proofs.audit.checks import FormulaCheck
from oske_proofs.audit.paper.notation import OPEN
from oske_proofs.audit.statements import PrintedStatement, part


def test_an_id_gives_the_cause_then_its_statements_and_progress_goes_to_standard_error(cli):
    result = cli("audit", "equation-3")
    assert result.returncode == 0
    parts = "arXiv:2504.21750v1", "2 of 3 statements hold. 1 fails, from 1 cause.", "end-point: "
    parts += "$ oske where", "misprint: equation-3/range", "holds: equation-3/p"
    assert sorted(parts, key=result.stdout.index) == list(parts)
    assert "auditing" in result.stderr
    assert "auditing" not in result.stdout


def test_json_gives_exact_numbers(cli_in_process):
    result = json.loads(cli_in_process("audit", "end-point", "--json").stdout)
    (statement,), (cause,) = result["statements"], result["causes"]
    assert (cause["statements"], cause["verdict"]) == (["equation-3/range"], "misprint")
    assert cause["title"]
    assert (statement["part_of"], statement["verdict"]) == ("equation-3", "misprint")
    assert statement["witness"]["values"]["δ"] == {"exact": "1/2", "value": 0.5}
    assert statement["repair"]["proved"]


@pytest.mark.parametrize(
    ("flag", "start", "heading"),
    [
        ("--markdown", "# Errata", "## Misprints"),
        ("--format=markdown", "# Errata", "## Misprints"),
        ("--format=latex", "% Written", r"\section*{Misprints}"),
    ],
)
def test_a_format_gives_the_errata_sheet(cli_in_process, flag, start, heading):
    sheet = cli_in_process("audit", "equation-3/range", flag).stdout
    assert sheet.startswith(start)
    assert heading in sheet.splitlines()


def test_bad_usage_gets_one_message(cli_in_process):
    for arguments in (["theorem-99"], ["--json", "--markdown"], ["--json", "--format=latex"]):
        result = cli_in_process("audit", *arguments)
        assert (result.returncode, result.stdout) == (2, "")
        assert result.stderr.startswith("error: ")


def test_an_undecided_statement_gives_exit_status_3(monkeypatch):
    check = FormulaCheck(OPEN, lambda: True, proves=False)
    statement = PrintedStatement("open", "Nowhere", "A statement.", "", check)
    monkeypatch.setattr(auditing, "PARTS", [part("equation-2", statement)])
    result = CliRunner().invoke(build("audit"), ["audit"])
    assert result.exit_code == 3
    assert "Not settled: equation-2/open." in result.stdout
