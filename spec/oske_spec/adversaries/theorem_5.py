"""Theorem 5: after the bait, ⌈k⌉ items announced as δ and a last one hold the gain to q.

The paper asks for δ > 3/16, but the construction needs only 1/⌈k⌉ ≤ 2δ, which holds from 1/6 on.
"""

from fractions import Fraction

from oske_spec.adversaries import Adversary, Script, Takes
from oske_spec.adversaries.bait import bait, bait_middle_or_pair, is_bait
from oske_spec.bounds import IRREVOCABLE, Bounds, Domain
from oske_spec.exact import HALF, Real, inverse


def last(script: Script) -> int:
    ceil_k: int = script.bounds.ceil_k
    return script.steps + ceil_k


def estimate(script: Script, position: int) -> Real:
    bounds: Bounds = script.bounds
    if is_bait(script, position):
        return script.epsilon
    return bounds.delta if position < last(script) else bounds.q + bounds.delta


def reveal(script: Script, position: int, load: Real) -> Real:
    bounds: Bounds = script.bounds
    if is_bait(script, position):
        return bait(script, load)
    if position < last(script):
        return script.level if load == script.epsilon else 0
    return bounds.q if load <= script.epsilon else 1 - script.level


def takes(script: Script, position: int, packed: bool) -> Takes:
    return bait_middle_or_pair(script, position, packed, last(script))


ADVERSARY = Adversary(
    name="theorem-5",
    setting=IRREVOCABLE,
    domain=Domain("1/6 ≤ δ < 1/2", lambda delta: Fraction(1, 6) <= delta < HALF),
    bound=lambda bounds: bounds.q,
    ratio="1/q",
    slack=1,
    largest_epsilon=lambda bounds: bounds.delta,
    level=lambda bounds, steps: inverse(bounds.ceil_k),
    count=lambda script: last(script) + 1,
    estimate=estimate,
    reveal=reveal,
    takes=takes,
)
