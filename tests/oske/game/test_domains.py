from fractions import Fraction

import pytest

import oske
from oske.game.domains import nearest_delta, sample_points
from oske.proofkit import fits, sqrt, theorem

ROOT = (3 - sqrt(5)) / 4


def greedy(plan, load, position, size):
    return fits(load, size)


def stated(**domain):
    return theorem("mine", decide=greedy, share="1/2", **domain)


def tied(delta, gamma):
    return 2 * delta <= gamma


@pytest.mark.parametrize(
    ("domain", "text"),
    [
        ({"delta_above": 0}, "δ > 0"),
        ({"delta_above": 0, "delta_to": "1/7"}, "0 < δ ≤ 1/7"),
        ({"delta_from": ROOT, "delta_below": 1}, "3/4 - sqrt(5)/4 ≤ δ < 1"),
        ({"delta_above": ROOT, "delta_to": "0.19099"}, "3/4 - sqrt(5)/4 < δ ≤ 19099/100000"),
        ({"domain": lambda delta: delta > 5}, "δ ≥ 0, δ > 5"),
        (
            {"parameters": {"gamma": (0, "1/100")}, "domain": tied},
            "δ ≥ 0, 0 ≤ gamma ≤ 1/100, 2*δ ≤ gamma",
        ),
    ],
)
def test_a_domain_is_put_into_words_and_has_rational_points(domain, text):
    scope = stated(**domain).theorem.scope
    assert scope.domain.text == text
    points = sample_points(scope)
    assert len(points) > 1
    for point in points:
        assert scope.domain.contains(*point)
        assert {type(value) for value in point} == {Fraction}


def test_any_delta_is_moved_into_the_domain():
    scope = stated(parameters={"gamma": (0, 1)}, domain=tied).at(gamma="1/5").theorem.scope
    moved = {nearest_delta(scope, Fraction(count, 13)) for count in range(30)}
    assert len(moved) > 2
    assert all(0 <= delta <= Fraction(1, 10) for delta in moved)


@pytest.mark.parametrize(
    "command",
    [
        lambda mine, delta: oske.run([0.5], [0.5], delta, algorithm=mine),
        lambda mine, delta: oske.check(mine, delta, jobs=1),
        lambda mine, delta: oske.fuzz(mine, delta),
        lambda mine, delta: oske.measure(mine, delta),
        lambda mine, delta: oske.duel(mine, delta),
    ],
)
def test_no_command_plays_outside_the_domain(command):
    mine = stated(delta_above="1/20", parameters={"gamma": (0, 1)}, domain=tied).at(gamma="1/5")
    with pytest.raises(oske.InputError, match="stated for δ > 1/20"):
        command(mine, "1/20")
    with pytest.raises(oske.InputError, match=r"2\*δ ≤ gamma, not for δ = 1/5"):
        command(mine, "1/5")
