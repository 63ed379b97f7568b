import pytest
from hypothesis import given
from hypothesis import strategies as st

from oske.inequalities import ExpressionError
from oske.inequalities.reading.question import ask as parse


def meaning(text, **options):
    """The claim as a tree, in which the order of the steps plays no part."""
    question, trees = parse(text, **options), []
    for operation, inputs, constant in question.expression.steps:
        trees.append((operation, constant, *(trees[position] for position in inputs)))
    return trees[question.claim]


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        ("2δ ≥ q", "2*delta >= q"),
        ("2 delta≤.5", "2*delta <= 1/2"),
        ("p^2 == q²", "p**2 = q**2"),
        ("1 − 2·δ ≠ c̄", "1 - 2*delta != c"),
        ("⌊k⌋ < ⌈k⌉", "floor(k) < ceil(k)"),
        ("√5 > Φ", "sqrt(5) > phi"),
        ("delta^0.5 < 1e-1", "sqrt(delta) < 1/10"),
        ("2(1-p)(1+p) > p q", "2*(1-p)*(1+p) > p*q"),
        ("2p^2 < 1", "2*(p**2) < 1"),
        ("-p^2 < 1", "-(p**2) < 1"),
        ("p^2^3 < p^-1", "p**8 < 1/p"),
        ("p - q - x < p/q/x", "(p - q) - x < (p/q)/x"),
        ("p < q < x", "p < q and q < x"),
        ("not p < q and p < x or q < x", "((not (p < q)) and p < x) or q < x"),
        ("¬ p < q ∧ p < x", "not p < q && p < x"),
    ],
)
def test_what_people_type_means_the_plain_form(typed, plain):
    assert meaning(typed) == meaning(plain)


@pytest.mark.parametrize(
    ("text", "position", "cause"),
    [
        ("", 1, "expected a number"),
        ("p + q", 6, "expected a comparison"),
        ("p and q < 1", 3, "expected a comparison"),
        ("p < 1 or q", 11, "expected a comparison"),
        ("p < detla", 5, "did you mean delta"),
        ("p < epsilon", 5, "the names are"),
        ("p < (q", 7, r"expected '\)'"),
        ("p < q)", 6, "unexpected"),
        ("p < * q", 5, "expected a number"),
        ("p < 1 2", 7, "unexpected"),
        ("p < 0,5", 6, "decimals take a point"),
        ("p < 1/2k", 8, "two ways"),
        ("p(0.1) < q", 2, "takes no argument"),
        ("floor(2*k) < 5", 1, "k alone"),
        ("ceil(k + 1/2) < 5", 1, "k alone"),
        ("min(p) < 1", 1, "two or more"),
        ("sqrt(p, q) < 1", 1, "one argument"),
        ("(p < q) + 1 > 0", 9, "not a number"),
        ("2^k > 1", 2, "rational constant"),
        ("[k] < 1", 1, "round brackets"),
        ("p => q", 3, "write >="),
        ("len('p') > 0", 1, "unknown name"),
        ("p.real > 0", 2, "unexpected"),
        ("p" + " + p" * 200 + " < 1", 501, "500 characters"),
        ("(" * 21 + "p" + ")" * 21 + " < 1", 22, "20 levels"),
        ("-" * 400 + "p < 1", 22, "20 levels"),
        ("not " * 100 + "p < 1", 85, "20 levels"),
        ("p^51 < 1", 2, "limit is 50"),
        ("p^0.01 < 1", 2, "limit is 50"),
        ("(1 + p^8)^8 < 1", 10, "nested powers"),
        ("sqrt(" * 6 + "p" + ")" * 6 + " < 1", 1, "nested powers"),
        ("9^9^9^9 < p", 4, "limit is 50"),
        ("1e999999999 < p", 1, "60 digits"),
        ("1" * 62 + " < p", 1, "60 digits"),
        ("1000^50 < p", 5, "60 digits"),
    ],
)
def test_a_refusal_names_the_position_and_the_cause(text, position, cause):
    with pytest.raises(ExpressionError, match=cause) as refusal:
        parse(text)
    assert refusal.value.position == position


def test_input_at_the_limits_is_read():
    for text in ("abs(" * 20 + "p" + ")" * 20 + "<1", "p+" * 248 + "p<11", "p^50 < 1e-60"):
        assert parse(text).sides


WORDS = [*"()+-*/^<=,.√⌊⌋²0 29pkδe\n\0٣", "and", "not", "min(", "floor(", "sqrt("]


@given(st.lists(st.sampled_from(WORDS), max_size=12).map("".join) | st.text(max_size=8))
def test_any_text_is_read_or_refused_at_a_place_in_it(text):
    try:
        position = len(parse(text).sides) and 1
    except ExpressionError as error:
        position = error.position
    assert 1 <= position <= len(text) + 1
