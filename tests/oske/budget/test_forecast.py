import random
from fractions import Fraction
from itertools import compress, product

import numpy as np
import pytest

import oske
from oske_spec import bounds, rules


@pytest.mark.parametrize("algorithm", ["planner", "algorithm-2"])
@pytest.mark.parametrize(
    "accuracy",
    [
        {"delta": [2] * 20},
        {"delta": np.full(20, 2)},
        {"delta": ["25%"] * 20},
        {"delta": "25%"},
        {"delta": "25%", "multiplicative": True},
        {"delta": [0.25] * 20, "multiplicative": True},
        {"low": [6] * 20, "high": [10] * 20},
        {"delta": 2, "low": [None] * 19 + [7], "high": [None] * 19 + [10]},
    ],
)
def test_items_of_at_most_a_tenth_guarantee_nine_tenths(algorithm, accuracy):
    knapsack = oske.Knapsack([8] * 20, capacity=100, algorithm=algorithm, **accuracy)
    assert knapsack.guarantee == Fraction(9, 10)
    assert type(knapsack.guarantee) is Fraction


def test_with_one_delta_algorithm_2_keeps_the_papers_target():
    knapsack = oske.Knapsack([8] * 20, 2, 100, "algorithm-2")
    assert knapsack.guarantee == bounds.irrevocable(Fraction(1, 50)).target


def test_a_range_outranks_a_delta_and_stands_in_for_an_estimate():
    outcome = oske.run([None, 50], [29, 56], [1, 5], 100, low=[10, None], high=[30, None])
    assert (outcome.estimates, outcome.outside_estimate) == ([20, 50], [1])
    assert (outcome.guarantee, outcome.smallest_delta) == (1, 9)


def test_other_algorithms_get_the_widest_range_around_each_middle():
    told = []

    class Listener:
        def __init__(self, estimates, delta):
            told.extend([*estimates, delta])

        def decide(self, size):
            told.append(size)
            return False

    oske.run([11, 50], [12, 50], None, 100, Listener, low=[10, 45], high=[30, 55])
    assert told == [Fraction(n, 100) for n in (20, 50, 10, 12, 50)]
    assert {*map(type, told)} == {Fraction}


def test_an_item_that_cannot_fit_does_not_widen_the_others():
    knapsack = oske.Knapsack([500, 60], [300, 10], 100, "algorithm-1")
    assert knapsack.guarantee == Fraction(2, 5)


def test_the_planner_plays_ranges_that_algorithm_2_refuses():
    assert oske.run([50, 50], [30, 60], delta=50, capacity=100).gain > 0
    with pytest.raises(oske.InputError, match="no target"):
        oske.Knapsack([50, 50], [50, 50], 100, "algorithm-2")


@pytest.mark.parametrize(
    "algorithm", ["planner", "algorithm-1", "algorithm-2", "algorithm-3", "golden"]
)
def test_the_guarantee_for_ranges_is_kept(algorithm):
    draw = random.Random(2)
    for _ in range(150):
        low = [draw.choice([draw.randint(0, 60)] * 9 + [120]) for _ in range(draw.randint(1, 6))]
        high = [least + draw.choice([0, 3, 20, 40]) for least in low]
        sizes = [*map(draw.choice, zip(low, high, strict=True))]
        outcome = oske.run(None, sizes, None, 100, algorithm, True, low=low, high=high)
        totals = (sum(compress(sizes, picks)) for picks in product((0, 1), repeat=len(sizes)))
        best = max(total for total in totals if total <= 100)
        assert outcome.optimum == best
        assert rules.competitive(outcome.gain, best, outcome.guarantee)


@pytest.mark.parametrize(
    ("accuracy", "message"),
    [
        ({"delta": [1]}, "2 estimates and 1 deltas"),
        ({"delta": [1, -1]}, "delta at position 1 must not be negative"),
        ({"delta": [1, None]}, "position 1: planner needs this item's accuracy"),
        ({"delta": {1, 2}}, "delta must be a number"),
        ({"low": [1, 1]}, "both low and high"),
        ({"low": [1, 1], "high": [9]}, "differ in length"),
        ({"low": [1, 1], "high": [9, None]}, "position 1: give both"),
        ({"low": [1, 7], "high": [9, 6]}, "position 1: low 7 is above high 6"),
        ({"low": [1, 7], "high": [9, 8]}, "position 1: the estimate 5 .* between low 7 and high 8"),
        ({"delta": 1, "multiplicative": [True, False]}, "write their δ as '10%'"),
    ],
)
def test_a_bad_accuracy_names_its_place(accuracy, message):
    with pytest.raises(oske.InputError, match=message):
        oske.Knapsack([5, 5], capacity=10, **accuracy)
