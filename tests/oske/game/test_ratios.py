import math
from fractions import Fraction

import pytest

import oske
from oske.game.ratios import ratio_of_run


@pytest.mark.parametrize(
    ("delta", "model", "expected"),
    [
        ("0.1", {}, "5/8 + sqrt(185)/8"),
        (0.15, {}, "30/11"),
        ("1/4", {}, "4"),
        (750, {"capacity": 5000}, "30/11"),
        ("0.1", {"removal": True}, "14/9"),
        ("0.2", {"removal": True}, "1/2 + sqrt(5)/2"),
        (7, {"removal": True, "multiplicative": True}, "1/2 + sqrt(5)/2"),
    ],
)
def test_known_ratios_are_exact(delta, model, expected):
    assert str(oske.ratio(delta, **model)) == expected


def test_the_multiplicative_ratio_solves_its_equation_whatever_the_capacity():
    x, delta = 1 / oske.ratio("10%", True, True, capacity=5000), Fraction(1, 10)
    assert 2 * delta * x * x + (3 - delta) * x == 2


@pytest.mark.parametrize("removal", [False, True])
def test_exact_estimates_give_ratio_one(removal):
    assert oske.ratio(0, removal) == 1


@pytest.mark.parametrize("delta", ["1/2", 3])
def test_from_one_half_on_the_ratio_is_unbounded(delta):
    assert float(oske.ratio(delta)) == math.inf
    assert str(oske.ratio(delta)) == "inf"


def test_the_multiplicative_ratio_without_removal_is_known_up_to_a_seventh():
    assert [oske.ratio(delta, multiplicative=True) for delta in (0, "1e-9", "1/7")] == [1, 2, 2]
    with pytest.raises(oske.InputError, match=r"no best ratio is known.*at least 2"):
        oske.ratio("0.143", multiplicative=True)


def test_a_run_that_gains_nothing_is_optimal_only_if_nothing_fits():
    assert ratio_of_run(Fraction(0), Fraction(0)) == 1
    assert ratio_of_run(Fraction(0), Fraction(1)) == math.inf
