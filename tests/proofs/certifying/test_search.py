"""The search finds each kind of certificate, and says so where it finds none."""

import pytest

from oske_proofs.certifying.arithmetic import NotFound
from oske_proofs.certifying.cases import refutation
from oske_proofs.certifying.search import certificate
from oske_proofs.trusted.checker.folder import check


def question(*assertions):
    lines = ["(declare-const |x| Real)", "(declare-const |y| Real)"]
    lines += [f"(assert {each.replace('x', '|x|').replace('y', '|y|')})" for each in assertions]
    return "\n".join([*lines, "(check-sat)\n"])


UNSATISFIABLE = {
    "a sum": ["(< x y)", "(<= (* 3.0 y) 1.0)", "(>= x (/ 1.0 3.0))"],
    "cases": ["(or (< x 0.0) (< y 0.0))", "(>= x y)", "(>= y 0.0)"],
    "a product": ["(> x 1.0)", "(> y 1.0)", "(<= (* x y) 1.0)"],
    "a product of three": ["(> x y)", "(> y 0.0)", "(<= (* x x x) (* y y y))"],
    "a multiple of an equation": ["(= x (+ y 1.0))", "(> (* x x) (+ (* x y) x))"],
    "a square": ["(< (+ (* x x) (* y y)) (* 2.0 x y))"],
    "a gap that floats cannot see": [f"(>= x {10**20 + 1}.0)", f"(<= x {10**20}.0)"],
}


@pytest.mark.parametrize("means", UNSATISFIABLE)
def test_a_refutation_is_found_by(means):
    text = question(*UNSATISFIABLE[means])
    assert check(text, certificate(text)).status == "unsat"


def test_a_formula_with_a_solution_gets_no_refutation():
    with pytest.raises(NotFound, match="has a solution"):
        refutation(question("(> (* x y) 1.0)", "(< x 1.0)"))


def test_only_a_request_for_an_example_is_answered_by_its_lack():
    text = question("(is_int x)", "(< 0.0 x)", "(< x 1.0)")
    assert certificate(text, for_model=True) == {"answer": "none found"}
    with pytest.raises(NotFound):
        certificate(text)
