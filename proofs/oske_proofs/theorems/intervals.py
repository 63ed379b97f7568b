"""The intervals of δ on which ⌊k⌋ and ⌈k⌉ are constant, and one tail for all the rest."""

from fractions import Fraction

from oske_proofs.trusted.kernel.rules import Interval
from oske_spec.exact import HALF


def delta_at(whole_k: int) -> Fraction:
    """The δ at which k is this whole number."""
    return HALF - Fraction(1, whole_k)


def _point(j: int) -> Interval:
    return Interval(
        f"δ = {delta_at(j)}", lambda b: b.delta == delta_at(j) and b.floor_k == j and b.ceil_k == j
    )


def _between(j: int) -> Interval:
    low, high = delta_at(j), delta_at(j + 1)
    return Interval(
        f"{low} < δ < {high}",
        lambda b: low < b.delta < high and b.floor_k == j and b.ceil_k == j + 1,
    )


def _from(j: int) -> Interval:
    point, between = _point(j), _between(j)
    return Interval(
        f"{delta_at(j)} ≤ δ < {delta_at(j + 1)}", lambda b: point.contains(b) or between.contains(b)
    )


_TAIL = Interval(
    f"{delta_at(4)} ≤ δ < 1/2 (symbolic ⌊k⌋ and ⌈k⌉)",
    lambda b: b.delta >= delta_at(4) and b.floor_k >= 4,
)

FROM_ONE_SIXTH = (_point(3), _between(3), _TAIL)
UP_TO_ONE_SIXTH = (_between(2), _point(3))
ABOVE_ZERO = (_between(2), *FROM_ONE_SIXTH)
FROM_ZERO = (_point(2), *ABOVE_ZERO)

#: Where k is whole there is never a pivot, so a lemma about the pivot would be vacuous at such
#: a point alone. Here each point is joined to the interval after it.
BY_FLOOR = (_from(2), _from(3), _TAIL)
