import math
from fractions import Fraction
from pathlib import Path

import pytest

import oske

pytestmark = pytest.mark.usefixtures("shared_answers")

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("algorithm", "truth"), [("algorithm-1", Fraction(5, 2)), ("algorithm-2", oske.ratio("0.1"))]
)
def test_the_papers_algorithms_are_bracketed(algorithm, truth):
    [found] = oske.measure(algorithm, "0.1")
    assert found.at_least <= truth <= found.at_most <= found.at_least * Fraction("1.01")
    assert (found.complete, found.note, found.best_possible) == (True, None, oske.ratio("0.1"))
    game = found.counterexample
    outcome = oske.run(game.estimates, game.sizes, game.delta, algorithm=algorithm)
    assert oske.optimum(game.sizes).total / outcome.gain == found.at_least


def test_a_coin_is_measured_by_its_mean_and_not_by_its_worse_side():
    [found] = oske.measure(f"{EXAMPLES / 'one_bit.py'}:Coin", "1/2", tolerance="0.05")
    assert found.at_least <= 2 == found.at_most <= found.at_least * Fraction("1.05")
    assert found.best_possible is None


@pytest.mark.slow
def test_a_theorem_that_claims_too_little_is_measured_as_it_is(tmp_path):
    source = (EXAMPLES / "small_items.py").read_text("utf-8").replace("1 - beta", "(1 - beta) / 3")
    (path := tmp_path / "modest.py").write_text(source, "utf-8")
    [found] = oske.measure(f"{path}:Greedy,beta=1/2", 0, "5%")
    assert found.note == "this is the ratio, if each item has size <= 1/2"
    assert found.at_least <= 2 <= found.at_most <= found.at_least * Fraction("1.05")


@pytest.mark.slow
def test_an_ordinary_class_gets_a_game_alone():
    [found] = oske.measure(f"{EXAMPLES / 'first_idea.py'}:SavesRoom", "0.1")
    assert found.at_least == found.counterexample.ratio >= 1000
    assert found.at_most is None
    assert "no proof" in found.note


def test_a_subclass_does_not_inherit_a_proof(tmp_path):
    source = (EXAMPLES / "with_removal.py").read_text("utf-8")
    source += "class Idle(TradesUp):\n    def decide(self, size):\n        return False\n"
    (path := tmp_path / "idle.py").write_text(source, "utf-8")
    [found] = oske.measure(f"{path}:Idle,side=0", "0.1", removal=True)
    assert (found.at_least, found.at_most) == (math.inf, None)


def test_a_subclass_that_adds_nothing_keeps_the_mixture(tmp_path):
    source = (EXAMPLES / "one_bit.py").read_text("utf-8") + "class Same(Coin):\n    pass\n"
    (path := tmp_path / "same.py").write_text(source, "utf-8")
    [found] = oske.measure(f"{path}:Same", "0.1", "50%")
    assert found.at_most == 2


def test_an_illegal_move_leaves_no_ratio():
    class Careless:
        def __init__(self, estimates, delta):
            pass

        def decide(self, size):
            return True

    [found] = oske.measure(Careless, "0.1")
    assert (found.at_least, found.at_most) == (math.inf, None)
    assert "does not fit" in found.counterexample.reason


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("algorithm-1", []), "at least one δ"),
        (("algorithm-1", ["0.1", "0.6"]), "needs 0 ≤ δ < 1/2"),
        (("algorithm-1", "0.1", "0%"), "the tolerance"),
        (("algorithm-3", "0.1"), "--removal"),
        ((f"{EXAMPLES / 'small_items.py'}:Greedy", "0.1"), "choose a value"),
    ],
)
def test_bad_input_is_refused_before_any_search(arguments, cause):
    with pytest.raises(oske.InputError, match=cause):
        oske.measure(*arguments, progress=lambda *_: pytest.fail("it searched"))


def test_a_built_in_algorithm_starts_from_what_its_claim_proves():
    [found] = oske.measure("largest-item", "0.1", multiplicative=True, jobs=1)
    assert (found.at_most, found.best_possible, found.complete) == (2, 2, True)


@pytest.mark.slow
def test_the_best_adversary_stands_beside_an_algorithm_where_no_best_ratio_is_known():
    algorithm = f"{EXAMPLES / 'more_room' / 'simple.py'}:Roomy,gamma=0.15"
    [found] = oske.measure(algorithm, "0.1", "50%", jobs=1)
    assert found.best_possible is None
    assert "extra capacity 3/20" in found.solution.domain
    assert 1 <= found.solution.at_least <= found.at_most
