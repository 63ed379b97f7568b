"""What each algorithm guarantees. The runtime reports these, and the kernel proves them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from oske_spec import bounds, per_item
from oske_spec.algorithms import Algorithm, extra_capacity, largest_item, one_bit, planner, tallying
from oske_spec.algorithms.algorithm_1 import ALGORITHM_1
from oske_spec.algorithms.algorithm_2 import ALGORITHM_2
from oske_spec.algorithms.algorithm_3 import ALGORITHM_3, GOLDEN
from oske_spec.exact import HALF, Real
from oske_spec.rules import multiplicative


def its_target(limits: Any) -> Real:
    """The usual share: the target that the algorithm aims at."""
    target: Real = limits.target
    return target


def one_half(limits: Any) -> Real:
    return HALF


def by_a_fair_coin(loads: Sequence[Real]) -> Real:
    heads, tails = loads
    return (heads + tails) * HALF


@dataclass(frozen=True)
class Proviso:
    """A condition on the announcement, in words and as a test of the bounds and the plan."""

    text: str
    test: Callable[[Any, Any], bool]

    def __call__(self, limits: Any, plan: Any) -> bool:
        return self.test(limits, plan)


ALWAYS = Proviso("", lambda limits, plan: True)
_CERTIFIED = ", for each target t that the announcement certifies"


@dataclass(frozen=True)
class Promise:
    """At each δ of the setting, on any items, the algorithm gains this share of the optimum.

    The algorithm is started with ``setting.bounds(δ).target``.
    """

    algorithm: Algorithm[Any]
    setting: bounds.Setting[Any]
    share: Callable[[Any], Real] = its_target
    #: Whether the promise needs each size to lie in its announced range.
    needs_estimates: bool = True
    #: The inverse of the share, in words.
    ratio: str = "1/target"
    provided: Proviso = ALWAYS
    #: What counts as the gain, from the load of each of the algorithm's sides.
    gain: Callable[[Sequence[Real]], Real] = min

    @property
    def text(self) -> str:
        model = "With removal, " if self.algorithm.removal else ""
        accuracy = " for multiplicative δ" if self.setting.accuracy is multiplicative else ""
        wrong = "" if self.needs_estimates else ", however wrong the estimates are"
        terms = accuracy + wrong + self.provided.text
        return f"{model}{self.algorithm.name} has ratio at most {self.ratio}{terms}."


THEOREM_8 = Promise(ALGORITHM_1, bounds.SIMPLE, ratio="2/(1−2δ)")
THEOREM_15 = Promise(ALGORITHM_2, bounds.IRREVOCABLE, ratio="1/min(p, q)")
THEOREM_18 = Promise(ALGORITHM_3, bounds.REMOVAL, ratio="min(1/x, Φ)")
THEOREM_19 = Promise(GOLDEN, bounds.GOLDEN, needs_estimates=False, ratio="Φ")
MULTIPLICATIVE_UPPER = Promise(ALGORITHM_3, bounds.REMOVAL_MULTIPLICATIVE, ratio="min(1/x, Φ)")
ROBUST = Promise(ALGORITHM_3, bounds.REMOVAL, one_half, needs_estimates=False, ratio="2")
ROBUST_MULTIPLICATIVE = Promise(
    ALGORITHM_3, bounds.REMOVAL_MULTIPLICATIVE, one_half, needs_estimates=False, ratio="2"
)
PER_ITEM = Promise(
    per_item.ALGORITHM_2_PER_ITEM,
    per_item.ANY_RANGES,
    ratio="1/t with a range per item",
    provided=Proviso(_CERTIFIED, per_item.certified),
)
PLANNER = Promise(
    planner.PLANNER,
    planner.ANY_CORRIDORS,
    ratio="1/t whatever the advice",
    provided=Proviso(_CERTIFIED, planner.certified),
)
GREEDY_PER_ITEM = Promise(
    tallying.TALLYING_GREEDY,
    tallying.ANY_TOTALS,
    ratio="1/t with a range per item",
    provided=Proviso(_CERTIFIED, tallying.certified),
)
RANDOM_BIT = Promise(
    one_bit.ONE_BIT,
    bounds.ONE_BIT,
    one_half,
    needs_estimates=False,
    ratio="2 in expectation, if a fair coin gives the bit",
    gain=by_a_fair_coin,
)
ADVICE_BIT = Promise(
    one_bit.ONE_BIT,
    bounds.ONE_BIT,
    one_half,
    needs_estimates=False,
    ratio="2 if the bit is advice",
    gain=max,
)
LARGEST_ITEM = Promise(largest_item.LARGEST_ITEM, bounds.MULTIPLICATIVE, one_half, ratio="2")
EXTRA_CAPACITY = Promise(
    extra_capacity.ROOMY,
    bounds.EXTRA_CAPACITY,
    ratio="1/min(p(δ − γ), q(δ − γ/2)) with capacity 1 + γ for γ < δ",
)
#: The same promise, with the text that describes its ratio for γ ≥ δ.
MORE_CAPACITY = replace(EXTRA_CAPACITY, ratio="1/(1/2 + γ − δ) with capacity 1 + γ for γ ≥ δ")
