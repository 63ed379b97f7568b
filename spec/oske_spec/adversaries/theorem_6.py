"""Theorem 6: after the bait, three items announced as 1/3 + δ hold the gain to q.

The level is the paper's a. The paper wants both 1/ε and a/ε whole, which no ε gives when δ is
irrational. Here the bait simply stops once the load exceeds a.
"""

from fractions import Fraction

from oske_spec.adversaries import Adversary, Script, Takes
from oske_spec.adversaries.bait import bait, is_bait
from oske_spec.bounds import IRREVOCABLE, Bounds, Domain
from oske_spec.exact import Real

THIRD = Fraction(1, 3)


def estimate(script: Script, position: int) -> Real:
    bounds: Bounds = script.bounds
    return script.epsilon if is_bait(script, position) else THIRD + bounds.delta


def reveal(script: Script, position: int, load: Real) -> Real:
    bounds: Bounds = script.bounds
    if is_bait(script, position):
        return bait(script, load, allowance=script.level)
    if load <= script.level:
        return THIRD + (script.level - load) + script.epsilon
    return THIRD if load <= script.level + script.epsilon else THIRD + 2 * bounds.delta


def takes(script: Script, position: int, packed: bool) -> Takes:
    """Which of three packings take the item.

    The first has all the bait, and the second the three large items. The third has bait up to a,
    the last item, and any large item that the algorithm packed.
    """
    if is_bait(script, position):
        return True, False, (position + 1) * script.epsilon <= script.level
    return False, True, packed or position == script.steps + 2


ADVERSARY = Adversary(
    name="theorem-6",
    setting=IRREVOCABLE,
    domain=Domain("1/12 < δ ≤ 1/6", lambda delta: Fraction(1, 12) < delta <= Fraction(1, 6)),
    bound=lambda bounds: bounds.q,
    ratio="1/q",
    slack=2,
    largest_epsilon=lambda bounds: min(bounds.delta, 4 * bounds.delta - THIRD),
    level=lambda bounds, steps: THIRD - 2 * bounds.delta,
    count=lambda script: script.steps + 3,
    estimate=estimate,
    reveal=reveal,
    takes=takes,
)
