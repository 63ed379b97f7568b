"""Tracing agrees with running, on generated programs."""

import math
from fractions import Fraction
from typing import NamedTuple

import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st

from oske_proofs.trusted.kernel.obligations import smtlib
from oske_proofs.trusted.kernel.tracing import TraceError, Tracer, conjunction
from oske_spec.exact import Real, sqrt

constants = st.fractions(-2, 2, max_denominator=3)
leaves = st.one_of(
    st.sampled_from(["a", "b", "n"]),
    constants.map(lambda c: f"Fraction({c.numerator}, {c.denominator})"),
)


def formed(templates, *parts):
    return st.builds(str.format, st.sampled_from(templates), *parts)


def conditions_on(numbers):
    forms = ["{} < {}", "{} <= {}", "{} > {}", "{} >= {}", "{} == {}", "{} != {}", "{} < a <= {}"]
    simple = formed(forms, numbers, numbers)
    return simple | formed(["({} and {})", "({} or not {})", "(({}) is ({}))"], simple, simple)


def grown(numbers):
    two = ["({} + {})", "({} - {})", "({} * {})", "((a + {}) / {})", "min({}, {})", "max({}, {})"]
    one = ["(-{})", "abs({})", "floor({})", "ceil({})", "({} ** 2)", "(a if {} else b)"]
    choice = formed(["({} if {} else {})"], numbers, conditions_on(leaves), numbers)
    return formed(two, numbers, numbers) | formed(one, numbers) | choice


expressions = st.recursive(leaves, grown, max_leaves=5)
inputs = st.tuples(constants, constants, st.integers(-2, 2))


def compiled(source):
    names = {"Fraction": Fraction, "floor": math.floor, "ceil": math.ceil}
    return eval(f"lambda a, b, n: {source}", names)


def outcome(program, values):
    try:
        return program(*values)
    except ZeroDivisionError as error:
        return error


class Traced:
    def __init__(self, values):
        self.tracer = Tracer()
        self.symbols = self.tracer.real("a"), self.tracer.real("b"), self.tracer.whole("n")
        pairs = zip(self.symbols, values, strict=True)
        self.pins = [f"(= {symbol} {self.tracer.lift(value)})" for symbol, value in pairs]

    def possible(self, *formulas):
        text = smtlib(self.tracer, [*self.pins, *formulas])
        solver = z3.SimpleSolver()
        solver.from_string(text.replace("(set-logic QF_NRA)", ""))
        for name, sort in self.tracer.sorts.items():
            if sort is int:
                solver.add(z3.IsInt(z3.Real(name.strip("|"))))
        answer = solver.check()
        assert answer != z3.unknown
        return answer == z3.sat


@pytest.mark.slow
@settings(max_examples=200)
@given(expressions, inputs)
def test_exactly_one_path_holds_and_gives_the_concrete_result(source, values):
    program, traced = compiled(source), Traced(values)
    paths = list(traced.tracer.explore(program, *traced.symbols))
    [path] = [path for path in paths if traced.possible(*path.condition)]
    assert not traced.possible(f"(not {conjunction(*path.condition)})")
    expected = outcome(program, values)
    if isinstance(expected, ZeroDivisionError):
        assert isinstance(path.result, ZeroDivisionError)
    else:
        ours, theirs = traced.tracer.lift(path.result), traced.tracer.lift(expected)
        assert not traced.possible(f"(not (= {ours} {theirs}))")


@pytest.mark.slow
@settings(max_examples=200)
@given(conditions_on(st.recursive(leaves, grown, max_leaves=2)), inputs)
def test_a_predicates_formula_is_true_exactly_where_it_returns_true(source, values):
    predicate, traced = compiled(source), Traced(values)
    formula = traced.tracer.holds(predicate, *traced.symbols)
    expected = outcome(predicate, values) is True
    assert traced.possible(formula) == expected
    assert traced.possible(f"(not {formula})") != expected


@given(constants, constants)
def test_roots_and_irrational_constants_agree_too(a, b):
    def predicate(a, b, n):
        return sqrt(a) < b or b < (1 - sqrt(5)) / 2

    traced = Traced((a, b, 0))
    formula = traced.tracer.holds(predicate, *traced.symbols)
    assert traced.possible(formula) == (a >= 0 and predicate(a, b, 0))


def test_equal_positions_give_equal_entries_and_others_are_free():
    traced = Traced((0, 0, 1))
    at_n, at_one, at_two = (traced.tracer.lookup("row", i) for i in (traced.symbols[2], 1, 2))
    assert not traced.possible(f"(not (= {at_n} {at_one}))")
    assert traced.possible(f"(not (= {at_n} {at_two}))")


def forever(a, n):
    while a > 0:
        a -= 1
    return True


@pytest.mark.parametrize(
    ("predicate", "message"),
    [
        (lambda a, n: a < 1 / 3, "float"),
        (lambda a, n: a + 0.5 < 1, "float"),
        (lambda a, n: n / 2 < 1, "int / int is a float"),
        (lambda a, n: a**0.5 < 1, "powers"),
        (lambda a, n: a, "not True or False"),
        (lambda a, n: None, "not True or False"),
        (forever, "does a loop end"),
    ],
)
def test_what_cannot_be_followed_exactly_is_refused(predicate, message):
    tracer = Tracer()
    with pytest.raises(TraceError, match=message):
        tracer.holds(predicate, tracer.real("a"), tracer.whole("n"))


@pytest.mark.parametrize("escape", [float, int, hash, lambda a: [0, 1][a], Fraction])
def test_a_symbol_cannot_be_turned_into_a_concrete_value(escape):
    with pytest.raises((TraceError, TypeError)):
        escape(Tracer().whole("n"))


def test_a_predicate_with_a_memory_is_refused():
    tracer, bounds = Tracer(), iter(range(9))
    with pytest.raises(TraceError, match="same way"):
        tracer.holds(lambda a: a < next(bounds), tracer.real("a"))


class State(NamedTuple):
    tally: int
    load: Real
    ready: bool


@pytest.mark.parametrize(
    "value", [State(Fraction(1, 2), 0, True), State(0, 0.5, True), State(0, 0, 1), (0, 0, True)]
)
def test_a_state_must_be_of_its_declared_type(value):
    with pytest.raises(TraceError):
        Tracer().checked(State, value)
