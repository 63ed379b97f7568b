"""Beyond the paper: with chance or with advice, the best ratio is exactly 2 at every δ > 0."""

from oske_proofs.trusted.kernel.families import Forking
from oske_proofs.trusted.kernel.rules import competitive, forces_on_average, invariant, tight
from oske_proofs.trusted.kernel.systems import Clauses, Playing, Scripting
from oske_spec.adversaries.falling_items import FAMILY, falling, too_large
from oske_spec.bounds import INEXACT
from oske_spec.families import Branch, Fork
from oske_spec.games import Play
from oske_spec.promises import ADVICE_BIT, RANDOM_BIT
from oske_spec.rules import fits

ID, ADVICE = "tight-randomised", "tight-advice"


def holds_an_earlier_item(state: Fork, branch: Branch) -> bool:
    """The load is too large for the partner that will come in this game."""
    return falling(state.script, branch.game) < branch.load <= too_large(state.script)


def cannot_win(state: Fork, branch: Branch) -> bool:
    """The algorithm will end this game with one item at most."""
    if state.position <= branch.game:
        return holds_an_earlier_item(state, branch)
    if branch.load == 0:
        return True
    if state.position <= branch.game + 1:
        return holds_an_earlier_item(state, branch)
    return 1 - too_large(state.script) < branch.load <= too_large(state.script)


def one_game_is_lost(state: Fork) -> bool:
    """Skipping the last shared item loses the earlier game, and packing it loses the later."""
    earlier, later = state.earlier, state.later
    if state.position <= earlier.game:
        return earlier.load == 0 or holds_an_earlier_item(state, earlier)
    return cannot_win(state, earlier) or cannot_win(state, later)


def together_they_fill_a_knapsack(state: Play) -> bool:
    """Greedy has every item so far, or the loads of the two sides add up to more than 1.

    The late side remembers the total size on offer, and packs nothing while that fits.
    """
    greedy, late = state.sides
    if fits(late.memory):
        return state.rival <= late.memory == greedy.load and late.load == 0
    return not fits(greedy.load, late.load)


STEP: Clauses = {
    "the items fall by ε in all": lambda s: s.level > 0 and s.steps * s.level == s.epsilon
}

SCRIPT = invariant(ID, Scripting(FAMILY), STEP)
FORK = invariant(ID, Forking(FAMILY), {"one game is lost": one_game_is_lost}, uses=[SCRIPT])
LOWER = forces_on_average(ID, FAMILY, uses=[SCRIPT, FORK])

PLAY = invariant(
    ID,
    Playing(RANDOM_BIT.algorithm, RANDOM_BIT.setting, estimates_hold=False),
    {"greedy has all, or the two together exceed 1": together_they_fill_a_knapsack},
)

TIGHT_RANDOMISED = tight(ID, INEXACT, competitive(ID, RANDOM_BIT, [PLAY]), [LOWER])
TIGHT_ADVICE = tight(ADVICE, INEXACT, competitive(ADVICE, ADVICE_BIT, [PLAY]), [LOWER])
