"""The state that the methods share while they work on one instance in whole numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass
class Incumbent:
    """The best packing so far. It is optimal once its total meets the bound."""

    weights: Sequence[int]
    #: No packing is fuller, so the methods use it as the capacity.
    bound: int
    total: int = 0
    packed: list[int] = field(default_factory=list)

    @property
    def proved(self) -> bool:
        return self.total == self.bound

    def offer(self, packed: list[int]) -> None:
        total = sum(map(self.weights.__getitem__, packed))
        if self.total < total <= self.bound:
            self.total, self.packed = total, packed

    def settle(self) -> None:
        """Record that a method has ruled out every fuller packing."""
        self.bound = self.total
