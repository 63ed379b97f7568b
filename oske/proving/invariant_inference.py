"""Settles a theorem by a search: the kernel checks invariants, and the runtime replays games."""

from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from oske.errors import InputError
from oske.game.contender import Contender
from oske.game.domains import sample_points
from oske.game.stated import StatedAlgorithm, named
from oske.game.user_classes import from_class
from oske.proving.advice import NO_POINT, advice
from oske.search.counterexamples import Counterexample
from oske.search.instance import Instance
from oske.search.judging import Judge
from oske_proofs.invariant_search import found
from oske_proofs.invariant_search.search import Played, Point, Search
from oske_proofs.invariant_search.steps import SearchedGame
from oske_proofs.trusted.kernel.obligations import CONTRADICTION, Oracle
from oske_proofs.trusted.kernel.prover import Verdict, discharge
from oske_proofs.trusted.statements.theorems import Invariants, Theorem, derive
from oske_spec.promises import Promise

#: After a failed search, `check` tries all games of this many items, at this many points.
_CHECKED_ITEMS, _CHECKED_POINTS = 3, 2


class Settled(NamedTuple):
    """At most one of a verdict and a game. With neither, ``advice`` says what to try."""

    verdict: Verdict | None = None
    #: The data of the invariants that the verdict rests on.
    invariants: Any = None
    counterexample: Counterexample | None = None
    #: The share of the optimum that the game leaves. Where sides count together, it is theirs.
    forced: Fraction = Fraction(0)
    advice: str = ""


@dataclass(frozen=True)
class ShareQuestion:
    """Whether a theorem's algorithm gains its own share, or the one given here."""

    #: As ``oske run --algorithm`` takes it.
    name: str
    theorem: Theorem
    share: Fraction | None = None
    #: What replays a game, if not the theorem's own class.
    contender: Contender | None = None

    @property
    def promise(self) -> Promise:
        if (share := self.share) is None:
            return self.theorem.worded
        return replace(self.theorem.promise, share=lambda bounds: share)

    def verdict(self, invariants: Invariants, oracle: Oracle, jobs: int) -> Verdict:
        return discharge([derive(self.theorem.id, self.promise, invariants)], oracle, jobs)[0]

    def settle(self, oracle: Oracle, jobs: int, seconds: float) -> Settled:
        """Searches until the kernel accepts some invariants, or the runtime confirms a game."""
        promise, given, ranges = self.promise, self.theorem.given, self.theorem.scope.ranges
        points = sample_points(self.theorem.scope)
        if not points:
            return Settled(advice=NO_POINT)
        first, *others = (promise.share(promise.setting.bounds(*point)) for point in points)
        share = first if all(first == other for other in others) else None
        game = SearchedGame(promise, given, share)
        with Search(game, list(ranges), points, jobs, seconds) as search:
            for finding in search:
                if isinstance(finding, Played):
                    if settled := self._replayed(finding):
                        return settled
                    continue
                verdict = self.verdict(found.invariants(finding, promise, given), oracle, jobs)
                # If no game meets the theorem's assumption, other invariants would not help.
                if all(failure.reason == CONTRADICTION for failure in verdict.failures):
                    return Settled(verdict, finding)
        if search.has_refusal:
            # Run the kernel with no clauses, so that it reaches the refused code and raises its
            # error.
            self.verdict(given._replace(scan={}, play={}), oracle, jobs)
        games = (self._checked(point, jobs, seconds / 10) for point in points[:_CHECKED_POINTS])
        unsettled = Settled(advice=advice(search, self.theorem.scope, share, seconds))
        return next(filter(None, map(self._replayed, games)), unsettled)

    def _judge(self, point: Point) -> Judge:
        scope = self.theorem.scope
        values = dict(zip(scope.parameters, point[1:], strict=True))
        values = {name: v for name, v in values.items() if not scope.parameters[name].is_point}
        contender = self.contender or from_class(StatedAlgorithm.of(self.theorem).at(**values))
        model = self.theorem.model
        return Judge(named(self.name, values), contender, model, self.share and 1 / self.share)

    def _replayed(self, game: Played) -> Settled | None:
        """The game in a simple form, if it does break the theorem."""
        from oske.search.fuzzing.shrinking import simplified

        def breaks(instance: Instance) -> bool:
            with suppress(InputError):
                return judge.fair(instance) and judge(instance).counterexample is not None
            return False

        judge = self._judge(game.point)
        model = judge.model.removal, judge.model.multiplicative
        instance = Instance(game.estimates, game.sizes, game.point[0], *model)
        if not (game.sizes and breaks(instance)):
            return None
        judged = judge(simplified(instance, breaks))
        forced = judged.gain / (judged.optimum or 1)
        return Settled(counterexample=judged.counterexample, forced=forced)

    def _checked(self, point: Point, jobs: int, seconds: float) -> Played:
        """A short game from `check`, which unlike the Horn solver knows products exactly."""
        from oske.search.checking import check

        judge = self._judge(point)
        model: Any = {"removal": judge.model.removal, "multiplicative": judge.model.multiplicative}
        with suppress(InputError):
            asked = judge.algorithm, point[0], judge.ratio, _CHECKED_ITEMS
            if game := check(*asked, **model, time_limit=seconds, jobs=jobs).counterexample:
                return Played(point, tuple(game.estimates), tuple(game.sizes))
        return Played(point, (), ())
