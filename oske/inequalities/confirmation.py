"""Z3's proof of each claim about an expression. What it does not prove is not reported."""

from collections.abc import Collection, Sequence
from functools import partial
from math import inf
from typing import Any

import z3

from oske.inequalities.algebraic import Algebraic, Root, enclosure, horner
from oske.inequalities.answer import ClaimOutcome
from oske.inequalities.encoding import SECONDS, Encoding, Ratio
from oske.inequalities.evaluation import COMPARE
from oske.inequalities.expression import Expression
from oske.inequalities.intervals import Piece, Stretch


class Confirmer(Encoding):
    """Proves claims about an expression without variables, or raises `UnconfirmedError`."""

    def __init__(self, expression: Expression) -> None:
        super().__init__(expression.steps)
        self.cases = expression.cases
        self.confirmed: set[Stretch] = set()

    def interval(self, j: int, pieces: Sequence[Piece]) -> None:
        """Inside interval j, each piece has its outcome throughout."""
        wrong = [z3.And(self._within(p), z3.Not(self._among({p.outcome}))) for p in pieces]
        self.refute(self.at(z3.And(z3.Or(wrong), *self.definitions), z3.RealVal(j), 1))

    def stretch(self, stretch: Stretch) -> None:
        """No outcomes but the stretch's own occur, for any real ⌊k⌋ in it."""
        if stretch in self.confirmed:
            return
        for allowed, step in (({stretch.at_edge}, 0), (stretch.inside, 1)):
            wrong = z3.And(z3.Not(self._among(allowed)), *self.definitions, self.place(step))
            self.refute(z3.And(self._spans(stretch), self.at(wrong, self.floor, step)))
        self.confirmed.add(stretch)

    def recurs(self, stretch: Stretch, outcomes: Collection[ClaimOutcome]) -> None:
        """For any real ⌊k⌋ in the stretch, some δ inside its interval has one of the outcomes."""
        missed = z3.And(self.place(1), *self.definitions, z3.Not(self._among(outcomes)))
        # Often one fixed value of k − ⌊k⌋ gives such a δ in every interval. That needs no
        # quantifier.
        for share in ("1/2", "1/100", "99/100"):
            there = self.k.compare("=", Ratio(self.floor + z3.RealVal(share)))
            exception = z3.And(self._spans(stretch), self.at(z3.And(there, missed), self.floor, 1))
            if self.check(exception, SECONDS[:1])[0] == "unsat":
                return
        found = z3.And(self.place(1), *self.definitions, self._among(outcomes))
        nowhere = z3.ForAll(
            [self.delta, *self.roots.values()], z3.Not(self.at(found, self.floor, 1))
        )
        engine = partial(z3.Then, "simplify", "blast-term-ite", "simplify", "nlqsat")
        self.refute(z3.And(self._spans(stretch), nowhere), [(engine, [])])

    def _among(self, outcomes: Collection[ClaimOutcome]) -> Any:
        """The formula that the first case to apply has one of these outcomes."""
        among = z3.BoolVal(False)
        for outcome, position in reversed(self.cases.items()):
            case = self.results[position]
            among = z3.Or(case, among) if outcome in outcomes else z3.And(z3.Not(case), among)
        return among

    def _spans(self, stretch: Stretch) -> Any:
        """The formula that ⌊k⌋ lies in the stretch."""
        above = self.floor >= stretch.first
        return above if stretch.last is None else z3.And(above, self.floor <= stretch.last)

    def _within(self, piece: Piece) -> Any:
        """The formula that δ lies in the piece."""
        after = beside(self.delta, ">=" if piece.start_closed else ">", piece.start)
        if piece.end is inf:
            return after
        return z3.And(after, beside(self.delta, "<=" if piece.end_closed else "<", piece.end))


def beside(delta: Any, comparison: str, point: Algebraic) -> Any:
    """Compares δ with a point. Near an irrational one, its polynomial's sign tells the side."""
    compare = COMPARE[comparison]
    low, high = (z3.RealVal(str(end)) for end in enclosure(point, 5))
    if not isinstance(point, Root):
        return compare(delta, low)
    polynomial = point.polynomial
    rising = horner(polynomial, delta) * horner(polynomial, high)
    near = z3.And(low < delta, delta < high)
    return z3.If(near, compare(rising, 0), compare(delta, (low + high) / 2))
