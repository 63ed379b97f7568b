"""Z3's proof of each claim about an expression. What it does not prove is not reported."""

from collections.abc import Collection, Sequence
from itertools import product
from typing import Any, NamedTuple

import z3

from oske_proofs.where.algebraic import Algebraic, Root, enclosure, horner
from oske_proofs.where.answer import Outcome
from oske_proofs.where.attempt import attempt
from oske_proofs.where.evaluation import ARITHMETIC, COMPARE
from oske_proofs.where.expression import Expression
from oske_proofs.where.intervals import Piece, Stretch

#: The order of the variables can make a proof instant or endless, so each limit is tried on
#: several orders before the next.
_SECONDS = (0.4, 2, 10)
_LOGIC = {"and": z3.And, "or": z3.Or, "not": z3.Not}

#: A tactic, and the variables in the order in which it should take them.
_Engine = tuple[Any, Sequence[Any]]


class UnconfirmedError(Exception):
    """Z3 gave up on a claim, or refuted it."""


class _Ratio(NamedTuple):
    """A term without Z3's division, which would cost a variable and gives x/0 a value."""

    top: Any
    bottom: Any

    def combine(self, operation: str, other: "_Ratio") -> "_Ratio":
        if operation == "*":
            return _Ratio(self.top * other.top, self.bottom * other.bottom)
        if operation == "/":
            return _Ratio(self.top * other.bottom, self.bottom * other.top)
        top = ARITHMETIC[operation](self.top * other.bottom, other.top * self.bottom)
        return _Ratio(top, self.bottom * other.bottom)

    def compare(self, comparison: str, other: "_Ratio") -> Any:
        top, bottom = self.combine("-", other)
        return z3.If(bottom > 0, COMPARE[comparison](top, 0), COMPARE[comparison](0, top))


class Confirmer:
    """An expression in real arithmetic, with δ, ⌊k⌋ and ⌈k⌉ as variables."""

    def __init__(self, expression: Expression) -> None:
        self.floor, self.ceil, self.delta = z3.Reals("floor ceil delta")
        self.confirmed: set[Stretch] = set()
        self.roots: dict[int, Any] = {}
        #: These fix each root that is reached without a fault, and can always be met.
        self.definitions: list[Any] = []
        self.outcomes = self._encode(expression)
        surds = [root for position, root in self.roots.items() if expression.is_surd(position)]
        others = [root for position, root in self.roots.items() if not expression.is_surd(position)]
        self.engines: list[_Engine] = [
            (_nlsat(reorder=False), [self.floor, *others, *surds, self.delta]),
            (_nlsat(reorder=False), [*surds, self.floor, self.delta, *others]),
            (_nlsat(reorder=True), []),
            (_nlsat(reorder=False), [self.floor, self.delta, *others, *surds]),
        ]

    def _encode(self, expression: Expression) -> dict[Outcome, Any]:
        one = z3.RealVal(1)
        given = {"delta": self.delta, "floor": self.floor, "ceil": self.ceil}
        faults = dict.fromkeys([Outcome.ZERO_DENOMINATOR, Outcome.NOT_REAL], z3.BoolVal(False))
        sound = z3.BoolVal(True)
        values: list[Any] = []
        for operation, inputs, constant in expression.steps:
            arguments = [values[position] for position in inputs]
            if operation in ("/", "root"):
                if operation == "/":
                    fault, happens = Outcome.ZERO_DENOMINATOR, arguments[1].top == 0
                else:
                    fault, happens = Outcome.NOT_REAL, arguments[0].compare("<", _Ratio(0, one))
                faults[fault] = z3.Or(faults[fault], z3.And(sound, happens))
                sound = z3.And(sound, z3.Not(happens))
            if not inputs:
                value: Any = _Ratio(given.get(operation, z3.RealVal(str(constant))), one)
            elif operation in ARITHMETIC:
                value = arguments[0].combine(operation, arguments[1])
            elif operation in COMPARE:
                value = arguments[0].compare(operation, arguments[1])
            elif operation in _LOGIC:
                value = _LOGIC[operation](*arguments)
            elif operation == "power":
                value = _Ratio(*(z3.Product([part] * int(constant)) for part in arguments[0]))
            elif operation == "root":
                value = self._root(len(values), arguments[0], int(constant), sound)
            else:
                first = arguments[0].compare("<" if operation == "min" else ">", arguments[1])
                value = _Ratio(*(z3.If(first, *pair) for pair in zip(*arguments, strict=True)))
            values.append(value)
        self.k: _Ratio = values[expression.k]
        holds = values[expression.result]
        return faults | {
            Outcome.HOLDS: z3.And(sound, holds),
            Outcome.FAILS: z3.And(sound, z3.Not(holds)),
        }

    def _root(self, position: int, radicand: _Ratio, degree: int, sound: Any) -> _Ratio:
        root = self.roots[position] = z3.Real(f"root{position}")
        solves = z3.Product([root] * degree) * radicand.bottom == radicand.top
        self.definitions.append(z3.If(sound, z3.And(root >= 0, solves), root == 0))
        return _Ratio(root, z3.RealVal(1))

    def interval(self, j: int, pieces: Sequence[Piece]) -> None:
        """Inside interval j, each piece has its outcome throughout."""
        wrong = [z3.And(self._within(p), z3.Not(self.outcomes[p.outcome])) for p in pieces]
        self._refute(
            self._at(z3.And(z3.Or(wrong), *self.definitions), z3.RealVal(j), 1), self.engines
        )

    def stretch(self, stretch: Stretch) -> None:
        """No outcomes but the stretch's own occur, for any real ⌊k⌋ in it."""
        if stretch in self.confirmed:
            return
        for allowed, step in (({stretch.at_edge}, 0), (stretch.inside, 1)):
            wrong = z3.And(z3.Not(self._among(allowed)), *self.definitions, self._place(step))
            self._refute(
                z3.And(self._spans(stretch), self._at(wrong, self.floor, step)), self.engines
            )
        self.confirmed.add(stretch)

    def recurs(self, stretch: Stretch, outcomes: Collection[Outcome]) -> None:
        """For any real ⌊k⌋ in the stretch, some δ inside its interval has one of the outcomes."""
        missed = z3.And(self._place(1), *self.definitions, z3.Not(self._among(outcomes)))
        # Often the same k − ⌊k⌋ serves in every interval, which needs no quantifier.
        for share in ("1/2", "1/100", "99/100"):
            there = self.k.compare("=", _Ratio(self.floor + z3.RealVal(share), 1))
            exception = z3.And(self._spans(stretch), self._at(z3.And(there, missed), self.floor, 1))
            if self._check(exception, self.engines, _SECONDS[:1]) == "unsat":
                return
        found = z3.And(self._place(1), *self.definitions, self._among(outcomes))
        nowhere = z3.ForAll(
            [self.delta, *self.roots.values()], z3.Not(self._at(found, self.floor, 1))
        )
        engine = z3.Then("simplify", "blast-term-ite", "simplify", "nlqsat")
        self._refute(z3.And(self._spans(stretch), nowhere), [(engine, [])])

    def _refute(self, formula: Any, engines: list[_Engine]) -> None:
        result = self._check(formula, engines, _SECONDS)
        if result == "sat":
            raise UnconfirmedError("Z3 refuted the set that sympy derived, which is a bug in oske")
        if result != "unsat":
            raise UnconfirmedError("Z3 gave up on confirming the rest")

    def _check(self, formula: Any, engines: list[_Engine], limits: Sequence[float]) -> str:
        """The engine that succeeds moves to the front, as the next formula is much the same."""
        for seconds, (place, (tactic, order)) in product(limits, enumerate(engines)):
            solver = tactic.solver()
            # Z3 numbers the variables as it meets them, here in clauses that are always true.
            solver.add(*(z3.Or(variable > 0, variable < 1) for variable in order), formula)
            if (result := attempt(solver, seconds, len(self.roots) > 1)) != "unknown":
                engines.insert(0, engines.pop(place))
                return result
        return "unknown"

    def _among(self, outcomes: Collection[Outcome]) -> Any:
        return z3.Or([self.outcomes[outcome] for outcome in sorted(outcomes)])

    def _at(self, formula: Any, floor: Any, step: int) -> Any:
        return z3.substitute(formula, (self.floor, floor), (self.ceil, floor + step))

    def _place(self, step: int) -> Any:
        """δ is the edge of its interval, or with a step from ⌊k⌋ to ⌈k⌉, inside it."""
        floor, ceil = (_Ratio(end, z3.RealVal(1)) for end in (self.floor, self.ceil))
        if step:
            place = z3.And(floor.compare("<", self.k), self.k.compare("<", ceil))
        else:
            place = floor.compare("=", self.k)
        return z3.And(self.delta > 0, 2 * self.delta < 1, place)

    def _spans(self, stretch: Stretch) -> Any:
        above = self.floor >= stretch.first
        return above if stretch.last is None else z3.And(above, self.floor <= stretch.last)

    def _within(self, piece: Piece) -> Any:
        return z3.And(
            self._beside(">=" if piece.start_closed else ">", piece.start),
            self._beside("<=" if piece.end_closed else "<", piece.end),
        )

    def _beside(self, comparison: str, point: Algebraic) -> Any:
        """Compares δ with a point. Near an irrational one, its polynomial's sign tells the side."""
        compare = COMPARE[comparison]
        low, high = (z3.RealVal(str(end)) for end in enclosure(point, 5))
        if not isinstance(point, Root):
            return compare(self.delta, low)
        polynomial = point.polynomial
        rising = horner(polynomial, self.delta) * horner(polynomial, high)
        near = z3.And(low < self.delta, self.delta < high)
        return z3.If(near, compare(rising, 0), compare(self.delta, (low + high) / 2))


def _nlsat(reorder: bool) -> Any:
    steps = ["simplify", "cofactor-term-ite", "simplify", "tseitin-cnf", "simplify"]
    return z3.Then(*steps, z3.With("nlsat", reorder=reorder))
