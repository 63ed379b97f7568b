"""Following every path must agree with running on fractions."""

import math
from fractions import Fraction
from itertools import product

import pytest

from oske.search.checking.paths import ExecutionPath
from oske.search.checking.polynomials import evaluate, sign, variable
from oske.search.checking.solver import Solver
from oske.search.checking.symbolic import Symbolic
from oske_spec import rules
from oske_spec.exact import sqrt

GRID = [Fraction(twelfths, 12) for twelfths in range(13)]

PROGRAMS = {
    "order": lambda x, y: (x < y, x <= y, x == y, 1 - x > y, 1 - x >= y, -x != -y, bool(x)),
    "floats": lambda x, y: (x < 1 / 3, x == 0.25, y > math.nan, -math.inf < y, y == "1"),
    "lists": lambda x, y: sorted(range(3), key=[x, abs(x - y), max(y, 0.5)].__getitem__),
    "rounding": lambda x, y: (round(6 * x - 3), int(3 * y - 2), math.ceil(x + y), math.floor(-y)),
    "places": lambda x, y: round(x, 1) > y,
    "remainders": lambda x, y: (x // Fraction(-1, 3), divmod(y, Fraction(2, 5))[1] > x),
    "quotients": lambda x, y: x != y and (x / (x - y) > 2, 1 / (y - x) + x < -2),
    "products": lambda x, y: (x * y > Fraction(1, 4), (x + 1) ** -2 < y),
}


def inputs(path):
    return Symbolic(path, variable("x")), Symbolic(path, variable("y"))


def all_paths(program):
    start = ExecutionPath()
    solver = Solver(start.conditions_of(lambda: all(map(rules.is_size, inputs(start)))))
    branches = [()]
    while branches:
        path = ExecutionPath(solver, branches.pop())
        result = program(*inputs(path))
        branches += path.branches
        yield path.conditions, result


def hold(conditions, point):
    return all(sign(evaluate(c.polynomial, point)) & c.signs for c in conditions)


@pytest.mark.parametrize("name", PROGRAMS)
def test_each_input_takes_one_path_which_has_its_result(name):
    paths = list(all_paths(PROGRAMS[name]))
    for x, y in product(GRID, repeat=2):
        results = [result for taken, result in paths if hold(taken, {"x": x, "y": y})]
        assert results == [PROGRAMS[name](x, y)]


def test_an_impossible_answer_gets_no_path():
    root = sqrt(Fraction(1, 2))
    paths = all_paths(lambda x, y: (root < x, x > Fraction(7, 10)))
    assert sorted(result for _, result in paths) == [(False, False), (False, True), (True, True)]
