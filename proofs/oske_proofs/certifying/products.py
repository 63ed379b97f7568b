"""Looks for a contradiction among the products of some inequalities, up to a degree."""

from collections.abc import Iterator, Mapping
from itertools import islice
from operator import le, sub
from typing import Any, NamedTuple, TypeVar

from oske_proofs.certifying.printing import as_term
from oske_proofs.certifying.sums import Program, Summand
from oske_proofs.trusted.checker.polynomials import Monomial, Polynomial, constant, multiply, scale

#: Each literal's polynomial. It is at least 0, or above 0 if the literal is negative.
Hypotheses = Mapping[int, Polynomial]
_Key = TypeVar("_Key")


class Conflict(NamedTuple):
    """Literals that cannot all hold, and the checker's step that shows it."""

    hypotheses: list[int]
    step: list[Any]


class Recipe(NamedTuple):
    """A product of hypotheses; or a monomial times an equation, which is two hypotheses."""

    hypotheses: tuple[int, ...]
    multiplier: Monomial | None = None


def degree_of(polynomial: Polynomial) -> int:
    return max(map(len, polynomial), default=0)


def variables_of(hypotheses: Hypotheses) -> set[str]:
    return {
        name for polynomial in hypotheses.values() for monomial in polynomial for name in monomial
    }


def equations_of(hypotheses: Hypotheses) -> dict[int, int]:
    """Maps each literal p ≥ 0 to the literal −p ≥ 0, where both are among the hypotheses."""
    weak = {frozenset(p.items()): each for each, p in hypotheses.items() if each > 0 and p}
    opposites = {each: frozenset(scale(hypotheses[each], -1).items()) for each in weak.values()}
    return {each: weak[opposite] for each, opposite in opposites.items() if opposite in weak}


def conflict(recipes: list[Recipe], weights: dict[int, int]) -> Conflict:
    """The step that adds up these recipes. Each weight is keyed by the place of its recipe."""
    products, multiples = [], []
    for place, weight in weights.items():
        hypotheses, multiplier = recipes[place]
        if multiplier is None:
            products.append([weight, *hypotheses])
        else:
            multiples.append([as_term({multiplier: weight}), *hypotheses])
    used = [literal for place in weights for literal in recipes[place].hypotheses]
    return Conflict(used, ["sum", products, multiples])


def contradiction(hypotheses: Hypotheses, degree: int, slack: int, most: int) -> Conflict | None:
    """Looks for products of the hypotheses, of at most this degree, that cancel.

    To keep them few, a variable's power may exceed its highest in the hypotheses only by ``slack``.
    If there are more than ``most`` products all the same, none is tried.
    """
    hypotheses = {
        literal: polynomial for literal, polynomial in hypotheses.items() if degree_of(polynomial)
    }
    variables, equations = sorted(variables_of(hypotheses)), equations_of(hypotheses)

    def size(polynomial: Polynomial) -> list[int]:
        """The degree, and then the highest power of each variable."""
        powers = (max(monomial.count(name) for monomial in polynomial) for name in variables)
        return [degree_of(polynomial), *powers]

    highest = map(max, zip(*map(size, hypotheses.values()), strict=True))
    limits = [degree, *(power + slack for power in islice(highest, 1, None))]

    def products(
        start: Polynomial, factors: Mapping[_Key, Polynomial]
    ) -> Iterator[tuple[tuple[_Key, ...], Polynomial]]:
        """``start`` times each choice of factors that keeps to the limits, with their keys."""
        sizes = [(key, size(factor)) for key, factor in factors.items()]
        # An entry has its keys, its product, the first factor that it may still take, and the
        # room that is left below the limits. The list grows while the loop reads it.
        waiting: list[tuple[tuple[_Key, ...], Polynomial, int, list[int]]]
        waiting = [((), start, 0, list(map(sub, limits, size(start))))]
        for keys, product, first, room in waiting:
            yield keys, product
            for place, (key, needs) in enumerate(sizes[first:], first):
                if all(map(le, needs, room)) and len(waiting) <= most:
                    longer = multiply([product, factors[key]])
                    waiting.append(((*keys, key), longer, place, list(map(sub, room, needs))))

    def terms() -> Iterator[tuple[Recipe, Summand]]:
        alone: dict[str, Polynomial] = {name: {(name,): 1} for name in variables}
        for literal, opposite in equations.items():
            if literal < opposite:
                for monomial, multiple in products(hypotheses[literal], alone):
                    yield Recipe((literal, opposite), monomial), Summand(multiple, zero=True)
        inequalities = {
            each: polynomial for each, polynomial in hypotheses.items() if each not in equations
        }
        for factors, product in products(constant(1), inequalities):
            yield Recipe(factors), Summand(product, all(factor < 0 for factor in factors))

    found = list(islice(terms(), most + 1))
    if len(found) > most:
        return None
    weights = Program([term for _, term in found]).weights()
    return conflict([recipe for recipe, _ in found], weights) if weights else None
