"""Makes a step linear: each product of variables becomes a symbol of its own.

That only admits more games. Linear facts that hold of every real product then win back some of
what was lost. They are the tangents and secants of a square, and McCormick's envelope of any other
product of two.
"""

from fractions import Fraction
from itertools import pairwise, product
from math import ceil, floor, sqrt

import z3

from oske_proofs.invariant_search.sums import Formula, subterms

_PIECES = 4
#: The tangents touch at short decimals, which keeps the numbers of an invariant short.
_GRID = 100


class Products:
    """The products of one step. Their symbols are added to ``symbols``."""

    def __init__(self, symbols: dict[str, Formula]) -> None:
        self._symbols = symbols
        #: By the name of each product's symbol.
        self.factors: dict[str, list[Formula]] = {}

    def linear(self, formula: Formula) -> Formula:
        if "(*" not in formula.sexpr():
            return formula
        products = [term for term in subterms(formula) if len(_varying_factors(term)) > 1]
        if not products:
            return formula
        return z3.simplify(z3.substitute(formula, *((p, self._expanded(p)) for p in products)))

    def _expanded(self, term: Formula) -> Formula:
        """Multiplying out gives one product the same symbol, however it was written."""
        expanded = z3.simplify(term, som=True)
        monomials = expanded.children() if z3.is_add(expanded) else [expanded]
        return z3.Sum(*map(self._named, monomials))

    def _named(self, monomial: Formula) -> Formula:
        """The monomial with one symbol in the place of its unknown factors, if it has several."""
        factors = sorted(_varying_factors(monomial), key=str)
        if len(factors) < 2:
            return monomial
        name = "product!" + "!".join(map(str, factors))
        self.factors[name] = factors
        numbers = [part for part in monomial.children() if z3.is_rational_value(part)]
        return z3.Product(*numbers, self._symbols.setdefault(name, z3.Real(name)))

    def facts(self, given: Formula) -> list[Formula]:
        """Linear facts about the products.

        They are true everywhere, and close where ``given`` holds.
        """
        facts = []
        for name, factors in self.factors.items():
            if len(factors) == 2 and all(map(z3.is_const, factors)):
                x, y = factors
                symbol = self._symbols[name]
                facts += _square(x, symbol, given) if x.eq(y) else _envelope(x, y, symbol, given)
        return facts


def _varying_factors(term: Formula) -> list[Formula]:
    if not z3.is_mul(term):
        return []
    factors = [part for part in term.children() if not z3.is_rational_value(part)]
    return [inner for factor in factors for inner in _varying_factors(factor) or [factor]]


def _ends(term: Formula, given: Formula) -> list[Fraction]:
    """The least and the greatest value of the term, where they are finite."""
    optimiser = z3.Optimize()
    optimiser.set(priority="box")
    optimiser.add(given)
    least, greatest = optimiser.minimize(term), optimiser.maximize(term)
    if optimiser.check() != z3.sat:
        return []
    ends = least.lower_values(), greatest.upper_values()
    return [Fraction(str(value)) for infinite, value, _ in ends if str(infinite) == "0"]


def _square(x: Formula, square: Formula, given: Formula) -> list[Formula]:
    """Linear bounds on x²: it lies above each tangent, and below each secant between its ends."""
    # A root is known only by its square, so the range of that tells where the root lies.
    ends = [*map(float, _ends(x, given)), *(sqrt(e) for e in _ends(square, given) if e >= 0)]
    positive = [end for end in ends if end > 0] or [1.0]
    low, high = floor(min(positive) * _GRID), ceil(max(positive) * _GRID)
    low = low if len(positive) > 1 else 0
    steps = {0, *(low + (high - low) * piece // _PIECES for piece in range(_PIECES + 1))}
    points = [z3.Q(step, _GRID) for step in sorted(steps)]
    tangents = [square >= 2 * a * x - a * a for a in points]
    secants = [z3.Or(x < a, x > b, square <= (a + b) * x - a * b) for a, b in pairwise(points)]
    return list(map(z3.simplify, tangents + secants))


def _envelope(x: Formula, y: Formula, xy: Formula, given: Formula) -> list[Formula]:
    """(x − a)(y − b) has the sign of its factors, and it is linear in x, y and xy."""
    facts = []
    for ends in product({0, *_ends(x, given)}, {0, *_ends(y, given)}):
        a, b = map(z3.RealVal, ends)
        plane = a * y + b * x - a * b
        same = z3.Or(z3.And(x >= a, y >= b), z3.And(x <= a, y <= b))
        opposite = z3.Or(z3.And(x >= a, y <= b), z3.And(x <= a, y >= b))
        facts += [z3.Implies(same, xy >= plane), z3.Implies(opposite, xy <= plane)]
    return list(map(z3.simplify, facts))
