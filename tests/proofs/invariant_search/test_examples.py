"""The clause that is read from a table of states is the one that trying all clauses would give."""

from fractions import Fraction
from itertools import combinations, product
from random import Random

from oske_proofs.invariant_search.examples import Examples, holds
from oske_proofs.invariant_search.sums import Sum

X, Y, Z = map(Sum.variable, "xyz")
HALF = Sum((), Fraction(1, 2))
TESTS = [X, Y, X - Y]
SUMS = [each.normal() for each in [*TESTS, Z - HALF, X + Y - Z]]
GRID = [dict(zip("xyz", values, strict=True)) for values in product((-0.5, 0, 0.5, 1), repeat=3)]


def test_the_clause_is_a_shortest_one_that_fits_the_states_and_excludes_the_new_one():
    random, lengths = Random(0), set()
    for _ in range(60):
        new, late, *known = random.sample(GRID, random.randint(3, 20))
        table = Examples(SUMS, set(TESTS), known)
        table.add(table.truths({name: Fraction(value) for name, value in late.items()}))
        clause = table.excluding(table.truths({n: Fraction(v) for n, v in new.items()}), 2)

        false = [n for n in range(4 * len(SUMS)) if not holds(table.comparison(n), new)]
        true_in = {
            n: {i for i, state in enumerate([late, *known]) if holds(table.comparison(n), state)}
            for n in false
        }
        fitting = [
            {*tests, last}
            for count in range(3)
            for tests in combinations([n for n in false if n < 4 * len(TESTS)], count)
            for last in false
            if len(true_in[last].union(*(true_in[n] for n in tests))) == len(known) + 1
        ]
        if fitting:
            assert set(clause) in fitting
            assert len(clause) == min(map(len, fitting))
        else:
            assert clause is None
        lengths.add(len(clause or ()))
    assert lengths == {0, 1, 2, 3}
