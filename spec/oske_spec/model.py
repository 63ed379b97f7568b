"""Which variant of the game is played."""

from dataclasses import dataclass
from fractions import Fraction

from oske_spec import rules


@dataclass(frozen=True)
class Model:
    """The defaults are the paper's main game: additive estimates, and no removal."""

    #: The algorithm may throw away items that it has packed.
    removal: bool = False
    #: δ is a share of each estimate.
    multiplicative: bool = False
    #: Sizes may lie anywhere from 0 to 1, whatever was announced.
    wrong_estimates: bool = False
    #: Each item has a δ of its own.
    per_item: bool = False
    #: Nothing is announced, not even the number of items.
    no_estimates: bool = False
    #: The algorithm's knapsack holds this much more than the optimum's.
    extra_capacity: Fraction = Fraction(0)
    #: An item may be set aside until the end, for this share of its size. None forbids it.
    reservation: Fraction | None = None
    #: Each item has a value apart from its size, which is announced exactly.
    profits: bool = False

    @property
    def accuracy(self) -> rules.Accuracy:
        return rules.multiplicative if self.multiplicative else rules.additive

    def __str__(self) -> str:
        accuracy = "multiplicative accuracy" if self.multiplicative else "additive accuracy"
        if self.no_estimates:
            accuracy = "no estimates"
        words = [accuracy, "with removal" if self.removal else "without removal"]
        if self.per_item:
            words.append("δ per item")
        if self.wrong_estimates:
            words.append("wrong estimates")
        if self.extra_capacity:
            words.append(f"extra capacity {self.extra_capacity}")
        if self.reservation is not None:
            words.append(f"reservation at {self.reservation} of the size")
        if self.profits:
            words.append("profits")
        return ", ".join(words)


#: The game that most of the paper is about.
MAIN_GAME = Model()
