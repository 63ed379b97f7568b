import random
import re
from fractions import Fraction

import pytest

import oske
from oske.search import duels
from oske_spec import rules


class Rejecting:
    def __init__(self, estimates, delta):
        assert all(type(number) is Fraction for number in (*estimates, delta))

    def decide(self, size):
        assert type(size) is Fraction
        return False


def seeded_random(seed, removal):
    class Random:
        def __init__(self, estimates, delta):
            self.draw, self.held, self.position = random.Random(seed), {}, -1
            self.eagerness = self.draw.choice([0.005, 0.1, 0.6])

        def decide(self, size):
            self.position += 1
            remove = [place for place in self.held if removal and self.draw.random() < 0.5]
            for place in remove:
                del self.held[place]
            wanted = self.draw.random() < (0.6 if size > 0.01 else self.eagerness)
            if pack := wanted and sum(self.held.values()) + size <= 1:
                self.held[self.position] = size
            return oske.Move(pack, remove)

    return Random


IRREVOCABLE = ["0.01", "1/12", "0.1", "0.13", "0.15", "1/6", "0.18", "3/16", "1/4", "0.32", "0.45"]
MODELS = [
    *((delta, False, False) for delta in IRREVOCABLE),
    *((delta, True, False) for delta in ["0.01", "0.1", "0.19", "0.191", "0.3", "0.49", "2"]),
    *((delta, True, True) for delta in ["0.01", "0.1", "0.5", "1", "3"]),
]


@pytest.mark.slow
@pytest.mark.parametrize(("delta", "removal", "multiplicative"), MODELS)
def test_every_algorithm_is_held_to_the_bound_and_keeps_its_guarantee(
    delta, removal, multiplicative
):
    ours = ["algorithm-1", "algorithm-2"] if Fraction(delta) < Fraction(1, 2) else []
    ours += ["algorithm-3", "golden"] if removal else []
    others = ["greedy", Rejecting, *(seeded_random(seed, removal) for seed in range(8))]
    others += ["algorithm-3-printed"] if removal else []
    accuracy = rules.multiplicative if multiplicative else rules.additive
    for algorithm in ours + others:
        duel = oske.duel(algorithm, delta, "1/400", removal, multiplicative)
        assert duel.bound == oske.ratio(delta, removal, multiplicative)
        assert duel.forced_share <= 1 / duel.bound + 5 * duel.epsilon
        assert duel.optimum_proved
        assert duel.gain == sum(duel.sizes[position] for position in duel.packed)
        assert rules.held_to(duel.gain, duel.rival, duel.forced_share)
        assert duel.rival <= duel.optimum <= 1
        for estimate, size in set(zip(duel.estimates, duel.sizes, strict=True)):
            assert rules.legal(accuracy(0, estimate, duel.delta), size)
        if algorithm in ours:
            assert rules.competitive(duel.gain, duel.optimum, duel.guarantee)
        else:
            assert duel.guarantee is None


@pytest.mark.parametrize("algorithm", ["greedy", Rejecting, seeded_random(0, removal=False)])
@pytest.mark.parametrize("delta", ["1/2", "5"])
def test_from_one_half_on_any_ratio_is_forced(algorithm, delta):
    duel = oske.duel(algorithm, delta, epsilon="1e-9")
    assert (duel.adversary, duel.bound) == ("theorem-7", float("inf"))
    assert duel.ratio >= 10**9 / 2


@pytest.mark.parametrize(
    ("algorithm", "delta", "removal", "adversary"),
    [
        ("algorithm-2", "0.1", False, "theorem-4"),
        ("algorithm-2", "0.15", False, "theorem-6"),
        ("algorithm-2", "0.24", False, "theorem-5"),
        ("algorithm-3", "1e-9", True, "theorem-16"),
        ("algorithm-3", "0.3", True, "theorem-17"),
    ],
)
def test_by_default_the_best_algorithm_ends_within_a_percent_of_the_bound(
    algorithm, delta, removal, adversary
):
    duel = oske.duel(algorithm, delta, removal=removal)
    assert duel.adversary == adversary
    assert duel.bound * Fraction(99, 100) <= duel.ratio <= duel.bound


@pytest.mark.parametrize("delta", ["0.01", "1/7"])
def test_three_halves_hold_the_best_multiplicative_algorithm_to_its_guarantee(delta):
    duel = oske.duel("largest-item", delta, multiplicative=True)
    assert (duel.adversary, duel.bound, duel.guarantee) == ("three-halves", 2, Fraction(1, 2))
    assert Fraction(198, 100) <= duel.ratio <= 2


def test_the_multiplicative_algorithm_refuses_a_delta_that_it_is_not_proved_for():
    assert oske.duel("greedy", "0.15", multiplicative=True).bound == 2
    with pytest.raises(oske.InputError, match="largest-item needs 0 ≤ δ ≤ 1/7 as a share of each"):
        oske.duel("largest-item", "0.15", multiplicative=True)


def test_epsilon_is_rounded_down_to_a_unit_fraction():
    assert oske.duel("greedy", "0.1", epsilon="0.03").epsilon == Fraction(1, 34)


@pytest.mark.parametrize(("epsilon", "fault"), [("0.2", "too large"), ("1e-9", "200,000 items")])
def test_a_refused_epsilon_comes_with_one_that_works(epsilon, fault):
    with pytest.raises(oske.InputError, match=fault) as refusal:
        oske.duel("greedy", "0.07", epsilon)
    named = re.search(r"--epsilon (\S+) works", str(refusal.value))[1]
    assert oske.duel("greedy", "0.07", named).epsilon == Fraction(named)


def test_the_default_epsilon_stays_within_the_limit_on_length():
    delta = Fraction(1, 2) - Fraction(1, 150_000)
    adversary = duels.strongest(delta)
    assert adversary.count(duels.script_for(adversary, delta)) <= duels.MAX_ITEMS


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"delta": "1e-9"}, "no ε works"),
        ({"delta": "0.499999999"}, "no ε works"),
        ({"delta": 0}, "offline problem"),
        ({"delta": "0.1", "epsilon": 0}, "epsilon must be above 0"),
    ],
)
def test_a_game_that_cannot_be_played_says_why(arguments, message):
    with pytest.raises(oske.InputError, match=message):
        oske.duel("greedy", **arguments)
