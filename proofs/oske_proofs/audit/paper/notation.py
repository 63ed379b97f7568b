"""Ranges and phrases that several parts of the paper share."""

from fractions import Fraction

from oske_proofs.audit.checks import FormulaCheck, SymbolRange
from oske_spec import bounds, rules
from oske_spec.exact import Real, sqrt

#: For a statement about constants, or one that does not mention δ.
ANY = SymbolRange("", lambda: True)
OPEN = SymbolRange(*bounds.INEXACT_BELOW_HALF)
FROM_ZERO = SymbolRange(*bounds.BELOW_HALF)
POSITIVE = SymbolRange(*bounds.INEXACT)
ITEM = OPEN.given("y is legal for y′", lambda delta, estimate, size: allows(estimate, delta, size))

#: Section 2.2 from Lemma 9 on, where Algorithm 2 has a pivot.
PIVOT = OPEN.given(
    "1−c̄−δ < x_l′ < c̄+δ",
    lambda delta, c, pivot_estimate: 1 - c - delta < pivot_estimate < c + delta,
)
REVEALED_PIVOT = PIVOT.given(
    "x_l is legal for x_l′", lambda pivot, pivot_size: rules.legal(pivot, pivot_size)
)

PRINTED_THRESHOLD = Fraction(3, 4) - sqrt(Fraction(5, 4))
#: The steps of Theorems 16 and 18 are judged on the range that was meant.
UP_TO_THRESHOLD = SymbolRange("0 < δ ≤ (3−√5)/4", lambda delta: 0 < delta <= bounds.THRESHOLD)
FROM_THRESHOLD = SymbolRange("δ ≥ (3−√5)/4", lambda delta: delta >= bounds.THRESHOLD)

BAIT_REMARK = (
    r"An $\varepsilon$-item can be revealed as 0 only if $\varepsilon \leq \delta$. "
    r"That holds in the limit; Theorem 4 asks for it outright."
)


def as_proved(lemma: str) -> FormulaCheck:
    """A lemma about Algorithm 2 that the catalogue states as the paper does."""
    return FormulaCheck(OPEN, bounds.IRREVOCABLE.domain.contains, (lemma,), refutes=False)


def allows(estimate: Real, delta: Real, *sizes: Real) -> bool:
    """An item with this estimate may be revealed with each of these sizes."""
    item = rules.additive(0, estimate, delta)
    return estimate >= 0 and all(rules.legal(item, size) for size in sizes)


def bait_vanishes_up_to_delta(delta: Real, eps: Real) -> bool:
    return delta > 0 and allows(eps, delta, 0) == (eps <= delta)


def near(value: Real, limit: Real, error: Real) -> bool:
    """With an error that is a multiple of ε, the value tends to the limit as ε tends to 0."""
    return limit - error <= value <= limit + error


def rounds_to(value: Real, decimal: str) -> bool:
    places = len(decimal.partition(".")[2])
    return near(value, Fraction(decimal), Fraction(1, 2 * 10**places))
