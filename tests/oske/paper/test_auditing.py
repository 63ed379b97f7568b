import json
import re
from fractions import Fraction
from itertools import groupby

import pytest

import oske
from oske.cli.output.findings import print_details, print_overview
from oske.paper.errata.sheets import MARKDOWN, sheet
from oske.values.serialising import to_json
from oske_proofs.audit.replays import ratio_of
from oske_proofs.catalogue import CLAIMS

RESULTS = [f"Theorem {n}" for n in (4, 5, 6, 7, 8, 16, 18)] + [
    f"Lemma {n}" for n in (9, 11, 12, 13, 14)
]
PLACES = [
    *RESULTS,
    *(f"{result}, proof" for result in RESULTS),
    *(f"Section {n}" for n in ("1.2", "2", "2.1", "2.2", "3.1", "3.2", "3.3", "4")),
    *(f"{kind} {n}" for kind in ("Equation", "Algorithm") for n in (1, 2, 3)),
    *("Introduction", "Figure 1", "Figure 2", "Definition 10"),
    *("Theorem 15", "Theorem 17", "Theorem 19"),
]


@pytest.fixture(scope="module")
def audit():
    """The whole audit, run once. A test that asks for it is slow."""
    return oske.audit()


@pytest.mark.slow
def test_every_verdict_is_established(audit):
    assert [each.id for each in audit.statements if not each.established] == []


@pytest.mark.slow
def test_the_errata_page_is_current(audit, checkout):
    page = (checkout / "docs" / "errata.md").read_text(encoding="utf-8")
    assert page == sheet(audit, MARKDOWN), "run: oske audit --format markdown > docs/errata.md"


@pytest.mark.slow
def test_no_witness_depends_on_a_solvers_model(audit):
    assert not [each.id for each in audit.findings if "at these values" in each.witness.text]


@pytest.mark.slow
def test_every_section_and_proof_has_statements(audit):
    places = " | ".join(each.place for each in audit.statements)
    assert [place for place in PLACES if not re.search(rf"{re.escape(place)}\b", places)] == []
    assert {each.part_of for each in audit.statements} <= CLAIMS.keys()


@pytest.mark.slow
def test_theorem_18_is_false_as_printed(audit):
    first = next(each for each in audit.findings if each.id == "theorem-18/statement")
    assert (first.verdict, first.survives) == ("false", True)
    assert first.witness.values["ratio"] == Fraction(64, 37)


@pytest.mark.slow
def test_a_ratio_in_a_witness_is_that_of_a_replayed_run(audit):
    witnesses = [each.witness for each in audit.findings if "ratio" in each.witness.values]
    assert len(witnesses) >= 3
    for witness in witnesses:
        assert witness.values["ratio"] == ratio_of(witness.replay)


@pytest.mark.slow
def test_every_finding_has_exactly_one_cause_and_no_erratum_names_anything_else(audit):
    findings = sorted(each.id for each in audit.findings)
    assert sorted(id for cause in audit.causes for id in cause.statements) == findings
    assert sorted(id for erratum in audit.errata for id in erratum.statements) == findings
    assert {claim for erratum in audit.errata for claim in erratum.restates} <= CLAIMS.keys()
    assert len({erratum.id for erratum in audit.errata} - CLAIMS.keys()) == len(audit.errata)


@pytest.mark.slow
def test_the_causes_open_with_what_an_author_must_know_and_the_gravest_come_first(audit):
    assert [cause.id for cause in audit.causes[:3]] == ["line-12", "threshold", "fourth-estimate"]
    verdicts = [verdict for verdict, _ in groupby(cause.verdict for cause in audit.causes)]
    assert verdicts == ["false", "gap", "misprint"]


@pytest.mark.slow
def test_a_step_that_fails_only_for_a_large_epsilon_holds_with_a_remark(audit):
    remarks = {each.id: each.verdict for each in audit.remarks}
    for id in "theorem-5/epsilon", "theorem-6/bait", "theorem-6/chain-end":
        assert remarks[id] == "holds"


@pytest.mark.parametrize("columns", [80, 120])
@pytest.mark.slow
def test_the_overview_names_every_cause_in_60_lines(audit, columns, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(columns))
    print_overview(audit)
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= 60
    assert {cause.id for cause in audit.causes} <= {re.split("[: ]", line)[0] for line in lines}


@pytest.mark.slow
def test_the_details_have_every_statement_and_command_and_no_latex(audit, capsys):
    print_details(audit)
    text = capsys.readouterr().out
    assert all(f"{each.verdict}: {each.id}\n" in text for each in audit.statements)
    assert all(command.line in text for cause in audit.causes for command in cause.commands)
    prose = [line for line in text.splitlines() if not line.startswith("  $ ")]
    assert [line for line in prose if re.search(r"[\\${}]", line)] == []


@pytest.mark.slow
def test_a_run_that_shows_an_erratum_is_that_of_a_checked_witness(audit):
    replays = {each.id: each.witness.replay for each in audit.findings}
    shown = 0
    for cause in audit.causes:
        for command in [each for each in cause.commands if "oske run" in each.line][:1]:
            rows = re.findall(r"([\d.]+),([\d.]+)", command.line)
            estimates, sizes = (tuple(map(Fraction, column)) for column in zip(*rows, strict=True))
            run = re.search(r"--algorithm (\S+)", command.line)[1], estimates, sizes
            checked = filter(None, map(replays.get, cause.statements))
            assert run in [(each.subject, each.estimates, each.sizes) for each in checked]
            shown += 1
    assert shown >= 4


@pytest.mark.slow
def test_the_runtime_agrees_with_each_replayed_algorithm(audit):
    witnesses = [each.witness for each in audit.findings if each.witness.replay]
    played = [each for each in witnesses if each.replay.subject.startswith("algorithm")]
    assert len(played) >= 5
    for witness in played:
        replay = witness.replay
        outcome = oske.run(
            replay.estimates,
            replay.sizes,
            delta=witness.values["δ"],
            algorithm=replay.subject,
            removal="3" in replay.subject,
        )
        assert sum(replay.sizes[position] for position in replay.packed) == replay.gain
        # The runtime may evict in another order, which the paper leaves free.
        if len(replay.sizes) < 4 or "3" not in replay.subject:
            assert outcome.gain == replay.gain


@pytest.mark.slow
def test_json_has_a_witness_and_a_repair_exactly_for_the_findings(audit):
    for each in json.loads(json.dumps(to_json(audit.statements))):
        assert {"id", "part_of", "place", "statement", "formula", "range"} <= each.keys()
        assert (each["witness"] is None) == (each["repair"] is None) == (each["verdict"] == "holds")


def test_an_unknown_id_gets_a_suggestion():
    with pytest.raises(oske.InputError, match="did you mean theorem-6"):
        oske.audit("theorem6")
