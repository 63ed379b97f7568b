"""A solver that gives up, overruns, disagrees or dies never leaves a claim proved."""

import os

import pytest

from oske_proofs.catalogue import CLAIMS
from oske_proofs.solvers import team
from oske_proofs.solvers.team import prove
from oske_proofs.trusted.kernel.rules import invariant
from oske_proofs.trusted.kernel.systems import Constants
from oske_spec.bounds import SIMPLE

CLAIM = invariant("easy", Constants(SIMPLE), {"positive": lambda b: b.target > 0})


@pytest.fixture
def solver_that(monkeypatch, tmp_path):
    def install(body):
        program = f"import os, time\ndef serve(receive, send):\n while asked := receive(): {body}"
        (tmp_path / "fake_solver.py").write_text(program)
        monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
        monkeypatch.setattr(team, "DRIVERS", "fake_solver")

    return install


def test_unknown_is_a_failure_that_names_the_obligation(solver_that):
    solver_that("send(['unknown'])")
    [verdict] = prove([CLAIM])
    assert verdict.status == "unknown"
    assert verdict.failures[0].obligation == "start: the paths cover all inputs"


def test_a_solver_that_always_says_unsat_proves_nothing(solver_that):
    solver_that("send(['unsat'])")
    assert prove([CLAIM])[0].status != "proved"


@pytest.mark.slow
def test_a_solver_that_overruns_its_limit_is_killed(solver_that, tmp_path):
    solver_that(f"print(os.getpid(), file=open({str(tmp_path / 'pid')!r}, 'w')); time.sleep(600)")
    [verdict] = prove([CLAIM], seconds=0.1)
    assert verdict.status == "unknown"
    assert "was killed" in verdict.failures[0].reason
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def test_a_solver_that_dies_ends_the_run(solver_that):
    solver_that("os._exit(1)")
    with pytest.raises(team.SolverDied):
        prove([CLAIM])


def test_solvers_that_disagree_prove_nothing(solver_that):
    solver_that("send(['unsat' if asked[0] == 'z3' else 'sat'])")
    [verdict] = prove([CLAIM], solvers=("z3", "cvc5"))
    assert verdict.status == "unknown"
    assert "z3 says unsat, cvc5 says sat" in verdict.failures[0].reason


def test_one_question_leaves_nothing_behind_for_the_next():
    def question(formula):
        return f"(set-logic QF_NRA)\n(declare-const |x| Real)\n(assert {formula})\n(check-sat)\n"

    with team.Solvers() as solvers:
        answers = [solvers.decide(question(f)).status for f in ("(< |x| |x|)", "(< |x| 0.0)")]
    assert answers == ["unsat", "sat"]


def test_a_seed_changes_the_text_but_not_the_verdict():
    plain, shuffled = (prove([CLAIMS["theorem-7"]], seed=seed)[0] for seed in (0, 1))
    assert plain.status == shuffled.status == "proved"
    assert [each.text for each in plain.obligations] != [each.text for each in shuffled.obligations]
