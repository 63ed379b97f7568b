"""The opening of Theorems 4 to 6: 1/ε items announced as ε, which may turn out to be 0."""

from oske_spec.adversaries import Script, Takes
from oske_spec.exact import Real


def is_bait(script: Script, position: int) -> bool:
    return position < script.steps


def bait(script: Script, load: Real, allowance: Real = 0) -> Real:
    """ε until the algorithm has packed more than the allowance, then 0."""
    return script.epsilon if load <= allowance else 0


def bait_middle_or_pair(script: Script, position: int, packed: bool, last: int) -> Takes:
    """Three packings: the bait, the middle items, and the last item with a packed middle one."""
    if is_bait(script, position):
        return True, False, False
    if position < last:
        return False, True, packed
    return False, False, True
