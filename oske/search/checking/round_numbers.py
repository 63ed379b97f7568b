"""Of all the inputs that meet some conditions, one that a person can check by hand."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from oske.search.checking.polynomials import (
    ABOVE,
    AT,
    BELOW,
    Condition,
    Point,
    add,
    condition,
    constant,
)
from oske.values import rounding
from oske_proofs.trusted.smtlib import numeral

if TYPE_CHECKING:
    from oske.search.checking.solver import Solver

#: Tenths, twentieths, hundredths and thousandths.
_COMMON_GRIDS = rounding.GRIDS[1:5]
#: Far above the rounding error of a float.
_MARGIN = 10**12


def roughness(numbers: Iterable[Fraction]) -> tuple[int, int]:
    """Smaller is rounder.

    >>> roughness([Fraction("0.5")]) < roughness([Fraction("0.37")]) < roughness([Fraction(1, 3)])
    True
    """
    # A size of 0 or 1 is no easier to check than one of 0.5.
    ranks = [max(rounding.roughness(number) - 1, 0) for number in numbers]
    return max(ranks), sum(ranks)


def round_point(
    solver: "Solver",
    conditions: Sequence[Condition],
    extra: str,
    items: Sequence[tuple[str, str]],
    inner: bool = False,
) -> Point | None:
    """Values for each item's estimate and size. ``inner`` keeps clear of the conditions' edges."""
    if solver.decide(conditions, extra) != "sat":
        return None
    point = solver.point(conditions, extra)

    def wish(choices: Iterable[str], brief: bool = False) -> bool:
        """Add the first choice that can be met."""
        nonlocal point, extra
        for choice in choices:
            wider = f"{extra}(assert {choice})"
            if (found := solver.point(conditions, wider, brief)) is not None:
                point, extra = found, wider
                return True
        return False

    if inner:
        for edge in conditions:
            wish(with_margin(edge))
    names = [size for _, size in items] + [estimate for estimate, _ in items]
    if wish((_all_on(grid, names) for grid in _COMMON_GRIDS), brief=True):
        for estimate, size in items:
            wish([f"(= {estimate} {size})"], brief=True)
        return point
    # No common grid holds them all, so each number is rounded by itself.
    for name in names:
        if point is not None:
            values = [*rounding.roundings(point[name]), point[name]]
            wish(f"(= {name} {numeral(value)})" for value in values)
    return point


def _all_on(grid: int, names: Sequence[str]) -> str:
    return f"(and {' '.join(f'(is_int (* {grid}.0 {name}))' for name in names)})"


def with_margin(edge: Condition) -> Iterable[str]:
    """The condition on each side where it can hold, some way from its edge."""
    for side, shift in ((ABOVE, -1), (BELOW, 1)):
        moved = condition(add(edge.polynomial, constant(shift, _MARGIN)), side | AT)
        if edge.signs & side and isinstance(moved, Condition):
            yield moved.text
