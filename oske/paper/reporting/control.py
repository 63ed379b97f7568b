"""The values that the page's slider shows at each δ, computed here so that no script has to."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import Any

from oske.game.ratios import ratio, ratio_of_share
from oske.paper.reporting.typesetting import number
from oske.values.thresholds import spans_packed
from oske_proofs.theorems.intervals import delta_at
from oske_spec import bounds, classes
from oske_spec.adversaries.roster import ADVERSARIES
from oske_spec.algorithms import algorithm_2
from oske_spec.rules import additive, exists

CLASSES = {
    "tiny": classes.is_tiny,
    "small": classes.is_small,
    "medium": classes.is_medium,
    "large": classes.is_large,
}
#: The page offers three estimates for the pivot, at these shares of the range that it can have.
PIVOT_PLACES = (Fraction(1, 6), Fraction(1, 2), Fraction(5, 6))
#: The bar of the classes is cut off at this multiple of c̄, since "large" would dwarf the rest.
_BAR_END = 1.25


@dataclass(frozen=True)
class Sizes:
    """The size classes for one estimate of the pivot. ``widths`` are in percent of the bar."""

    estimate: str
    ranges: dict[str, str]
    widths: dict[str, float]


@dataclass(frozen=True)
class Stop:
    """One position of the slider."""

    delta: Fraction
    texts: dict[str, str]
    #: One for each of `PIVOT_PLACES`, or none where no item can be the pivot.
    sizes: list[Sizes]


@cache
def stops() -> list[Stop]:
    """δ from 0 to 1/2 in steps of 0.005, and the first points at which k is whole."""
    deltas = {Fraction(step, 200) for step in range(101)} | {delta_at(k) for k in range(2, 21)}
    return [stop(delta) for delta in sorted(deltas)]


def stop(delta: Fraction) -> Stop:
    texts = {
        "delta": number(delta),
        "ratio": number(ratio(delta)),
        "additive": number(ratio(delta, removal=True)),
        "multiplicative": number(ratio(delta, removal=True, multiplicative=True)),
    }
    if not bounds.IRREVOCABLE.domain.contains(delta):
        undefined = dict.fromkeys(("k", "p", "q", "target", "simple"), "not defined")
        return Stop(delta, texts | undefined | {"binding": "no constant ratio (theorem-7)"}, [])
    limits = bounds.irrevocable(delta)
    texts |= {
        "k": f"{number(bounds.k(delta))}; ⌊k⌋ = {limits.floor_k}, ⌈k⌉ = {limits.ceil_k}",
        "p": number(limits.p),
        "q": number(limits.q),
        "target": number(limits.target),
        "simple": number(ratio_of_share(bounds.simple(delta).target)),
        "binding": _binding(limits),
    }
    return Stop(delta, texts, [_sizes(limits, estimate) for estimate in _pivots(limits)])


def _binding(limits: bounds.Bounds) -> str:
    """The lower bounds that meet the upper bound here."""
    names: dict[str, list[str]] = {}
    for adversary in ADVERSARIES:
        if adversary.setting is not bounds.IRREVOCABLE:
            continue
        if adversary.domain.contains(limits.delta) and adversary.bound(limits) == limits.target:
            names.setdefault(adversary.ratio, []).append(adversary.name)
    met = " and ".join(f"{bound} ({', '.join(each)})" for bound, each in names.items())
    return met or "none: exact estimates make this the offline problem"


def _pivots(limits: bounds.Bounds) -> list[Fraction]:
    def is_pivot(estimate: Any) -> bool:
        item = additive(0, estimate, limits.delta)
        return exists(algorithm_2.scan(algorithm_2.begin(limits.target), item).pivot)

    spans: list[Any] = spans_packed(is_pivot, Fraction(0), Fraction(1))
    return [
        round(span.low + (span.high - span.low) * place, 5)
        for span in spans
        for place in PIVOT_PLACES
    ]


def _sizes(limits: bounds.Bounds, estimate: Fraction) -> Sizes:
    pivot, target = additive(0, estimate, limits.delta), limits.target
    spans: dict[str, Any] = {
        name: spans_packed(partial(test, target, pivot), Fraction(0), Fraction(1))[0]
        for name, test in CLASSES.items()
    }
    end = _BAR_END * float(spans["large"].low)
    widths = {
        name: round(100 * (min(float(span.high), end) - float(span.low)) / end, 2)
        for name, span in spans.items()
    }
    return Sizes(number(estimate), {name: _range(span) for name, span in spans.items()}, widths)


def _range(span: Any) -> str:
    ends = f"{float(span.low):.5g}, {float(span.high):.5g}"
    return ("[" if span.low_closed else "(") + ends + ("]" if span.high_closed else ")")
