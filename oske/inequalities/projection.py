"""From one point at which a condition is true, a whole set of δ at which some values make it so.

This is model-based projection. The comparisons that make the condition true at the point are
kept, and each variable in turn is replaced by a term between its tightest bounds. Where the
comparisons are linear in the variables, only finitely many sets can come of it. Nothing here is
trusted: Z3 confirms each set.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from math import prod
from operator import add, mul
from typing import Any, NamedTuple

from sympy import ZZ, field

from oske.inequalities.algebraic import EXACT, Root
from oske.inequalities.answer import ClaimOutcome
from oske.inequalities.encoding import UnconfirmedError
from oske.inequalities.evaluation import ARITHMETIC, COMPARE, Point, evaluate, status
from oske.inequalities.expression import ExpressionStep, RecordedTerm

NOT_LINEAR = "it is not linear in the variables, and no exact set was found"

#: A polynomial, and how it compares with 0: ``>``, ``>=`` or ``=``.
_Fact = tuple[Any, str]


class Projection(NamedTuple):
    """Wherever ``region`` is true, which has no variables, the ``choice`` of values serves.

    The choice can always be met: it gives each variable as a quotient of terms in the later ones.
    """

    region: RecordedTerm
    choice: RecordedTerm
    #: Whether a variable was not linear, and so had its term guessed.
    is_guess: bool


class _Bound(NamedTuple):
    term: Any
    is_strict: bool


def project(condition: RecordedTerm, point: Point) -> Projection:
    """A region of δ around the point in which some values meet the condition.

    A root is no polynomial, so each variable under a root keeps the value that it has at the point.
    """
    recorder = condition.recorder
    steps = recorder.needed(condition)
    values = {at: point.variables[steps[at].constant] for at in _variables_under_roots(steps)}
    if not values:
        return _Projector(condition, point).projection()
    if any(isinstance(value, Root) for value in values.values()):
        raise UnconfirmedError(NOT_LINEAR)
    region, choice, _ = _Projector(_substituted(condition, values), point).projection()
    kept = [recorder.record("=", RecordedTerm(recorder, at), value) for at, value in values.items()]
    return Projection(region, recorder.join("and", [*kept, choice]), is_guess=True)


def _variables_under_roots(steps: Sequence[ExpressionStep]) -> list[int]:
    under: set[int] = set()
    for position, step in reversed(list(enumerate(steps))):
        if step.operation == "root" or position in under:
            under.update(step.inputs)
    return [position for position in sorted(under) if steps[position].operation == "variable"]


def _substituted(condition: RecordedTerm, values: dict[int, Fraction]) -> RecordedTerm:
    """The condition with these values in the place of the steps at their positions."""
    recorder = condition.recorder
    terms: list[RecordedTerm] = []
    for position, (operation, inputs, constant) in enumerate(recorder.needed(condition)):
        if position in values:
            terms.append(recorder.term(values[position]))
        else:
            arguments = [terms[each] for each in inputs]
            terms.append(recorder.record(operation, *arguments, constant=constant))
    return terms[-1]


class _Projector:
    """Collects the signs that decide the condition at the point, then eliminates each variable.

    Each largest term that has no variable, such as p, counts as one symbol of the polynomials.
    """

    def __init__(self, condition: RecordedTerm, point: Point) -> None:
        self.recorder = condition.recorder
        self.steps = self.recorder.needed(condition)
        self.results = evaluate(self.steps, point, EXACT)
        #: By position, the steps that depend on a variable.
        self.varying: dict[int, ExpressionStep] = {}
        for position, step in enumerate(self.steps):
            if step.operation == "variable" or self.varying.keys() & step.inputs:
                self.varying[position] = step
        used = {condition.position}.union(*(step.inputs for step in self.varying.values()))
        #: The positions of the largest terms and conditions that depend on none.
        self.fixed = sorted(
            at for at in used - self.varying.keys() if self.steps[at].operation != "number"
        )
        self.variables = [at for at, step in self.varying.items() if not step.inputs]
        self.symbols = self.variables + [at for at in self.fixed if self._is_number(at)]
        self.field = field([f"s{position}" for position in self.symbols], ZZ)[0]
        #: An ordered set of the signs that decide the condition at the point.
        self.facts: dict[_Fact, None] = {}

    def projection(self) -> Projection:
        self._collect_facts()
        choices, left = [], list(range(len(self.variables)))
        is_guess = False
        while left:
            index = min(left, key=self._degree)
            is_guess |= self._degree(index) > 1
            left.remove(index)
            term = self._eliminate(index)
            top, bottom = self._term(term.numer), self._term(term.denom)
            variable = RecordedTerm(self.recorder, self.variables[index])
            solves = self._record("=", bottom * variable, top)
            choices.append(self._record("or", self._record("=", bottom, 0), solves))
        alike = [RecordedTerm(self.recorder, at).has(status(self.results[at])) for at in self.fixed]
        facts = [self._record(relation, self._term(each), 0) for each, relation in self.facts]
        region = self.recorder.join("and", alike + facts)
        choice = self.recorder.join("and", choices)
        return Projection(region.has(ClaimOutcome.HOLDS), choice.has(ClaimOutcome.HOLDS), is_guess)

    def _collect_facts(self) -> None:
        """Notes the signs that keep each divisor, min, max and deciding comparison as it is."""
        terms = dict(zip(self.symbols, self.field.gens, strict=True))
        terms |= {
            position: self._constant(step.constant)
            for position, step in enumerate(self.steps)
            if step.operation == "number"
        }
        deciding = self._deciding()
        for position, (operation, inputs, constant) in self.varying.items():
            if not inputs or not all(each in terms for each in inputs):
                continue
            arguments = [terms[each] for each in inputs]
            if operation == "/" and self._require(arguments[1]) == 0:
                continue
            if operation in ARITHMETIC:
                terms[position] = ARITHMETIC[operation](*arguments)
            elif operation == "power":
                terms[position] = arguments[0] ** constant
            elif operation in ("min", "max"):
                sign = self._require(arguments[0] - arguments[1], or_zero=True)
                smaller, larger = arguments[::-1] if sign > 0 else arguments
                terms[position] = smaller if operation == "min" else larger
            elif operation not in COMPARE:
                raise UnconfirmedError(NOT_LINEAR)
            elif position in deciding:
                self._keep_truth(arguments[0] - arguments[1], operation)

    def _deciding(self) -> set[int]:
        """The conditions on whose truth the last one's depends, at this point."""
        deciding = {len(self.steps) - 1}
        for position, (operation, inputs, _) in reversed(self.varying.items()):
            result = self.results[position]
            if operation == "implies" and isinstance(self.results[inputs[1]], ClaimOutcome):
                deciding.add(inputs[0])
            elif position in deciding and (operation, result) in (("and", False), ("or", True)):
                deciding.add(next(each for each in inputs if self.results[each] is result))
            elif position in deciding:
                deciding.update(inputs)
        return deciding

    def _keep_truth(self, difference: Any, comparison: str) -> None:
        """Require a sign of the difference that keeps the comparison as true or false as it is."""
        alike = {
            sign
            for sign in (1, 0, -1)
            if COMPARE[comparison](sign, 0) == COMPARE[comparison](self._sign(difference), 0)
        }
        if alike == {0, 1}:
            self._require(difference, or_zero=True)
        elif alike == {0, -1}:
            self._require(-difference, or_zero=True)
        else:
            self._require(difference)

    def _require(self, term: Any, or_zero: bool = False) -> int:
        """Keep the sign that the term has at the point. With ``or_zero``, 0 counts as positive."""
        sign, below = self._sign(term), self._sign(self.field(term.denom))
        if or_zero:
            sign, relation = sign or 1, ">="
        else:
            relation = ">" if sign else "="
        self._add_fact(term.denom * below, ">")
        self._add_fact(term.numer * below * (sign or 1), relation)
        return sign

    def _add_fact(self, polynomial: Any, relation: str) -> None:
        if not polynomial.is_ground:
            _, primitive = polynomial.primitive()
            self.facts[primitive, relation] = None

    def _degree(self, index: int) -> int:
        """The highest power of this variable in any fact."""
        return max((polynomial.degree(index) for polynomial, _ in self.facts), default=0)

    def _eliminate(self, index: int) -> Any:
        """A term for the variable. The facts that are left imply that it meets the old ones."""
        is_linear = self._degree(index) <= 1
        own = [fact for fact in self.facts if fact[0].degree(index) > 0]
        for fact in own:
            del self.facts[fact]
        if is_linear:
            return self._between_bounds(index, own)
        for term in self._guesses(index, own):
            facts = [(self._put(each, index, term), relation) for each, relation in own]
            if all(COMPARE[relation](self._sign(each), 0) for each, relation in facts):
                self._require(self.field(term.denom))
                self._require_all(facts)
                return term
        raise UnconfirmedError(NOT_LINEAR)

    def _between_bounds(self, index: int, own: list[_Fact]) -> Any:
        """A term that meets linear facts. Side 1 has the lower bounds, and side -1 the upper."""
        bounds: dict[int, list[_Bound]] = {1: [], -1: []}
        for polynomial, relation in own:
            rest, slope = (self.field(polynomial.coeff_wrt(index, power)) for power in (0, 1))
            if not (side := self._require(slope)):
                self._require_all([(rest, relation)])
            elif relation == "=":
                term = -rest / slope
                self._require_all((self._put(each, index, term), kind) for each, kind in own)
                return term
            else:
                bounds[side].append(_Bound(-rest / slope, relation == ">"))
        tightest = {side: self._tightest(side, each) for side, each in bounds.items() if each}
        if not tightest:
            return self.field.zero
        if len(tightest) == 1:
            [(side, bound)] = tightest.items()
            return bound.term + self.field(side)
        lower, upper = tightest[1], tightest[-1]
        self._require(upper.term - lower.term, or_zero=not (lower.is_strict or upper.is_strict))
        return (lower.term + upper.term) / 2

    def _tightest(self, side: int, bounds: list[_Bound]) -> _Bound:
        """The bound that is tightest at the point. New facts keep it so throughout the region."""
        best = bounds[0]
        for bound in bounds[1:]:
            tighter = self._sign(side * (bound.term - best.term))
            if tighter > 0 or (tighter == 0 and bound.is_strict):
                best = bound
        for bound in bounds:
            may_tie = best.is_strict or not bound.is_strict
            self._require(side * (best.term - bound.term), or_zero=may_tie)
        return best

    def _guesses(self, index: int, own: list[_Fact]) -> Iterator[Any]:
        """The linear bounds, the vertices of the parabolas, and the value at the point."""
        for polynomial, _ in own:
            line = polynomial.diff(index) if polynomial.degree(index) == 2 else polynomial
            rest, slope = (self.field(line.coeff_wrt(index, power)) for power in (0, 1))
            if line.degree(index) == 1 and self._sign(slope):
                yield -rest / slope
        if not isinstance(value := self.results[self.variables[index]], Root):
            yield self._constant(value)

    def _require_all(self, facts: Iterable[_Fact]) -> None:
        for term, relation in facts:
            self._require(term, or_zero=relation == ">=")

    def _put(self, polynomial: Any, index: int, term: Any) -> Any:
        """The polynomial with a term in the place of a variable."""
        value = self.field.zero
        for power in range(polynomial.degree(index), -1, -1):
            value = value * term + self.field(polynomial.coeff_wrt(index, power))
        return value

    def _sign(self, term: Any) -> int:
        """The sign of a quotient of polynomials at the point: −1, 0 or 1."""
        values = [self.results[position] for position in self.symbols]
        return prod(EXACT.order(_value(part, values), 0) for part in (term.numer, term.denom))

    def _term(self, polynomial: Any) -> RecordedTerm:
        terms = [RecordedTerm(self.recorder, position) for position in self.symbols]
        return self.recorder.term(_value(polynomial, terms))

    def _constant(self, value: Fraction | int) -> Any:
        return self.field(value.numerator) / value.denominator

    def _is_number(self, position: int) -> bool:
        return not isinstance(self.results[position], bool | ClaimOutcome)

    def _record(self, operation: str, *inputs: RecordedTerm | int) -> RecordedTerm:
        return self.recorder.record(operation, *inputs)


def _value(polynomial: Any, values: list[Any]) -> Any:
    """The polynomial at these values, which may be numbers or recorded terms."""
    monomials = [
        reduce(mul, [v**n for v, n in zip(values, powers, strict=True) if n], Fraction(int(factor)))
        for powers, factor in polynomial.items()
    ]
    return reduce(add, monomials) if monomials else Fraction(0)
