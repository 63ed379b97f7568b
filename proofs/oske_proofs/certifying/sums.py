"""Finds weights that make polynomials cancel: in floats by a linear program, and then exactly."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

import highspy
import numpy
from gmpy2 import mpq

from oske_proofs.certifying.exact_sums import solution
from oske_proofs.trusted.checker.polynomials import Monomial, Polynomial

#: The row that makes the weights of the positive terms add up to 1.
_POSITIVE = ("",)
_SECONDS = 10.0
#: HiGHS takes what is below its tolerances for 0, so it may miss a sum with finer numbers.
_FINEST = 10**7
#: The exact solver is much slower, and is not asked about more terms than this.
_FEW_TERMS = 1_000


class Summand(NamedTuple):
    polynomial: Polynomial
    #: Known to be above 0, and not only at least 0.
    positive: bool = False
    #: Known to be 0, so that its weight may be negative.
    zero: bool = False


class Program:
    """Which sum of these terms is identically 0, and has a positive term in it?"""

    def __init__(self, terms: Sequence[Summand]) -> None:
        self._terms = terms
        self._allowed: Collection[int] = range(len(terms))
        rows: dict[Monomial, int] = {_POSITIVE: 0}
        starts, places, values = [0], [], []
        # Each term is divided by its largest coefficient, to keep the floats near 1.
        self._sizes = [_largest(term.polynomial) for term in terms]
        for term, largest in zip(terms, self._sizes, strict=True):
            places += [rows.setdefault(monomial, len(rows)) for monomial in term.polynomial]
            values += [float(value / largest) for value in term.polynomial.values()]
            if term.positive:
                places.append(0)
                values.append(1.0)
            starts.append(len(places))
        self._free = numpy.array([term.zero for term in terms])
        # A column is a term. A row says that one monomial cancels, but for the row `_POSITIVE`.
        program = highspy.HighsLp()
        program.num_col_, program.num_row_ = len(terms), len(rows)
        program.col_cost_ = numpy.where(self._free, 0.0, 1.0)
        program.col_lower_ = numpy.where(self._free, -numpy.inf, 0.0)
        program.col_upper_ = numpy.full(len(terms), numpy.inf)
        program.row_lower_ = program.row_upper_ = [1.0] + [0.0] * (len(rows) - 1)
        matrix = program.a_matrix_
        matrix.start_, matrix.index_, matrix.value_ = starts, places, values
        self._solver = highspy.Highs()
        options = {"output_flag": False, "threads": 1, "presolve": "off", "solver": "simplex"}
        for option, setting in options.items():
            self._solver.setOptionValue(option, setting)
        self._solver.passModel(program)

    def allow_only(self, allowed: Collection[int]) -> None:
        """From now on, only the terms at these places may have a positive weight."""
        self._allowed = allowed
        count = len(self._terms)
        upper = numpy.zeros(count)
        upper[list(allowed)] = numpy.inf
        places = numpy.arange(count, dtype=numpy.int32)
        self._solver.changeColsBounds(count, places, numpy.zeros(count), upper)

    def weights(self) -> dict[int, int] | None:
        """Whole weights that make the terms cancel, each keyed by the place of its term."""
        if weights := self._in_floats():
            return weights
        allowed = self._allowed
        if len(allowed) > _FEW_TERMS or not any(map(self._is_too_fine, allowed)):
            return None
        free = {place for place in allowed if self._terms[place].zero}
        return self._whole(solution(self._equations(allowed), _RIGHT, free))

    def _is_too_fine(self, place: int) -> bool:
        values = self._terms[place].polynomial.values()
        return any(Fraction(value, self._sizes[place]).denominator > _FINEST for value in values)

    def _in_floats(self) -> dict[int, int] | None:
        self._solver.setOptionValue("time_limit", self._solver.getRunTime() + _SECONDS)
        self._solver.run()
        if self._solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        # The floats only choose the terms. Tiny weights are first left out as noise, and are
        # included only if that fails.
        rough = numpy.abs(self._solver.getSolution().col_value)
        for noise in 1e-9, 0:
            support = sorted(numpy.flatnonzero(rough > noise).tolist(), key=lambda j: -rough[j])
            if exact := self.exactly(support):
                return exact
        return None

    def exactly(self, support: list[int]) -> dict[int, int] | None:
        """Exact weights for just these terms.

        The simplex method ends on linearly independent terms, so elimination finds their weights.
        """
        return self._whole(_solve(self._equations(support)))

    def _equations(self, support: Collection[int]) -> list[dict[int, Fraction]]:
        rows: dict[Monomial, dict[int, Fraction]] = {_POSITIVE: {_RIGHT: mpq(-1)}}
        for place in support:
            term = self._terms[place]
            for monomial, value in term.polynomial.items():
                rows.setdefault(monomial, {})[place] = mpq(value)
            if term.positive:
                rows[_POSITIVE][place] = mpq(self._sizes[place])
        return list(rows.values())

    def _whole(self, weights: dict[int, Fraction] | None) -> dict[int, int] | None:
        if not weights or any(w < 0 and not self._terms[j].zero for j, w in weights.items()):
            return None
        common = lcm(*(int(weight.denominator) for weight in weights.values()))
        return {place: int(weight * common) for place, weight in weights.items() if weight}


def _largest(polynomial: Polynomial) -> Fraction | int:
    return max((max(value, -value) for value in polynomial.values()), default=1)


#: In an equation, the key of the constant term.
_RIGHT = -1


def _solve(equations: list[dict[int, Fraction]]) -> dict[int, Fraction] | None:
    """Values of the unknowns at which each equation's terms add up to 0."""
    solved = []
    while equations := [equation for equation in equations if equation]:
        equations.sort(key=len, reverse=True)
        shortest = equations.pop()
        unknown = max(shortest)
        if unknown == _RIGHT:
            return None
        solved.append((unknown, shortest))
        for equation in equations:
            if unknown in equation:
                factor = equation[unknown] / shortest[unknown]
                for key, value in shortest.items():
                    equation[key] = equation.get(key, 0) - factor * value
                    if not equation[key]:
                        del equation[key]
    values = {_RIGHT: mpq(1)}
    for unknown, equation in reversed(solved):
        rest = sum(value * values.get(key, 0) for key, value in equation.items())
        values[unknown] = -rest / equation[unknown]
    del values[_RIGHT]
    return values
