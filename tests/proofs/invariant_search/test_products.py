"""The linear facts about a product are true of it, and pin it down where the step allows."""

import pytest
import z3

from oske_proofs.invariant_search.products import Products

x, y = z3.Reals("x y")
GIVEN = {
    "a root": z3.And(x >= 0, x * x == 5 + 4 * y, y >= 0, 5 * y <= 1),
    "two bounded factors": z3.And(x >= 1, x <= 2, y >= -1, y <= 3, x * y <= 9),
    "no bounds": x * x + x * y >= 1,
}


def linearised(formula):
    symbols = {}
    products = Products(symbols)
    linear = products.linear(z3.simplify(formula))
    meant = [(symbols[name], z3.Product(*factors)) for name, factors in products.factors.items()]
    return linear, z3.And(*products.facts(linear)), meant


def is_valid(formula):
    return z3.Solver().check(z3.Not(formula)) == z3.unsat


@pytest.mark.parametrize("given", GIVEN.values(), ids=GIVEN)
def test_the_facts_exclude_no_real_product(given):
    linear, facts, meant = linearised(given)
    assert facts.children()
    assert is_valid(z3.substitute(facts, *meant))
    assert is_valid(z3.substitute(linear, *meant) == given)


def test_a_root_is_known_closely():
    linear, facts, _ = linearised(GIVEN["a root"])
    assert is_valid(z3.Implies(z3.And(linear, facts, y == 0), z3.And(x > 2.235, x < 2.237)))


def test_one_product_has_one_symbol_however_it_is_written():
    linear, _, _ = linearised((x + 1) * y == y * x + y)
    assert is_valid(linear)
