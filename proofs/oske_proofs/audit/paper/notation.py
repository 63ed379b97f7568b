"""Ranges and phrases that several parts of the paper share."""

from fractions import Fraction

from oske_proofs.audit.checks import Range
from oske_spec import bounds, rules
from oske_spec.exact import Real, sqrt

#: For a statement about constants, or one that does not mention δ.
ANY = Range("", lambda: True)
OPEN = Range(*bounds.INEXACT_BELOW_HALF)
FROM_ZERO = Range(*bounds.BELOW_HALF)
POSITIVE = Range(*bounds.INEXACT)

PRINTED_THRESHOLD = Fraction(3, 4) - sqrt(Fraction(5, 4))
#: The steps of Theorems 16 and 18 are judged on the range that was meant.
UP_TO_THRESHOLD = Range("0 < δ ≤ (3−√5)/4", lambda delta: 0 < delta <= bounds.THRESHOLD)
FROM_THRESHOLD = Range("δ ≥ (3−√5)/4", lambda delta: delta >= bounds.THRESHOLD)


def allows(estimate: Real, delta: Real, *sizes: Real) -> bool:
    """An item with this estimate may be revealed with each of these sizes."""
    item = rules.additive(0, estimate, delta)
    return estimate >= 0 and all(rules.legal(item, size) for size in sizes)


def near(value: Real, limit: Real, error: Real) -> bool:
    """With an error that is a multiple of ε, the value tends to the limit as ε tends to 0."""
    return limit - error <= value <= limit + error


def rounds_to(value: Real, decimal: str) -> bool:
    places = len(decimal.partition(".")[2])
    return near(value, Fraction(decimal), Fraction(1, 2 * 10**places))
