"""A verdict says what the user meant."""

import re
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

import oske
from oske.proofkit import fits, lower_bound, theorem

pytestmark = pytest.mark.usefixtures("shared_answers")


def greedy(plan, load, position, size):
    return fits(load, size)


def enough(state):
    return state.load >= state.rival or state.load >= state.bounds.target


def small(**changes):
    """Greedy gains 1 − β on items up to β."""
    parts = {
        "decide": greedy,
        "parameters": {"beta": (0, "1/2")},
        "assume": lambda item, size, beta: size <= beta,
        "share": lambda delta, beta: 1 - beta,
        "invariant": {"enough": lambda s, beta: s.load >= s.rival or s.load >= 1 - beta},
    }
    return theorem("small", **{**parts, **changes})


def prove(claim, **options):
    [result] = oske.prove(claim, jobs=1, **options)
    return result


def test_a_theorem_is_proved_and_verified_where_it_stands(tmp_path):
    mine = small()
    claim = prove(mine, certificates=tmp_path)
    assert (claim.status, claim.uncertified, claim.warnings) == ("proved", [], [])
    [verification] = oske.verify(tmp_path, mine)
    assert (verification.status, verification.statement) == ("verified", claim.statement)
    assert oske.verify(tmp_path, small(share=1))[0].status == "failed"


def test_a_theorem_with_a_chosen_parameter_is_proved_for_that_value():
    assert prove(small().at(beta="1/4")).domain == "δ ≥ 0, beta = 1/4"


def test_an_object_that_states_nothing_is_refused(tmp_path):
    class Idle(small()):
        def decide(self, size):
            return False

    coin = theorem("coin", random=[("1/2", greedy), ("1/2", greedy)], share="1/2")
    for claim, message in (
        (greedy, "a claim is an id, a .py file, or what theorem"),
        (Idle, "Idle changes the class of small"),
        (coin.at(side=0), "choose no side"),
    ):
        with pytest.raises(oske.InputError, match=message):
            oske.prove(claim)
    with pytest.raises(oske.InputError, match="the folder of certificates first"):
        oske.verify(coin, tmp_path)


def test_a_parameter_in_the_place_of_delta_gets_its_own_value():
    assert "1/(1 - beta)" in prove(small(share=lambda beta: 1 - beta, delta="1/2")).statement
    with pytest.raises(oske.InputError, match=r"beta would be given the size"):
        small(assume=lambda item, beta: beta <= 1)


def test_usual_arguments_in_each_others_places_are_refused():
    with pytest.raises(oske.InputError, match="size and position would get each other's values"):
        small(decide=lambda plan, load, size, position: fits(load, size))
    assert small(decide=lambda plan, size, number, item: fits(size, item)).theorem.id == "small"


@pytest.mark.parametrize(
    ("changes", "meant"),
    [({"share": 5 / 6}, "5/6"), ({"delta": 1 / 3}, "1/3"), ({"capacity": 1.1 + 0.1}, "6/5")],
)
def test_a_float_that_is_a_rounded_fraction_is_refused(changes, meant):
    with pytest.raises(oske.InputError, match=f'write "{meant}"'):
        small(**changes)


def test_a_rounded_fraction_inside_a_function_gets_the_same_advice():
    with pytest.raises(oske.InputError, match=r'write Fraction\("5/6"\)'):
        prove(small(share=lambda delta: 5 / 6))


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"jobs": "2"}, "number of jobs"),
        ({"time_limit": "2"}, "time limit"),
        ({"seed": 0.5}, "seed"),
        ({"certificates": True}, "must name a folder"),
    ],
)
def test_an_option_of_the_wrong_type_is_bad_input(option, message):
    with pytest.raises(oske.InputError, match=message):
        oske.prove("theorem-7", **option)


def test_a_short_decimal_means_what_it_says():
    assert "at most 100/43," in small(share=0.43).theorem.proof().statement


def test_an_assumption_that_no_game_meets_is_not_proved():
    claim = prove(small(assume=lambda item, size, beta: item.position >= 1 and size <= beta))
    assert claim.status == "refuted"
    assert "no game with an item meets the assumption" in claim.warnings[0]


def test_a_part_of_the_domain_where_no_game_meets_the_assumption_is_named():
    claim = prove(small(assume=lambda item, size, beta: Fraction(1, 4) <= size <= beta))
    assert claim.status == "proved"
    [warning] = claim.warnings
    assert 0 <= Fraction(re.search(r"beta = ([\d/]+)", warning)[1]) < Fraction(1, 4)


def test_an_invariant_may_speak_of_the_target_beside_parameters():
    assert prove(small(invariant={"enough": enough}), searching=pytest.fail).status == "proved"


def test_invariants_that_were_found_with_parameters_paste_back(checkout, tmp_path):
    example = checkout / "examples" / "small_items.py"
    source = "from fractions import Fraction\n" + example.read_text("utf-8").removesuffix(")\n")
    pasted = tmp_path / "pasted.py"
    pasted.write_text(source + "\n".join([*prove(example).invariants, ")"]), "utf-8")
    assert prove(pasted, searching=pytest.fail).status == "proved"


def test_two_theorems_under_one_name_are_both_judged(stated):
    path = stated(
        'T = small(name="too-good", share=1, invariant={"enough": enough})\n'
        'T = small(invariant={"enough": enough})\n'
    )
    statuses = [(claim.id, claim.status) for claim in oske.prove(path, jobs=1)]
    assert statuses == [("too-good", "refuted"), ("mine", "proved")]


def two_items(highest="9/10", **changes):
    def reveal(position, load, gamma, epsilon):
        if position == 0:
            return gamma + epsilon
        return 1 if load > 0 else 0

    parts = {
        "items": 2,
        "estimate": lambda position: Fraction(1, 2),
        "reveal": reveal,
        "parameters": {"gamma": (0, highest)},
        "capacity": lambda gamma: 1 + gamma,
        "share": lambda gamma: gamma,
        "delta_from": "1/2",
    }
    return lower_bound("two-items", **{**parts, **changes})


def test_a_lower_bound_that_fails_blames_the_adversary():
    claim = prove(two_items(share=lambda gamma: gamma / 2))
    assert claim.status == "refuted"
    assert "this adversary that fails, and not the bound" in claim.warnings[0]


def test_a_default_epsilon_that_is_too_large_refutes_nothing():
    claim = prove(two_items("0.995"))
    assert claim.status == "unknown"
    advised = re.search(r'largest_epsilon="(.*)" proves it', claim.warnings[0])[1]
    assert prove(two_items("0.995", largest_epsilon=advised)).status == "proved"


def test_an_epsilon_that_the_user_chose_is_part_of_the_claim():
    assert prove(two_items("0.995", largest_epsilon="1/50")).status == "refuted"


def test_proving_in_threads_leaves_standard_output_alone():
    before, mine = sys.stdout, small()
    with ThreadPoolExecutor(3) as threads:
        statuses = [claim.status for claim in threads.map(prove, [mine, "theorem-7", mine])]
    assert statuses == ["proved"] * 3
    assert sys.stdout is before
