"""Z3 on the conditions of one path after another. What two paths share stays asserted."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor
from typing import Literal

import z3

from oske.search.checking.polynomials import FRESH, ROOT, Condition, Point
from oske_proofs.trusted.smtlib import numeral, parse, value_of
from oske_spec.exact import Real, sqrt

_NONLINEAR = "(check-sat-using (or-else (try-for qfnra-nlsat 1000) (try-for smt 3000) skip))"
_BRIEF = "(check-sat-using (or-else (try-for smt 300) skip))"
_SCALE = 2**128


Status = Literal["sat", "unsat", "unknown"]


def bracket(number: Real) -> tuple[Fraction, Fraction]:
    """Close rational neighbours of an irrational number."""
    below = floor(number * _SCALE)
    return Fraction(below, _SCALE), Fraction(below + 1, _SCALE)


class Solver:
    """Decides conditions on non-negative variables.

    While a question is linear, a square root is any number in its `bracket`. That can only add
    solutions, so ``unsat`` is exact.
    """

    def __init__(self, given: Sequence[Condition]) -> None:
        self._context = z3.Context()
        self._asserted: list[Condition] = []
        self._declared: set[str] = set()
        #: The answer that each condition, by its text, was last forced to have. Paths try it first.
        self.settled: dict[str, bool] = {}
        self._scopes, self._root_equations = 0, ""
        for condition in given:
            self._declare(condition)
        self._run("".join(f"(assert {condition.text})" for condition in given))

    def decide(self, conditions: Sequence[Condition], extra: str = "") -> Status:
        """``extra`` holds SMT-LIB commands for this question alone."""
        status = self._check(conditions, extra, brief=False)
        return "sat" if status == "sat" else "unsat" if status == "unsat" else "unknown"

    def point(
        self, conditions: Sequence[Condition], extra: str = "", brief: bool = False
    ) -> Point | None:
        """A solution, if a rational one is found. It costs more than two decisions."""
        if self._check(conditions, extra, brief) != "sat":
            return None
        values = self._run(f"(get-value ({' '.join(sorted(self._declared))}))")
        read = {pair[0]: value_of(pair[1]) for pair in parse(values)}
        point = {name: value for name, value in read.items() if isinstance(value, Fraction)}
        missing = self._declared - point.keys()
        return None if any(not name.startswith((ROOT, FRESH)) for name in missing) else point

    def _check(self, conditions: Sequence[Condition], extra: str, brief: bool) -> str:
        check = "(check-sat)"
        if not all(condition.linear for condition in conditions):
            extra, check = extra + self._root_equations, _NONLINEAR
        commands = self._hold(conditions)
        if extra:
            commands += f"(push){extra}"
            self._scopes += 1
        return self._run(commands + (_BRIEF if brief else check))

    def _hold(self, conditions: Sequence[Condition]) -> str:
        """The commands that leave just these conditions asserted, each in a scope of its own."""
        shared = 0
        for held, wanted in zip(self._asserted, conditions, strict=False):
            if held is not wanted:
                break
            shared += 1
        for condition in conditions[shared:]:
            self._declare(condition)
        shared = min(shared, len(self._asserted))
        commands = f"(pop {self._scopes - shared})"
        self._asserted, self._scopes = list(conditions), len(conditions)
        return commands + "".join(f"(push)(assert {new.text})" for new in conditions[shared:])

    def _declare(self, condition: Condition) -> None:
        if condition.variables <= self._declared:
            return
        commands = f"(pop {self._scopes})"
        self._asserted, self._scopes = [], 0
        for name in sorted(condition.variables - self._declared):
            commands += f"(declare-const {name} Real)(assert (>= {name} 0.0))"
            if name.startswith(ROOT):
                radicand = int(name.removeprefix(ROOT))
                low, high = map(numeral, bracket(sqrt(radicand)))
                commands += f"(assert (<= {low} {name} {high}))"
                self._root_equations += f"(assert (= (* {name} {name}) {radicand}.0))"
        self._declared |= condition.variables
        self._run(commands)

    def _run(self, commands: str) -> str:
        return str(z3.Z3_eval_smtlib2_string(self._context.ref(), commands)).strip()
