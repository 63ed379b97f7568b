import math
import random
from fractions import Fraction as F
from functools import cache
from itertools import combinations

import pytest

import oske
from oske.proving.solving.solver import as_latex

slow = pytest.mark.slow


def solved(*arguments, **options):
    """The time limit is far away, so that a busy machine gives the same answer."""
    [solution] = oske.solve(*arguments, **{"jobs": 1, "time_limit": 600} | options)
    return solution


@pytest.mark.parametrize(
    ("delta", "model", "items", "share"),
    [
        ("0.15", {}, 3, 11 / 30),
        (None, {"removal": True}, 3, 0.61803),
        (None, {"reservation": "0.35", "items": 3}, 3, 1.3 / (1 + math.sqrt(3.6))),
        pytest.param("0.1", {}, 3, 0.43007, marks=slow),
        pytest.param("0.2", {}, 4, 0.31059, marks=slow),
        pytest.param("0.27", {}, 5, 0.23642, marks=slow),
        pytest.param("0.1", {"removal": True}, 4, 9 / 14, marks=slow),
        pytest.param("1/7", {"multiplicative": True, "items": 3}, 3, 0.5, marks=slow),
        pytest.param(None, {"reservation": "0.5", "items": 3}, 3, 0.4, marks=slow),
        pytest.param("0.1", {"extra_capacity": "0.05"}, 4, 0.46590, marks=slow),
    ],
    ids=str,
)
def test_the_rules_alone_give_the_known_ratio(delta, model, items, share, tmp_path):
    solution = solved(delta, **model, save=tmp_path)
    assert 0.999 <= solution.at_least * share <= 1.0001
    assert (solution.items, solution.complete, solution.unbounded) == (items, True, False)
    [verification] = oske.verify(solution.file)
    assert (verification.status, verification.at_least) == ("verified", solution.at_least)


@slow
def test_no_ratio_found_exceeds_a_proved_upper_bound():
    chance = random.Random(19)
    models = [{}, {"removal": True}, {"removal": True, "multiplicative": True}]
    for model in models:
        deltas = [F(chance.randint(1, 49), 100) for _ in range(2)]
        for solution in oske.solve(deltas, **model, items=3, jobs=1, time_limit=600):
            assert 1 < solution.at_least <= oske.ratio(solution.delta, **model)
            assert solution.at_least <= solution.search_limit


def value_on_a_grid(estimates, delta, removal):
    """The game in whole hundredths, by trying every size and every move."""

    def subsets(items):
        return [each for count in range(len(items) + 1) for each in combinations(items, count)]

    @cache
    def value(shown, held):
        if len(shown) == len(estimates):
            optimum = max(sum(each) for each in subsets(shown) if sum(each) <= 100)
            return optimum / sum(held) if held else math.inf
        estimate = estimates[len(shown)]
        return max(
            min(
                value(tuple(sorted((*shown, size))), after)
                for kept in (subsets(held) if removal else [held])
                for after in (kept, (*kept, size))
                if sum(after) <= 100
            )
            for size in range(estimate - delta, estimate + delta + 1)
        )

    return value((), ())


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=slow) for seed in range(1, 6))])
def test_one_announcement_has_the_value_of_the_exhaustive_game(seed):
    chance, removal = random.Random(seed), seed % 2 == 1
    estimates = [chance.randint(35, 60) for _ in range(3)]
    solution = solved("0.08", estimates=[F(each, 100) for each in estimates], removal=removal)
    on_the_grid = value_on_a_grid(estimates, 8, removal)
    assert 1 < on_the_grid <= solution.search_limit <= solution.at_least * F(1001, 1000)
    # On the grid, a gain and an optimum may each be off by a hundredth or two.
    assert solution.at_least <= on_the_grid * 1.05


def test_a_model_with_no_finite_ratio_is_reported_as_such():
    solution = solved()
    assert (solution.unbounded, solution.complete, solution.search_limit) == (True, True, None)
    assert solution.at_least >= 10_000
    assert "no finite ratio" in repr(solution)


def test_a_search_that_runs_out_gives_the_adversary_that_it_has():
    solution = solved("0.4", time_limit=0.001)
    assert (solution.complete, solution.search_limit) == (False, None)
    assert solution.at_least == 1
    assert "ran out" in repr(solution)


def test_the_cases_are_few_and_the_numbers_round():
    solution = solved("0.1", items=2)
    assert F(2247, 1000) < solution.at_least < F(2256, 1000)
    assert solution.cases().count("ratio") <= 4
    assert not any(len(word.strip(".,")) > 8 for word in solution.cases().split() if "0." in word)
    assert "no upper bound" in repr(solution)
    document = as_latex([solution, solution])
    assert (document.count(r"\begin{proof}"), document.isascii()) == (2, True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"items": 17}, "more cases than the search can hold"),
        ({"items": 10**9}, "more cases than the search can hold"),
        pytest.param(
            {"items": 9, "removal": True},
            "more cases than the search can hold",
            marks=pytest.mark.slow,
        ),
        ({"items": 0}, "whole number from 1"),
        ({"estimates": "0.5,x"}, "estimate 2 is not a finite number"),
        ({"estimates": "0.5,1.2"}, "estimate 2 is 1.2"),
        ({"estimates": "0.5", "items": 2}, "so not 2 items"),
        ({"estimates": "0.5", "delta": None}, "estimates need a δ"),
        ({"multiplicative": True, "delta": None}, "needs a δ"),
        ({"reservation": "-1"}, "must not be negative"),
        ({"tolerance": "1e-9"}, "tolerance must be from"),
        ({"save": __file__}, "it is a file"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_input_is_refused_with_its_cause(options, message):
    with pytest.raises(oske.InputError, match=message):
        oske.solve(**{"delta": "0.1"} | options)
