"""Z3 on the conditions of one path after another. What two paths share stays asserted."""

import re
from collections.abc import Sequence
from fractions import Fraction
from math import floor
from typing import Literal, NamedTuple

import z3
from gmpy2 import mpq

from oske.checking.polynomials import ROOT, Condition, Point, smt_number
from oske_spec.exact import Real, sqrt

_VALUE = re.compile(r"\((\w+)\s+(?:(\d+)\.0|\(/\s+(\d+)\.0\s+(\d+)\.0\))\)")
_NONLINEAR = "(check-sat-using (or-else (try-for qfnra-nlsat 1000) (try-for smt 3000) skip))"
_BRIEF = "(check-sat-using (or-else (try-for smt 300) skip))"
_SCALE = 2**128


class Answer(NamedTuple):
    status: Literal["sat", "unsat", "unknown"]
    #: A solution, if the one that was found is rational.
    point: Point | None = None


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
        self._root_equations = self._values = ""
        for condition in given:
            self._declare(condition)
        self._run("".join(f"(assert {condition.text})" for condition in given))

    def solve(
        self, conditions: Sequence[Condition], extra: str = "", brief: bool = False
    ) -> Answer:
        """``extra`` holds SMT-LIB commands for this question alone."""
        commands = self._hold(conditions)
        if not all(condition.linear for condition in conditions):
            extra += self._root_equations + (_BRIEF if brief else _NONLINEAR)
        elif extra:
            extra += _BRIEF if brief else "(check-sat)"
        status = self._run(f"{commands}(push){extra}" if extra else f"{commands}(check-sat)")
        answer = Answer("unsat" if status == "unsat" else "unknown")
        if status == "sat":
            answer = Answer("sat", self._point())
        if extra:
            self._run("(pop)")
        return answer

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
        commands = f"(pop {len(self._asserted) - shared})"
        self._asserted = list(conditions)
        return commands + "".join(f"(push)(assert {new.text})" for new in conditions[shared:])

    def _declare(self, condition: Condition) -> None:
        if condition.variables <= self._declared:
            return
        commands = f"(pop {len(self._asserted)})"
        self._asserted = []
        for name in sorted(condition.variables - self._declared):
            commands += f"(declare-const {name} Real)(assert (>= {name} 0.0))"
            if name.startswith(ROOT):
                radicand = int(name.removeprefix(ROOT))
                low, high = map(smt_number, bracket(sqrt(radicand)))
                commands += f"(assert (<= {low} {name} {high}))"
                self._root_equations += f"(assert (= (* {name} {name}) {radicand}.0))"
        self._declared |= condition.variables
        self._values = f"(get-value ({' '.join(sorted(self._declared))}))"
        self._run(commands)

    def _point(self) -> Point | None:
        point = {
            name: mpq(whole or f"{top}/{bottom}")
            for name, whole, top, bottom in _VALUE.findall(self._run(self._values))
        }
        missing = self._declared - point.keys()
        return point if all(name.startswith(ROOT) for name in missing) else None

    def _run(self, commands: str) -> str:
        return str(z3.Z3_eval_smtlib2_string(self._context.ref(), commands)).strip()
