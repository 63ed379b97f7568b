"""Numbers with several roots agree with sympy."""

import math
import operator
from fractions import Fraction

import pytest
import sympy
from gmpy2 import mpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from oske_spec.exact import sqrt
from oske_spec.radicals import Radical

leaves = st.sampled_from(["F(1)", "F(1, 2)", "F(-3)", "sqrt(F(2))", "sqrt(F(3))", "sqrt(F(6, 5))"])


def grown(parts):
    forms = ["({} + {})", "({} - {})", "({} * {})", "({} / (abs({}) + 1))", "sqrt(abs({} + {}))"]
    return st.builds(str.format, st.sampled_from(forms), parts, parts)


expressions = st.recursive(leaves, grown, max_leaves=5)


@pytest.mark.slow
@settings(max_examples=150)
@given(expressions)
def test_arithmetic_floors_and_text_agree_with_sympy(source):
    ours = eval(source, {"F": Fraction, "sqrt": sqrt})
    assume(isinstance(ours, Radical))
    theirs = eval(source, {"F": sympy.Rational, "sqrt": sympy.sqrt}).evalf(60)
    scaled = math.floor(ours * 10**40)
    assert scaled - 1 <= theirs * 10**40 < scaled + 2
    assert abs(sympy.sympify(str(ours)).evalf(60) - theirs) < 1e-25
    assert ours * ours == abs(ours) ** 2


def test_a_number_that_only_looks_irrational_is_decided_exactly():
    six = sqrt(2) * sqrt(3) * sqrt(6)
    assert (six == 6, six < 6, math.floor(six), math.ceil(six)) == (True, False, 6, 6)
    assert sqrt(5 + 2 * sqrt(6)) == sqrt(2) + sqrt(3)
    assert 1 / (sqrt(2) * sqrt(3) + sqrt(6)) == sqrt(6) / 12
    assert six > 6 - Fraction(1, 10**100)


def test_faults_are_those_of_fractions():
    with pytest.raises(ZeroDivisionError):
        1 / (sqrt(2) * sqrt(3) - sqrt(6))
    with pytest.raises(ArithmeticError, match="no real square root"):
        sqrt(sqrt(2) - sqrt(3))


def test_a_long_sum_of_roots_compares_at_once():
    assert sum(sqrt(Fraction(n)) for n in range(200)) > 1878


def disguised(fraction):
    """The same number as a `Radical`."""
    return fraction * sqrt(2) * sqrt(3) / sqrt(6)


quarters = st.integers(-12, 12).map(lambda n: Fraction(n, 4))


@settings(max_examples=40)
@given(quarters, quarters.filter(bool))
def test_a_radical_that_is_rational_behaves_as_the_fraction_does(a, b):
    for operation in operator.floordiv, operator.mod, divmod:
        assert operation(disguised(a), b) == operation(a, disguised(b)) == operation(a, b)
    for function in int, math.trunc, math.ceil, round, operator.pos, abs, float:
        assert function(disguised(a)) == function(a)
    assert round(disguised(a), 1) == round(a, 1)
    for compare in operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt:
        for number in float(a), float(b), math.inf, -math.inf, math.nan:
            assert compare(disguised(a), number) == compare(a, number)
            assert compare(number, disguised(a)) == compare(number, a)


ROOTS = [7 * sqrt(2), -sqrt(5) / 3, sqrt(2) - 4 * sqrt(3), sqrt(1 + sqrt(2))]


@pytest.mark.parametrize("root", ROOTS, ids=str)
@pytest.mark.parametrize(
    "other", [2, Fraction(-1, 3), mpq(3, 7), sqrt(2), sqrt(3) + sqrt(7)], ids=str
)
def test_division_with_a_remainder_agrees_with_sympy(root, other):
    for a, b in (root, other), (other, root):
        expected = sympy.floor(sympy.sympify(f"({a}) / ({b})"))
        assert divmod(a, b) == (a // b, a % b) == (int(expected), a - int(expected) * b)
        assert type(a // b) is int


@pytest.mark.parametrize(("root", "whole"), list(zip(ROOTS, [9, 0, -5, 1], strict=True)), ids=str)
def test_int_cuts_towards_zero_and_a_float_is_only_compared(root, whole):
    assert (int(root), math.trunc(root), +root) == (whole, whole, root)
    near = float(root)
    assert math.nextafter(near, -math.inf) < root < math.nextafter(near, math.inf)
    assert root != near
    with pytest.raises(TypeError):
        root // 0.5
    with pytest.raises(ZeroDivisionError):
        root % 0
