"""A check is a predicate on a range. The kernel traces it, and a witness evaluates it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, NamedTuple

from oske_proofs.audit.symbols import Formula, Variables, evaluate, exactly, on_values, symbols_of
from oske_proofs.theorems.intervals import FROM_ZERO
from oske_proofs.trusted.kernel.rules import Interval, Proof, consequence, invariant, together
from oske_proofs.trusted.kernel.systems import Constants
from oske_spec.bounds import BELOW_HALF, Bounds, Domain, Setting, irrevocable
from oske_spec.exact import Real


@dataclass(frozen=True)
class SymbolRange:
    """A set of δ, and further hypotheses on the other symbols."""

    text: str
    deltas: Formula
    hypotheses: tuple[Formula, ...] = ()

    def given(self, text: str, hypothesis: Formula) -> "SymbolRange":
        text = f"{self.text}; {text}" if self.text else text
        return replace(self, text=text, hypotheses=(*self.hypotheses, hypothesis))

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return self.deltas, *self.hypotheses


@dataclass(frozen=True, eq=False)
class FormulaCheck:
    """The predicate is true on all of the range. Where it is undefined, it is not true."""

    range: SymbolRange
    predicate: Formula
    #: The ids of the proved claims that are needed to get from the predicate to the statement.
    rests_on: tuple[str, ...] = ()
    #: False if the predicate only implies the statement, so that its failure shows nothing.
    refutes: bool = True
    #: False if it is only a special case of the statement, so that its proof shows nothing.
    proves: bool = True

    @property
    def symbols(self) -> set[str]:
        return set().union(*map(symbols_of, (self.predicate, *self.range.formulas)))

    def fails_at(self, values: Mapping[str, Any]) -> bool:
        """Whether these exact numbers lie in the range and break the predicate."""
        known, inside = exactly(values), False
        try:
            inside = all(evaluate(test, known) for test in self.range.formulas)
            return inside and not evaluate(self.predicate, known)
        except ArithmeticError:
            return inside

    def proof(self, id: str) -> Proof:
        goal, inside = {id: _on_state(self.predicate)}, _on_state(*self.range.formulas)
        if "limits" not in self.symbols:
            return consequence(id, _PLAIN, goal, [], when=inside)
        bounded = consequence(id, _BOUNDED, goal, [_BOUNDS_ARE_KNOWN], when=inside)
        return together(id, bounded, _bounds_exist(self.range.deltas))


class _Plain(NamedTuple):
    variables: Variables


class _Bounded(NamedTuple):
    variables: Variables
    limits: Bounds


def _plain(variables: Variables) -> _Plain:
    return _Plain(variables)


def _bounded(variables: Variables) -> _Bounded:
    return _Bounded(variables, irrevocable(variables.delta))


def _on_state(*formulas: Formula) -> Callable[[Any], bool]:
    """That all the formulas hold, as a clause for the kernel."""
    tests = tuple(map(on_values, formulas))

    def clause(state: Any) -> bool:
        known = {**state._asdict(), **state.variables._asdict()}
        return all(test(known) for test in tests)

    return clause


_PLAIN = Constants(Setting(Domain("any numbers", lambda variables: True), _plain))
_BOUNDED = Constants(
    Setting(Domain(BELOW_HALF.text, lambda v: BELOW_HALF.contains(v.delta)), _bounded)
)


def _are_the_bounds(limits: Bounds) -> bool:
    """The equations that define k, p, q and c̄, as polynomials, which are easier for a solver."""
    delta, floor_k, ceil_k, p, q, target = limits
    width: Real = 1 - 2 * delta
    return (
        (floor_k in (2, 3) or floor_k >= 4)
        and floor_k * width <= 2 < (floor_k + 1) * width
        and ceil_k == (floor_k if floor_k * width == 2 else floor_k + 1)
        and p > 0
        and floor_k * p * p + p == width
        and ceil_k * (width - q) == 1
        and target == min(p, q)
    )


def _lies_in(interval: Interval, state: _Bounded) -> bool:
    return interval.contains(state.limits)


_BOUNDS_ARE_KNOWN = invariant(
    "bounds",
    _BOUNDED,
    {
        "δ is unchanged": lambda state: state.limits.delta == state.variables.delta,
        "the equations of k, p, q and c̄": lambda state: _are_the_bounds(state.limits),
    },
    intervals=[Interval(each.name, partial(_lies_in, each)) for each in FROM_ZERO],
)


@cache
def _bounds_exist(deltas: Formula) -> Proof:
    """Proves that the range lies below δ = 1/2.

    A proof that uses p or q covers only those δ, and would otherwise skip the rest in silence.
    """
    goal = {"p and q are defined": lambda state: BELOW_HALF.contains(state.variables.delta)}
    return consequence("bounds", _PLAIN, goal, [], when=_on_state(deltas))
