"""Fuzzing one algorithm in one model, and the list of all such runs that have a guarantee."""

import random
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import product

from hypothesis import reject
from hypothesis import strategies as st

from oske.errors import InputError
from oske.game.players import Contender
from oske.game.ratios import ratio_of_run, ratio_of_share
from oske.game.registry import BUILT_IN, PLANNER, BuiltIn, resolve
from oske.game.statements import Statement
from oske.game.user_classes import UserClass, statement_of, with_seed
from oske.search.counterexamples import Counterexample
from oske.search.fuzzing import misadvice, strategies
from oske.search.fuzzing.paths import Path, PathCounter
from oske.search.fuzzing.searching import search, steer
from oske.search.fuzzing.shrinking import simplified, within_assumption
from oske.search.instance import Instance
from oske.search.judging import ASK_FOR_RATIO, Judge, Judgement, read_ratio
from oske.values.numbers import read_delta
from oske_spec.exact import Real
from oske_spec.model import Model

#: Examples by default. For a proved algorithm fuzzing is a second opinion, else it is the test.
EXAMPLES_IF_PROVED, EXAMPLES = 300, 3000
#: By default a run goes on until it has taken every path, but not past this.
MAX_EXAMPLES = 30_000
#: Hypothesis climbs from its best example and then stays there, so it is restarted this often.
ROUND = 300

_SOME_DELTA = Fraction(1, 10)
_REPLAYS = 3
_FLEETING = "; a replay may differ, since the class keeps state or draws what no seed fixes"


@dataclass(frozen=True)
class FuzzResult:
    """What a run found. Finding no counterexample proves nothing."""

    algorithm: str
    model: Model
    #: How many instances were played, not counting those of shrinking.
    examples: int
    counterexample: Counterexample | None
    #: The ratio of the run that came closest to its limit, and that limit.
    closest_ratio: Fraction | float
    closest_limit: Real | float
    #: For a built-in algorithm, each path of its ``decide`` that can occur.
    paths: list[Path] = field(repr=False)


@dataclass
class _Tally:
    """Judges examples for Hypothesis, and keeps the figures."""

    judge: Judge
    #: Gives each game a seed of its own. Hypothesis would give `random` the same one each time.
    seeds: random.Random
    seed: int = 0
    examples: int = 0
    failing: Judgement | None = None
    closest: Judgement = field(default_factory=lambda: Judgement(None))
    refusal: InputError | None = None

    def _judged(self, instance: Instance) -> Judgement:
        """A failure is shrunk under the seed that led to it."""
        if self.failing is None:
            self.seed = self.seeds.getrandbits(32)
        contender = with_seed(self.judge.contender, self.seed)
        judged = replace(self.judge, contender=contender)(instance)
        if found := judged.counterexample:
            drawn = isinstance(contender, UserClass) and contender.chance and contender.chance.drawn
            return judged._replace(counterexample=replace(found, seed=self.seed if drawn else None))
        if contender is PLANNER and not self.judge.model.wrong_estimates:
            return misadvice.judged(self.judge.algorithm, instance, judged)
        return judged

    def fails(self, instance: Instance) -> bool:
        try:
            if not instance.sizes:
                raise InputError(f"no input was drawn that {self.judge.algorithm} allows")
            judged = self._judged(instance)
        except InputError as error:
            # Without removal, a multiplicative δ may come to 1/2 or more on a large estimate.
            self.refusal = error
            reject()
        self.examples += self.failing is None
        if judged.counterexample:
            self.failing = judged
            return True
        steer(judged.gain, judged.optimum, judged.share)
        self.closest = min(judged, self.closest, key=_room)
        return False

    def still_fails(self, instance: Instance) -> bool:
        with suppress(InputError):
            if self.judge.fair(instance) and (judged := self._judged(instance)).counterexample:
                self.failing = judged
                return True
        return False


def _room(judged: Judgement) -> float:
    """Only for the report: no float decides whether a run fails.

    Where the optimum itself is due, every run is at its limit, which says nothing.
    """
    due = float(judged.optimum) * float(judged.share)  # type: ignore[arg-type]
    return float(judged.gain) / due if due and judged.share < 1 else float("inf")


@dataclass(frozen=True)
class Campaign:
    """An algorithm, and what to hold it to. Make one with `prepare`, which checks the input."""

    judge: Judge
    delta: Fraction | None
    #: Whether the algorithm has a guarantee in this model.
    proved: bool

    @property
    def default_examples(self) -> int:
        return EXAMPLES_IF_PROVED if self.proved and self.judge.ratio is None else EXAMPLES

    def run(
        self, seed: int = 0, examples: int | None = None, shrink: bool = True, paths: bool = True
    ) -> FuzzResult:
        if examples is not None and examples < 1:
            raise InputError(f"the number of examples must be at least 1, not {examples}")
        judge, model = self.judge, self.judge.model
        statement = statement_of(judge.contender)
        accuracies = strategies.deltas(model).map(statement.nearest_delta)
        strategy = strategies.instances(
            accuracies if self.delta is None else st.just(self.delta), model, judge.contender
        )
        if statement is not Statement:
            strategy = strategy.map(lambda instance: within_assumption(instance, judge))
        counter = PathCounter()
        watching: AbstractContextManager[Contender] = nullcontext(judge.contender)
        if paths and not isinstance(judge.contender, UserClass):
            counter = PathCounter.expecting(judge.contender, model, self.delta)
            watching = counter.watching(judge.contender)
        least, most = examples or self.default_examples, examples or MAX_EXAMPLES
        with watching as contender:
            tally = _Tally(replace(judge, contender=contender), random.Random(seed))
            for start in range(0, most, ROUND):
                batch = min(ROUND, most - start)
                found = search(strategy, tally.fails, batch, f"{seed}/{start}", shrink)
                if tally.refusal and not tally.examples:
                    raise tally.refusal
                if found or (start + batch >= least and counter.complete):
                    break
        taken = counter.paths()
        callers_chance = random.getstate()
        if found and shrink:
            found = simplified(found, tally.still_fails)
        closest = tally.failing or tally.closest
        counterexample = closest.counterexample
        if found and counterexample and not self._recurs(found, counterexample):
            counterexample = replace(counterexample, reason=counterexample.reason + _FLEETING)
        random.setstate(callers_chance)
        return FuzzResult(
            judge.algorithm,
            model,
            tally.examples,
            counterexample,
            ratio_of_run(closest.gain, closest.optimum),
            ratio_of_share(closest.share),
            taken,
        )

    def _recurs(self, instance: Instance, found: Counterexample) -> bool:
        """Whether a user's class, loaded afresh as in a replay, makes the same moves again."""
        judge = self.judge
        if not isinstance(judge.contender, UserClass):
            return True
        source = judge.algorithm if ":" in judge.algorithm else judge.contender
        for _ in range(_REPLAYS):
            again = replace(judge, contender=with_seed(resolve(source), found.seed))(instance)
            if not again.counterexample or again.counterexample.moves != found.moves:
                return False
        return True


def _has_guarantee(contender: Contender, model: Model, delta: Fraction | None) -> bool:
    """Asks the runtime, on one item. It raises `InputError` if the algorithm cannot play here."""
    if isinstance(contender, UserClass):
        return False
    accuracy, estimate = _SOME_DELTA if delta is None else delta, Fraction(0)
    size = Fraction(1) if model.wrong_estimates else estimate
    own = (accuracy,) if model.per_item else accuracy
    probe = Instance((estimate,), (size,), own, model.removal, model.multiplicative)
    knapsack = probe.knapsack(contender)
    knapsack.offer(size)
    return knapsack.guarantee is not None


def _read_delta(model: Model, delta: object, ratio: object) -> Fraction | None:
    """A ratio is read here too, so that a slip in it is reported before any game."""
    accuracy = None if delta is None else read_delta(delta, model.multiplicative)
    if ratio is not None:
        read_ratio(ratio, _SOME_DELTA if accuracy is None else accuracy)
    return accuracy


def prepare(
    algorithm: object, model: Model, delta: object = None, ratio: object = None
) -> Campaign:
    contender = resolve(algorithm, model.removal)
    accuracy = _read_delta(model, delta, ratio)
    name = algorithm if isinstance(algorithm, str) else contender.name
    judge = Judge(name, contender, model, ratio)
    proved = _has_guarantee(contender, model, accuracy)
    some_delta = statement_of(contender).nearest_delta(_SOME_DELTA)
    stated = judge.terms(some_delta if accuracy is None else accuracy)
    unknown = model.multiplicative and (model.per_item or not model.removal)
    if unknown and not proved and ratio is None and stated.share is None:
        raise InputError(f"no best ratio is known for {model}, {ASK_FOR_RATIO}")
    return Campaign(judge, accuracy, proved)


def _makes_a_difference(contender: Contender, model: Model, least: Model) -> bool:
    """An algorithm that never removes, or widens every range, has no game of its own there."""
    if model.removal != (isinstance(contender, BuiltIn) and contender.algorithm.removal):
        return False
    ranged = contender is PLANNER or getattr(contender, "on_ranges", None) is not None
    return model.per_item == least.per_item or (ranged and model.accuracy is least.accuracy)


def guaranteed(least: Model, delta: object = None, ratio: object = None) -> list[Campaign]:
    """Each built-in algorithm in each model where it has a guarantee, and that ``least`` allows."""
    _read_delta(least, delta, ratio)
    choices = [(True,) if demanded else (False, True) for demanded in vars(least).values()]
    campaigns: list[Campaign] = []
    for name, model in product(BUILT_IN, (Model(*flags) for flags in product(*choices))):
        if _makes_a_difference(BUILT_IN[name], model, least):
            with suppress(InputError):
                campaigns += [each for each in [prepare(name, model, delta, ratio)] if each.proved]
    if not campaigns:
        raise InputError(f"no built-in algorithm has a guarantee for {least}; name an algorithm")
    return campaigns


def fuzz(
    algorithm: object,
    delta: object = None,
    ratio: object = None,
    *,
    removal: bool = False,
    multiplicative: bool = False,
    wrong_estimates: bool = False,
    per_item: bool = False,
    seed: int = 0,
    examples: int | None = None,
) -> FuzzResult:
    """Look for an input on which an algorithm breaks a rule or exceeds a ratio.

    The ratio is a number or a term such as ``"1/q"``; by default the algorithm's guarantee, or else
    the best possible. With no ``delta``, each example has its own.

    >>> found = fuzz("greedy", delta="0.1").counterexample
    >>> len(found.sizes), found.packed
    (2, [0])
    """
    model = Model(removal, multiplicative, wrong_estimates, per_item)
    return prepare(algorithm, model, delta, ratio).run(seed, examples)
