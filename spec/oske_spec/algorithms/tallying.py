"""Greedy on a range per item: it packs every item until it has reached any certified target.

An item can fail to fit only if the high ends up to it add up to more than 1. The target is
certified if each such item still fits on a load that is short of it.
"""

from collections.abc import Callable
from typing import NamedTuple

from oske_spec import per_item
from oske_spec.algorithms import Algorithm
from oske_spec.bounds import Setting
from oske_spec.exact import Real
from oske_spec.rules import fits


class TallyEntry(NamedTuple):
    """An item, with the sums of the low and high ends before it. `scan` checks those sums."""

    position: int
    low: Real
    high: Real
    lows: Real
    highs: Real


class Tally(NamedTuple):
    lows: Real
    highs: Real
    #: No item that can fail to fit is larger than this.
    highest: Real
    #: How many entries claim wrong totals.
    flaws: int


def begin(target: Real) -> Tally:
    return Tally(lows=0, highs=0, highest=0, flaws=0)


def scan(tally: Tally, entry: TallyEntry) -> Tally:
    right = entry.lows == tally.lows and entry.highs == tally.highs
    highest = tally.highest if fits(tally.highs, entry.high) else max(tally.highest, entry.high)
    flaws = tally.flaws if right else tally.flaws + 1
    return Tally(tally.lows + entry.low, tally.highs + entry.high, highest, flaws)


def certified(aim: per_item.Aim, tally: Tally) -> bool:
    return tally.flaws == 0 and fits(aim.target, tally.highest)


def sure_gain(aim: per_item.Aim, tally: Tally) -> Real:
    return min(aim.target, tally.lows)


def decide(tally: Tally, load: Real, position: int, size: Real) -> bool:
    return fits(load, size)


def any_entry(aim: per_item.Aim, position: int, number: Callable[[str], Real]) -> TallyEntry:
    return TallyEntry(position, number("low"), number("high"), number("lows"), number("highs"))


ANY_TOTALS = Setting(per_item.ANY_TARGET, per_item.any_aim, ranges=any_entry)

TALLYING_GREEDY = Algorithm("greedy", begin, scan, decide)
