"""Which variant of the game is played."""

from dataclasses import dataclass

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

    @property
    def accuracy(self) -> rules.Accuracy:
        return rules.multiplicative if self.multiplicative else rules.additive

    def __str__(self) -> str:
        accuracy = "multiplicative accuracy" if self.multiplicative else "additive accuracy"
        words = [accuracy, "with removal" if self.removal else "without removal"]
        if self.per_item:
            words.append("δ per item")
        if self.wrong_estimates:
            words.append("wrong estimates")
        return ", ".join(words)
