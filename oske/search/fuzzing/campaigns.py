"""Fuzzing one algorithm in one model, and the list of all such runs that have a guarantee."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from itertools import product
from math import ceil
from typing import Any, NamedTuple

from oske.errors import InputError
from oske.game.contender import Contender
from oske.game.ratios import ratio_of_run, ratio_of_share
from oske.game.registry import BUILT_IN, resolve
from oske.search.counterexamples import Counterexample
from oske.search.fuzzing.adversaries import AdversaryResult, fuzz_named_adversary
from oske.search.fuzzing.paths import CountedPath
from oske.search.fuzzing.rounds import Round, RoundResult, headroom, play_round
from oske.search.fuzzing.scheduling import Job, OnProgress, run_jobs
from oske.search.instance import Instance
from oske.search.judging import ASK_FOR_RATIO, Judge, read_ratio
from oske.search.worker_count import worker_count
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
#: The fields of a `Model` that fuzzing varies.
MODEL_FLAGS = ("removal", "multiplicative", "wrong_estimates", "per_item")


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
    paths: list[CountedPath] = field(repr=False)


@dataclass(frozen=True)
class Campaign:
    """An algorithm, and what to hold it to. Make one with `prepare`, which checks the input."""

    judge: Judge
    delta: Fraction | None
    #: Whether the algorithm has a guarantee in this model.
    proved: bool
    #: Whether the algorithm was given by a name, by which a worker process can load it.
    named: bool

    @property
    def default_examples(self) -> int:
        return EXAMPLES_IF_PROVED if self.proved and self.judge.ratio is None else EXAMPLES

    def run(
        self, seed: int = 0, examples: int | None = None, shrink: bool = True, paths: bool = True
    ) -> FuzzResult:
        return run_campaigns([self], (), seed, examples, shrink=shrink, paths=paths).results[0]


class _Rounds:
    """The rounds that one campaign may take, and the results of those that it has taken."""

    def __init__(self, campaign: Campaign, examples: int | None) -> None:
        self._campaign = campaign
        self.fewest = ceil((examples or campaign.default_examples) / ROUND)
        self._most_examples = examples or MAX_EXAMPLES
        self._results: list[RoundResult] = []

    def job(self, seed: int, shrink: bool, paths: bool, in_worker: bool) -> Job:
        judge, delta = self._campaign.judge, self._campaign.delta
        if in_worker:
            play = partial(_play_named, judge.algorithm, judge.model, judge.ratio, delta)
        else:
            play = partial(play_round, judge, delta)
        tasks = []
        for start in range(0, self._most_examples, ROUND):
            examples = min(ROUND, self._most_examples - start)
            tasks.append(partial(play, Round(examples, f"{seed}/{start}", shrink, paths)))
        return Job(judge.algorithm, tasks, self._take, self.fewest)

    def _take(self, result: RoundResult) -> bool:
        self._results.append(result)
        if result.refusal and not any(each.examples for each in self._results):
            raise result.refusal
        if result.closest.counterexample:
            return True
        return len(self._results) >= self.fewest and all(path.count for path in self._paths())

    def _paths(self) -> list[CountedPath]:
        counts: Counter[CountedPath] = Counter()
        for result in self._results:
            for path in result.paths:
                counts[replace(path, count=0)] += path.count
        return [replace(path, count=count) for path, count in counts.items()]

    def result(self) -> FuzzResult:
        judge, closest = self._campaign.judge, self._results[-1].closest
        if not closest.counterexample:
            played = [each.closest for each in self._results if each.examples]
            closest = min(played, key=headroom, default=closest)
        return FuzzResult(
            judge.algorithm,
            judge.model,
            sum(each.examples for each in self._results),
            closest.counterexample,
            ratio_of_run(closest.gain, closest.optimum),
            ratio_of_share(closest.share),
            self._paths(),
        )


def _play_named(
    algorithm: str, model: Model, ratio: object, delta: Fraction | None, round: Round
) -> RoundResult:
    return play_round(Judge(algorithm, resolve(algorithm), model, ratio), delta, round)


class FuzzReport(NamedTuple):
    results: list[FuzzResult]
    adversaries: list[AdversaryResult]

    @property
    def failures(self) -> int:
        algorithms = [each for each in self.results if each.counterexample]
        return len(algorithms) + len([each for each in self.adversaries if each.failure])


def run_campaigns(
    campaigns: Sequence[Campaign],
    adversaries: Sequence[str] = (),
    seed: int = 0,
    examples: int | None = None,
    *,
    jobs: int | None = 1,
    progress: OnProgress | None = None,
    shrink: bool = True,
    paths: bool = True,
) -> FuzzReport:
    """Fuzz these algorithms and the named adversaries. ``jobs=None`` uses every core."""
    if examples is not None and examples < 1:
        raise InputError(f"the number of examples must be at least 1, not {examples}")
    runs = [_Rounds(campaign, examples) for campaign in campaigns]
    workers = min(worker_count(jobs), sum(each.fewest for each in runs) + len(adversaries))
    if not all(campaign.named for campaign in campaigns):
        workers = 1
    duels: dict[str, AdversaryResult] = {}

    def take_duel(result: AdversaryResult) -> bool:
        duels[result.adversary] = result
        return True

    work = [each.job(seed, shrink, paths, in_worker=workers > 1) for each in runs]
    for name in adversaries:
        work.append(Job(name, [partial(fuzz_named_adversary, name, seed, examples)], take_duel))
    run_jobs(work, workers, progress)
    return FuzzReport([each.result() for each in runs], [duels[name] for name in adversaries])


def _has_guarantee(contender: Contender, model: Model, delta: Fraction | None) -> bool:
    """Whether the algorithm has a guarantee in this model.

    Asks the runtime, on one item. It raises `InputError` if the algorithm cannot play here.
    """
    if contender.is_users:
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
    contender = resolve(algorithm, model)
    accuracy = _read_delta(model, delta, ratio)
    name = algorithm if isinstance(algorithm, str) else contender.name
    judge = Judge(name, contender, model, ratio)
    proved = _has_guarantee(contender, model, accuracy)
    some_delta = contender.statement.nearest_delta(_SOME_DELTA)
    stated = judge.terms(some_delta if accuracy is None else accuracy)
    # At a single δ the judge raises this error itself. With many, it would silently skip each δ
    # that has no known ratio.
    unknown = model.multiplicative and (model.per_item or (accuracy is None and not model.removal))
    if unknown and not proved and ratio is None and stated.share is None:
        raise InputError(f"no best ratio is known for {model}, {ASK_FOR_RATIO}")
    return Campaign(judge, accuracy, proved, named=isinstance(algorithm, str))


def _makes_a_difference(contender: Contender, model: Model, least: Model) -> bool:
    """Whether it is worth fuzzing this algorithm in this model.

    Removal changes nothing for one that never removes, nor a δ per item for one that widens them
    all.
    """
    if model.removal != bool(contender.algorithm and contender.algorithm.removal):
        return False
    ranged = contender.on_ranges is not None
    return model.per_item == least.per_item or (ranged and model.accuracy is least.accuracy)


def flags_of(model: Model) -> dict[str, bool]:
    return {name: getattr(model, name) for name in MODEL_FLAGS}


def _model_with(flags: Sequence[Any]) -> Model:
    return Model(**dict(zip(MODEL_FLAGS, flags, strict=True)))


def guaranteed(least: Model, delta: object = None, ratio: object = None) -> list[Campaign]:
    """Each built-in algorithm in each model where it has a guarantee, and that ``least`` allows."""
    _read_delta(least, delta, ratio)
    choices = [[True] if demanded else [False, True] for demanded in flags_of(least).values()]
    campaigns: list[Campaign] = []
    models = [_model_with(flags) for flags in product(*choices)]
    for name, model in product(BUILT_IN, models):
        if _makes_a_difference(BUILT_IN[name], model, least):
            with suppress(InputError):
                if (campaign := prepare(name, model, delta, ratio)).proved:
                    campaigns.append(campaign)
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
    jobs: int | None = 1,
) -> FuzzResult:
    """Look for an input on which an algorithm breaks a rule or exceeds a ratio.

    The ratio is a number or a term such as ``"1/q"``; by default the algorithm's guarantee, or else
    the best possible. With no ``delta``, each example has its own. An algorithm that is given by
    name can be played by ``jobs`` processes, or with None on every core.

    >>> found = fuzz("greedy", delta="0.1").counterexample
    >>> len(found.sizes), found.packed
    (2, [0])
    """
    model = Model(removal, multiplicative, wrong_estimates, per_item)
    campaign = prepare(algorithm, model, delta, ratio)
    return run_campaigns([campaign], (), seed, examples, jobs=jobs).results[0]
