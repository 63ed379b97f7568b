"""Formulas of linear arithmetic with no negation, in which the ratio is left open.

Any point that satisfies such a formula picks one part of each disjunction. What is picked is a
linear program, and every point of it is an adversary too.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import lcm, prod
from typing import TypeAlias

from oske_proofs.trusted.checker.polynomials import Polynomial, add, scale
from oske_proofs.trusted.smtlib import numeral

#: A value for each variable.
Values = Mapping[str, Fraction]
#: The algorithm's move on each item so far. The entry for the bait says whether it has stopped.
History = tuple[str | bool, ...]


@dataclass(frozen=True, eq=False)
class Positive:
    """A linear term is above 0, or at least 0 if the test is not strict."""

    term: Polynomial
    strict: bool


@dataclass(frozen=True, eq=False)
class Beaten:
    """The rival packing is worth more than the ratio times the gain."""

    gain: Polynomial
    rival: Polynomial

    def at(self, ratio: Fraction) -> Positive:
        return Positive(add([self.rival, scale(self.gain, -ratio)]), strict=True)


@dataclass(frozen=True, eq=False)
class AllOf:
    parts: tuple["Constraint", ...]
    #: The point at which the adversary goes on with the game, if this stands for doing so.
    mark: History | None = None


@dataclass(frozen=True, eq=False)
class OneOf:
    parts: tuple["Constraint", ...]


Constraint: TypeAlias = Positive | Beaten | AllOf | OneOf
TRUE, FALSE = AllOf(()), OneOf(())


def all_of(parts: Iterable[Constraint]) -> Constraint:
    kept = tuple(part for part in parts if part is not TRUE)
    if FALSE in kept:
        return FALSE
    return AllOf(kept) if len(kept) > 1 else kept[0] if kept else TRUE


def one_of(parts: Iterable[Constraint]) -> Constraint:
    kept = tuple(part for part in parts if part is not FALSE)
    if TRUE in kept:
        return TRUE
    return OneOf(kept) if len(kept) > 1 else kept[0] if kept else FALSE


def variable(name: str) -> Polynomial:
    return {(name,): 1}


def minus(left: Polynomial, right: Polynomial) -> Polynomial:
    return add([left, scale(right, -1)])


def positive(term: Polynomial, strict: bool = False) -> Constraint:
    test = Positive(term, strict)
    if any(term):
        return test
    return TRUE if _holds(test, {}) else FALSE


def equal(left: Polynomial, right: Polynomial) -> Constraint:
    return all_of([positive(minus(left, right)), positive(minus(right, left))])


def _holds(test: Positive, values: Values) -> bool:
    total = sum(
        factor * prod(values[name] for name in names) for names, factor in test.term.items()
    )
    return total > 0 if test.strict else total >= 0


def picked(constraint: Constraint, values: Values, ratio: Fraction) -> list[Constraint]:
    """The parts that make the constraint true at this point, with no disjunction among them."""
    known: dict[Constraint, bool] = {}

    def holds(part: Constraint) -> bool:
        if part not in known:
            if isinstance(part, Positive | Beaten):
                known[part] = _holds(part.at(ratio) if isinstance(part, Beaten) else part, values)
            else:
                known[part] = (all if isinstance(part, AllOf) else any)(map(holds, part.parts))
        return known[part]

    def walk(part: Constraint) -> Iterator[Constraint]:
        if isinstance(part, OneOf):
            yield from walk(next(filter(holds, part.parts)))
            return
        yield part
        for inner in part.parts if isinstance(part, AllOf) else ():
            yield from walk(inner)

    return list(dict.fromkeys(walk(constraint)))


def smtlib(constraint: Constraint, ratio: Fraction | None = None) -> str:
    """The constraint as SMT-LIB text. The ratio is needed if it has a `Beaten` in it."""
    if isinstance(constraint, Beaten):
        assert ratio is not None
        return smtlib(constraint.at(ratio))
    if isinstance(constraint, Positive):
        unit = lcm(*(factor.denominator for factor in constraint.term.values()))
        summands = [
            f"(* {numeral(factor * unit)} {monomial[0]})"
            for monomial, factor in sorted(constraint.term.items())
            if monomial
        ]
        bound = numeral(-constraint.term.get((), 0) * unit)
        return f"({'>' if constraint.strict else '>='} (+ 0.0 {' '.join(summands)}) {bound})"
    start = "and true" if isinstance(constraint, AllOf) else "or false"
    return f"({start} {' '.join(smtlib(part, ratio) for part in constraint.parts)})"
