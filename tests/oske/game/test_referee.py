from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import oske
from oske.game.contender import Contender
from oske.game.players import Announcement, Guarantee, IrrevocablePlayer
from oske.game.referee import Referee
from oske.game.registry import BUILT_IN, resolve
from oske_spec.algorithms.greedy import GREEDY
from oske_spec.exact import sqrt
from oske_spec.model import Model

SIZE = Fraction(3, 5)


def after_one_item(answer, removal):
    """A referee whose player has packed one item, and gives this answer to the next."""

    class Scripted:
        def __init__(self, estimates, delta):
            self.answers = [answer, True]

        def decide(self, size):
            return self.answers.pop()

    referee = Referee(resolve(Scripted), Announcement([SIZE, SIZE], Fraction(0), Model(removal)))
    referee.offer(SIZE)
    return referee


@pytest.mark.parametrize(
    ("answer", "removal", "message"),
    [
        (True, True, "does not fit, for a load of 1.2"),
        (oske.Move(True, [0]), False, "needs --removal"),
        (oske.Move(True, [0, 0]), True, "twice"),
        (oske.Move(True, [0, 1]), True, "position 1, which is not in the knapsack"),
        (oske.Move(False, [-1]), True, "position -1"),
        (oske.Move(True, 0), True, "remove must list positions"),
        (oske.Move(True, [SIZE]), True, "remove must list positions"),
        (None, False, "must return True, False or an oske.Move, not None"),
        ("no", False, "must return"),
        ((False, []), True, "must return"),
        (SIZE, False, "must return"),
    ],
)
def test_an_illegal_move_names_its_step_and_changes_nothing(answer, removal, message):
    referee = after_one_item(answer, removal)
    with pytest.raises(oske.AlgorithmError, match=rf"Scripted.*step 2 \(position 1\).*{message}"):
        referee.offer(SIZE)
    assert (referee.packed, referee.load, referee.position) == ([0], SIZE, 1)


@pytest.mark.parametrize(
    ("answer", "packed"),
    [
        (0, [0]),
        (np.False_, [0]),
        (oske.Move(False), [0]),
        (oske.Move(False, {0}), []),
        (oske.Move(np.True_, np.array([0])), [1]),
    ],
)
def test_a_legal_move_is_carried_out(answer, packed):
    referee = after_one_item(answer, removal=True)
    referee.offer(SIZE)
    assert (referee.packed, referee.load) == (packed, SIZE * len(packed))


@pytest.mark.parametrize("name", BUILT_IN)
def test_numbers_are_never_converted(name):
    size = sqrt(5) / 3
    referee = Referee(
        resolve(name), Announcement([size, size], Fraction(1, 4), Model(removal=True))
    )
    referee.offer(size)
    referee.offer(size)
    assert referee.load == size


def test_a_player_may_have_a_larger_knapsack():
    def roomy(contender, announcement):
        always = replace(GREEDY, decide=lambda *_: True)
        return IrrevocablePlayer(always, None, Guarantee(), capacity=2 * SIZE)

    referee = Referee(Contender("roomy", roomy), Announcement([SIZE] * 3, Fraction(0)))
    referee.offer_all([SIZE, SIZE])
    with pytest.raises(oske.AlgorithmError, match="step 3"):
        referee.offer(SIZE)
    assert referee.load == 2 * SIZE
