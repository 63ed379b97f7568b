import random
from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest

import oske
from oske.game.planning import junctions
from oske.game.registry import resolve
from oske.game.user_classes import with_seed
from oske.search.fuzzing import adversaries, campaigns
from oske.search.fuzzing.paths import possible_routes
from oske.search.fuzzing.shrinking import simplified
from oske.search.instance import Instance
from oske_spec import promises
from oske_spec.adversaries import theorem_4, theorem_16
from oske_spec.algorithms import planner
from oske_spec.model import Model

RARELY_FAILS = """\
import os, random, numpy
HELD = random.Random()

class Coin:
    def __init__(self, estimates, delta): self.luck = {draw}
    def decide(self, size):
        assert self.luck > 0.05, self.luck
        return False
"""


class Greedy:
    def __init__(self, estimates, delta):
        self.load = 0

    def decide(self, size):
        pack = self.load + size <= 1
        if pack:
            self.load += size
        return pack


class Overfills(Greedy):
    def decide(self, size):
        pack = self.load + size <= 1 + Fraction(1, 10**8)
        if pack:
            self.load += size
        return pack


class TiresOut(Greedy):
    seen = 0

    def decide(self, size):
        self.seen += 1
        assert self.seen < 40
        return super().decide(size)


class Gambles(Greedy):
    def decide(self, size):
        return random.SystemRandom().random() < 0.5 and super().decide(size)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_the_printed_algorithm_3_is_refuted_under_each_seed(seed):
    campaign = campaigns.prepare("algorithm-3-printed", Model(removal=True), "0.1")
    found = campaign.run(seed, shrink=False, paths=False).counterexample
    outcome = oske.run(found.estimates, found.sizes, "0.1", 1, "algorithm-3-printed", True)
    assert outcome.ratio > Fraction(14, 9)
    assert not outcome.outside_estimate


def test_an_overflow_too_small_for_chance_is_found():
    found = oske.fuzz(Overfills, "0.6").counterexample
    assert "does not fit" in found.reason
    assert 1 < sum(found.sizes) <= 1 + Fraction(1, 10**8)


def test_a_fault_that_needs_many_items_is_found_and_shrunk_to_just_enough():
    found = oske.fuzz(TiresOut, "0.6").counterexample
    assert "AssertionError" in found.reason
    assert found.sizes == (0,) * 40


def test_an_algorithm_that_uses_chance_is_reported_and_does_not_break_the_search():
    assert oske.fuzz(Gambles, "0.1").counterexample


@pytest.mark.slow
def test_a_given_ratio_replaces_the_guarantee():
    assert oske.fuzz("algorithm-1", "0.1", "2.5", examples=100).counterexample is None
    assert 2.2 < oske.fuzz("algorithm-1", "0.1", "2.2").counterexample.ratio <= 2.5


@pytest.mark.slow
def test_multiplicative_accuracy_without_removal_is_held_to_2_where_that_is_best():
    assert oske.fuzz("greedy", "0.1", multiplicative=True).counterexample.ratio > 2
    with pytest.raises(oske.InputError, match=r"no best ratio is known .* at δ = 0.2"):
        oske.fuzz("greedy", "0.2", multiplicative=True, examples=10)


def test_a_seed_repeats_its_run():
    first, again, other = (
        oske.fuzz("golden", removal=True, seed=s, examples=30) for s in (1, 1, 2)
    )
    assert first == again != other


def test_every_algorithm_with_a_promise_is_fuzzed_and_no_other():
    planned = {(each.judge.algorithm, each.judge.model) for each in campaigns.guaranteed(Model())}
    made = [each for each in vars(promises).values() if isinstance(each, promises.Promise)]
    # It is played only inside the planner.
    made.remove(promises.GREEDY_PER_ITEM)
    names = {promise.algorithm.name for promise in made}
    # A built-in has neither a second knapsack nor extra capacity.
    names -= {promises.RANDOM_BIT.algorithm.name, promises.EXTRA_CAPACITY.algorithm.name}
    assert {name for name, _ in planned} == names
    # The planner renews its guarantee after a wrong estimate, and is held to the new one.
    despite_errors = {name for name, model in planned if model.wrong_estimates}
    assert despite_errors == {"algorithm-3", "golden", "planner"}
    assert {name for name, model in planned if model.per_item} == {"algorithm-2", "planner"}


def test_the_solver_knows_that_a_wide_delta_makes_each_item_a_pivot():
    assert len(possible_routes(promises.ROBUST, Fraction(1, 10))) == 11
    assert len(possible_routes(promises.ROBUST, Fraction(3))) == 9


def test_the_solver_rules_out_the_pivot_where_k_is_whole():
    assert len(possible_routes(promises.THEOREM_15, None)) == 10
    assert len(possible_routes(promises.THEOREM_15, Fraction(1, 4))) == 4


@pytest.mark.slow
@pytest.mark.parametrize(
    ("algorithm", "model"),
    [("algorithm-2", {}), ("algorithm-3", {"removal": True, "wrong_estimates": True})],
)
def test_a_default_run_takes_every_path(algorithm, model):
    result = oske.fuzz(algorithm, seed=5, **model)
    assert result.counterexample is None
    assert len(result.paths) >= 10
    assert all(path.count for path in result.paths)


def test_a_shield_that_takes_any_offer_is_refuted(monkeypatch):
    monkeypatch.setattr(planner, "holds", lambda corridor, load: corridor != planner.NO_OFFER)
    campaign = campaigns.prepare("planner", Model(per_item=True))
    assert campaign.run(shrink=False, paths=False).counterexample


def test_one_round_takes_every_path_of_the_shield():
    result = oske.fuzz("planner", per_item=True, examples=100)
    assert result.counterexample is None
    assert [path.count > 0 for path in result.paths] == [True] * 20


def test_a_shield_that_packs_what_does_not_fit_is_refuted(monkeypatch):
    def careless(view, load, position, size):
        return planner.update(view, load, position, size).awaited == position

    monkeypatch.setattr(planner, "decide", careless)
    found = campaigns.prepare("planner", Model()).run(shrink=False, paths=False).counterexample
    assert "overfills" in found.reason


@pytest.mark.filterwarnings("ignore:a fault in oske's planner")
def test_a_plan_that_fails_its_check_is_a_counterexample(monkeypatch):
    campaign = campaigns.prepare("planner", Model(), "0.05")
    monkeypatch.setattr(junctions.JunctionTable, "_join", lambda self, ways: 0)
    found = campaign.run(shrink=False, paths=False).counterexample
    assert "the spec does not certify" in found.reason


def test_an_adversary_that_cheats_or_claims_too_much_is_found_out():
    cheat = replace(theorem_4.ADVERSARY, estimate=lambda script, position: 0)
    boaster = replace(theorem_16.ADVERSARY, bound=lambda limits: limits.target * 9 / 10)
    assert "does not allow" in adversaries.fuzz_adversary(cheat, shrink=False).failure
    assert "no packing" in adversaries.fuzz_adversary(boaster, shrink=False).failure


def test_simplifying_drops_items_and_digits():
    sizes = (Fraction(1, 7), Fraction(5, 7), Fraction(2, 7))
    instance = Instance(sizes, sizes, Fraction(0))
    simpler = simplified(instance, lambda each: any(7 < 10 * size < 8 for size in each.sizes))
    assert simpler.sizes == (Fraction(75, 100),)


@pytest.mark.parametrize(
    "draw",
    [
        "random.random()",
        "random.Random().random()",
        "random.SystemRandom().random()",
        "HELD.random()",
        "numpy.random.rand()",
        "numpy.random.default_rng().random()",
    ],
)
def test_each_game_has_fresh_draws_which_the_seed_repeats(tmp_path, draw):
    (path := tmp_path / "coin.py").write_text(RARELY_FAILS.format(draw=draw))
    found = oske.fuzz(f"{path}:Coin", "0.6", examples=300).counterexample
    assert found.reason.endswith("line 7)")
    replay = partial(oske.run, found.estimates, found.sizes, "0.6")
    for _ in range(3):
        with pytest.raises(oske.AlgorithmError) as failure:
            replay(algorithm=with_seed(resolve(found.algorithm), found.seed))
        assert str(failure.value) == found.reason


@pytest.mark.slow
def test_a_fault_that_no_seed_repeats_is_called_so(tmp_path):
    (path := tmp_path / "coin.py").write_text(RARELY_FAILS.format(draw="os.urandom(1)[0] / 256"))
    found = oske.fuzz(f"{path}:Coin", "0.6").counterexample
    assert (found.seed, "a replay may differ" in found.reason) == (None, True)


@pytest.mark.slow
def test_a_ratio_may_be_a_term_in_each_examples_own_delta():
    assert oske.fuzz("algorithm-1", ratio="2/(1-2delta)", examples=100).counterexample is None
    found = oske.fuzz("algorithm-1", ratio="2/(1-delta)").counterexample
    assert found.ratio > 2 / (1 - found.delta)
