import pytest

from oske.inequalities import ExpressionError, decide
from oske.inequalities.reading.question import ask


def test_a_definition_may_give_a_name_of_the_paper_a_new_meaning():
    found = decide("q = 1 - 2delta - 1/k", let=["k = ceil(k)"], seconds=None)
    assert (found.verdict, found.understood.let) == ("always", ("k = ceil(k)",))


def test_a_definition_that_is_not_used_plays_no_part():
    assert decide("delta > 0", let=["a = 1/0"], seconds=None).verdict == "always"


def test_each_meaning_of_c_that_is_used_is_named():
    plain, latex = (ask(text).reading.notes for text in ("c > 2", "$c > 2$"))
    assert "min(p, q). The paper's c is its inverse" in plain[0]
    assert "the ratio" in latex[0]
    assert ask("$c > 2$", given=["c > 0"]).reading.notes == plain + latex
    assert ask("ratio > cbar").reading.notes == ask("c > 2", ["c"]).reading.notes == ()


DOUBLINGS = ["a0 = delta", *(f"a{n + 1} = a{n}*a{n}" for n in range(12))]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"variables": ["m, delta"]}, "--for, position 1: the name δ is taken"),
        ({"variables": ["eps, ε"]}, "--for, position 1: the name ε is taken"),
        ({"variables": ["min"]}, "--for, position 1: expected a name"),
        ({"variables": ["m>0"]}, "--for, position 2: list only names"),
        ({"variables": [f"m{n}" for n in range(51)]}, "--for, position 1: the limit is 50"),
        ({"given": ["p < y"]}, "--given, position 5: unknown name 'y'.*--for"),
        ({"given": ["p"]}, "--given, position 2: expected a comparison"),
        ({"variables": ["e"], "given": ["2e-1 > 0"]}, "--given, position 1: .*two ways"),
        ({"let": ["a + 1"]}, "--let, position 1: write NAME = TEXT"),
        ({"let": ["a = a + 1"]}, "--let, position 5: unknown name 'a'"),
        ({"let": DOUBLINGS}, "--let, position 10: the limit is 2000"),
        ({"let": ["a = p^8", "b = a^8"]}, "--let, position 6: the limit is 50"),
    ],
)
def test_a_refusal_names_the_flag(options, message):
    with pytest.raises(ExpressionError, match=message):
        ask("p > 0", **options)
