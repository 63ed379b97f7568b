"""A user's theorems and lower bounds in run, check, fuzz and duel."""

import json
import shlex
from fractions import Fraction

import pytest

import oske
from oske.game.user_classes import load_file

SOURCE = """\
from fractions import Fraction
from oske.proofkit import Order, fits, lower_bound, theorem

def greedy(plan, load, position, size, capacity):
    return load + size <= capacity

def late(plan, load, position, size, memory):
    if memory + size <= 1:
        return False, memory + size
    return fits(load, size), Fraction(2)

Small = theorem(
    "small", decide=greedy, parameters={"beta": (0, "1/2")},
    assume=lambda item, size, beta: size <= beta, share=lambda delta, beta: 1 - beta,
)
Roomy = theorem(
    "roomy", decide=greedy, parameters={"gamma": (0, 1)}, delta="0.137",
    capacity=lambda gamma: 1 + gamma, share=lambda delta, gamma: gamma,
)
from oske.proofkit import algorithm
SIDES = algorithm(greedy), algorithm(late, memory=Fraction(0))
Coin = theorem("coin", random=[("1/2", side) for side in SIDES], share="1/2")
Advice = theorem("advice", best_of=SIDES, share="1/2")
Never = theorem("never", decide=greedy, assume=lambda item, size: size > 1, share=1)
Drops = theorem("drops", decide=lambda *_: Order(False), removal=True, share=1)
Slip = theorem("slip", decide=lambda plan, load, position, size: 1 / size > 0, share=1)

Bait = lower_bound(
    "bait", items=2, share=0, slack=1, delta_from="1/2", estimate=lambda position: Fraction(1, 2),
    reveal=lambda position, load, epsilon: epsilon if position == 0 else 1 if load else 0,
)
Cheat = lower_bound("cheat", items=1, share=0, estimate=lambda _: 0, reveal=lambda *_: 1)
Broken = lower_bound("broken", items=1, share=0, estimate=lambda _: 0, reveal=lambda _, x: 1 / x)

def fill(plan, shelf, position, size, capacity):
    if size >= 2 - capacity:
        return Order(pack=shelf.kept == 0)
    return Order(pack=True, as_filler=True)

Spills = theorem(
    "spills", decide=fill, removal=True, parameters={"gamma": (0, "1/2")},
    capacity=lambda gamma: 1 + gamma, share=lambda delta, gamma: gamma,
)
"""


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "mine.py").write_text(SOURCE)
    return str(path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "delta", "ratio", "too_low"),
    [
        ("Small,beta=2/5", "0.1", Fraction(5, 3), "1.4"),
        ("Roomy,gamma=1/2", "0.137", 2, "1.5"),
        ("Coin", "0.1", 2, "1.9"),
        ("Advice", "0.1", 2, "1.3"),
    ],
)
def test_a_theorem_keeps_its_own_share_and_no_better(file, name, delta, ratio, too_low):
    name = f"{file}:{name}"
    result = oske.check(name, delta, max_items=3, jobs=1)
    assert (result.verdict, result.ratio) == ("no-counterexample", ratio)
    assert oske.fuzz(name, examples=60).counterexample is None
    for search in (oske.check(name, delta, too_low, jobs=1), oske.fuzz(name, delta, too_low)):
        found = search.counterexample
        replay = oske.run(found.estimates, found.sizes, delta, algorithm=found.algorithm)
        assert replay.ratio == found.ratio > Fraction(too_low)
        assert "Small" not in name or max(found.sizes) <= Fraction(2, 5)


def test_a_theorem_may_be_given_as_an_object(file):
    mine = load_file(file).module
    assert oske.check(mine.Small.at(beta="1/2"), "0.1", max_items=2, jobs=1).items_searched == 2
    assert oske.duel("greedy", "1/2", "0.01", adversary=mine.Bait).ratio == 100


@pytest.mark.slow
def test_a_run_has_the_capacity_and_says_which_side_it_drew(file):
    outcome = oske.run([0.7, 0.7], [0.7, 0.7], "0.137", algorithm=f"{file}:Roomy,gamma=1/2")
    assert outcome.gain == Fraction(7, 5)
    runs = [oske.run([0.5], [0.5], 0, algorithm=f"{file}:Coin") for _ in range(40)]
    drawn = {(run.algorithm, run.gain) for run in runs}
    assert drawn == {("coin,side=0", Fraction(1, 2)), ("coin,side=1", 0)}


def test_with_removal_items_leave_only_when_the_larger_capacity_is_passed(file):
    name, sizes = f"{file}:Spills,gamma=1/2", [40, 40, 40, 40, 20, 70]
    outcome = oske.run(sizes, sizes, 10, capacity=100, algorithm=name, removal=True)
    assert [made.load for made in outcome.decisions] == [40, 80, 120, 120, 140, 150]
    assert (outcome.decisions[-1].remove, outcome.optimum) == ([3, 4], 100)
    checked = oske.check(name, "0.1", removal=True, max_items=3, jobs=1)
    assert checked.verdict == "no-counterexample"


def test_a_run_warns_of_an_item_that_is_assumed_away(cli, file, tmp_path):
    (tmp_path / "items.csv").write_text("estimate,actual\n20,20\n60,60\n")
    options = "--capacity", 100, "--delta", 5, "--algorithm", "mine.py:Small,beta=1/2"
    assert "assumes fails at position 1," in cli("run", "items.csv", *options).stderr


def test_the_replay_of_a_mixture_names_a_side(cli, file):
    done = cli("check", "mine.py:Coin", "--delta", "0.1", "--ratio", "1.9", "--json")
    found = json.loads(done.stdout)["counterexample"]
    assert "the sides gain" in found["reason"]
    replay = json.loads(cli(*shlex.split(found["replay"])[1:], "--json").stdout)
    assert replay["gain"] == found["gain"]


def test_a_slip_names_the_users_line(file):
    reason = oske.check(f"{file}:Slip", "0.1", jobs=1).counterexample.reason
    assert reason.endswith("mine.py, line 26)")


@pytest.mark.slow
@pytest.mark.parametrize("command", [oske.check, oske.fuzz, oske.duel])
@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("Small", "choose a value"),
        ("Small,beta=1", "stated for 0 ≤ beta ≤ 1/2"),
        ("Small,beta", "give each value once"),
        ("Roomy,gamma=1", "not for δ = 1/10"),
        ("Drops", "needs --removal"),
        ("Never", "holds of no item|no input was drawn|assumes away"),
    ],
)
def test_a_game_that_the_theorem_is_not_about_is_bad_input(file, command, name, message):
    options = {oske.check: {"jobs": 1}, oske.fuzz: {"examples": 5}}.get(command, {})
    with pytest.raises(oske.InputError, match=message):
        command(f"{file}:{name}", "0.1", **options)


@pytest.mark.parametrize(
    ("algorithm", "adversary", "delta", "error", "message"),
    [
        ("greedy", "{}:Bait", "0.1", oske.InputError, "bait is stated for δ ≥ 1/2"),
        ("greedy", "{}:Coin", "0.1", oske.InputError, "no lower bound 'Coin'; try .*:Bait"),
        ("greedy", "theorem-16", "0.1", oske.InputError, "set --removal"),
        ("{}:Coin", "{}:Bait", "0.5", oske.InputError, "side=0"),
        ("greedy", "{}:Cheat", "0.1", oske.AlgorithmError, "reveals 1, which is illegal"),
        ("greedy", "{}:Broken", "0.1", oske.AlgorithmError, r"ZeroDivision.*mine\.py, line 33"),
    ],
)
def test_a_duel_that_cannot_be_played_says_why(file, algorithm, adversary, delta, error, message):
    with pytest.raises(error, match=message):
        oske.duel(algorithm.format(file), delta, adversary=adversary.format(file))
