"""Definition 10: the class of an item, by the load ``total`` that packing it would give.

The paper's μ is ``target − pivot.low`` and its ν is ``1 − pivot.high``.
"""

from oske_spec.exact import Real
from oske_spec.rules import Item, fits, reaches


def is_tiny(target: Real, pivot: Item, total: Real) -> bool:
    """Below μ: the pivot may fail to lift the load to the target."""
    return not reaches(total + pivot.low, target)


def is_small(target: Real, pivot: Item, total: Real) -> bool:
    """From μ to ν: the pivot, whatever its size, fits and completes the packing."""
    return fits(total, pivot.high) and not is_tiny(target, pivot, total)


def is_medium(target: Real, pivot: Item, total: Real) -> bool:
    """Between ν and c̄: short of the target, yet the pivot may no longer fit."""
    return not reaches(total, target) and not fits(total, pivot.high)


def is_large(target: Real, pivot: Item, total: Real) -> bool:
    """From c̄ on."""
    return reaches(total, target)
