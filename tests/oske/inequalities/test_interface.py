import subprocess
import sys
from fractions import Fraction

import pytest

import oske


def test_where_gives_exact_parts():
    point, rest = oske.where("2δ ≥ q").holds
    assert (point.is_point, point.start) == (True, Fraction(1, 6))
    assert (rest.start, rest.start_closed, rest.end_closed) == (Fraction(3, 16), True, False)


@pytest.mark.slow
def test_the_time_limit_keeps_what_was_decided():
    answer = oske.where("p <= q", parts=10**6, time_limit=5)
    assert (answer.verdict, answer.alternates_from) == ("unknown", None)
    assert "time limit of 5 s" in answer.reason
    assert all(part.end < answer.listed_below for part in answer.holds)
    assert 0 < answer.listed_below < Fraction(1, 2)


@pytest.mark.parametrize(
    ("expression", "options", "message"),
    [
        (None, {}, "must be text"),
        ("p < q", {"time_limit": 0}, "time limit must be above 0"),
        ("p < q", {"time_limit": float("nan")}, "time limit is not a finite number"),
        ("p < q", {"parts": 1.5}, "whole number"),
        ("p < y", {}, "position 5: unknown name 'y'"),
    ],
)
def test_bad_input_is_an_input_error(expression, options, message):
    with pytest.raises(oske.InputError, match=message):
        oske.where(expression, **options)


def test_the_caller_loads_no_solver():
    script = "import oske, sys; oske.where('p > 0'); print({'z3', 'sympy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
