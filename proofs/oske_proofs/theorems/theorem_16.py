"""Theorems 16 and 17, and the lower bound of section 3.3: with removal, no algorithm beats 1/x.

The game has four items, so the kernel plays all of it and needs no invariant.
"""

from collections.abc import Callable

from oske_proofs.kernel.rules import Proof, consequence, forces, invariant
from oske_proofs.kernel.systems import Scripting
from oske_proofs.theorems import removal_targets
from oske_spec.adversaries import Adversary, Script, theorem_16
from oske_spec.rules import held_to


def level_is_just_below_x(script: Script) -> bool:
    return bool(script.bounds.target - script.epsilon <= script.level <= script.bounds.target)


def lower_bound(
    adversary: Adversary,
    balance: Callable[[str], Proof],
    level: Callable[[Script], bool] = level_is_just_below_x,
) -> Proof:
    def least_item_shows_the_bound(script: Script) -> bool:
        """Case 2.2, the one step that is not linear."""
        x, least = script.level, adversary.reveal(script, 3, 0)
        rival = x + script.epsilon + least
        return held_to(1 - x + least, rival, adversary.forced_share(script))

    id, scripting = adversary.name, Scripting(adversary)
    known = [
        removal_targets.in_range(id, adversary.setting),
        invariant(id, scripting, {"the level stands for x": level}),
    ]
    goal = {"the least last item shows the bound": least_item_shows_the_bound}
    return forces(id, adversary, [*known, consequence(id, scripting, goal, [*known, balance(id)])])


THEOREM_16 = lower_bound(
    theorem_16.ADVERSARY, removal_targets.additive, lambda s: s.level == s.bounds.target
)
THEOREM_17 = lower_bound(theorem_16.THEOREM_17, removal_targets.additive)
MULTIPLICATIVE_LOWER = lower_bound(theorem_16.MULTIPLICATIVE, removal_targets.multiplicative)
