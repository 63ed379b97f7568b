import subprocess
import sys
from fractions import Fraction

import pytest

from oske.inequalities import ExpressionError, value_at
from oske_spec import bounds
from oske_spec.exact import HALF

DELTA = Fraction(1, 10)
EXACT = bounds.irrevocable(DELTA)


@pytest.mark.parametrize(
    ("text", "delta", "value"),
    [
        ("phi", None, bounds.PHI),
        ("1/q", DELTA, 1 / EXACT.q),
        ("ratio", DELTA, 1 / EXACT.p),
        (r"\frac{2}{1-2\delta}", DELTA, Fraction(5, 2)),
        ("1/x", Fraction(2), HALF),
    ],
)
def test_a_term_has_the_value_that_the_spec_gives_it(text, delta, value):
    assert value_at(text, delta) == value


@pytest.mark.parametrize(
    ("text", "delta", "cause"),
    [
        ("q", None, "must be a constant"),
        ("q", Fraction(3, 4), "only for 0 ≤ δ < 1/2"),
        ("k", HALF, "a denominator is 0"),
        ("(p < q)", DELTA, "not a comparison"),
        ("2^(1/3)", None, "only square roots"),
        ("√2 + √3 + √5 + √7 + √11", None, "at most 4"),
    ],
)
def test_a_term_without_an_exact_value_is_refused(text, delta, cause):
    with pytest.raises(ExpressionError, match=cause):
        value_at(text, delta)


def test_no_solver_is_loaded():
    script = "from oske.inequalities import *; import sys; value_at('phi'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"z3", "sympy"} & set(modules)
