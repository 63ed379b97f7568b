"""No algorithm beats 1/p(δ − γ). Only the last step multiplies, so the duel itself is linear."""

from oske_proofs.theorems.extra_capacity.equations import ID, p_solves_its_equation
from oske_proofs.trusted.kernel.rules import consequence, forces, invariant
from oske_proofs.trusted.kernel.systems import Constants, Duelling, Scripting
from oske_spec.adversaries import Script
from oske_spec.adversaries.late_bait import ADVERSARY, last, opening, reveal
from oske_spec.exact import HALF, Real
from oske_spec.games import DuelState
from oske_spec.rules import held_to


def least_last_item(script: Script) -> Real:
    return reveal(script, last(script), load=0)


def middle_item(script: Script) -> Real:
    return script.level + script.epsilon


def one_item_at_most(state: DuelState) -> bool:
    """Before the last item, the load never exceeds the size of one middle item.

    For each such load, it says what the adversary's three packings hold. In the end the algorithm
    has only the last item against both middle items, or at most one middle item's size against a
    full knapsack.
    """
    script, (bait, middles, pair) = state.script, state.own
    if state.position == 0:
        return state.load == bait == middles == pair == 0
    if state.position > last(script):
        has_only_the_last = state.load <= least_last_item(script)
        return (has_only_the_last and middles == 2 * middle_item(script)) or (
            state.load <= middle_item(script) and 1 in (bait, pair)
        )
    if state.position < 1 or pair != opening(script):
        return False
    if state.load > script.level:
        return state.load <= middle_item(script)
    if state.load == 0:
        return middles == max(state.position - script.steps - 1, 0) * middle_item(script)
    all_bait = (state.position - 1) * script.epsilon if state.position <= script.steps else 1
    return state.load >= pair and bait == all_bait


FACTS = invariant(
    ID, Constants(ADVERSARY.setting), {"p solves its equation": p_solves_its_equation}
)
LEVEL = invariant(
    ID,
    Scripting(ADVERSARY),
    {
        "there is bait": lambda s: s.steps >= 1,
        "the level is p": lambda s: s.level == s.bounds.p,
        "the two middle items fit": lambda s: middle_item(s) <= HALF,
        "neither fits on the opening item": lambda s: (
            s.level > HALF - s.bounds.delta + s.bounds.gamma
        ),
    },
    uses=[FACTS],
)
DUEL = invariant(
    ID, Duelling(ADVERSARY), {"it packs bait and one item at most": one_item_at_most}, [LEVEL]
)
ENDING = consequence(
    ID,
    Scripting(ADVERSARY),
    {
        "the middle items show the bound": lambda s: held_to(
            least_last_item(s), 2 * middle_item(s), ADVERSARY.forced_share(s)
        )
    },
    uses=[FACTS, LEVEL],
)

LATE_BAIT = forces(ID, ADVERSARY, uses=[LEVEL, DUEL, ENDING])
