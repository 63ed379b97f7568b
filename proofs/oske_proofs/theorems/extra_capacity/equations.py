"""How δ and γ fix the bounds. Later steps use these facts in place of the square root."""

from oske_spec.adversaries.theorem_6 import THIRD
from oske_spec.bounds import RoomyBounds

ID = "tight-extra-capacity"


def q_is_linear(bounds: RoomyBounds) -> bool:
    return bounds.q == 2 * THIRD + bounds.gamma - 2 * bounds.delta


def p_solves_its_equation(bounds: RoomyBounds) -> bool:
    p = bounds.p
    return p > 0 and 2 * p * p + p == 1 - 2 * (bounds.delta - bounds.gamma)
