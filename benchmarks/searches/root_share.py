"""With removal and capacity 1 + γ, the share t with t² + t = 1 + γ is gained without estimates."""

from oske.proofkit import Order, Real, Shelf, fits, sqrt, theorem


def share(delta: Real, gamma: Real) -> Real:
    return (sqrt(5 + 4 * gamma) - 1) / 2


def decide(plan: object, shelf: Shelf, position: int, size: Real, gamma: Real) -> Order:
    """Small items fill up, and of two medium ones that do not fit together the smaller stays."""
    target, capacity = share(0, gamma), 1 + gamma
    if shelf.load >= target:
        return Order(pack=False)
    if size <= capacity - target:
        return Order(pack=True, as_filler=True)
    if size >= target:
        return Order(pack=True, drop_fillers=True, drop_kept=True)
    if fits(shelf.kept, size, capacity):
        return Order(pack=True)
    is_smaller = size < shelf.kept
    return Order(pack=is_smaller, drop_kept=is_smaller)


RootShare = theorem(
    "root-share",
    decide=decide,
    share=share,
    parameters={"gamma": (0, "1/5")},
    capacity=lambda gamma: 1 + gamma,
    removal=True,
)
