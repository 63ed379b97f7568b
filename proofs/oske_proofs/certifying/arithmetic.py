"""Refutes one case, which is a set of polynomial inequalities, by ever costlier means."""

from collections.abc import Iterator

from oske_proofs.certifying.cores import needed_hypotheses
from oske_proofs.certifying.printing import as_term
from oske_proofs.certifying.products import (
    Conflict,
    Hypotheses,
    Recipe,
    conflict,
    contradiction,
    degree_of,
    equations_of,
    variables_of,
)
from oske_proofs.certifying.sums import Program, Summand
from oske_proofs.trusted.checker.formulas import Formula, parse
from oske_proofs.trusted.checker.polynomials import Polynomial, add, constant, scale

#: Limits on the terms of one linear program.
_FEW, _MANY = 1_000, 20_000
#: Pairs of a degree and a slack, as `contradiction` takes them, that settle most cases.
_QUICK_TRIES = (2, 0), (3, 0), (3, 1), (4, 0), (4, 1)
#: Splits are tried after the low degrees, and before the high ones.
_LOW, _HIGH = range(2, 5), range(5, 9)


class NotFound(Exception):
    """The search gave up."""


class Arithmetic:
    """Finds the checker's ``sum`` steps for one formula."""

    def __init__(self, formula: Formula) -> None:
        #: The inequalities that the search has added to the formula's.
        self.splits: list[str] = []
        self._formula = formula
        self._read_inequalities()

    def refute(self, literals: list[int]) -> Conflict | int:
        """A contradiction among the literals, or else a further literal to split on."""
        known = {each: self._hypotheses[each] for each in literals if each in self._hypotheses}
        if found := self._linearly(list(known)):
            return found
        nonlinear = {
            literal: polynomial
            for literal, polynomial in known.items()
            if degree_of(polynomial) > 1
        }
        nearby = self._around(nonlinear, known)
        for degree, slack in _QUICK_TRIES:
            if found := contradiction(nearby, degree, slack, _FEW):
                return found
        if not (needed := needed_hypotheses(known)):
            raise NotFound("a case has a solution")
        # Floats miss a contradiction with a tiny margin. Each of these hypotheses is needed, so
        # if a sum of them cancels, exact elimination finds it.
        if weights := self._linear.exactly([0, *(self._places[each] for each in needed)]):
            return conflict(self._recipes, weights)
        nearby = self._around(needed, known)
        last_resort = (
            _by_products(needed, nearby, _LOW)
            or self._split({**needed, **nearby}, known)
            or _by_products(needed, nearby, _HIGH)
        )
        if not last_resort:
            raise NotFound("a case needs more than products of its inequalities; split this step")
        return last_resort

    def _read_inequalities(self) -> None:
        """Sets up one linear program over each inequality and its negation.

        Place 0 holds the constant 1, so that a sum may come to a negative number.
        """
        subformulas = self._formula.subformulas
        atoms = [number for number, each in subformulas.items() if each.kind == "not negative"]
        self._hypotheses = {each: self._formula.hypothesis(each) for n in atoms for each in (n, -n)}
        self._places = {literal: place for place, literal in enumerate(self._hypotheses, 1)}
        self._recipes = [Recipe(()), *(Recipe((literal,)) for literal in self._hypotheses)]
        terms = [
            Summand(polynomial, positive=literal < 0)
            for literal, polynomial in self._hypotheses.items()
        ]
        self._linear = Program([Summand(constant(1), positive=True), *terms])

    def _linearly(self, literals: list[int]) -> Conflict | None:
        """A contradiction that takes each monomial as a variable of its own."""
        self._linear.allow_only([0, *(self._places[each] for each in literals)])
        weights = self._linear.weights()
        return conflict(self._recipes, weights) if weights else None

    def _around(self, some: Hypotheses, known: Hypotheses) -> Hypotheses:
        """The known hypotheses in the variables of ``some``, without those that the rest imply."""
        variables = variables_of(some)
        kept = {
            n: polynomial
            for n, polynomial in known.items()
            if variables_of({n: polynomial}) <= variables
        }
        equations = equations_of(kept)
        for literal in [each for each in reversed(kept) if each not in equations]:
            degree = degree_of(kept[literal])
            rest = [
                n
                for n, polynomial in kept.items()
                if n != literal and degree_of(polynomial) <= degree
            ]
            if self._linearly([-literal, *rest]):
                del kept[literal]
        return kept

    def _split(self, hypotheses: Hypotheses, known: Hypotheses) -> int | None:
        """A literal for the sign of a derivative, if the known hypotheses leave that sign open.

        On either side of the split, the new hypothesis times itself is a square. Squares are what
        products of the given hypotheses lack.
        """
        for slope in _derivatives(hypotheses):
            for polynomial in slope, scale(slope, -1):
                text = f"(<= 0.0 {as_term(polynomial)})"
                literal = self._formula.literal(*parse(text))
                if literal not in self._hypotheses:
                    self.splits.append(text)
                    self._read_inequalities()
                if not any(n in known or self._linearly([n, *known]) for n in (literal, -literal)):
                    return literal
        return None


def _by_products(needed: Hypotheses, nearby: Hypotheses, degrees: range) -> Conflict | None:
    for degree in degrees:
        for hypotheses, slack in (needed, degree), (nearby, 0), (nearby, 1):
            if found := contradiction(hypotheses, degree, slack, _MANY):
                return found
    return None


def _derivatives(hypotheses: Hypotheses) -> Iterator[Polynomial]:
    """The partial derivatives of the hypotheses, except for the constant ones."""
    for literal, polynomial in hypotheses.items():
        for name in sorted(variables_of({literal: polynomial})):
            slope = add(
                {monomial[:place] + monomial[place + 1 :]: value}
                for monomial, value in polynomial.items()
                for place, factor in enumerate(monomial)
                if factor == name
            )
            if degree_of(slope):
                yield slope
