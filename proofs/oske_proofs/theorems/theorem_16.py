"""Theorems 16 and 17, and the lower bound of section 3.3: with removal, no algorithm beats 1/x.

The game has four items, so the kernel plays all of it, and the invariant only lists the endings.
"""

from collections.abc import Callable
from functools import partial

from oske_proofs.theorems import removal_targets
from oske_proofs.trusted.kernel.rules import Proof, consequence, forces, invariant
from oske_proofs.trusted.kernel.systems import Duelling, Scripting
from oske_spec.adversaries import Adversary, Script, theorem_16
from oske_spec.exact import Real
from oske_spec.games import DuelState, plays_fair
from oske_spec.rules import held_to


def level_is_just_below_x(script: Script) -> bool:
    return bool(script.bounds.target - script.epsilon <= script.level <= script.bounds.target)


def least(adversary: Adversary, script: Script) -> Real:
    """The size of the last item in case 2.2 of the paper's proof."""
    return adversary.reveal(script, 3, 0)


def ends_in_one_of_two_ways(adversary: Adversary, state: DuelState) -> bool:
    """The algorithm ends with about x against a full knapsack, or as in case 2.2.

    There it has at most the first and the last item, and the rival the second and the last.
    """
    x, epsilon, last = state.script.level, state.script.epsilon, least(adversary, state.script)
    if state.position < 4 or (state.load <= x + 2 * epsilon and 1 in state.own):
        return True
    return state.load <= 1 - x + last and state.own[1] == x + epsilon + last


def case_2_2(adversary: Adversary, known: list[Proof]) -> Proof:
    """The one ending that is not linear, in steps that are small enough for either solver."""

    def excess(s: Script) -> Real:
        return least(adversary, s) - removal_targets.least_pivot(s.bounds, adversary.setting)

    def nearly_balances(s: Script) -> bool:
        """The equation that defines x holds up to ε, with the last item for the least pivot."""
        x, last = s.bounds.target, least(adversary, s)
        return bool(1 - x + last <= x * (x + last) + s.epsilon)

    def rival(s: Script) -> Real:
        return s.level + s.epsilon + least(adversary, s)

    def rival_is_heavy(s: Script) -> bool:
        x = s.bounds.target
        return bool(x * rival(s) >= x * (x + least(adversary, s)))

    def shows_the_bound(s: Script) -> bool:
        """The first and last items are at most the forced share of the second and last."""
        return held_to(1 - s.level + least(adversary, s), rival(s), adversary.forced_share(s))

    def step(name: str, test: Callable[[Script], bool], *uses: Proof) -> Proof:
        return consequence(adversary.name, Scripting(adversary), {name: test}, [*known, *uses])

    near = step("the last item is near the least pivot", lambda s: excess(s) <= 2 * s.epsilon)
    cheap = step("that costs ε", lambda s: (1 - s.bounds.target) * excess(s) <= s.epsilon, near)
    balance = removal_targets.balance(adversary.name, adversary.setting)
    balanced = step("it nearly balances", nearly_balances, cheap, balance)
    heavy = step("the rival has at least x and the last item", rival_is_heavy)
    slack = step("and at least 1/2", lambda s: 2 * s.epsilon * rival(s) >= s.epsilon)
    return step("it shows the bound", shows_the_bound, balanced, heavy, slack)


def lower_bound(adversary: Adversary, level: Callable[[Script], bool]) -> Proof:
    """Proves the adversary's bound. ``level`` says how near to x the size that it uses is."""
    id = adversary.name
    known = [
        removal_targets.in_range(id, adversary.setting),
        invariant(id, Scripting(adversary), {"the level stands for x": level}),
    ]
    clauses = {
        "each size is legal for its estimate": partial(plays_fair, adversary),
        "it ends in one of two ways": partial(ends_in_one_of_two_ways, adversary),
    }
    duel = invariant(id, Duelling(adversary), clauses, known)
    return forces(id, adversary, [*known, duel, case_2_2(adversary, known)])


THEOREM_16 = lower_bound(theorem_16.ADVERSARY, lambda script: script.level == script.bounds.target)
THEOREM_17 = lower_bound(theorem_16.THEOREM_17, level_is_just_below_x)
MULTIPLICATIVE_LOWER = lower_bound(theorem_16.MULTIPLICATIVE, level_is_just_below_x)
