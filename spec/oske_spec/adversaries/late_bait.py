"""Against capacity 1 + γ: an opening item, then bait, two middle items and a last one.

The level is p(δ − γ), and the opening item is γ below it. An algorithm that packs the opening item
gets bait until its extra room is used up. One that skips it is offered the middle items, as in
Theorem 4. Either way, the last item can block it and still fit beside the opening item.
"""

from dataclasses import replace

from oske_spec.adversaries import Adversary, Script, Takes
from oske_spec.adversaries.bait import bait
from oske_spec.bounds import EXTRA_CAPACITY, LITTLE_ROOM, RoomyBounds
from oske_spec.exact import Real


def opening(script: Script) -> Real:
    bounds: RoomyBounds = script.bounds
    return script.level - bounds.gamma


def last(script: Script) -> int:
    return script.steps + 3


def estimate(script: Script, position: int) -> Real:
    """The last item's range ends just above the room that the opening item leaves."""
    bounds: RoomyBounds = script.bounds
    if position == 0:
        return opening(script)
    if position <= script.steps:
        return script.epsilon
    if position < last(script):
        return script.level + bounds.delta
    return 1 + bounds.gamma - opening(script) + script.epsilon - bounds.delta


def reveal(script: Script, position: int, load: Real) -> Real:
    bounds: RoomyBounds = script.bounds
    if position == 0:
        return opening(script)
    if position <= script.steps:
        return bait(script, load, allowance=script.level) if load > 0 else 0
    if position < last(script):
        return script.level + (2 * bounds.delta if load > 0 else script.epsilon)
    if load > script.level:
        return 1 - opening(script)
    return estimate(script, position) + (bounds.delta if load > 0 else -bounds.delta)


def takes(script: Script, position: int, packed: bool) -> Takes:
    """Three packings: all the bait, both middle items, and the opening item with the last one."""
    is_bait, is_middle = 0 < position <= script.steps, script.steps < position < last(script)
    return is_bait, is_middle, not (is_bait or is_middle)


ADVERSARY = Adversary(
    name="late-bait",
    setting=replace(EXTRA_CAPACITY, domain=LITTLE_ROOM),
    domain=LITTLE_ROOM,
    bound=lambda bounds: bounds.p,
    ratio="1/p(δ − γ) with capacity 1 + γ",
    slack=2,
    largest_epsilon=lambda bounds: (bounds.delta - bounds.gamma) / 2,
    level=lambda bounds, steps: bounds.p,
    count=lambda script: last(script) + 1,
    estimate=estimate,
    reveal=reveal,
    takes=takes,
)
