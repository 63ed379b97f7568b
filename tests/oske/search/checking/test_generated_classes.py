"""No generated class that `check` clears fails on exact numbers, be it pure or not."""

import random
from fractions import Fraction
from itertools import product

import pytest

import oske
from oske.game.registry import resolve

TOP = """\
import functools, itertools, random
from oske.proofkit import sqrt
calls, kind = itertools.count(), type
def attempt(action):
    try:
        return action()
    except:
        return 0
"""
NUMBERS = ["size", "self.estimates[0]", "self.estimates[-1] - size", "sum(self.packed) + size"]
PURE = ["1 - {}", "abs({} - {c})", "min({}, {c})", "{} * {c}", "{} + sqrt(2)", "int(4 * {})"]
RISKY = [
    "{c} / {}",
    "sqrt({} - {c})",
    "({} + sqrt(3)) // 1",
    "int({} * sqrt(2))",
    "{} * 0.1 * 3",
    "attempt(lambda: float({}))",
    "len(str({}))",
    "(kind({}) is Fraction) * size",
    "isinstance({} + 0.0, float) * size",
    "(next(calls) > 40) * size",
    "(random.random() < 0.1) * size",
]
#: Half of these hold of no real number, so that many classes are sound.
TESTS = ["(x := {}) != x", "{} > 100", "{} == {c}", "{c} < {} < {c} + Fraction(1, 20)"]
GRID = [Fraction(fifths, 5) for fifths in range(6)]


def generated(seed):
    draw = random.Random(seed)
    text = draw.choice(NUMBERS)
    for form in (draw.choice(PURE), draw.choice(draw.choice((PURE, RISKY))), draw.choice(TESTS)):
        text = form.format(f"({text})", c=repr(draw.choice(GRID)))
    return f"if {text}: return False"


def fails_on_the_grid(name):
    contender = resolve(name)
    for sizes in (*product(GRID), *product(GRID, repeat=2)):
        for error in (0, Fraction(1, 10)):
            estimates = [size + error for size in sizes]
            try:
                outcome = oske.run(estimates, sizes, "0.1", algorithm=contender)
            except oske.AlgorithmError:
                return True
            if outcome.ratio > Fraction(5, 2):
                return True
    return False


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_no_class_that_is_cleared_fails_on_exact_numbers(mine, check_mine, seed):
    outcomes = set()
    for body in map(generated, range(8 * seed, 8 * seed + 8)):
        cleared = check_mine(body, TOP).verdict == "no-counterexample"
        fails = fails_on_the_grid(mine(body, TOP))
        assert not (cleared and fails), body
        outcomes |= {"cleared"} if cleared else {"fails"} if fails else set()
    assert outcomes == {"cleared", "fails"}
