"""Theorem 4: after the bait, ⌊k⌋ items announced as 1/2 and a last one hold the gain to p."""

from oske_spec.adversaries import Adversary, Script, Takes, rounded_down
from oske_spec.adversaries.bait import bait, bait_middle_or_pair, is_bait
from oske_spec.bounds import INEXACT_BELOW_HALF, IRREVOCABLE, Bounds
from oske_spec.exact import HALF, Real


def level(bounds: Bounds, steps: int) -> Real:
    """p, rounded down but not out of the range of an estimate of 1/2."""
    return max(rounded_down(bounds.p, steps), HALF - bounds.delta)


def last(script: Script) -> int:
    floor_k: int = script.bounds.floor_k
    return script.steps + floor_k


def estimate(script: Script, position: int) -> Real:
    if is_bait(script, position):
        return script.epsilon
    return HALF if position < last(script) else 1 - script.level - script.bounds.delta


def reveal(script: Script, position: int, load: Real) -> Real:
    if is_bait(script, position):
        return bait(script, load)
    if load > script.epsilon:
        return 1 - script.level
    if position < last(script):
        return script.level if load > 0 else script.level + script.epsilon
    delta: Real = script.bounds.delta
    return 1 - script.level - 2 * delta


def takes(script: Script, position: int, packed: bool) -> Takes:
    return bait_middle_or_pair(script, position, packed, last(script))


ADVERSARY = Adversary(
    name="theorem-4",
    setting=IRREVOCABLE,
    domain=INEXACT_BELOW_HALF,
    bound=lambda bounds: bounds.p,
    ratio="1/p",
    slack=5,
    largest_epsilon=lambda bounds: bounds.delta,
    level=level,
    count=lambda script: last(script) + 1,
    estimate=estimate,
    reveal=reveal,
    takes=takes,
)
