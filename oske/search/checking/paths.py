"""One run of an algorithm: the answer to each comparison, and the branches that it leaves open.

A run cannot be forked, so each branch is a new run that repeats the recorded steps first.
"""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from oske.search.checking.polynomials import ANY_SIGN, Condition, Point, Polynomial
from oske.search.checking.user_code import Untraceable, placed

if TYPE_CHECKING:
    from oske.search.checking.solver import Solver

_MAX_FORKS = 250
_MAX_STEPS = 5000

_UNREPEATABLE = "it acts differently on the same input, by chance or by what earlier games left"


class PathStep(NamedTuple):
    #: The text of a condition, or of an outcome.
    asked: str
    truth: bool = True
    #: Whether both answers were possible here, so that the path keeps only the inputs that give
    #: this one.
    fork: bool = False
    ends_turn: bool = False


#: The first steps of a path.
Branch = tuple[PathStep, ...]


def merged(branches: Iterable[Branch]) -> list[Branch]:
    """Fewer branches that cover the same inputs. All must leave the algorithm in the same state.

    Two branches that differ only in the answer at one fork become one, which does not fork there.
    """
    regions = {frozenset(step for step in branch if step.fork): branch for branch in branches}
    for fork in sorted({step for region in regions for step in region if step.truth}):
        other = fork._replace(truth=False)
        for region in [region for region in regions if fork in region]:
            if regions.pop(region - {fork} | {other}, None):
                regions[region - {fork}] = regions.pop(region)
    return [
        tuple(step._replace(fork=step in region) for step in branch)
        for region, branch in regions.items()
    ]


class ExecutionPath:
    """The comparisons that one run has met so far, and the answers that it took."""

    def __init__(self, solver: "Solver | None" = None, start: Branch = ()) -> None:
        self._solver, self._recorded = solver, start
        self._signs: dict[Polynomial, int] = {}
        self._supposed: list[Condition] | None = None
        self.steps: list[PathStep] = []
        #: The inputs that take this path are those that meet these conditions.
        self.conditions: list[Condition] = []
        self.branches: list[Branch] = []
        #: Why a run on exact numbers may go otherwise, with the line.
        self.doubt: str | None = None
        #: The first line at which Python would round, where the search does not.
        self.float_line: str | None = None
        #: An input on it with which that was seen to happen.
        self.witness: Point | None = None
        #: How many square roots of inputs it has taken.
        self.roots = 0
        self.over = False

    def known(self, condition: Condition) -> bool | None:
        """The answer, if earlier comparisons of the same two sides settle it."""
        possible = self._signs.get(condition.polynomial, ANY_SIGN)
        if not possible & condition.signs:
            return False
        return None if possible & ~condition.signs else True

    def decide(self, condition: Condition) -> bool:
        if self._supposed is not None:
            self._supposed.append(condition)
            return True
        if self.over:
            raise Untraceable("it uses a number that an earlier game left behind")
        if (truth := self.known(condition)) is not None:
            return truth
        step = self._repeated(condition.text) or self._explored(condition)
        self.steps.append(step)
        taken = condition if step.truth else condition.negated()
        self._learn(taken)
        if step.fork:
            self.conditions.append(taken)
        return step.truth

    def conditions_of(self, predicate: Callable[[], bool]) -> list[Condition]:
        """The conditions under which a predicate holds. It must join its comparisons by ``and``.

        Each comparison is noted and answered with True, and the path itself does not change.
        """
        conditions: list[Condition] = []
        self._supposed = conditions
        try:
            predicate()
        finally:
            self._supposed = None
        return conditions

    def _learn(self, fact: Condition) -> None:
        self._signs[fact.polynomial] = self._signs.get(fact.polynomial, ANY_SIGN) & fact.signs

    def end_turn(self, outcome: str, place: str | None) -> None:
        """Record an outcome, which every repeat of this path must have too."""
        self.steps.append(self._repeated(outcome, place) or PathStep(outcome, ends_turn=True))

    def begin_play(self) -> None:
        """Forget the signs that the constructor learnt, except at forks.

        A `merged` branch stands for more inputs than its steps say, so the others may not hold.
        """
        self._signs = {}
        for condition in self.conditions:
            self._learn(condition)

    def distrust(self, what: str) -> None:
        """The search goes on, since it may yet find a real fault, but cannot clear this path."""
        self.doubt = self.doubt or placed(what)

    def _repeated(self, asked: str, place: str | None = None) -> PathStep | None:
        if len(self.steps) >= len(self._recorded):
            return None
        step = self._recorded[len(self.steps)]
        if step.asked != asked:
            raise Untraceable(_UNREPEATABLE, place)
        return step

    def _explored(self, condition: Condition) -> PathStep:
        if len(self.conditions) >= _MAX_FORKS or len(self.steps) >= _MAX_STEPS:
            raise Untraceable(f"a loop seems not to end, after {len(self.steps):,} comparisons")
        try:
            return self._solved(condition)
        except Exception as error:
            # Otherwise the algorithm could catch it, or be blamed for it.
            raise Untraceable(f"the solver failed: {error}") from error

    def _solved(self, condition: Condition) -> PathStep:
        """Where the solver gives up, an answer counts as possible, so that no input is missed."""
        assert self._solver
        text, settled = condition.text, self._solver.settled
        # One question is enough if the answer that was impossible last time is so again.
        for truth in (False, True) if settled.get(text) else (True, False):
            asked = condition if truth else condition.negated()
            if self._solver.decide([*self.conditions, asked]) == "unsat":
                settled[text] = not truth
                return PathStep(text, not truth)
        self.branches.append((*self.steps, PathStep(text, False, fork=True)))
        return PathStep(text, True, fork=True)
