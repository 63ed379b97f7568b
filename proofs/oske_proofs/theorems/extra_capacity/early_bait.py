"""No algorithm beats 1/(γ + a). Only the last step multiplies, so the duel itself is linear."""

from oske_proofs.theorems.extra_capacity.equations import ID
from oske_proofs.trusted.kernel.rules import consequence, forces, invariant
from oske_proofs.trusted.kernel.systems import Constants, Duelling, Scripting
from oske_spec.adversaries import Script
from oske_spec.adversaries.early_bait import ADVERSARY
from oske_spec.bounds import RoomyTarget
from oske_spec.exact import HALF, Real
from oske_spec.games import DuelState
from oske_spec.rules import fits, held_to


def bait_and_last_item(script: Script) -> Real:
    """The most that an algorithm gains if it takes the bait and skips the middle items."""
    bounds: RoomyTarget = script.bounds
    return bounds.gamma + script.epsilon + 1 - script.level - 2 * bounds.delta


def bait_and_middle_items(script: Script) -> Real:
    """The least that the rival then has."""
    bounds: RoomyTarget = script.bounds
    return bounds.gamma + 2 * script.level


def ends_in_one_of_two_ways(state: DuelState) -> bool:
    """The gain is at most γ + a + ε against a full knapsack, or the middle items were skipped.

    In the second case the rival has them, and the algorithm only bait and the last item.
    """
    script, (bait, middles, pair) = state.script, state.own
    if state.load <= script.bounds.gamma + script.level + script.epsilon and 1 in (bait, pair):
        return True
    rival_is_heavy = bait_and_middle_items(script) <= middles and fits(middles)
    return rival_is_heavy and state.load <= bait_and_last_item(script)


def one_item_at_most(state: DuelState) -> bool:
    """The algorithm holds bait up to γ + ε, and at most one middle item on top of it.

    For each such load, it says what the adversary's three packings hold.
    """
    script, load, (bait, middles, pair) = state.script, state.load, state.own
    gamma, epsilon, shown = script.bounds.gamma, script.epsilon, state.position - script.steps
    if state.position <= script.steps:
        is_open = 0 <= load <= gamma and bait == state.position * epsilon
        return middles == load and pair == 0 and (is_open or gamma < load <= gamma + epsilon)
    if state.position > script.steps + 2:
        return ends_in_one_of_two_ways(state)
    if load <= gamma:
        return load >= 0 and bait == 1
    if load <= gamma + epsilon:
        return pair == 0 and middles == load + shown * script.level
    return gamma < load - script.level <= gamma + epsilon and (bait == 1 or pair == script.level)


BOUND = invariant(
    ID,
    Constants(ADVERSARY.setting),
    {
        "a is positive": lambda b: b.target > b.gamma,
        "a solves its equation": lambda b: (
            b.target * (2 * b.target - b.gamma) + b.target == 1 + 2 * b.gamma - 2 * b.delta
        ),
    },
)
LEVEL = invariant(
    ID,
    Scripting(ADVERSARY),
    {
        "there is bait": lambda s: s.steps >= 1,
        "the level is a": lambda s: s.level == s.bounds.target - s.bounds.gamma,
        "the middle items fit on the bait": lambda s: fits(bait_and_middle_items(s), s.epsilon),
        "the sizes are legal": lambda s: HALF <= s.level + s.bounds.delta <= 1 - s.bounds.delta,
    },
    uses=[BOUND],
)
DUEL = invariant(
    ID,
    Duelling(ADVERSARY),
    {
        "the position is in the queue": lambda state: state.position >= 0,
        "it packs bait and one item at most": one_item_at_most,
    },
    uses=[LEVEL],
)
ENDING = consequence(
    ID,
    Scripting(ADVERSARY),
    {
        "the middle items show the bound": lambda s: held_to(
            bait_and_last_item(s), bait_and_middle_items(s), ADVERSARY.forced_share(s)
        )
    },
    uses=[BOUND, LEVEL],
)

EARLY_BAIT = forces(ID, ADVERSARY, uses=[LEVEL, DUEL, ENDING])
