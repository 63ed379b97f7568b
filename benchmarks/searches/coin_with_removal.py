"""With removal, a coin between holding the least and the greatest medium item gains 2/3."""

from fractions import Fraction

from oske.proofkit import Order, Real, Shelf, fits, theorem

SHARE = Fraction(2, 3)


def order(shelf: Shelf, size: Real, is_better: bool) -> Order:
    """Small items fill up. A medium one joins the one that is held, or replaces it if better."""
    if shelf.load >= SHARE:
        return Order(pack=False)
    if size <= 1 - SHARE:
        return Order(pack=True, as_filler=True)
    if size >= SHARE:
        return Order(pack=True, drop_fillers=True, drop_kept=True)
    if fits(shelf.kept, size):
        return Order(pack=True)
    return Order(pack=is_better, drop_kept=is_better)


def holds_least(plan: object, shelf: Shelf, position: int, size: Real) -> Order:
    return order(shelf, size, size < shelf.kept)


def holds_greatest(plan: object, shelf: Shelf, position: int, size: Real) -> Order:
    return order(shelf, size, size > shelf.kept)


Coin = theorem(
    "coin-with-removal",
    random=[(Fraction(1, 2), holds_least), (Fraction(1, 2), holds_greatest)],
    share=SHARE,
    removal=True,
)
