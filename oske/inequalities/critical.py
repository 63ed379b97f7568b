"""Polynomials in δ and ⌊k⌋ whose roots include every place where the outcome can change.

The outcome can change only where a denominator, a radicand or the difference of two compared
terms changes sign. Nothing here is trusted: Z3 confirms each claim that comes of it.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from sympy import ZZ, ring
from sympy.polys.matrices import DomainMatrix

from oske.inequalities.algebraic import Polynomial
from oske.inequalities.evaluation import ARITHMETIC, COMPARE
from oske.inequalities.expression import Expression

PLANE, DELTA, FLOOR = ring("delta, floor", ZZ)


class _Branch(NamedTuple):
    """A term as ``top / bottom``, for one choice at each ``min`` and ``max`` within it.

    Each root has a variable r, with ``r ** degree == radicand`` for its entry in ``roots``.
    """

    top: Any
    bottom: Any
    choices: dict[int, int]
    roots: dict[int, tuple[int, Any]]


def critical_polynomials(
    expression: Expression, delta: tuple[Any, Any], floor_k: Any, ceil_k: Any
) -> set[Any]:
    """The polynomials at whose roots the expression's outcome may change.

    They are elements of `PLANE`, as are the values given for ⌊k⌋ and ⌈k⌉. ``delta`` is a numerator
    and a denominator of that kind.
    """
    steps = expression.steps
    rooted = [position for position, step in enumerate(steps) if step.operation == "root"]
    space = ring([*(f"r{position}" for position in rooted), "shift", "delta", "floor"], ZZ)[0]
    given = {"delta": delta, "floor": (floor_k, 1), "ceil": (ceil_k, 1)}
    terms: dict[int, list[_Branch]] = {}
    # The terms whose sign bears on the outcome.
    signs: list[_Branch] = []
    for position, (operation, inputs, constant) in enumerate(steps):
        arguments = [terms[earlier] for earlier in inputs if earlier in terms]
        if operation in ("number", *given):
            pair = given.get(operation, Fraction(constant).as_integer_ratio())
            top, bottom = (PLANE(value).set_ring(space) for value in pair)
            terms[position] = [_Branch(top, bottom, {}, {})]
        elif operation in ARITHMETIC:
            terms[position] = list(_combined(operation, *arguments))
            if operation == "/":
                signs += arguments[1]
        elif operation in COMPARE:
            signs += _combined("-", *arguments)
        elif operation in ("min", "max"):
            signs += _combined("-", *arguments)
            terms[position] = [
                branch._replace(choices=branch.choices | {position: choice})
                for choice, argument in enumerate(arguments)
                for branch in argument
            ]
        elif operation == "power":
            terms[position] = [
                branch._replace(top=branch.top**constant, bottom=branch.bottom**constant)
                for branch in arguments[0]
            ]
        elif operation == "root":
            signs += arguments[0]
            root, degree = rooted.index(position), int(constant)
            terms[position] = [_root(branch, root, degree) for branch in arguments[0]]
    found = {_without_roots(branch).set_ring(PLANE).primitive()[1] for branch in signs}
    return {polynomial for polynomial in found if not polynomial.is_ground}


def coefficients(polynomial: Any) -> Polynomial:
    """The coefficients, highest first, of a polynomial in just one of its ring's variables."""
    terms = {sum(powers): int(coefficient) for powers, coefficient in polynomial.items()}
    return tuple(terms.get(power, 0) for power in range(max(terms), -1, -1))


def resultant(one: Any, other: Any) -> Polynomial:
    """A polynomial in ⌊k⌋ that is 0 wherever the two share a δ.

    With a huge power of two for ⌊k⌋, the coefficients are the digits of one whole number, which
    sympy finds far faster than it finds the polynomial.

    >>> resultant(DELTA**2 - FLOOR, DELTA - FLOOR + 3)
    (1, -7, 9)
    """
    bound = one.l1_norm() ** other.degree(DELTA) * other.l1_norm() ** one.degree(DELTA)
    base = 4 << max(bound, one.l1_norm()).bit_length()
    packed = one.evaluate(FLOOR, base).resultant(other.evaluate(FLOOR, base))
    digits = []
    while packed:
        packed, digit = divmod(packed + base // 2, base)
        digits.append(int(digit - base // 2))
    return tuple(digits[::-1])


def _root(branch: _Branch, root: int, degree: int) -> _Branch:
    """A root of top/bottom, written as r/bottom so that the radicand of r is a polynomial."""
    radicand = branch.top * branch.bottom ** (degree - 1)
    roots = branch.roots | {root: (degree, radicand)}
    return branch._replace(top=branch.top.ring.gens[root], roots=roots)


def _combined(operation: str, *arguments: list[_Branch]) -> Iterator[_Branch]:
    """The operation on each pair of branches whose choices agree, in lowest terms."""
    for left, right in product(*arguments):
        # The two unions differ only if the branches chose differently at the same min or max.
        if left.choices | right.choices != right.choices | left.choices:
            continue
        if operation == "*":
            top, bottom = left.top * right.top, left.bottom * right.bottom
        elif operation == "/":
            top, bottom = left.top * right.bottom, left.bottom * right.top
        else:
            top = ARITHMETIC[operation](left.top * right.bottom, right.top * left.bottom)
            bottom = left.bottom * right.bottom
        roots = left.roots | right.roots
        top, bottom = _reduced(top, roots), _reduced(bottom, roots)
        if bottom:
            _, top, bottom = top.cofactors(bottom)
            yield _Branch(top, bottom, left.choices | right.choices, roots)


def _reduced(polynomial: Any, roots: dict[int, tuple[int, Any]]) -> Any:
    """The same value, with each root's variable to a power below its degree."""
    for root, (degree, radicand) in sorted(roots.items(), reverse=True):
        variable = polynomial.ring.gens[root]
        while (highest := polynomial.degree(root)) >= degree:
            lead = polynomial.coeff_wrt(root, highest) * variable ** (highest - degree)
            polynomial += lead * (radicand - variable**degree)
    return polynomial


def _without_roots(branch: _Branch) -> Any:
    """A polynomial without root variables, between whose zeros the branch keeps its sign."""
    if not branch.top:
        return branch.top
    if norm := _norm(branch.top, branch.roots):
        return norm
    # A conjugate is 0 throughout, as in sqrt(δ**2) + δ. The term is a zero of its characteristic
    # polynomial, so it leaves or reaches 0 only where the lowest coefficient vanishes.
    shift = branch.top.ring.gens[-3]
    characteristic = _norm(branch.top + shift, branch.roots)
    return characteristic.coeff_wrt(shift, characteristic.tail_degree(shift))


def _norm(polynomial: Any, roots: dict[int, tuple[int, Any]]) -> Any:
    """The product of all conjugates, up to sign: the determinant of multiplying by it."""
    space = polynomial.ring
    for root, (degree, _) in sorted(roots.items(), reverse=True):
        polynomial = _reduced(polynomial, roots)
        if polynomial.degree(root) > 0:
            multiples = [_reduced(polynomial * space.gens[root] ** n, roots) for n in range(degree)]
            rows = [[row.coeff_wrt(root, n) for n in range(degree)] for row in multiples]
            polynomial = DomainMatrix(rows, (degree, degree), space.to_domain()).charpoly()[-1]
    return polynomial
