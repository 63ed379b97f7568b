"""Theorem 4 for ⌊k⌋ = 2 against capacity 1 + γ. The bait goes on until the extra room is used up.

The level is the a of `oske_spec.bounds.roomy_early_bait`. For γ < δ ≤ 1/6 `late_bait` forces more,
but this one works up to γ = 2δ.
"""

from fractions import Fraction

from oske_spec.adversaries import Adversary, Script, Takes
from oske_spec.adversaries.bait import bait, is_bait
from oske_spec.bounds import Domain, RoomyTarget, Setting, roomy_early_bait, with_extra_room
from oske_spec.exact import HALF, Real

DOMAIN = Domain(
    "δ ≤ 1/3, 0 ≤ γ < 2δ",
    lambda delta, gamma=0: delta <= Fraction(1, 3) and gamma >= 0 and gamma * HALF < delta,
)


def estimate(script: Script, position: int) -> Real:
    """Bait, two middle items whose range begins at a, and a last one whose range ends at 1 − a."""
    bounds: RoomyTarget = script.bounds
    if is_bait(script, position):
        return script.epsilon
    if position < script.steps + 2:
        return script.level + bounds.delta
    return 1 - script.level - bounds.delta


def reveal(script: Script, position: int, load: Real) -> Real:
    """A middle item takes the load just past γ + a, and then no later item fits."""
    bounds: RoomyTarget = script.bounds
    a, gamma = script.level, bounds.gamma
    if is_bait(script, position):
        return bait(script, load, allowance=gamma)
    if load > gamma + script.epsilon:
        return 1 - a
    if position < script.steps + 2:
        return a if load > gamma else a + gamma + script.epsilon - load
    return 1 - a - 2 * bounds.delta


def takes(script: Script, position: int, packed: bool) -> Takes:
    """Which of three packings take the item.

    The first has all the bait. The second has both middle items, and the bait that the algorithm
    packed. The third has the last item, and any middle item that the algorithm packed.
    """
    if is_bait(script, position):
        return True, packed, False
    if position < script.steps + 2:
        return False, True, packed
    return False, False, True


ADVERSARY = Adversary(
    name="early-bait",
    setting=Setting(DOMAIN, roomy_early_bait, capacity=with_extra_room),
    domain=DOMAIN,
    bound=lambda bounds: bounds.target,
    ratio="1/(γ + a) with capacity 1 + γ for γ < 2δ, where (γ + a)(2a + γ) + a = 1 + γ − 2δ",
    slack=3,
    largest_epsilon=lambda bounds: (2 * bounds.delta - bounds.gamma) / 4,
    level=lambda bounds, steps: bounds.target - bounds.gamma,
    count=lambda script: script.steps + 3,
    estimate=estimate,
    reveal=reveal,
    takes=takes,
)
