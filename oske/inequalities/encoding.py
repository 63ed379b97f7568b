"""Steps as formulas of real arithmetic, and Z3's verdict on such a formula."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import product
from typing import Any, NamedTuple

import z3

from oske.inequalities.algebraic import from_z3
from oske.inequalities.answer import ClaimOutcome
from oske.inequalities.attempt import attempt
from oske.inequalities.evaluation import ARITHMETIC, COMPARE, Point
from oske.inequalities.expression import ExpressionStep, StepRecorder, is_surd

#: The order of the variables can make a proof instant or endless, so each limit is tried on
#: several orders before the next.
SECONDS = (0.4, 2, 10)
_LOGIC = {"and": z3.And, "or": z3.Or, "not": z3.Not, "implies": z3.Implies}

#: What makes a tactic, and the variables in the order in which it should take them. Each try has
#: a new one, since one that was interrupted can fail from then on.
Engine = tuple[Callable[[], Any], Sequence[Any]]
#: What can go wrong on the way to a step, in the order of evaluation, and when it does.
_Hazards = dict[tuple[int, ...], tuple[ClaimOutcome, Any]]


class UnconfirmedError(Exception):
    """Z3 gave up on a claim, or refuted it."""


class Ratio(NamedTuple):
    """A term without Z3's division, which would cost a variable and gives x/0 a value."""

    top: Any
    bottom: Any = z3.RealVal(1)

    def combine(self, operation: str, other: "Ratio") -> "Ratio":
        if operation == "*":
            return Ratio(self.top * other.top, self.bottom * other.bottom)
        if operation == "/":
            return Ratio(self.top * other.bottom, self.bottom * other.top)
        if self.bottom.eq(other.bottom):
            return Ratio(ARITHMETIC[operation](self.top, other.top), self.bottom)
        top = ARITHMETIC[operation](self.top * other.bottom, other.top * self.bottom)
        return Ratio(top, self.bottom * other.bottom)

    def compare(self, comparison: str, other: "Ratio") -> Any:
        top, bottom = self.combine("-", other)
        return z3.If(bottom > 0, COMPARE[comparison](top, 0), COMPARE[comparison](0, top))


class Encoding:
    """An expression in Z3's terms, with ⌊k⌋ and ⌈k⌉ as real variables.

    ``results`` has a term or a formula for each step.
    """

    def __init__(self, steps: Sequence[ExpressionStep], variables: int = 0) -> None:
        self.floor, self.ceil, self.delta = z3.Reals("floor ceil delta")
        self.variables = z3.RealVector("variable", variables)
        self.roots: dict[int, Any] = {}
        #: These fix each root that is reached without a fault, and can always be met.
        self.definitions: list[Any] = []
        self.results: list[Any] = []
        self._hazards: list[_Hazards] = []
        self.extend(steps)
        surds = [root for at, root in self.roots.items() if is_surd(steps, steps[at])]
        others = [root for at, root in self.roots.items() if not is_surd(steps, steps[at])]
        self._engines: list[Engine] = [
            (_nlsat, [self.floor, *others, *surds, self.delta, *self.variables]),
            (_nlsat, [*surds, self.floor, self.delta, *others, *self.variables]),
            (partial(_nlsat, reorder=True), []),
            (_nlsat, [self.floor, self.delta, *self.variables, *others, *surds]),
        ]

    def extend(self, steps: Sequence[ExpressionStep]) -> None:
        """Encode those of the steps that are new."""
        for step in steps[len(self.results) :]:
            arguments = [self.results[position] for position in step.inputs]
            self._hazards.append(self._hazards_of(step, arguments))
            self.results.append(self._result(step, arguments))

    def _hazards_of(self, step: ExpressionStep, arguments: list[Any]) -> _Hazards:
        """The faults that a step inherits from its inputs, and then its own."""
        if step.operation == "is":
            return {}
        here, inherited = len(self.results), [self._hazards[each] for each in step.inputs]
        if step.operation == "implies":
            inherited[1] = {
                (here, *key): (fault, z3.And(arguments[0], happens))
                for key, (fault, happens) in inherited[1].items()
            }
        hazards = {key: hazard for each in inherited for key, hazard in each.items()}
        if step.operation == "/":
            hazards[here,] = ClaimOutcome.ZERO_DENOMINATOR, arguments[1].top == 0
        if step.operation == "root" and step.constant % 2 == 0:
            hazards[here,] = ClaimOutcome.NOT_REAL, arguments[0].compare("<", Ratio(z3.RealVal(0)))
        return hazards

    def _result(self, step: ExpressionStep, arguments: list[Any]) -> Any:
        operation, inputs, constant = step
        match operation:
            case "number":
                return Ratio(z3.RealVal(str(constant)))
            case "delta" | "floor" | "ceil":
                return Ratio(getattr(self, operation))
            case "variable":
                return Ratio(self.variables[constant])
            case "power":
                return Ratio(*(z3.Product([part] * constant) for part in arguments[0]))
            case "root":
                return self._root(arguments[0], constant)
            case "min" | "max":
                first = arguments[0].compare("<" if operation == "min" else ">", arguments[1])
                return Ratio(*(z3.If(first, *pair) for pair in zip(*arguments, strict=True)))
            case "is":
                return self._has(inputs[0], constant)
        if operation in ARITHMETIC:
            return arguments[0].combine(operation, arguments[1])
        if operation in COMPARE:
            return arguments[0].compare(operation, arguments[1])
        return _LOGIC[operation](*arguments)

    def _root(self, radicand: Ratio, degree: int) -> Ratio:
        """A new variable for the root, with its definition. After a fault it is set to 0."""
        position = len(self.results)
        root = self.roots[position] = z3.Real(f"root{position}")
        solves = z3.Product([root] * degree) * radicand.bottom == radicand.top
        if degree % 2 == 0:
            solves = z3.And(root >= 0, solves)
        self.definitions.append(z3.If(self._sound(position), solves, root == 0))
        return Ratio(root)

    def _sound(self, position: int) -> Any:
        """The formula that the step at this position is reached and evaluated without a fault."""
        return z3.Not(z3.Or([happens for _, happens in self._hazards[position].values()]))

    def _has(self, position: int, outcome: ClaimOutcome) -> Any:
        """The formula that the step has this outcome. Of several faults, the first counts."""
        if outcome in (ClaimOutcome.HOLDS, ClaimOutcome.FAILS):
            result = self.results[position]
            holds = z3.BoolVal(True) if isinstance(result, Ratio) else result
            return z3.And(self._sound(position), holds == (outcome == ClaimOutcome.HOLDS))
        first = z3.BoolVal(False)
        for fault, happens in reversed(self._hazards[position].values()):
            first = z3.If(happens, fault == outcome, first)
        return first

    @cached_property
    def k(self) -> Any:
        k = StepRecorder().name("k")
        return Encoding(k.recorder.steps).results[k.position]

    def place(self, step: int) -> Any:
        """The formula that ties δ to ⌊k⌋. ``step`` is ⌈k⌉ − ⌊k⌋: 0 at an edge, and 1 inside."""
        floor, ceil = Ratio(self.floor), Ratio(self.ceil)
        if step:
            place = z3.And(floor.compare("<", self.k), self.k.compare("<", ceil))
        else:
            place = floor.compare("=", self.k)
        return z3.And(self.delta >= 0, 2 * self.delta < 1, place)

    def at(self, formula: Any, floor: Any, step: int) -> Any:
        """The formula with this term for ⌊k⌋, and that plus ``step`` for ⌈k⌉."""
        return z3.substitute(formula, (self.floor, floor), (self.ceil, floor + step))

    def refute(self, formula: Any, engines: list[Engine] | None = None) -> None:
        """Proves that nothing meets the formula, or raises `UnconfirmedError`."""
        if self._decided(formula, engines)[0] == "sat":
            raise UnconfirmedError("Z3 refuted the set that sympy derived, which is a bug in oske")

    def example(self, formula: Any, floor: Any, step: int) -> Point | None:
        """A point that meets the formula at this ⌊k⌋. None means that there is none."""
        result, solver = self._decided(self.at(z3.And(formula, *self.definitions), floor, step))
        if result == "unsat":
            return None
        # A forked process cannot pass on its model, so the search is repeated in this one.
        if self._is_risky and str(solver.check()) != "sat":
            raise UnconfirmedError("Z3 gave up on finding values")
        terms = [self.delta, floor, floor + step, *self.variables]
        values = [from_z3(solver.model().eval(term, model_completion=True)) for term in terms]
        return Point(values[0], values[1], values[2], tuple(values[3:]))

    def _decided(self, formula: Any, engines: list[Engine] | None = None) -> tuple[str, Any]:
        result, solver = self.check(formula, SECONDS, engines)
        if result == "unknown":
            raise UnconfirmedError("Z3 gave up on confirming the rest")
        return result, solver

    def check(
        self, formula: Any, limits: Sequence[float], engines: list[Engine] | None = None
    ) -> tuple[str, Any]:
        """Z3's result and the solver that gave it, from trying each engine under each time limit.

        The engine that succeeds moves to the front, since the next formula is much the same.
        """
        engines = engines or self._engines
        for seconds, (place, (tactic, order)) in product(limits, enumerate(engines)):
            solver = tactic().solver()
            # Z3 orders the variables as it first meets them, so clauses that are always true can
            # set the order.
            solver.add(*(z3.Or(variable > 0, variable < 1) for variable in order), formula)
            if (result := attempt(solver, seconds, self._is_risky)) != "unknown":
                engines.insert(0, engines.pop(place))
                return result, solver
        return "unknown", None

    @property
    def _is_risky(self) -> bool:
        """Whether Z3 may overrun its time limit, so that `attempt` must fork."""
        return len(self.roots) > 1


def _nlsat(reorder: bool = False) -> Any:
    steps = ["simplify", "cofactor-term-ite", "simplify", "tseitin-cnf", "simplify"]
    return z3.Then(*steps, z3.With("nlsat", reorder=reorder))
