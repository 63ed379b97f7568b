"""The three lower bounds against an algorithm with capacity 1 + γ."""

from oske_proofs.theorems import theorem_6
from oske_proofs.trusted.kernel.rules import forces, invariant
from oske_proofs.trusted.kernel.systems import Constants, Duelling, Scripting
from oske_spec.adversaries import Script, early_bait, late_bait, roomy_thirds
from oske_spec.adversaries.theorem_6 import THIRD
from oske_spec.bounds import EXTRA_CAPACITY
from oske_spec.exact import HALF
from oske_spec.games import Duel, wins
from oske_spec.rules import held_to

ID = "tight-extra-capacity"


def last_item_shows_the_bound(script: Script) -> bool:
    """The algorithm ends with the last item alone, and the rival with both middle items."""
    gain = late_bait.reveal(script, late_bait.last(script), load=0)
    middles = 2 * (script.level + script.epsilon)
    return held_to(gain, middles, late_bait.ADVERSARY.forced_share(script))


def after_the_opening(state: Duel) -> bool:
    script, (bait, middles, pair) = state.script, state.own
    if state.position == 0:
        return state.load == bait == middles == pair == 0
    if state.position > late_bait.last(script):
        return wins(late_bait.ADVERSARY, state)
    if state.position < 1 or pair != late_bait.opening(script):
        return False
    if state.load > script.level:
        return state.load <= script.level + script.epsilon
    if state.load == 0:
        shown = max(state.position - script.steps - 1, 0)
        return middles == shown * (script.level + script.epsilon)
    all_bait = (state.position - 1) * script.epsilon if state.position <= script.steps else 1
    return state.load >= pair and bait == all_bait


FACTS = invariant(
    ID,
    Constants(EXTRA_CAPACITY),
    {
        "p solves its equation": lambda b: (
            b.p > 0 and 2 * b.p * b.p + b.p == 1 - 2 * (b.delta - b.gamma)
        ),
        "q is 2/3 + γ − 2δ": lambda b: b.q == 2 * THIRD + b.gamma - 2 * b.delta,
        "the target is the smaller": lambda b: b.target == min(b.p, b.q),
    },
)
_LATE = late_bait.ADVERSARY
_LATE_LEVEL = invariant(
    ID,
    Scripting(_LATE),
    {
        "there is bait": lambda s: s.steps >= 1,
        "the level is p": lambda s: s.level == s.bounds.p,
        "no middle item fits on the opening": lambda s: (
            HALF - s.bounds.delta + s.bounds.gamma < s.level <= HALF - s.epsilon
        ),
        "the last item shows the bound": last_item_shows_the_bound,
    },
    uses=[FACTS],
)
_LATE_DUEL = invariant(
    ID, Duelling(_LATE), {"it packs bait and one item at most": after_the_opening}, [_LATE_LEVEL]
)
LATE_BAIT = forces(ID, _LATE, uses=[_LATE_LEVEL, _LATE_DUEL])


_THIRDS = roomy_thirds.ADVERSARY
_THIRDS_BOUND = invariant(
    ID,
    Constants(_THIRDS.setting),
    {"q is 2/3 + γ − 2δ": lambda b: b.q == 2 * THIRD + b.gamma - 2 * b.delta},
)
_THIRDS_LEVEL = invariant(
    ID,
    Scripting(_THIRDS),
    {
        "there is bait": lambda s: s.steps >= 1,
        "the level and a third make q": lambda s: s.level + THIRD == s.bounds.q,
    },
    uses=[_THIRDS_BOUND],
)
_THIRDS_DUEL = invariant(
    ID,
    Duelling(_THIRDS),
    theorem_6.clauses(_THIRDS, lambda script: script.level - script.bounds.gamma),
    uses=[_THIRDS_BOUND, _THIRDS_LEVEL],
)
THIRDS = forces(ID, _THIRDS, uses=[_THIRDS_BOUND, _THIRDS_LEVEL, _THIRDS_DUEL])


def after_early_bait(state: Duel) -> bool:
    script, load, (bait, middles, pair) = state.script, state.load, state.own
    gamma, epsilon, shown = script.bounds.gamma, script.epsilon, state.position - script.steps
    if state.position <= script.steps:
        is_open = 0 <= load <= gamma and bait == state.position * epsilon
        return middles == load and pair == 0 and (is_open or gamma < load <= gamma + epsilon)
    if state.position > script.steps + 2:
        return wins(early_bait.ADVERSARY, state)
    if load <= gamma:
        return load >= 0 and bait == 1
    if load <= gamma + epsilon:
        return pair == 0 and middles == load + shown * script.level
    return gamma < load - script.level <= gamma + epsilon and (bait == 1 or pair == script.level)


_EARLY = early_bait.ADVERSARY
_EARLY_BOUND = invariant(
    ID,
    Constants(_EARLY.setting),
    {
        "a is positive": lambda b: b.target > b.gamma,
        "a solves its equation": lambda b: (
            b.target * (2 * b.target - b.gamma) + b.target == 1 + 2 * b.gamma - 2 * b.delta
        ),
    },
)
_EARLY_LEVEL = invariant(
    ID,
    Scripting(_EARLY),
    {
        "there is bait": lambda s: s.steps >= 1,
        "the level is a": lambda s: s.level == s.bounds.target - s.bounds.gamma,
        "the middle items fit on the bait": lambda s: 2 * s.level + s.bounds.gamma + s.epsilon <= 1,
        "the sizes are legal": lambda s: HALF <= s.level + s.bounds.delta <= 1 - s.bounds.delta,
    },
    uses=[_EARLY_BOUND],
)
_EARLY_DUEL = invariant(
    ID,
    Duelling(_EARLY),
    {
        "the position is in the queue": lambda state: state.position >= 0,
        "it packs bait and one item at most": after_early_bait,
    },
    uses=[_EARLY_BOUND, _EARLY_LEVEL],
)
EARLY_BAIT = forces(ID, _EARLY, uses=[_EARLY_LEVEL, _EARLY_DUEL])
