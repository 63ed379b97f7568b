"""What an algorithm states about its own game, for those who play or judge it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from oske_spec.exact import Real
from oske_spec.model import Model
from oske_spec.rules import Item


class GameTerms(NamedTuple):
    """The terms at one δ. The defaults are the paper's game, with no share claimed."""

    share: Real | None = None
    #: The capacity of the algorithm's knapsack. That of the optimum's is always 1.
    capacity: Real = 1
    #: What is assumed of an item and its size, beyond their being legal.
    allows: Callable[[Item, Real], bool] = lambda item, size: True
    #: What counts as the gain, given the final load of each side.
    gain: Callable[[Sequence[Real]], Real] = lambda loads: loads[0]


class Statement:
    """The base of a theorem's class. Its defaults stand for an algorithm that states nothing."""

    #: The chance of each side, if one of several is drawn.
    chances: Sequence[Fraction] = ()

    @classmethod
    def sides(cls) -> Sequence[type]:
        """The algorithms that are judged together, if there are several."""
        return ()

    @classmethod
    def nearest_delta(cls, delta: Fraction) -> Fraction:
        """This δ if the statement covers it, or else one that it does."""
        return delta

    @classmethod
    def terms(cls, delta: Fraction, model: Model) -> GameTerms:
        """The terms that it states for this δ and this model.

        Raises `InputError` if the statement is not about this game.
        """
        return GameTerms()
