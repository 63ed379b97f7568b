"""Which claim covers which δ, found by running the test of each claim's domain."""

from bisect import bisect_right
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple, SupportsFloat, cast

from oske.values.spans import Span
from oske.values.thresholds import spans_packed
from oske_spec import bounds
from oske_spec.adversaries.roster import ADVERSARIES, AGAINST_EXTRA_CAPACITY

#: Stands for "no upper end".
_FAR = Fraction(1000)
_ADVERSARIES = (*ADVERSARIES, *AGAINST_EXTRA_CAPACITY)

#: A claim has only the text of its domain, so this finds the domain that belongs to a text.
_DOMAINS = {
    domain.text: domain
    for domain in (*vars(bounds).values(), *(adversary.domain for adversary in _ADVERSARIES))
    if isinstance(domain, bounds.Domain)
}


@cache
def spans(domain: str) -> list[Span]:
    """The δ that a claim with this domain speaks of."""
    tests = [_DOMAINS[text].contains for text in domain.split("; ") if text in _DOMAINS]
    return spans_packed(lambda delta: any(test(delta) for test in tests), Fraction(0), _FAR)


class Bar(NamedTuple):
    """A span on the axis, in percent. An end is ``closed``, ``open`` or ``endless``."""

    left: float
    right: float
    left_end: str
    right_end: str


class Axis:
    """A δ axis that gives the same width to each interval between the ends of the domains."""

    def __init__(self, domains: Iterable[str]) -> None:
        ends = {end for domain in domains for span in spans(domain) for end in span[:2]}
        self._cuts: list[Any] = sorted(ends | {Fraction(0), _FAR})
        self.ticks = [(cut, self.place(cut)) for cut in self._cuts[:-1]]

    def place(self, delta: Any) -> float:
        cell = min(bisect_right(self._cuts, delta), len(self._cuts) - 1) - 1
        low, high = self._cuts[cell : cell + 2]
        within = float(cast(SupportsFloat, (delta - low) / (high - low)))
        return round(100 * (cell + within) / (len(self._cuts) - 1), 2)

    def bars(self, domain: str) -> list[Bar]:
        return [self._bar(span) for span in spans(domain)]

    def _bar(self, span: Span) -> Bar:
        left_end = "closed" if span.low_closed else "open"
        right_end = "closed" if span.high_closed else "open"
        if span.high == _FAR:
            right_end = "endless"
        return Bar(self.place(span.low), self.place(span.high), left_end, right_end)
