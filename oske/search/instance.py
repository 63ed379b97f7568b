"""A whole input, in one model of the game."""

from dataclasses import dataclass
from fractions import Fraction

from oske.budget.knapsack import Knapsack
from oske_spec import rules
from oske_spec.model import Model


@dataclass(frozen=True)
class Instance:
    """Estimates and true sizes for a knapsack of capacity 1. ``oske.run(**vars(it))`` plays it."""

    estimates: tuple[Fraction, ...]
    sizes: tuple[Fraction, ...]
    #: One accuracy, or one for each item.
    delta: Fraction | tuple[Fraction, ...]
    removal: bool = False
    multiplicative: bool = False

    @property
    def deltas(self) -> tuple[Fraction, ...]:
        """The accuracy of each item."""
        return self.delta if isinstance(self.delta, tuple) else (self.delta,) * len(self.sizes)

    @property
    def model(self) -> Model:
        return Model(self.removal, self.multiplicative, per_item=isinstance(self.delta, tuple))

    @property
    def announcement(self) -> list[rules.Item]:
        """Each item with the range of its size."""
        accuracy = self.model.accuracy
        return list(map(accuracy, range(len(self.sizes)), self.estimates, self.deltas))

    def knapsack(self, algorithm: object = None) -> Knapsack:
        """A knapsack that has been told the estimates, and awaits the first size."""
        return Knapsack(self.estimates, self.delta, 1, algorithm, self.removal, self.multiplicative)
