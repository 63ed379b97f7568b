import sys
from dataclasses import replace

import matplotlib
import pytest
from typer.testing import CliRunner

import oske
from oske.cli.app import build
from oske.paper import auditing
from oske.proving import proving


@pytest.fixture
def no_slow_work(monkeypatch):
    monkeypatch.setattr(proving, "prove", lambda **_: pytest.fail("the proofs were started"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "start"), [("r.svg", b"<?xml"), ("r.pdf", b"%PDF"), ("r.PNG", b"\x89PNG")]
)
def test_a_plot_has_the_format_of_its_ending_and_ignores_the_users_style(name, start, tmp_path):
    first = oske.plot(tmp_path / name).read_bytes()
    assert first.startswith(start)
    with matplotlib.rc_context({"axes.facecolor": "black", "savefig.transparent": True}):
        assert oske.plot(tmp_path / name).read_bytes() == first
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("paper.tex", "must end in .html or .htm"),
        ("", "must end in"),
        ("missing/r.html", "there is no folder"),
        ("folder.html", "it is a folder"),
    ],
)
def test_a_bad_path_is_refused_before_the_proofs(name, cause, tmp_path, no_slow_work):
    (tmp_path / "folder.html").mkdir()
    with pytest.raises(oske.InputError, match=cause):
        oske.report(tmp_path / name)


@pytest.mark.parametrize("module", ["matplotlib", "jinja2", "latex2mathml"])
def test_a_missing_extra_is_named_before_the_proofs(module, tmp_path, monkeypatch, no_slow_work):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(oske.InputError, match=rf"{module} is not installed.*\[plot\]"):
        oske.report(tmp_path / "r.html")


def test_an_interrupted_run_leaves_the_old_page(small_report, tmp_path, monkeypatch):
    def interrupted(claims, progress):
        raise KeyboardInterrupt

    monkeypatch.setattr(proving, "prove", lambda **_: small_report.claims)
    monkeypatch.setattr(auditing, "audit_after", interrupted)
    (page := tmp_path / "r.html").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        oske.report(page)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("status", "survives", "code"),
    [("proved", True, 0), ("refuted", True, 1), ("unknown", True, 3), ("proved", None, 3)],
)
def test_the_page_is_written_and_the_exit_status_says_what_is_established(
    status, survives, code, small_report, tmp_path, monkeypatch
):

    claims = [replace(small_report.claims[0], status=status)]
    statements = (replace(small_report.audit.findings[0], survives=survives),)
    monkeypatch.setattr(proving, "prove", lambda **_: claims)
    monkeypatch.setattr(
        auditing,
        "audit_after",
        lambda claims, progress: replace(small_report.audit, statements=statements),
    )
    monkeypatch.chdir(tmp_path)
    done = CliRunner().invoke(build("report"), ["report"])
    assert (done.exit_code, done.stdout.splitlines()[-1]) == (code, "Wrote oske-report.html")
    assert ("Not everything" in (tmp_path / "oske-report.html").read_text("utf-8")) == bool(code)
