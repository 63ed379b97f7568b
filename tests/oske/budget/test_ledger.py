import pickle
import random
from fractions import Fraction

import pytest

import oske
from oske.game.registry import BUILT_IN
from oske_spec import rules


def instance(draw, items, largest=70):
    estimates = [draw.randint(10, largest) for _ in range(items)]
    return estimates, [estimate + draw.randint(-10, 10) for estimate in estimates]


@pytest.mark.parametrize("algorithm", BUILT_IN)
def test_a_run_resumed_anywhere_decides_as_one_that_never_stopped(algorithm):
    draw = random.Random(3)
    for items, capacity in [(6, 100)] * 15 + [(100, 100), (100, 2000)]:
        estimates, sizes = instance(draw, items, largest=draw.choice([40, 70, 130]))
        sizes[-1] += draw.choice([0, 30])
        settings = 10, capacity, algorithm, True
        whole, cut = oske.run(estimates, sizes, *settings), draw.randint(0, items)
        own = [decision.pack for decision in whole.decisions[:cut]]
        for packed in (None, own):
            knapsack = oske.resume(estimates, sizes[:cut], *settings, packed=packed)
            assert [*map(knapsack.offer, sizes[cut:])] == whole.decisions[cut:]
            assert knapsack.decisions == whole.decisions
            assert (knapsack.guarantee, knapsack.overruled) == (whole.guarantee, [])
            assert knapsack.outside_estimate == whole.outside_estimate
            assert knapsack.over_capacity == whole.over_capacity


@pytest.mark.parametrize("algorithm", ["planner", "algorithm-1", "algorithm-2", "algorithm-3"])
def test_the_past_is_as_recorded_and_a_guarantee_that_stands_is_kept(algorithm):
    draw, survived, withdrawn = random.Random(4), 0, 0
    for _ in range(200):
        estimates, sizes = instance(draw, 5)
        knapsack = oske.Knapsack(estimates, 10, 100, algorithm, algorithm == "algorithm-3")
        for size in sizes:
            done = draw.choice([None, None, False, knapsack.load + size <= 100])
            assert done in (None, knapsack.offer(size, packed=done).pack)
            assert knapsack.load == sum(sizes[position] for position in knapsack.packed) <= 100
        if knapsack.guarantee is None:
            assert knapsack.unproved_moves
            withdrawn += 1
        else:
            survived += bool(knapsack.overruled)
            best = oske.optimum(sizes, 100).total
            assert rules.competitive(knapsack.load, best, knapsack.guarantee)
    assert (survived if algorithm == "planner" else withdrawn) > 10


def test_a_move_that_is_not_its_own_ends_another_algorithms_guarantee():
    outcome = oske.run([20, 70], [20, 70], 5, 100, "algorithm-2", packed=[True, None])
    assert (outcome.packed, outcome.unproved_moves, outcome.guarantee) == ([0, 1], [0], None)
    assert outcome.decisions[0].reason == "as recorded; the advice was to skip"


@pytest.mark.parametrize("algorithm", ["planner", "algorithm-2", "algorithm-3"])
def test_declining_an_empty_or_impossible_item_costs_no_guarantee(algorithm):
    items = [0, 500, 30]
    outcome = oske.run(items, items, 5, 100, algorithm, True, packed=[False, False, None])
    assert outcome.packed == [2]
    assert outcome.guarantee > 0


@pytest.mark.parametrize("algorithm", ["planner", "algorithm-2", "greedy", "golden"])
@pytest.mark.parametrize("size", [31, 200])
def test_a_recorded_packing_beyond_the_budget_is_refused_and_changes_nothing(algorithm, size):
    knapsack = oske.resume([70, 30], [70], 5, 100, algorithm, True, packed=[True])
    before = knapsack.guarantee
    with pytest.raises(oske.InputError, match=rf"position 1: .* {size} is more than the 30"):
        knapsack.offer(size, packed=True)
    assert (knapsack.guarantee, knapsack.outside_estimate, knapsack.sizes) == (before, [], [70])
    assert knapsack.offer(30, packed=True).load == 100


def test_an_overruled_class_is_not_blamed_for_losing_count():
    class Second:
        def __init__(self, estimates, delta):
            self.answers = [False, True]

        def decide(self, size):
            return self.answers.pop(0)

    outcome = oske.run([1, 1], [1, 1], 0, 1, Second, packed=[True, None])
    assert (outcome.packed, outcome.decisions[1].reason) == ([0], "does not fit")


@pytest.mark.parametrize(
    ("sizes", "packed", "message"),
    [
        ([1, 1, 1], None, "more offers than estimates"),
        ([1], [True, None], "1 sizes and 2 packed"),
        ([1], ["no"], "packed at position 0 must be True, False or None"),
    ],
)
def test_a_bad_past_is_refused(sizes, packed, message):
    with pytest.raises(oske.InputError, match=message):
        oske.resume([1, 1], sizes, delta=0, packed=packed)


@pytest.mark.parametrize("algorithm", BUILT_IN)
def test_the_sizes_said_to_be_packed_are_those_that_are(algorithm):
    draw, mixed = random.Random(5), 0
    for _ in range(25):
        estimates, sizes = instance(draw, 4, largest=50)
        cut = draw.randint(0, 3)
        past = estimates, sizes[:cut], 10, 100, algorithm, True
        spans, answers = oske.resume(*past).packs_at, set()
        ends = [end for span in spans for end in span[:2] if isinstance(end, Fraction)]
        for size in {*range(estimates[cut] - 10, estimates[cut] + 11, 2), *ends}:
            answers.add(pack := oske.resume(*past).offer(size).pack)
            assert pack == any(span.holds(size) for span in spans)
        mixed += len(answers) == 2
    assert mixed > 0


def test_an_irrational_threshold_is_reported_exactly():
    knapsack = oske.Knapsack([40, 50], 10, 100, "algorithm-2")
    assert knapsack.packs_at[-1] == (100 * knapsack.guarantee, 50, True, True)


def test_an_outcome_can_be_compared_and_sent_to_another_process():
    outcome = oske.run([0.3, 0.5], [0.3, 0.5], 0.1)
    assert pickle.loads(pickle.dumps(outcome)) == outcome
    assert {type(outcome.gain), type(outcome.decisions[0].load)} == {Fraction}
