"""Brackets an algorithm's ratio: from below by games, and from above by proofs."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from itertools import count
from numbers import Rational
from typing import Any

from oske.errors import InputError
from oske.game.contender import Contender
from oske.game.players import Announcement
from oske.game.ratios import best_possible, ratio_of_share
from oske.game.registry import resolve
from oske.game.stated import StatedAlgorithm, is_as_stated, statements_in
from oske.proving.claims import tracing
from oske.proving.display import Displayed, DisplayedList
from oske.proving.invariant_inference import Settled, ShareQuestion
from oske.proving.proving import check_options, solver_count
from oske.proving.second_load import Surroundings, loading_again
from oske.proving.solving.solver import Solution, solve
from oske.search.checking import check
from oske.search.counterexamples import Counterexample
from oske.search.instance import Instance
from oske.values.models import read_model
from oske.values.numbers import read_delta, read_tolerance, show
from oske_proofs.solvers.team import Solvers
from oske_proofs.trusted.statements.algorithms import Functions
from oske_proofs.trusted.statements.arguments import user_function
from oske_proofs.trusted.statements.ranges import StatedRange
from oske_proofs.trusted.statements.scope import Scope
from oske_proofs.trusted.statements.theorems import Theorem
from oske_spec.exact import Real
from oske_spec.model import Model

SECONDS = 60
_LEAST_SHARE = Fraction(1, 1000)
_MOST_DOUBTS = 3
_FUZZ_EXAMPLES = 300
#: The search for an adversary is only a sideline here, so it is kept short.
_SOLVED_ITEMS, _SOLVE_SECONDS = 4, 5
_NO_THEOREM = "no proof was sought, since it is neither a theorem nor an algorithm of the paper"


@dataclass(frozen=True, repr=False)
class Measurement(Displayed):
    """What is known of an algorithm's ratio at one δ."""

    delta: Fraction
    #: The ratio of ``counterexample``, or `math.inf` if that breaks a rule. With no game it is 1.
    at_least: Fraction | float
    #: Proved for any number of items.
    at_most: Fraction | None
    counterexample: Counterexample | None
    #: None where the paper gives no figure for this game.
    best_possible: Real | float | None
    #: Whether the search went as far as the tolerance asks.
    complete: bool
    #: What a theorem assumes, and why the two bounds are not within the tolerance.
    note: str | None
    #: Where no best ratio is known: what `solve` forces on every deterministic algorithm.
    solution: Solution | None = None

    def _headline(self) -> str:
        upper = "" if self.at_most is None else f" and at most {show(self.at_most)}"
        return f"at δ = {show(self.delta)}, the ratio is at least {show(self.at_least)}{upper}"

    def _facts(self) -> dict[str, list[str]]:
        game, best = self.counterexample, self.best_possible
        return {
            "Game": [f"sizes {', '.join(map(str, game.sizes))}"] if game else [],
            "Optimal": [] if best is None else [show(best)],
            "Forced": [f"{show(self.solution.at_least)} on all"] if self.solution else [],
            "Note": [self.note] if self.note else [],
        }


def measure(
    algorithm: object,
    delta: object,
    tolerance: object = "1%",
    *,
    removal: bool = False,
    multiplicative: bool = False,
    time_limit: float = SECONDS,
    jobs: int | None = None,
    progress: Callable[[Fraction, Fraction], None] = lambda delta, ratio: None,
) -> list[Measurement]:
    """Find the algorithm's ratio at one δ, or at each of a list, to within the tolerance.

    ``time_limit`` is in seconds for each ratio that is tried, and ``progress`` is told of each.
    Only a theorem or an algorithm of the paper gets a proved upper bound.
    """
    model = read_model(removal, multiplicative)
    given = delta if isinstance(delta, Iterable) and not isinstance(delta, str) else [delta]
    deltas = [read_delta(each, multiplicative) for each in given]
    if not deltas:
        raise InputError("give at least one δ")
    width = read_tolerance(tolerance)
    check_options("z3", jobs, time_limit, 0)
    before = Surroundings.now()
    contender = resolve(algorithm, model)
    name = algorithm if isinstance(algorithm, str) else contender.name
    theorems = [_theorem(contender, each, model) for each in deltas]
    if isinstance(algorithm, str) and any(theorems) and contender.is_users:
        _require_steady(algorithm, before)
    results: DisplayedList[Measurement] = DisplayedList()
    for accuracy, theorem in zip(deltas, theorems, strict=True):
        best = _best_share(accuracy, model, contender)
        bracket = _Bracket(width, partial(progress, accuracy))
        notes = [_NO_THEOREM]
        if theorem is None:
            bracket.narrow(partial(_hunted, algorithm, accuracy, model, time_limit, jobs), best)
        else:
            bracket.low = _promised_share(contender, accuracy, model)
            question = ShareQuestion(name, theorem, contender=contender)
            with tracing(), Solvers() as solvers:
                settle = partial(_settled, question, solvers, solver_count(jobs), time_limit)
                conditions = theorem.conditions()
                notes = [f"this is the ratio{conditions}"] if conditions else []
                bracket.narrow(settle, theorem.scope.setting.bounds(accuracy).target)
        result = bracket.measurement(accuracy, best, theorem is not None, notes)
        if best is None:
            result = replace(result, solution=_solved(accuracy, model, contender, time_limit, jobs))
        results.append(result)
    return results


def _require_steady(algorithm: str, before: Surroundings) -> None:
    """Refuse a file that states something else at each load.

    A bound that is proved for one load of a file must hold for the next.
    """
    path = algorithm.rpartition(".py:")[0] + ".py"
    with loading_again({path: list(statements_in(path))}, before):
        return


def _theorem(contender: Contender, delta: Fraction, model: Model) -> Theorem | None:
    """The algorithm as a theorem at this δ, if it is one that the kernel can follow."""
    statement = contender.statement
    if issubclass(statement, StatedAlgorithm) and is_as_stated(statement):
        with tracing():
            if statement.terms(delta, model).share is None:
                return None  # It is one side of a mixture, and has no share of its own.
        return replace(statement.theorem, scope=statement.theorem.scope.narrowed({"delta": delta}))
    if contender.algorithm is None:
        return None
    contender.start(Announcement([], delta, model))
    settings = [p.setting for p in contender.promises if p.setting.accuracy is model.accuracy]
    if contender.promises and not settings:
        return None  # It works out its target from the announcement.
    target = settings[0].bounds(delta).target if settings else 0
    share = user_function("share", lambda delta: target, "delta", ())
    scope = Scope(StatedRange(delta, delta), {}, share, multiplicative=model.multiplicative)
    algorithm = contender.algorithm
    side = Functions(algorithm.decide, algorithm.begin, algorithm.scan)
    return Theorem(algorithm.name, scope, (side,), removal=algorithm.removal)


def _promised_share(contender: Contender, delta: Fraction, model: Model) -> Fraction:
    """What one of the project's claims proves of a built-in algorithm, if that is a fraction."""
    if contender.is_users:
        return Fraction(0)
    share = contender.start(Announcement([], delta, model)).guarantee.trusting
    return share if isinstance(share, Fraction) else Fraction(0)


def _best_share(delta: Fraction, model: Model, contender: Contender) -> Real | None:
    """The paper's figure, if the algorithm plays the paper's game."""
    statement = contender.statement
    if issubclass(statement, StatedAlgorithm):
        scope = statement.theorem.scope
        if scope.capacity or scope.assume or statement.side is None:
            return None
    with suppress(InputError):
        return best_possible(delta, model).share
    return None


def _solved(
    delta: Fraction, model: Model, contender: Contender, seconds: float, jobs: int | None
) -> Solution | None:
    """The best adversary for the algorithm's own game, if `solve` has that game."""
    statement = contender.statement
    if issubclass(statement, StatedAlgorithm) and (
        statement.theorem.scope.assume or statement.side is None
    ):
        return None
    capacity = statement.terms(delta, model).capacity
    if not isinstance(capacity, Rational) or capacity < 1:
        return None
    [solution] = solve(
        delta,
        items=_SOLVED_ITEMS,
        removal=model.removal,
        multiplicative=model.multiplicative,
        extra_capacity=capacity - 1,
        time_limit=min(seconds, _SOLVE_SECONDS),
        jobs=jobs,
    )
    return solution


def _settled(
    question: ShareQuestion, solvers: Solvers, jobs: int, seconds: float, share: Fraction
) -> Settled:
    """Tries the theorem's own invariants for this share, and then the search."""
    question = replace(question, share=share)
    if question.theorem.has_invariants:
        verdict = question.verdict(question.theorem.given, solvers, jobs)
        if verdict.status == "proved":
            return Settled(verdict)
    settled = question.settle(solvers, jobs, seconds)
    if settled.verdict and settled.verdict.status != "proved":
        raise InputError(f"the assumptions of {question.name} contradict each other")
    return settled


def _hunted(
    algorithm: object,
    delta: Fraction,
    model: Model,
    seconds: float,
    jobs: int | None,
    share: Fraction,
) -> Settled:
    """Search for a game in which the algorithm falls short of the share.

    `check` finds the short games, and `fuzz` the long ones.
    """
    from oske.search.fuzzing.campaigns import prepare

    flags: Any = {"removal": model.removal, "multiplicative": model.multiplicative}
    game = check(algorithm, delta, 1 / share, **flags, time_limit=seconds / 6, jobs=jobs)
    campaign = prepare(algorithm, model, delta, 1 / share)
    found = game.counterexample or campaign.run(examples=_FUZZ_EXAMPLES, paths=False).counterexample
    if not (found and found.optimum):
        return Settled(counterexample=found)
    gain = found.gain
    if campaign.judge.contender.statement.sides():
        # The game shows the run of one side, and it is all of them together that count.
        instance = Instance(tuple(found.estimates), tuple(found.sizes), delta, **flags)
        gain = campaign.judge(instance).gain
    return Settled(counterexample=found, forced=gain / found.optimum)


@dataclass
class _Bracket:
    """A search by halves for the share of the optimum that an algorithm is sure of.

    ``high`` is the share in the worst game that is known. ``low`` is proved or, for an ordinary
    class, has withstood the search for games.
    """

    tolerance: Fraction
    progress: Callable[[Fraction], None]
    low: Fraction = Fraction(0)
    high: Fraction = Fraction(1)
    game: Counterexample | None = None
    #: The shares that were not settled, each with what to try.
    doubts: dict[Fraction, str] = field(default_factory=dict)

    @property
    def is_tight(self) -> bool:
        return self.high <= self.low * (1 + self.tolerance)

    def narrow(self, settle: Callable[[Fraction], Settled], guess: Real | None) -> None:
        shares = self._shares(guess or 0)
        while not self.is_tight and self.high >= _LEAST_SHARE and len(self.doubts) < _MOST_DOUBTS:
            share = next(shares)
            self.progress(1 / share)
            settled = settle(share)
            if game := settled.counterexample:
                self.game, self.high = game, settled.forced
                # Where low has only withstood a search, a later game may lie below it.
                if self.low > self.high:
                    self.low = Fraction(0)
            elif settled.advice:
                self.doubts[share] = settled.advice
            else:
                self.low = share

    def _shares(self, guess: Real) -> Iterator[Fraction]:
        """Just below and just above the guess, and then by halves."""
        if guess > 0:
            below = _roundest(guess / (1 + self.tolerance / 4), guess)
            below = guess if isinstance(guess, Fraction) else below
            above = _roundest(guess * (1 + self.tolerance / 4), guess * (1 + self.tolerance / 2))
            yield from (share for share in (below, above) if self.low < share <= self.high)
        while True:
            # Shares that were not settled are passed over: the wider gap beside them is split.
            doubts = [share for share in self.doubts if self.low < share < self.high]
            gaps = (self.low, min([*doubts, self.high])), (max([*doubts, self.low]), self.high)
            low, high = max(gaps, key=lambda gap: gap[1] - gap[0])
            yield _roundest((3 * low + 2 * high) / 5, (2 * low + 3 * high) / 5)

    def measurement(
        self, delta: Fraction, best: Real | None, provable: bool, notes: list[str]
    ) -> Measurement:
        if self.high < _LEAST_SHARE:
            if self.high:
                notes.append("the search stopped here, and the ratio may be unbounded")
        elif provable and not self.is_tight:
            share, advice = next(iter(self.doubts.items()))
            notes.append(f"the ratio {show(1 / share)} was not settled: {advice}")
        if self.game and self.game.seed is not None:
            notes.append("it draws by chance, and this is the ratio of one draw, not the mean")
        return Measurement(
            delta,
            at_least=1 / self.high if self.high else math.inf,
            at_most=1 / self.low if provable and self.low else None,
            counterexample=self.game,
            best_possible=None if best is None else ratio_of_share(best),
            complete=self.is_tight or self.high < _LEAST_SHARE,
            note="; ".join(notes) or None,
        )


def _roundest(low: Real, high: Real) -> Fraction:
    """The highest of the shortest decimals from ``low`` to ``high``."""
    numbers = (Fraction(math.floor(high * 10**places), 10**places) for places in count())
    return next(number for number in numbers if number >= low)
