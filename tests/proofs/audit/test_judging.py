from dataclasses import replace
from fractions import Fraction

import pytest

from oske_proofs.audit import judging
from oske_proofs.audit.checks import FormulaCheck, SymbolRange
from oske_proofs.audit.judging import judge
from oske_proofs.audit.paper.notation import ANY, OPEN
from oske_proofs.audit.replays import play
from oske_proofs.audit.statements import PrintedStatement, ProposedRepair, SuspectedError, part
from oske_spec.algorithms.greedy import GREEDY
from oske_spec.exact import HALF

TRUE = FormulaCheck(OPEN, lambda delta: delta < 1)
FALSE = FormulaCheck(OPEN, lambda delta: 4 * delta < 1)
SUSPECTED = SuspectedError(
    "gap", {"delta": Fraction(1, 3)}, "Suggested.", ProposedRepair("Mended.", "", TRUE)
)


def judged(check, suspected=None):
    statement = PrintedStatement("test", "Nowhere", "A statement.", "", check, suspected)
    return judge([part("equation-2", statement)]).statements[0]


def test_a_suspected_error_does_not_make_a_true_statement_an_error():
    result = judged(TRUE, SUSPECTED)
    assert (result.verdict, result.witness, result.repair) == ("holds", None, None)


def test_a_checked_witness_gives_the_stated_reading():
    result = judged(FALSE, SUSPECTED)
    assert (result.verdict, result.survives, result.established) == ("gap", True, True)
    assert (result.witness.values, result.witness.text) == ({"δ": Fraction(1, 3)}, "Suggested.")


@pytest.mark.parametrize("delta", [Fraction(1, 10), Fraction(3, 4)], ids=["true", "outside"])
def test_a_wrong_suggestion_gives_way_to_the_solvers_model(delta):
    witness = judged(FALSE, replace(SUSPECTED, at={"delta": delta})).witness
    assert Fraction(1, 4) <= witness.values["δ"] < HALF
    assert witness.text != "Suggested."


def test_a_refuted_statement_without_a_repair_is_false_and_not_established():
    result = judged(FALSE)
    assert (result.verdict, result.established) == ("false", False)


@pytest.mark.parametrize("check", [replace(FALSE), replace(TRUE, proves=False)])
def test_a_repair_must_be_proved(check):
    result = judged(FALSE, replace(SUSPECTED, repair=ProposedRepair("Wrong.", "", check)))
    assert (result.repair.proved, result.survives, result.established) == (False, None, False)


@pytest.mark.parametrize(
    "replay",
    [lambda: None, lambda: play(GREEDY, 0, 0, estimates=[0], sizes=[1])],
    ids=["no fault", "illegal items"],
)
def test_a_witness_that_the_replay_does_not_confirm_counts_for_nothing(replay):
    assert judged(FALSE, replace(SUSPECTED, replay=replay)).verdict == "undecided"


@pytest.mark.parametrize(
    "check",
    [
        replace(TRUE, proves=False),
        replace(FALSE, refutes=False),
        FormulaCheck(OPEN.given("δ > 1", lambda delta: delta > 1), lambda: False),
        FormulaCheck(
            SymbolRange("0 < δ < 1", lambda delta: 0 < delta < 1), lambda p: p > 0, refutes=False
        ),
        FormulaCheck(ANY, lambda size: size * size != 2),
    ],
    ids=["special case", "stronger", "empty range", "range past 1/2", "irrational model"],
)
def test_without_proof_or_witness_a_statement_is_undecided(check):
    result = judged(check)
    assert (result.verdict, result.established) == ("undecided", False)


def test_a_claim_that_is_not_proved_supports_nothing(monkeypatch):
    monkeypatch.setitem(judging.CLAIMS, "equation-2", FALSE.proof("equation-2"))
    resting = judged(replace(TRUE, rests_on=("equation-2",)))
    assert resting.verdict == "undecided"
    assert "equation-2" in resting.reason
    assert judged(FALSE, SUSPECTED).survives is None


def test_a_float_is_no_witness():
    with pytest.raises(TypeError, match="delta"):
        FALSE.fails_at({"delta": 0.3})


def test_an_unknown_symbol_is_named():
    with pytest.raises(NameError, match="gamma"):
        judged(FormulaCheck(OPEN, lambda gamma: gamma > 0))


def test_a_claim_that_the_caller_has_proved_is_not_proved_again(monkeypatch):
    asked = []
    prove = judging.prove
    monkeypatch.setattr(judging, "prove", lambda proofs, **_: asked.extend(proofs) or prove(proofs))
    statement = PrintedStatement("true", "", "", "", replace(TRUE, rests_on=("theorem-7",)))
    group = part("equation-2", statement)
    [result] = judging.judge([group], proved=["theorem-7"]).statements
    assert (result.verdict, [proof.id for proof in asked]) == ("holds", ["equation-2/true"])
