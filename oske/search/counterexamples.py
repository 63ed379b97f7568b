"""An input on which an algorithm fails, and its file."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from oske.game.ratios import ratio_of_run
from oske_spec.driver import GameRecord


@dataclass(frozen=True, kw_only=True)
class Counterexample(GameRecord[Fraction]):
    """A game in which an algorithm broke a rule or fell short of a ratio."""

    #: As ``oske run --algorithm`` takes it.
    algorithm: str
    #: What went wrong, as one sentence.
    reason: str
    #: One accuracy, or one for each item.
    delta: Fraction | Sequence[Fraction]
    removal: bool = False
    multiplicative: bool = False
    #: None where the run did not get far enough to compare.
    optimum: Fraction | None = None
    #: For a class that draws by chance: the seed of its draws, as ``oske run --seed`` takes it.
    seed: int | None = None

    @property
    def ratio(self) -> Fraction | float | None:
        return None if self.optimum is None else ratio_of_run(self.gain, self.optimum)

    def save(self, folder: str | Path = ".") -> Path:
        """Write the items to a CSV file of a new name, with every number exact."""
        from oske.files.counterexamples import save

        name = self.algorithm.rpartition(":")[2][:60]
        name += "" if self.seed is None else f"-seed-{self.seed}"
        own = self.delta if isinstance(self.delta, Sequence) else None
        return save(Path(folder), name, self.estimates, own, self.sizes)
