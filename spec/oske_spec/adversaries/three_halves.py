"""With multiplicative accuracy, three items announced as 1/2 hold the gain to 1/2.

The bound is from Gehnen, Lotze and Mock, "Online simple knapsack with bounded predictions", STACS
2024. It holds for every δ > 0, and is the best possible one up to δ = 1/7.
"""

from dataclasses import replace
from fractions import Fraction

from oske_spec.adversaries import Adversary, Script, Takes
from oske_spec.bounds import ANY_DELTA, INEXACT, MULTIPLICATIVE
from oske_spec.exact import HALF, Real


def reveal(script: Script, position: int, load: Real) -> Real:
    """The first item is just above 1/2, and the others depend on whether it was packed.

    If it was, both are 1/2: they fit together, but not beside it. If not, the second is larger
    still, and the last fits beside the first but not beside the second.
    """
    first = HALF + script.epsilon
    if position == 0:
        return first
    if load == first:
        return HALF
    return first + script.epsilon if position == 1 else 1 - first


def takes(script: Script, position: int, packed: bool) -> Takes:
    """Two packings: the first item with the last, and the second with the last."""
    return position != 1, position != 0


ADVERSARY = Adversary(
    name="three-halves",
    setting=replace(MULTIPLICATIVE, domain=ANY_DELTA),
    domain=INEXACT,
    bound=lambda bounds: HALF,
    ratio="2",
    slack=2,
    largest_epsilon=lambda bounds: min(bounds.delta, Fraction(1)) / 4,
    level=lambda bounds, steps: HALF,
    count=lambda script: 3,
    estimate=lambda script, position: HALF,
    reveal=reveal,
    takes=takes,
    packings=2,
    short=True,
)
