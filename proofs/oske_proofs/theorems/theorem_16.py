"""Theorems 16 and 17, and the lower bound of section 3.3: with removal, no algorithm beats 1/x.

The game has four items, so the kernel plays all of it and needs no invariant.
"""

from collections.abc import Callable

from oske_proofs.kernel.rules import Proof, consequence, forces, invariant
from oske_proofs.kernel.systems import Scripting
from oske_proofs.theorems import removal_targets
from oske_spec.adversaries import Adversary, Script, theorem_16
from oske_spec.exact import Real
from oske_spec.rules import held_to


def level_is_just_below_x(script: Script) -> bool:
    return bool(script.bounds.target - script.epsilon <= script.level <= script.bounds.target)


def lower_bound(adversary: Adversary, level: Callable[[Script], bool]) -> Proof:
    """Case 2.2, where the last item is as small as it can be, is the one step that is not linear.
    It is proved beforehand, in three small steps."""

    def last(script: Script) -> Real:
        return adversary.reveal(script, 3, 0)

    def is_near_the_least_pivot(script: Script) -> bool:
        least = removal_targets.least_pivot(script.bounds, adversary.setting)
        return least <= last(script) <= least + 2 * script.epsilon

    def nearly_balances(script: Script) -> bool:
        x, size = script.bounds.target, last(script)
        return bool(size >= 0 and 1 - x + size <= x * (x + size) + script.epsilon)

    def shows_the_bound(script: Script) -> bool:
        rival = script.level + script.epsilon + last(script)
        return held_to(1 - script.level + last(script), rival, adversary.forced_share(script))

    id, scripting = adversary.name, Scripting(adversary)
    known = [
        removal_targets.in_range(id, adversary.setting),
        invariant(id, scripting, {"the level stands for x": level}),
    ]
    near = consequence(id, scripting, {"the last item is least": is_near_the_least_pivot}, known)
    given = [*known, near, removal_targets.balance(id, adversary.setting)]
    balanced = consequence(id, scripting, {"it nearly balances": nearly_balances}, given)
    shown = consequence(id, scripting, {"it shows the bound": shows_the_bound}, [*known, balanced])
    return forces(id, adversary, [*known, shown])


THEOREM_16 = lower_bound(theorem_16.ADVERSARY, lambda script: script.level == script.bounds.target)
THEOREM_17 = lower_bound(theorem_16.THEOREM_17, level_is_just_below_x)
MULTIPLICATIVE_LOWER = lower_bound(theorem_16.MULTIPLICATIVE, level_is_just_below_x)
