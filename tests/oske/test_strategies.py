from fractions import Fraction

import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import oske
from oske import strategies
from oske_spec import bounds, rules

SEARCH = settings(max_examples=3000, phases=[Phase.generate])
TENTH, X = Fraction(1, 10), Fraction(9, 14)
C_BAR = bounds.irrevocable(TENTH).target


@pytest.mark.parametrize("removal", [False, True])
@pytest.mark.parametrize("multiplicative", [False, True])
@pytest.mark.parametrize("per_item", [False, True])
def test_every_size_is_legal_and_every_number_a_fraction(removal, multiplicative, per_item):
    @settings(max_examples=40)
    @given(strategies.instances(removal=removal, multiplicative=multiplicative, per_item=per_item))
    def test(instance):
        assert all(map(rules.legal, instance.announcement, instance.sizes))
        numbers = *instance.estimates, *instance.sizes, *instance.deltas
        assert all(type(number) is Fraction and number >= 0 for number in numbers)
        assert not oske.run(**vars(instance), algorithm="greedy").outside_estimate

    test()


def has_size(test):
    return lambda instance: any(map(test, instance.sizes))


@pytest.mark.parametrize(
    ("model", "wanted"),
    [
        ({"removal": True}, has_size(lambda size: size == 1 - X)),
        ({}, has_size(lambda size: C_BAR - Fraction(1, 10**29) < size < C_BAR)),
        ({}, has_size(lambda size: C_BAR < size < C_BAR + Fraction(1, 10**29))),
        ({}, lambda it: it.sizes[0] - it.estimates[0] == TENTH),
        ({}, lambda it: it.sizes[0] - it.estimates[0] == -TENTH),
        ({}, lambda it: sum(0 < size < Fraction(1, 50) for size in it.sizes) > 30),
        ({}, lambda it: len(it.sizes) > 12 and it.estimates[-3:] == (Fraction(13, 30),) * 3),
        ({"wrong_estimates": True}, lambda it: abs(it.sizes[0] - it.estimates[0]) > 2 * TENTH),
    ],
    ids=["threshold", "below", "above", "high", "low", "run", "theorem-6", "wrong"],
)
def test_the_hard_places_are_drawn(model, wanted):
    assert wanted(find(strategies.instances("0.1", **model), wanted, settings=SEARCH))


@pytest.mark.parametrize("delta", [Fraction(1, 6), Fraction(1, 4) + Fraction(1, 10**30)])
def test_the_ends_of_the_intervals_are_drawn(delta):
    assert find(strategies.deltas(), lambda drawn: drawn == delta, settings=SEARCH) == delta


@settings(max_examples=10)
@given(strategies.instances(st.sampled_from(["0", "0.7"])))
def test_delta_may_be_a_strategy(instance):
    assert instance.delta in (0, Fraction(7, 10))


def test_a_negative_delta_is_refused_at_once():
    with pytest.raises(oske.InputError, match="negative"):
        strategies.instances(-1)
