import re
import shlex
import shutil
import subprocess
from dataclasses import replace

import pytest

from oske.paper.errata.sheets import LATEX, MARKDOWN, sheet
from oske_proofs.audit.paper import PARTS
from oske_proofs.audit.paper.errata import ERRATA
from oske_proofs.audit.results import Audit, AuditedStatement, Witness

REFUTED = AuditedStatement("", "", "Somewhere", "", "", "", "gap", Witness({}, ""), survives=True)
REMARKS = [each.remark for part in PARTS for each in part.statements if each.remark]
#: All the texts that a sheet can have, with no solver.
EVERYTHING = Audit(
    (
        *(replace(REFUTED, id=id) for erratum in ERRATA for id in erratum.statements),
        *(replace(REFUTED, verdict="holds", witness=None, remark=text) for text in REMARKS),
    ),
    ERRATA,
)


def test_no_text_has_markup_outside_its_formulas():
    texts = [text for s in ERRATA for text in (s.title, s.place, s.printed, s.repaired, s.why)]
    for text in [*texts, *REMARKS]:
        assert re.fullmatch(r"[A-Za-z0-9 .,;:'-]*", re.sub(r"\$[^$|]+\$", "", text)), text


@pytest.mark.parametrize("dialect", [MARKDOWN, LATEX], ids=["markdown", "latex"])
def test_a_sheet_has_each_pair_of_formulas_and_each_command_as_a_shell_reads_it(dialect):
    text = sheet(EVERYTHING, dialect)
    assert "arXiv:2504.21750v1" in text
    assert all(
        f"{erratum.printed} | {erratum.repaired}" in text.replace("&", "|") for erratum in ERRATA
    )
    shown = re.findall(r"^# as .*\n(.*)", text.replace("\\\n", ""), re.MULTILINE)
    lines = [command.line for erratum in ERRATA for command in erratum.commands]
    assert list(map(shlex.split, shown)) == list(map(shlex.split, lines))


def test_a_repair_without_a_proof_is_not_called_one():
    unproved = replace(REFUTED, id="equation-3/range", survives=None)
    text = sheet(Audit((unproved,), ERRATA), MARKDOWN)
    assert "| As printed | Not proved |" in text
    assert "Not settled: equation-3/range." in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_sheet_compiles_and_keeps_its_margins(tmp_path):
    (tmp_path / "errata.tex").write_text(sheet(EVERYTHING, LATEX), "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "errata.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120)
    assert (done.returncode, b"Overfull" in done.stdout) == (0, False), done.stdout
