"""Round numbers near a number, among which a search looks for a witness that is easy to check."""

from fractions import Fraction
from math import ceil, floor

#: The denominators of round numbers, the roundest first.
GRIDS = (1, 10, 20, *(10**places for places in range(2, 21)))


def roughness(number: Fraction) -> int:
    """The position of the first grid that has the number, so that smaller is rounder.

    >>> [roughness(Fraction(text)) for text in ("2", "0.5", "0.35", "0.37", "1/3")]
    [0, 1, 2, 3, 22]
    """
    ranks = (rank for rank, grid in enumerate(GRIDS) if grid % number.denominator == 0)
    return next(ranks, len(GRIDS))


def roundings(number: Fraction) -> list[Fraction]:
    """The number rounded down and up to each grid that is rounder than it, the roundest first.

    If an interval around the number holds any point of such a grid, it holds one of these.

    >>> print(*roundings(Fraction("0.37")))
    0 1 3/10 2/5 7/20
    """
    grids = GRIDS[: roughness(number)]
    nearest = (Fraction(side(number * grid), grid) for grid in grids for side in (floor, ceil))
    return list(dict.fromkeys(nearest))
