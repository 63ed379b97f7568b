from fractions import Fraction

import pytest

from oske.inequalities import ClaimOutcome, decide, elimination
from oske_spec import bounds
from oske_spec.exact import HALF


def answer(claim, variables, *given, **options):
    return decide(claim, variables=[variables], given=given, seconds=None, **options)


def written(parts):
    return " ".join(map(str, parts))


@pytest.mark.parametrize(
    ("question", "holds"),
    [
        (("m + y <= 1", "m,y", "m <= 2c + 2delta - 1", "y <= c + 2delta"), "(0, 1/2)"),
        (("y < 1/2", "y", "y < 3delta"), "(0, 1/6]"),
        (("y < 1/2", "y", "y <= 3delta"), "(0, 1/6)"),
        (("y != 1/4", "y", "y = delta"), "(0, 1/4) (1/4, 1/2)"),
        (("(5delta - 1)*y <= 1", "y"), "{1/5}"),
        (("floor(k)*y <= 1000", "y", "y <= 1 + delta"), "(0, 333/668)"),
        (("max(y, z) > 2delta", "y z", "y + z > 1"), "(0, 1/4]"),
        (("|y - z| <= 1/2", "y,z", "y in [0, delta]", "z in (-delta, 0)"), "(0, 1/4]"),
        (("(1 + s)/(2 + s) >= 2delta", "s", "s >= 0"), "(0, 1/4]"),
        (("y > 0 => 1/y > 0", "y"), "(0, 1/2)"),
        (("y*(1 - y) <= delta", "y"), "[1/4, 1/2)"),
        (("sqrt(y) <= 1", "y", "0 <= y <= delta"), "(0, 1/2)"),
    ],
)
def test_the_set_is_exact_for_all_values_that_meet_the_hypotheses(question, holds):
    found = answer(*question)
    assert (written(found.holds), found.listed_below, found.vacuous) == (holds, HALF, ())
    assert (found.verdict == "always") == (found.witness is None) == (holds == "(0, 1/2)")


def test_the_witness_meets_the_hypotheses_exactly():
    witness = answer("y <= q", "y", "y <= p").witness
    exact = bounds.irrevocable(witness.delta)
    assert exact.q < witness.values["y"] <= exact.p


def test_the_failing_link_of_a_chain_is_named():
    found = answer("0 <= y <= 2y <= 1/2 < 1", "y", "0 <= y <= delta")
    assert (written(found.holds), found.witness.links) == ("(0, 1/4]", ("2y ≤ 1/2",))


@pytest.mark.parametrize(
    ("question", "vacuous"),
    [
        (("y > 0", "y", "1/4 < y < delta"), "(0, 1/4]"),
        (("y < 0", "y", "1 < y < delta"), "(0, 1/2)"),
        (("y < 0", "y", "sqrt(y) < 0"), "(0, 1/2)"),
        (("2delta >= q", "", "delta >= 3/16"), "(0, 3/16)"),
        (("2delta >= q for delta >= 3/16", ""), "(0, 3/16)"),
        (("delta >= 3/16 => 2delta >= q", ""), "(0, 3/16)"),
        (("y >= 0", "y", "y >= sqrt(delta - 0.1)"), "(0, 1/10)"),
    ],
)
def test_it_says_where_the_hypotheses_cannot_be_met(question, vacuous):
    found = answer(*question)
    assert (found.verdict, written(found.vacuous)) == ("always", vacuous)
    assert found.vacuous_listed_below == HALF


def test_hypotheses_may_be_unmet_at_every_edge():
    found = answer("y > 0", "y", "1 - c - delta < y < c + delta", parts=3)
    assert (found.verdict, written(found.vacuous)) == ("always", "{1/6} {1/4} {3/10}")
    assert found.vacuous_listed_below == Fraction(1, 3)


def test_a_claim_does_not_hold_where_allowed_values_leave_it_without_a_value():
    found = answer("1/y^2 > 0", "y", "y >= delta - 1/4")
    assert (written(found.holds), written(found.undefined)) == ("(1/4, 1/2)", "(0, 1/4]")
    assert (found.witness.outcome, found.witness.values) == (
        ClaimOutcome.ZERO_DENOMINATOR,
        {"y": 0},
    )


def test_without_an_exact_set_there_is_still_a_witness():
    found = answer("sqrt(y) <= 1 - delta", "y", "0 <= y <= delta")
    assert (found.verdict, found.holds) == ("unknown", ())
    assert "not linear" in found.reason
    assert (1 - found.witness.delta) ** 2 < found.witness.values["y"] <= found.witness.delta


def test_z3_rejects_a_region_that_is_too_large(monkeypatch):
    def project(condition, point, right=elimination.project):
        return right(condition, point)._replace(region=condition.recorder.join("and", []))

    monkeypatch.setattr(elimination, "project", project)
    found = answer("y < 1/2", "y", "y < 3delta")
    assert (found.verdict, found.holds) == ("unknown", ())
    assert "refuted" in found.reason


def test_a_hypothesis_with_a_cube_root_lets_a_variable_be_negative():
    found = decide(r"y \ge 0", variables=["y"], given=[r"\sqrt[3]{y} \le 2"], seconds=None)
    assert (found.verdict, found.vacuous) == ("never", ())
    assert found.witness.values["y"] < 0


def test_a_hypothesis_with_a_square_root_keeps_a_variable_from_being_negative():
    found = decide(r"y \ge 0", variables=["y"], given=[r"\sqrt{y} \le 2"], seconds=None)
    assert (found.verdict, found.vacuous, found.vacuous_listed_below) == ("always", (), 0.5)


def test_a_variable_under_a_root_does_not_widen_the_set_on_which_a_claim_fails():
    found = decide(
        "sqrt(y) + z < 3", variables=["y, z"], given=["y = 4", "z <= 4delta"], seconds=None
    )
    assert [str(part) for part in found.holds] == ["(0, 1/4)"]
