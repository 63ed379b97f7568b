from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oske.game import registry, spec_players
from oske.game.players import Announcement


@settings(max_examples=300)
@given(st.lists(st.integers(0, 40), max_size=12), st.integers(1, 19))
def test_a_long_list_gets_the_plan_of_the_whole_scan(estimates, delta):
    announcement = Announcement([F(estimate, 40) for estimate in estimates], F(delta, 40))
    contender = registry.resolve("algorithm-2")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spec_players, "_LONG", 0)
        plan = contender.start(announcement).plan
    assert plan == contender.algorithm.plan(plan.target, announcement)
