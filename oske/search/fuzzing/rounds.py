"""One round of fuzzing: a few hundred examples under one seed, and shrinking what fails.

A round depends on no other, so rounds can run in any order and in any process.
"""

import random
import warnings
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction

from hypothesis import reject
from hypothesis import strategies as st

from oske.errors import InputError
from oske.game.contender import Contender
from oske.game.planning.certification import UncertifiedPlan
from oske.game.registry import PLANNER, resolve
from oske.game.statements import Statement
from oske.game.user_classes import with_seed
from oske.search.counterexamples import Counterexample
from oske.search.fuzzing import misadvice, strategies
from oske.search.fuzzing.paths import CountedPath, PathCounter
from oske.search.fuzzing.searching import search, steer
from oske.search.fuzzing.shrinking import simplified, within_assumption
from oske.search.instance import Instance
from oske.search.judging import Judge, Judgement

_REPLAYS = 3
_FLEETING = "; a replay may differ, since the class keeps state or draws what no seed fixes"


@dataclass(frozen=True)
class Round:
    examples: int
    seed: str
    shrink: bool
    count_paths: bool


@dataclass(frozen=True)
class RoundResult:
    #: How many instances were played, not counting those of shrinking.
    examples: int
    #: The game that failed, or else the one that came closest to failing.
    closest: Judgement
    paths: list[CountedPath]
    #: The last reason for which the algorithm refused to play an instance.
    refusal: InputError | None


def headroom(judged: Judgement) -> float:
    """The gain over what was due. It picks the game to report, and never decides a verdict.

    Where the optimum itself is due, every game is at its limit, which says nothing.
    """
    due = float(judged.optimum) * float(judged.share)  # type: ignore[arg-type]
    return float(judged.gain) / due if due and judged.share < 1 else float("inf")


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
    #: Many of Hypothesis's choices lead to the same instance, which a built-in plays the same way.
    known: dict[Instance, Judgement] = field(default_factory=dict)

    def _judged(self, instance: Instance) -> Judgement:
        if self.judge.contender.is_users:
            return self._judged_with_seed(instance)
        if (judged := self.known.get(instance)) is None:
            judged = self.judge(instance)
            is_shielded = self.judge.contender is PLANNER and not self.judge.model.wrong_estimates
            if is_shielded and not judged.counterexample:
                judged = misadvice.judged(self.judge.algorithm, instance, judged)
            self.known[instance] = judged
        return judged

    def _judged_with_seed(self, instance: Instance) -> Judgement:
        # A failure is shrunk under the seed that led to it.
        if self.failing is None:
            self.seed = self.seeds.getrandbits(32)
        seeded = with_seed(self.judge.contender, self.seed)
        judged = replace(self.judge, contender=seeded)(instance)
        has_drawn = seeded.chance and seeded.chance.drawn
        if judged.counterexample and has_drawn:
            return judged._replace(counterexample=replace(judged.counterexample, seed=self.seed))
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
        if self.failing is None:
            self.examples += 1
        if judged.counterexample:
            self.failing = judged
            return True
        steer(judged.gain, judged.optimum, judged.share)
        self.closest = min(judged, self.closest, key=headroom)
        return False

    def still_fails(self, instance: Instance) -> bool:
        with suppress(InputError):
            if self.judge.fair(instance) and (judged := self._judged(instance)).counterexample:
                self.failing = judged
                return True
        return False


def play_round(judge: Judge, delta: Fraction | None, round: Round) -> RoundResult:
    """Play one round of examples.

    With no ``delta``, each example has its own.
    """
    counter = PathCounter()
    watching: AbstractContextManager[Contender] = nullcontext(judge.contender)
    if round.count_paths and not judge.contender.is_users:
        counter = PathCounter.expecting(judge.contender, judge.model, delta)
        watching = counter.watching(judge.contender)
    with warnings.catch_warnings():
        # A user's run falls back on a safe plan, but here a failed check is a finding.
        warnings.simplefilter("error", UncertifiedPlan)
        with watching as contender:
            tally = _Tally(replace(judge, contender=contender), random.Random(round.seed))
            instances = _instances(judge, delta)
            found = search(instances, tally.fails, round.examples, round.seed, round.shrink)
        paths = counter.paths()
        closest = _failure(tally, found, round.shrink) if found else tally.closest
    return RoundResult(tally.examples, closest, paths, tally.refusal)


def _instances(judge: Judge, delta: Fraction | None) -> st.SearchStrategy[Instance]:
    statement = judge.contender.statement
    if delta is None:
        deltas = strategies.deltas(judge.model).map(statement.nearest_delta)
    else:
        deltas = st.just(delta)
    instances = strategies.instances(deltas, judge.model, judge.contender)
    if statement is Statement:
        return instances
    return instances.map(lambda instance: within_assumption(instance, judge))


def _failure(tally: _Tally, instance: Instance, shrink: bool) -> Judgement:
    """The simplest failing game, with a note if a replay would not show it."""
    callers_chance = random.getstate()
    if shrink:
        instance = simplified(instance, tally.still_fails)
    assert tally.failing
    assert tally.failing.counterexample
    found = tally.failing.counterexample
    if not _recurs(tally.judge, instance, found):
        found = replace(found, reason=found.reason + _FLEETING)
    random.setstate(callers_chance)
    return tally.failing._replace(counterexample=found)


def _recurs(judge: Judge, instance: Instance, found: Counterexample) -> bool:
    """Whether a user's class, loaded afresh as in a replay, makes the same moves again."""
    if not judge.contender.is_users:
        return True
    source = judge.algorithm if ":" in judge.algorithm else judge.contender
    for _ in range(_REPLAYS):
        again = replace(judge, contender=with_seed(resolve(source), found.seed))(instance)
        if not again.counterexample or again.counterexample.moves != found.moves:
            return False
    return True
