import os
import subprocess
import sys
from fractions import Fraction
from functools import cache

import pytest
import sympy

from oske.inequalities import ClaimOutcome, ExpressionError, decide, encoding, intervals
from oske_spec import bounds
from oske_spec.exact import HALF


@cache
def answer(text, **options):
    return decide(text, seconds=None, **options)


def written(parts):
    return " ".join(map(str, parts))


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("2*delta >= q", "{1/6} [3/16, 1/2)"),
        ("x <= 1/phi", f"[{bounds.THRESHOLD}, 1/2)"),
        ("delta < 0.4999", "(0, 4999/10000)"),
        ("k <= 1000", "(0, 499/1000]"),
        ("delta = 0.49999", "{49999/100000}"),
        ("floor(k) = 500", "[249/500, 499/1002)"),
        ("ceil(k) = 500", "(497/998, 249/500]"),
        ("floor(k) != 6", "(0, 1/3) [5/14, 1/2)"),
        ("k != 6.5", "(0, 9/26) (9/26, 1/2)"),
        ("p < 1e-9", "(499999999/1000000000, 1/2)"),
        ("k = floor(k) and 98 < k < 101", "{97/198} {49/100}"),
        ("(delta^2 - 1/8)^2 <= 0", "{sqrt(2)/4}"),
        ("sqrt((delta - 1/5)^2) = delta - 1/5", "[1/5, 1/2)"),
        ("sqrt(delta) = 1 - 3delta", "{7/18 - sqrt(13)/18}"),
        ("delta^(1/3) < 1/2", "(0, 1/8)"),
        ("delta = sqrt(2 - sqrt(2))/3", "{sqrt(2 - sqrt(2))/3}"),
        ("delta + 1 = 2^(1/3)", "{-1 + 2**(1/3)}"),
        ("delta^5 + delta = 1/4", "{CRootOf(4*x**5 + 4*x - 1, 0)}"),
    ],
)
def test_a_finite_set_is_listed_whole(text, holds):
    found = answer(text)
    assert (found.verdict, written(found.holds)) == ("sometimes", holds)
    assert (found.listed_below, found.alternates_from) == (HALF, None)


@pytest.mark.parametrize(
    "text",
    [
        "3*q + 4*delta - 1 <= 1",
        "floor(k)*p^2 + p = 1 - 2delta",
        "1/c >= 2",
        "floor(k) != 7.5",
        "sqrt(2)*sqrt(3) = sqrt(6)",
    ],
)
def test_always_and_its_negation_never(text):
    always, never = answer(text), answer(f"not ({text})")
    assert (always.verdict, written(always.holds), always.witness) == ("always", "(0, 1/2)", None)
    assert (never.verdict, never.holds, never.listed_below) == ("never", (), HALF)


def test_p_and_q_alternate_for_ever():
    found = answer("p <= q")
    assert (found.verdict, found.alternates_from) == ("sometimes", 2)
    assert written(found.holds[:2]) == "(0, 1/3 - sqrt(6)/12] [1/6, 3/8 - sqrt(3)/12]"
    assert (len(found.holds), found.listed_below) == (6, Fraction(3, 8))
    assert len(answer("p <= q", parts=12).holds) == 12


@pytest.mark.parametrize(
    ("text", "start"),
    [("k = floor(k)", 3), ("c = p and k >= 1000", 1000), ("p = q and k != floor(k)", 2)],
)
def test_alternation_is_found_at_edges_far_out_and_at_moving_points(text, start):
    found = answer(text)
    assert (found.verdict, found.alternates_from) == ("sometimes", start)
    assert found.listed_below < HALF


def test_the_last_listed_part_is_not_cut_short():
    assert all(part.end_closed for part in answer("p >= q").holds)


def test_alternation_that_ends_far_out_is_not_called_endless():
    found = answer("k = floor(k) and k < 1e6")
    assert (found.verdict, found.alternates_from) == ("unknown", None)
    assert found.holds[:6] == answer("k = floor(k)").holds
    assert "999994 intervals" in found.reason


def test_the_witness_has_the_values_of_the_spec():
    witness = answer("p <= q").witness
    exact = bounds.irrevocable(witness.delta)
    assert exact.p > exact.q
    assert (str(witness.sides["p"]), witness.sides["q"]) == (str(exact.p), exact.q)


@pytest.mark.parametrize(
    ("text", "delta"), [("delta != 0.49999", "49999/100000"), ("8delta^2 != 1", "sqrt(2)/4")]
)
def test_a_single_failing_point_is_the_witness(text, delta):
    assert sympy.sympify(answer(text).witness.delta) == sympy.sympify(delta)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("sqrt(delta - 0.1)/(k - 3) > 0", "(1/6, 1/2)"),
        ("not sqrt(delta - 0.1)/(k - 3) > 0", "[1/10, 1/6)"),
        ("p > 0 or (sqrt(delta - 0.1)/(k - 3))^0 > 0", "[1/10, 1/6) (1/6, 1/2)"),
    ],
)
def test_nothing_holds_where_a_term_has_no_value(text, holds):
    found = answer(text)
    assert written(found.holds) == holds
    assert [(str(part), part.outcome) for part in found.undefined] == [
        ("(0, 1/10)", ClaimOutcome.NOT_REAL),
        ("{1/6}", ClaimOutcome.ZERO_DENOMINATOR),
    ]


def test_endless_undefined_points_leave_the_verdict_whole():
    found = answer("1/(k - floor(k)) < 0")
    assert (found.verdict, found.listed_below) == ("never", HALF)
    assert written(found.undefined[:2]) == "{1/6} {1/4}"
    assert found.undefined_listed_below < HALF


@pytest.mark.parametrize("text", ["1/0 < 1", "0^-1 < 1", "1/(p - p) < 1", "sqrt(-2) < 1"])
def test_a_term_may_have_no_value_anywhere(text):
    found = answer(text)
    assert (found.verdict, written(found.undefined)) == ("never", "(0, 1/2)")
    assert found.witness.outcome == found.undefined[0].outcome


def test_z3_rejects_a_missed_end_point(monkeypatch):
    monkeypatch.setattr(intervals, "real_roots", lambda polynomial: ())
    found = decide("delta < 0.2 and q > 0", seconds=None)
    assert (found.verdict, found.listed_below) == ("unknown", Fraction(1, 6))
    assert "refuted" in found.reason


def test_z3_rejects_a_wrong_outcome_at_an_irrational_end_point(monkeypatch):
    monkeypatch.setattr(intervals, "estimate", lambda *_: ClaimOutcome.FAILS)
    assert "refuted" in decide("p <= q", seconds=None).reason


@pytest.mark.parametrize("text", ["floor(k) < 1000", "p <= q and k < 1000", "p <= q or k > 1000"])
def test_z3_rejects_a_tail_that_starts_too_early(monkeypatch, text):
    monkeypatch.setattr(intervals, "_cuts", lambda *_: set())
    found = decide(text, seconds=None)
    assert (found.verdict, found.alternates_from) == ("unknown", None)
    assert "refuted" in found.reason


def test_z3_rejects_alternation_that_stops_inside_the_intervals(monkeypatch):
    monkeypatch.setattr(intervals, "_cuts", lambda *_: set())
    assert "refuted" in decide("p < q and k < 1000", seconds=None).reason


def test_nothing_is_listed_that_z3_gave_up_on(monkeypatch):
    monkeypatch.setattr(encoding, "attempt", lambda *_: "unknown")
    found = decide("p > 0", seconds=None)
    assert (found.verdict, found.holds, found.listed_below) == ("unknown", (), 0)


@pytest.mark.parametrize(
    ("text", "span", "verdict", "holds"),
    [
        ("q > 0", "0 <= delta <= 1/2", "sometimes", "[0, 1/2)"),
        ("2delta >= q", "delta >= 3/16", "always", "[3/16, 1/2)"),
        ("2delta >= q", "delta = 1/6", "always", "{1/6}"),
        ("p < q", "(1/6, (9 - 2sqrt(3))/24)", "always", "(1/6, 3/8 - sqrt(3)/12)"),
        ("k = floor(k)", "[0.45, 0.455]", "sometimes", "{9/20} {19/42} {5/11}"),
        ("x >= 1/phi", "delta >= 0", "sometimes", f"[0, {bounds.THRESHOLD}] (3/2, inf)"),
        ("k > 0", r"\delta \in (\frac12, \infty)", "never", ""),
    ],
)
def test_a_range_sets_other_bounds(text, span, verdict, holds):
    found = answer(text, range=span)
    assert (found.verdict, written(found.holds)) == (verdict, holds)
    assert found.listed_below == found.range.end


@pytest.mark.parametrize(
    ("span", "cause"),
    [
        ("0 < delta <= 3/4 - sqrt(5/4)", "no δ lies between"),
        ("(1/4, 1/4]", "no δ lies between"),
        ("[-1, 0]", "negative"),
        ("[0, 1]", "no value past δ = 1/2"),
        ("[0, 1/0]", "a denominator is 0"),
        ("delta < q", "constant ends"),
        ("delta < 0.1 or delta > 0.2", "constant ends"),
        ("delta < 0.1 and delta < 0.2", "constant ends"),
        ("0..1", "constant ends"),
    ],
)
def test_a_range_that_is_not_one_is_refused(span, cause):
    with pytest.raises(ExpressionError, match=f"--range.*{cause}"):
        decide("q > 0", range=span, seconds=None)


def test_k_is_recognised_however_it_is_written():
    assert answer("ceil(2/(1-2delta)) = ceil(k) = ceil(1/(0.5-delta) + 1) - 1").verdict == "always"


@pytest.mark.parametrize(
    ("claim", "holds"),
    [
        (r"\sqrt[3]{4\delta - 1} \le -\frac12", "(0, 7/32]"),
        ("(4delta - 1)^(2/3) < 1/4", "(7/32, 9/32)"),
        ("(-8)^(1/3) = -2", "(0, 1/2)"),
        (r"\sqrt[4]{4\delta - 1} \le 1", "[1/4, 1/2)"),
    ],
)
def test_a_negative_number_has_its_odd_roots_and_no_even_ones(claim, holds):
    assert [str(part) for part in decide(claim, seconds=None).holds] == [holds]


def test_a_witness_gives_an_odd_root_of_a_negative_number_as_a_real_one():
    witness = decide("(delta - 2)^(1/3) > 0", range="delta = 0", seconds=None).witness
    assert str(witness.sides["(delta - 2)^(1/3)"]) == "-2**(1/3)"


@pytest.mark.parametrize("ground_types", ["python", "flint"])
def test_a_curve_that_lies_on_an_edge_is_decided_with_any_integers_of_sympy(ground_types):
    if ground_types == "flint":
        pytest.importorskip("flint")
    script = (
        "from oske.inequalities import decide;"
        "print(*decide('k = floor(k)', range='[0.45, 0.455]', seconds=None).holds)"
    )
    environment = os.environ | {"SYMPY_GROUND_TYPES": ground_types}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert printed.split() == ["{9/20}", "{19/42}", "{5/11}"]
