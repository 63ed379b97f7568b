"""Theorem 16: with removal, four items hold the gain to x. The level is x.

The same items prove Theorem 17 with x = 1/Φ, and section 3.3 with multiplicative accuracy.
"""

from dataclasses import replace
from functools import partial

from oske_spec import bounds, rules
from oske_spec.adversaries import Adversary, Script, Takes, rounded_down
from oske_spec.exact import Real, inverse


def last_estimate(script: Script, accuracy: rules.Accuracy) -> Real:
    """The estimate whose range ends at 1 − x + ε, or 0 if that would be negative.

    The paper prints 1 − x + ε + δ, whose range begins there.
    """
    top, delta = 1 - script.level + script.epsilon, script.bounds.delta
    at_zero, at_one = accuracy(0, 0, delta).high, accuracy(0, 1, delta).high
    return max((top - at_zero) / (at_one - at_zero), 0)


def estimate(script: Script, position: int, accuracy: rules.Accuracy = rules.additive) -> Real:
    x, epsilon = script.level, script.epsilon
    if position < 2:
        return 1 - x if position == 0 else x + epsilon
    return x if position < 3 else last_estimate(script, accuracy)


def reveal(
    script: Script, position: int, load: Real, accuracy: rules.Accuracy = rules.additive
) -> Real:
    x, epsilon = script.level, script.epsilon
    if position < 2:
        return estimate(script, position)
    if position == 2:
        return x if load > 1 - x else x + 2 * epsilon
    if load > x + epsilon:
        return 1 - x - epsilon
    if load > 1 - x:
        return 1 - x + epsilon
    return max(accuracy(position, last_estimate(script, accuracy), script.bounds.delta).low, 0)


def takes(script: Script, position: int, packed: bool) -> Takes:
    """Two packings: the first item with the third, and the second with the fourth."""
    return position in (0, 2), position in (1, 3), False


def largest_epsilon(limits: bounds.Target) -> Real:
    """The third item must have room for 2ε more than its estimate, in either accuracy."""
    return min(limits.delta / 4, inverse(10))


ADVERSARY = Adversary(
    name="theorem-16",
    setting=bounds.REMOVAL,
    domain=bounds.Domain("0 < δ ≤ (3−√5)/4", lambda delta: 0 < delta <= bounds.THRESHOLD),
    bound=lambda limits: limits.target,
    ratio="1/x",
    slack=2,
    largest_epsilon=largest_epsilon,
    level=lambda limits, steps: limits.target,
    count=lambda script: 4,
    estimate=estimate,
    reveal=reveal,
    takes=takes,
    removal=True,
)

THEOREM_17 = replace(
    ADVERSARY,
    name="theorem-17",
    ratio="Φ",
    domain=bounds.Domain("δ ≥ (3−√5)/4", lambda delta: delta >= bounds.THRESHOLD),
    level=lambda limits, steps: rounded_down(limits.target, steps),
    slack=4,
)

MULTIPLICATIVE = replace(
    THEOREM_17,
    name="multiplicative-lower",
    ratio="min(1/x, Φ)",
    setting=bounds.REMOVAL_MULTIPLICATIVE,
    domain=bounds.INEXACT,
    estimate=partial(estimate, accuracy=rules.multiplicative),
    reveal=partial(reveal, accuracy=rules.multiplicative),
)
