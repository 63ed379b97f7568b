from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from oske_proofs.solvers.drivers import ask_z3
from oske_proofs.trusted.checker.formulas import read_polynomial
from oske_proofs.trusted.smtlib import evaluate, numeral, parse, rational_in, value_of


@given(st.fractions())
def test_a_numeral_is_read_back_by_this_module_and_by_the_checker(number):
    assert rational_in(numeral(number)) == number
    assert read_polynomial(numeral(number)).get((), 0) == number


@pytest.mark.parametrize("text", ["", "true", "(* 2.0 |root|)", "(root-obj (+ (^ x 2) (- 2)) 1)"])
def test_only_a_rational_value_is_read_as_one(text):
    assert rational_in(text) is None


def test_each_kind_of_value_that_z3_gives_is_read():
    question = (
        "(declare-const a Real)(declare-const b Real)(declare-const c Bool)"
        "(assert (and (= (* 3.0 a) (- 1.0)) (= (* b b) 2.0) (> b 0.0) (not c)))"
    )
    _, *texts = ask_z3(question, 60, 0, ["a", "b", "c"])
    a, b, c = (value_of(parse(text)) for text in texts)
    assert (a, b.rank, c) == (Fraction(-1, 3), 1, False)
    assert [evaluate(b.polynomial, x) for x in (0, 1, 2)] == [-2, -1, 2]
