import math
import pickle
from decimal import Decimal
from fractions import Fraction

import pytest
import sympy
from gmpy2 import mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

from oske_spec.exact import Surd, inverse, spelled, sqrt

fractions = st.fractions(-20, 20, max_denominator=50)
radicands = st.sampled_from([2, 3, 5, 8, 185, 2 * 1009**2])
surds = st.builds(lambda a, b, d: a + b * sqrt(d), fractions, fractions.filter(bool), radicands)


def symbolic(number):
    return sympy.sympify(str(number))


@given(surds, st.one_of(surds, fractions))
def test_comparisons_agree_with_sympy(a, b):
    sign = sympy.sign(sympy.simplify(symbolic(a) - symbolic(b)))
    for _ in range(2):  # The second time, from the enclosure.
        assert (a < b, a <= b, a == b) == (sign < 0, sign <= 0, sign == 0)
        assert (a > b, a >= b, b >= a) == (sign > 0, sign >= 0, sign <= 0)


@pytest.mark.slow
@given(surds, fractions, fractions.filter(bool))
def test_arithmetic_agrees_with_sympy(a, shift, scale):
    b = a * scale + shift
    x, y = symbolic(a), symbolic(b)
    for ours, theirs in (a + b, x + y), (shift - a, shift - x), (a * b, x * y), (a**3, x**3):
        assert sympy.expand(symbolic(ours) - theirs) == 0
    assert a / b * b == a
    assert a**-2 * a * a == 1


@given(surds)
def test_rounding_agrees_with_sympy(a):
    exact = symbolic(a)
    assert (math.floor(a), math.ceil(a)) == (sympy.floor(exact), sympy.ceiling(exact))
    assert abs(round(a, 3) - a) < Fraction(1, 2000)
    assert float(a) == pytest.approx(float(exact), rel=1e-15)


@pytest.mark.parametrize("kind", [Fraction, mpq])
def test_a_gap_of_1e_minus_30_is_seen(kind):
    root = sqrt(2)
    below = kind(math.isqrt(2 * 10**60), 10**30)
    for _ in range(2):
        assert root <= below + kind(1, 10**30)
        assert not root <= below


def test_equal_numbers_are_equal_however_they_are_written():
    assert sqrt(2 * 1009**2) == 1009 * sqrt(2)
    assert hash(sqrt(2 * 1009**2)) == hash(1009 * sqrt(2))
    assert sqrt(2 * 1009**2) - 1009 * sqrt(2) == 0


def test_rational_results_are_fractions():
    for number in sqrt(Fraction(9, 4)), sqrt(5) * sqrt(5), inverse(3), sqrt(0):
        assert type(number) is Fraction
    assert isinstance(sqrt(5), Surd)


def test_floats_compare_at_their_exact_value_but_do_not_mix_in():
    assert 1.414 < sqrt(2) < math.sqrt(2) < math.inf
    assert Decimal("1.414") < sqrt(2) < math.inf
    assert not sqrt(2) <= math.nan
    with pytest.raises(TypeError):
        sqrt(2) + 0.5


def test_a_negative_number_has_no_root():
    with pytest.raises(ArithmeticError):
        sqrt(-1)


def test_a_surd_can_be_formatted_and_pickled():
    assert f"{sqrt(2):.3f} {sqrt(2)}" == "1.414 sqrt(2)"
    assert pickle.loads(pickle.dumps(sqrt(2))) == sqrt(2)


@pytest.mark.parametrize(
    "whole", [10**9000, -(7**20000), 10**9000 + 1], ids=["ten", "seven", "one"]
)
def test_very_long_numbers_are_spelled_in_full(whole):
    assert spelled(whole) == mpz(whole).digits()
    assert str(whole + sqrt(2)) == f"{mpz(whole).digits()} + sqrt(2)"
