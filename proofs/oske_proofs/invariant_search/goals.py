"""The goal of a game, gain ≥ share × rival, in a form that is linear even if the share varies."""

from collections.abc import Sequence
from fractions import Fraction

import z3

from oske_proofs.invariant_search.sums import Formula


def linear_goal(shows: dict[str, Formula], shares: Sequence[Fraction]) -> Formula:
    """Linear conditions, each of which gives the goal for a rival from 0 to 1.

    As a function of the rival, share × rival is a line whose slope is the share. Its value is known
    without multiplying at a few *anchors*: where the rival has 0 or 1, and perhaps the share
    itself. A line of fixed slope through an anchor lies above it on the right if it is steeper, and
    on the left if it is flatter. There, a gain above that line meets the goal.
    """
    gain, rival, share = shows["gain"], shows["rival"], shows["share"]
    if z3.is_rational_value(share):
        return z3.simplify(gain >= share * rival)
    anchors = [(0, 0), (1, share)]
    if "square" in shows:
        anchors.append((share, shows["square"]))
    conditions = [
        z3.And(*side, gain >= product + slope * (rival - anchor))
        for slope in map(z3.RealVal, dict.fromkeys((0, 1, *shares)))
        for anchor, product in anchors
        for side in ((share <= slope, rival >= anchor), (share >= slope, rival <= anchor))
    ]
    return z3.simplify(z3.Or(*conditions))
