import json
import os
import shlex
import signal
import subprocess
import sys
import time

import cvc5
import pytest
import z3
from processes import children, is_gone, needs_proc

import oske
from oske.proofkit import fits, theorem
from oske.proving import proving
from oske_proofs.catalogue import CLAIMS

PAPER = [
    *("equation-2", "equation-3", "lemma-9", "lemma-11", "lemma-12", "lemma-13", "lemma-14"),
    *(f"theorem-{number}" for number in (4, 5, 6, 7, 8, 15, 16, 17, 18, 19)),
    *("tight-irrevocable", "tight-removal", "multiplicative-lower", "multiplicative-upper"),
]
BEYOND = [
    *("robust-removal", "per-item-accuracy", "planner-guarantee"),
    *("tight-randomised", "tight-advice", "tight-multiplicative", "tight-extra-capacity"),
]


@pytest.mark.slow
def test_every_claim_is_proved(cli):
    """The one test that proves the whole paper."""
    done = cli("prove", "--json")
    claims = {claim["id"]: claim for claim in json.loads(done.stdout)["claims"]}
    assert done.returncode == 0
    assert {id: claim["status"] for id, claim in claims.items()} == dict.fromkeys(
        PAPER + BEYOND, "proved"
    )
    assert all(claim["witnesses"] and claim["statement"] for claim in claims.values())
    assert (claims["theorem-15"]["items"], claims["equation-2"]["items"]) == ("any", None)
    assert claims["lemma-9"]["impossible_paths"] > 0


def test_naming_a_claim_shows_it_and_proves_what_it_rests_on(cli):
    done = cli("prove", "equation-3")
    assert done.returncode == 0
    for text in "1−p−2δ ≤ p", "1/6 < δ < 1/4", "Rests on     equation-2", "2 of 2 claims proved":
        assert text in done.stdout
    assert "proving" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["theorem15"], "did you mean theorem-15?"),
        (["missing.py"], "cannot read missing.py"),
        (["--solver", "yices"], "unknown solver"),
        (["--jobs", "0"], "jobs"),
        (["--time-limit", "nan"], "time limit"),
        (["--seed", "-1"], "seed"),
    ],
)
def test_bad_usage_gets_one_message(cli_in_process, arguments, message):
    done = cli_in_process("prove", *arguments)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert message in done.stderr


def test_a_false_theorem_gets_a_game_and_the_command_that_replays_it(
    cli_in_process, checkout, tmp_path
):
    source = (checkout / "examples" / "small_items.py").read_text("utf-8")
    false = source.replace("1 - beta", "1 - beta / 2").replace("Greedy = ", "")
    (tmp_path / "mine.py").write_text(false, "utf-8")
    done = cli_in_process("prove", "mine.py", "--json")
    [claim] = json.loads(done.stdout)["claims"]
    game = claim["counterexample"]
    assert (done.returncode, claim["status"]) == (1, "refuted")
    assert len(game["estimates"]) == len(game["sizes"])
    assert "exact" in game["delta"]
    assert "mine.py:small-items,beta=" in game["replay"]
    replayed = cli_in_process(*shlex.split(game["replay"])[1:], "--json")
    assert json.loads(replayed.stdout)["gain"] == game["gain"]


@pytest.fixture(scope="module")
def with_a_false_clause():
    """The claims of one search for invariants, for the tests of how they are printed."""
    mine = theorem(
        "mine",
        decide=lambda plan, load, position, size: fits(load, size),
        assume=lambda item, size: 2 * size <= 1,
        share="1/2",
        invariant={"it stays empty": lambda state: state.load == 0},
    )
    return oske.prove(mine, jobs=1)


@pytest.fixture
def printed(with_a_false_clause, cli_in_process, monkeypatch):
    monkeypatch.setattr(proving, "prove", lambda *_, **__: with_a_false_clause)
    return lambda *flags: cli_in_process("prove", "mine.py", *flags).stdout


def test_found_invariants_are_shown_only_when_asked_for(printed):
    assert "lambda s: " in printed("--show-invariants")
    assert "lambda" not in printed()


def test_a_dropped_clause_is_named_in_the_text_and_in_json(printed):
    assert 'your clause "it stays empty" was dropped' in printed()
    [claim] = json.loads(printed("--json"))["claims"]
    assert (claim["status"], claim["dropped_clauses"]) == ("proved", ["it stays empty"])


def cvc5_says(path):
    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
    said = ""
    while not (command := parser.nextCommand()).isNull():
        said += command.invoke(solver, parser.getSymbolManager())
    return said.strip()


def test_each_exported_obligation_stands_alone_in_both_solvers(tmp_path):
    [claim] = oske.prove("theorem-8", solver="both", smtlib=tmp_path)
    entries = json.loads((tmp_path / "index.json").read_text("utf-8"))["claims"]["theorem-8"]
    assert claim.status == "proved"
    assert len(entries) == claim.obligations == len(list(tmp_path.glob("*/*.smt2")))
    for entry in entries:
        path, context = tmp_path / entry["file"], z3.Context()
        z3_says = z3.Z3_eval_smtlib2_string(context.ref(), path.read_text()).strip()
        assert z3_says == cvc5_says(path) == entry["status"]


def test_an_export_replaces_an_earlier_one_but_no_other_files(tmp_path):
    for _ in range(2):
        oske.prove("theorem-7", smtlib=tmp_path / "out")
    (tmp_path / "index.json").write_text("mine")
    with pytest.raises(oske.InputError, match="name an empty folder"):
        oske.prove("theorem-7", smtlib=tmp_path)
    assert (tmp_path / "index.json").read_text() == "mine"


@needs_proc
@pytest.mark.parametrize(
    ("victim", "number", "status"),
    [
        ("command", signal.SIGINT, 130),
        ("command", signal.SIGTERM, 143),
        ("worker", signal.SIGKILL, 3),
    ],
)
def test_an_interruption_proves_nothing_and_leaves_no_process(victim, number, status):
    process = subprocess.Popen(
        [sys.executable, "-m", "oske", "prove", "--jobs", "2"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while len(workers := children(process.pid)) < 2:
        assert process.poll() is None
        time.sleep(0.01)
    os.kill(process.pid if victim == "command" else workers[0], number)
    output, errors = process.communicate(timeout=60)
    assert (process.returncode, output) == (status, "")
    assert "Traceback" not in errors
    assert all(map(is_gone, workers))


def test_the_page_on_trust_lists_every_claim(checkout):
    page = (checkout / "docs" / "reference" / "proofs.md").read_text("utf-8")
    assert [id for id in CLAIMS if f"`{id}`" not in page] == []
