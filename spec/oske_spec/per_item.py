"""Beyond the paper: an accuracy per item, and the targets that an announcement certifies.

Algorithm 2 needs no change. One pass over the announcement gives a `Survey`, and `certified`
says from it whether the target is guaranteed. How the target was found does not matter.
"""

from collections.abc import Callable
from typing import NamedTuple

from oske_spec import bounds
from oske_spec.algorithms import Algorithm, algorithm_2
from oske_spec.exact import Real
from oske_spec.rules import Item, exists, fits


class Aim(NamedTuple):
    """A target, and the number that its certificate rests on."""

    target: Real
    #: At most this many of the items that are skipped to keep room for the pivot fit together. In
    #: the paper it is ⌊k⌋.
    crowd: int


class Survey(NamedTuple):
    plan: algorithm_2.PivotPlan
    #: No announced size is above this.
    highest: Real


def begin(target: Real) -> Survey:
    return Survey(algorithm_2.begin(target), highest=0)


def scan(survey: Survey, item: Item) -> Survey:
    return Survey(algorithm_2.scan(survey.plan, item), max(survey.highest, item.high))


def decide(survey: Survey, load: Real, position: int, size: Real) -> bool:
    return algorithm_2.decide(survey.plan, load, position, size)


def leeway(target: Real, pivot: Item) -> Real:
    """The paper's ν − μ. An item must exceed this to take a tiny load to a medium one."""
    return 1 - (pivot.high - pivot.low) - target


def pivot_suffices(aim: Aim, pivot: Item, highest: Real) -> bool:
    """Whether keeping room for this pivot guarantees the target t as a share of the optimum.

    Every item must fit on a tiny load, and at most ``crowd`` skipped items may fit together. Each
    of those is below t, so the pivot alone must be worth t times ``crowd``·t.
    """
    target, crowd = aim
    return (
        fits(target - pivot.low, highest)
        and crowd >= 0
        and (crowd + 1) * leeway(target, pivot) >= 1
        and crowd * target * target <= pivot.low
    )


def certified(aim: Aim, survey: Survey) -> bool:
    """An item is sure to reach the target, or none can block, or the pivot suffices."""
    plan = survey.plan
    return (
        exists(plan.sure)
        or not exists(plan.pivot)
        or pivot_suffices(aim, plan.pivot, survey.highest)
    )


def worst_case(limits: bounds.Bounds) -> Aim:
    """c̄, which is certified whenever no range is wider than 2δ."""
    return Aim(limits.target, limits.floor_k)


def any_aim(target: Real, crowd: int) -> Aim:
    return Aim(target, crowd)


def any_range(aim: Aim, position: int, number: Callable[[str], Real]) -> Item:
    return Item(position, number("estimate"), number("low"), number("high"))


def any_narrow_range(limits: bounds.Bounds, position: int, number: Callable[[str], Real]) -> Item:
    low = number("low")
    return Item(position, number("estimate"), low, min(number("high"), low + 2 * limits.delta))


ANY_TARGET = bounds.Domain("any ranges, 0 ≤ t ≤ 1", lambda target, crowd: 0 <= target <= 1)
ANY_RANGES = bounds.Setting(ANY_TARGET, any_aim, ranges=any_range)
NARROW_RANGES = bounds.Setting(bounds.BELOW_HALF, bounds.irrevocable, ranges=any_narrow_range)

ALGORITHM_2_PER_ITEM = Algorithm("algorithm-2", begin, scan, decide)
