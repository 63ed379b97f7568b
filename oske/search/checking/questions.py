"""What is asked of the workers, and what they report."""

import pickle
from dataclasses import dataclass, field
from fractions import Fraction

from oske.errors import InputError
from oske.game.contender import Contender
from oske.game.registry import resolve
from oske.search.checking.paths import Branch
from oske.search.counterexamples import Counterexample
from oske.search.judging import ASK_FOR_RATIO, Judge
from oske.values.numbers import show
from oske_spec.exact import Real, inverse
from oske_spec.model import Model


@dataclass(frozen=True)
class Question:
    """Does the algorithm keep this ratio, by legal moves, on every legal input?"""

    #: As ``oske run --algorithm`` takes it.
    algorithm: str
    delta: Fraction
    #: None for what a theorem states, or else the best possible.
    ratio: Real | None
    model: Model
    #: The class, where the caller gave one and not its file.
    pickled: bytes | None = None

    def judge(self) -> Judge:
        """For the algorithm loaded afresh, with nothing left in it from any game."""
        contender = resolve(self.algorithm if self.pickled is None else pickle.loads(self.pickled))
        return Judge(self.algorithm, contender, self.model, self.ratio_for(contender))

    def ratio_for(self, contender: Contender) -> Real:
        share = Judge(self.algorithm, contender, self.model, self.ratio).share(self.delta)
        if share <= 0:
            raise InputError(f"at δ = {show(self.delta)} the ratio is unbounded, {ASK_FOR_RATIO}")
        return inverse(share)


@dataclass(frozen=True)
class ExplorationTask:
    """Branches for a worker to explore, on inputs of this many items."""

    items: int
    #: None asks for the first branches, one for each state that the constructor can end in.
    branches: list[Branch] | None


@dataclass
class Report:
    """What a worker has found in a fraction of a second on an `ExplorationTask`."""

    ratio: Real
    paths: int = 0
    unexplored: list[Branch] = field(default_factory=list)
    #: The first path, whole.
    sample: Branch | None = None
    counterexamples: list[Counterexample] = field(default_factory=list)
    #: Why some paths are neither cleared nor refuted.
    doubts: list[str] = field(default_factory=list)
    #: How many faults on symbolic numbers no exact numbers confirmed.
    unconfirmed: int = 0
    float_line: str | None = None


class Stopped(Exception):
    """The search cannot go on. The message says why."""
