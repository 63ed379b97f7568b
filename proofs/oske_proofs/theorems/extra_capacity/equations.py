"""How δ and γ fix the bounds. Later steps use these facts in place of the square root."""

from oske_proofs.trusted.kernel.rules import invariant
from oske_proofs.trusted.kernel.systems import Constants
from oske_spec.adversaries.theorem_6 import THIRD
from oske_spec.bounds import EXTRA_CAPACITY, RoomyBounds

ID = "tight-extra-capacity"


def q_is_linear(bounds: RoomyBounds) -> bool:
    return bounds.q == 2 * THIRD + bounds.gamma - 2 * bounds.delta


FACTS = invariant(
    ID,
    Constants(EXTRA_CAPACITY),
    {
        "p solves its equation": lambda b: (
            b.p > 0 and 2 * b.p * b.p + b.p == 1 - 2 * (b.delta - b.gamma)
        ),
        "q is 2/3 + γ − 2δ": q_is_linear,
        "the target is the smaller": lambda b: b.target == min(b.p, b.q),
    },
)
