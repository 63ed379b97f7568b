"""Theorem 7: for δ ≥ 1/2, two items announced as 1/2 force the share arbitrarily close to 0."""

from oske_spec.adversaries import Adversary, Script
from oske_spec.bounds import FROM_HALF, HOPELESS
from oske_spec.exact import HALF, Real


def reveal(script: Script, position: int, load: Real) -> Real:
    if position == 0:
        return script.epsilon
    return 1 - script.epsilon / 2 if load > 0 else 0


ADVERSARY = Adversary(
    name="theorem-7",
    setting=HOPELESS,
    domain=FROM_HALF,
    bound=lambda bounds: bounds.target,
    ratio="",
    slack=2,
    largest_epsilon=lambda bounds: HALF,
    level=lambda bounds, steps: HALF,
    count=lambda script: 2,
    estimate=lambda script, position: script.level,
    reveal=reveal,
    takes=lambda script, position, packed: (position == 0, position == 1, False),
)
