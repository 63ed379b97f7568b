"""``sure_gain`` against a search of the whole game, which knows nothing of corridors."""

from fractions import Fraction as F
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oske

HALF = F(1, 2)
TRAVEL = Path(__file__).parents[3] / "examples" / "travel-budget.csv"


@st.composite
def budgets(draw):
    """Ranges with whole ends, some of which pass the capacity."""
    capacity = draw(st.integers(3, 16))
    top = draw(st.sampled_from([capacity // 3, capacity // 2, capacity + 1]))
    widest = draw(st.sampled_from([1, 2, 4, capacity]))
    pairs = st.tuples(st.integers(0, top), st.integers(0, widest))
    drawn = draw(st.lists(pairs, min_size=1, max_size=7))
    return capacity, [(low, low + width) for low, width in drawn]


def knapsack_for(capacity, ranges):
    low, high = zip(*ranges, strict=True)
    return oske.Knapsack(capacity=capacity, low=low, high=high)


def game_value(capacity, ranges):
    """The most that any strategy is sure of from a position and a load, against half units."""

    @cache
    def halves(position, load):
        if position == len(ranges):
            return load
        low, high = ranges[position]
        packed = (
            halves(position + 1, load + size) if load + size <= 2 * capacity else 0
            for size in range(2 * low, 2 * high + 1)
        )
        return max(halves(position + 1, load), min(packed))

    return lambda position, load: halves(position, int(2 * load)) * HALF


def assert_is_best(knapsack, value):
    """It may give up load only for a share that no certain load would give."""
    assert knapsack.sure_gain <= value
    if knapsack.sure_gain < value - HALF:
        assert knapsack.guarantee * knapsack.capacity > value - HALF


@settings(max_examples=500)
@given(budgets())
def test_at_the_start_the_sure_gain_is_the_value_of_the_game(budget):
    assert_is_best(knapsack_for(*budget), game_value(*budget)(0, 0))


@pytest.mark.slow
@settings(max_examples=300)
@given(budgets(), st.data())
def test_it_never_passes_that_value_and_starts_from_it_again_after_an_upset(budget, data):
    capacity, ranges = budget
    knapsack, value = knapsack_for(*budget), game_value(*budget)
    for position, ends in enumerate(ranges):
        size = data.draw(st.integers(*ends) | st.integers(*ends) | st.integers(0, capacity + 1))
        moves = [None, None, False]
        if knapsack.load + size <= capacity:
            moves.append(True)
        knapsack.offer(size, data.draw(st.sampled_from(moves)))
        assert knapsack.load <= knapsack.sure_gain <= value(position + 1, knapsack.load)
        if position in knapsack.unproved_moves or (
            position in knapsack.outside_estimate and ends[1] <= capacity and 0 < size <= capacity
        ):
            assert_is_best(knapsack, value(position + 1, knapsack.load))


def test_the_promise_rises_where_that_is_free():
    knapsack = knapsack_for(10, [(2, 4), (3, 5), (1, 8)])
    before = knapsack.sure_gain
    knapsack.offer(4)
    assert (before, knapsack.sure_gain) == (5, 7)


def test_the_promise_does_not_rise_at_the_cost_of_the_likely_fill():
    """To be sure of 70, it would have to refuse every small item for the last one."""
    ranges = [*[(0, 30)] * 10, (40, 70)]
    knapsack = knapsack_for(100, ranges)
    knapsack.offer(30, packed=True)
    assert (game_value(100, ranges)(1, 30), knapsack.sure_gain < 70) == (70, True)
    for size in [*[30] * 2, *[5] * 7, 41]:
        knapsack.offer(size)
    assert knapsack.load > 90


@settings(max_examples=300)
@given(budgets(), st.data())
def test_sizes_in_their_ranges_end_in_the_sure_gain_even_above_the_capacity(budget, data):
    knapsack, promised = knapsack_for(*budget), []
    for low, high in budget[1]:
        promised.append(knapsack.sure_gain)
        knapsack.offer(data.draw(st.integers(2 * low, 2 * high)) * HALF)
    assert [*promised, knapsack.load] == sorted([*promised, knapsack.load])
    assert knapsack.outside_estimate == []


def test_the_travel_budget_is_sure_of_6900_before_its_first_item():
    table = oske.read_table(TRAVEL)
    knapsack = oske.Knapsack(table.estimates, capacity=8000, low=table.lows, high=table.highs)
    assert (knapsack.sure_gain, knapsack.guarantee) == (6900, F(6900, 8000))
