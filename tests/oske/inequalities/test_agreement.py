"""Generated expressions against sympy's exact numbers, which share no code with the decision."""

import operator
from fractions import Fraction
from functools import cache
from typing import NamedTuple
from unittest.mock import patch

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from oske.inequalities import ClaimOutcome, decide, decision
from oske_spec import bounds

HALF = sympy.Rational(1, 2)


class UndefinedError(Exception):
    pass


class Formula(NamedTuple):
    text: str
    at: object

    def __repr__(self):
        return self.text


def sign(value):
    """Zero is decided by the minimal polynomial, so end points are tested exactly."""
    near = value.evalf(40)
    if abs(near) > 1e-25:
        return 1 if near > 0 else -1
    assert sympy.minimal_polynomial(value, sympy.Symbol("t")).is_Symbol
    return 0


@cache
def names(delta):
    symbol = sympy.Symbol("delta")
    k = bounds.k(symbol).subs(symbol, delta)
    floor_k, ceil_k = sympy.floor(k), sympy.ceiling(k)
    p, q, x = (
        formula.subs(symbol, delta)
        for formula in (bounds.p(symbol, floor_k), bounds.q(symbol, ceil_k), bounds.x(symbol))
    )
    values = {"delta": delta, "k": k, "p": p, "q": q, "c": smaller(p, q), "x": x}
    return values | {"phi": sympy.sympify(str(bounds.PHI)), "floor(k)": floor_k, "ceil(k)": ceil_k}


def smaller(a, b):
    return a if sign(a - b) < 0 else b


def divide(a, b):
    if sign(b) == 0:
        raise UndefinedError
    return a / b


def root(a):
    if sign(a) < 0:
        raise UndefinedError
    return sympy.sqrt(a) if sign(a) else sympy.S.Zero


def comparing(compare):
    return lambda a, b: compare(sign(a - b), 0)


def applied(forms, *arguments):
    def build(form, *parts):
        text = form.format(*(part.text for part in parts))
        return Formula(text, lambda values: forms[form](*(part.at(values) for part in parts)))

    return st.builds(build, st.sampled_from(list(forms)), *arguments)


def name(text):
    return Formula(text, lambda values: values[text])


def number(text):
    return Formula(f"({text})", lambda _: sympy.Rational(text))


UNARY = {"sqrt({})": root, "abs({})": lambda a: a * sign(a), "({})^2": lambda a: a * a}
BINARY = {
    "({} - {})": operator.sub,
    "({} + {})": operator.add,
    "({} * {})": operator.mul,
    "({} / {})": divide,
    "min({}, {})": smaller,
    "max({}, {})": lambda a, b: -smaller(-a, -b),
}
COMPARISONS = {
    "{} <= {}": comparing(operator.le),
    "{} < {}": comparing(operator.lt),
    "{} = {}": comparing(operator.eq),
    "{} != {}": comparing(operator.ne),
    "{} >= {}": comparing(operator.ge),
    "{} > {}": comparing(operator.gt),
}

# Most leaves lie between 0 and 1/2, so that the two sides cross.
shares = st.sampled_from([*map(name, ["p", "q", "delta", "c"]), *map(number, ["1/6", "0.3"])])
leaves = shares | st.sampled_from(
    [*map(name, ["k", "x", "phi", "floor(k)", "ceil(k)"]), *map(number, ["3", "-1"])]
)
small = shares | applied(BINARY, shares, leaves) | applied(BINARY, leaves, leaves)
terms = small | applied(UNARY, small) | applied({"({} / {})": divide}, shares, small)


@st.composite
def crossings(draw):
    """A term against a value that it takes, or nearly, so that the set has end points."""
    term, delta = draw(terms), draw(st.sampled_from(["1/5", "1/4", "1/10", "0.37", "0.45"]))
    value = outcome(term, sympy.Rational(delta)) or sympy.S.Zero
    level = str(value if value.is_Rational else round(float(value), 2))
    return draw(applied(COMPARISONS, st.just(term), st.just(number(level))))


comparisons = crossings() | applied(COMPARISONS, terms, shares)
conditions = (
    comparisons
    | applied({"not {}": operator.not_}, comparisons)
    | applied({"{} and {}": operator.and_, "{} or {}": operator.or_}, comparisons, comparisons)
)


def outcome(condition, delta):
    try:
        return condition.at(names(delta))
    except UndefinedError:
        return None


def contains(parts, delta):
    return any(
        sign(delta - sympy.sympify(part.start)) >= (not part.start_closed)
        and sign(sympy.sympify(part.end) - delta) >= (not part.end_closed)
        for part in parts
    )


@pytest.mark.slow
@settings(max_examples=40)
@given(conditions, st.fractions(0, Fraction(1, 2), max_denominator=1000))
def test_the_set_agrees_with_exact_evaluation_end_points_included(condition, drawn):
    with patch.multiple(decision, MAX_WALK=10, _LEAD_IN=2):
        answer = decide(condition.text, seconds=None, parts=3)
    assert answer.verdict != "unknown" or "need listing" in answer.reason
    parts = (*answer.holds[:3], *answer.holds[-1:], *answer.undefined[:2])
    ends = {sympy.sympify(end) for part in parts for end in (part.start, part.end)}
    beside = {sympy.Rational(round(float(end) * 1e6) + n, 10**6) for end in ends for n in (-1, 1)}
    edges = {HALF - 1 / sympy.Rational(k) for k in ("3", "4", "6", "6.5", "1000", "1000.9")}
    for delta in ends | beside | edges | {sympy.sympify(drawn)}:
        if sign(delta) > 0 and sign(sympy.sympify(answer.listed_below) - delta) > 0:
            expected = outcome(condition, delta)
            assert contains(answer.holds, delta) == bool(expected), delta
            if sign(sympy.sympify(answer.undefined_listed_below) - delta) > 0:
                assert contains(answer.undefined, delta) == (expected is None), delta
    assert (answer.witness is None) == (answer.verdict == "always")
    if answer.witness:
        expected = False if answer.witness.outcome == ClaimOutcome.FAILS else None
        assert outcome(condition, sympy.sympify(answer.witness.delta)) is expected
