"""Plays one game for each path of an algorithm, and asks whether any input on it is a fault."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from numbers import Rational
from time import monotonic
from typing import Any

from oske.errors import InputError
from oske.game.players import Announcement
from oske.game.user_classes import sides_of
from oske.search.checking.paths import Branch, ExecutionPath, merged
from oske.search.checking.playing import GameSetup, TracedGame
from oske.search.checking.polynomials import Condition, Point, roots, variable
from oske.search.checking.purity import snapshot
from oske.search.checking.questions import ExplorationTask, Question, Report
from oske.search.checking.round_numbers import round_point, with_margin
from oske.search.checking.solver import Solver, Status, bracket
from oske.search.checking.symbolic import Symbolic
from oske.search.checking.user_code import (
    Instruction,
    Note,
    Untraceable,
    introspection_doubt,
    line_of,
    placed,
)
from oske.search.counterexamples import Counterexample
from oske.search.instance import Instance
from oske_spec import rules
from oske_spec.exact import Real, Surd, inverse

#: After each report, the open branches are shared out among the workers again.
_SECONDS_PER_REPORT = 0.15
#: The other workers wait while one follows the constructor's paths, so it stops after this many.
_MOST_OPENINGS = 5000
#: A path that is in doubt is tried on exact numbers, but only so many for each cause of doubt.
_MOST_TRIES = 5


class Explorer:
    """Explores the games with this number of items. ``on_game`` is called as each game starts."""

    def __init__(self, question: Question, items: int, on_game: Callable[[], None]) -> None:
        self.items, self._question, self._on_game = items, question, on_game
        self._load()
        self._note_state()
        self._tries: Counter[str] = Counter()
        self._names = [(f"estimate_{i}", f"size_{i}") for i in range(items)]
        estimates, sizes = self._inputs(path := ExecutionPath())
        announcement = self._announced(estimates)
        self._legal = path.conditions_of(lambda: all(map(rules.legal, announcement, sizes)))
        self._solver = Solver(self._legal)
        # The rival takes any of the items, so the optimum needs no encoding.
        choices = "".join(f"(declare-const takes_{size} Bool)" for _, size in self._names)
        parts = " ".join(f"(ite takes_{size} {size} 0.0)" for _, size in self._names)
        self._rival = f"{choices}(assert (= rival (+ 0.0 {parts})))"

    def _load(self) -> None:
        judge, question = self._question.judge(), self._question
        self._contender, self._share = judge.contender, judge.share(question.delta)
        terms = judge.terms(question.delta)
        self._setup = GameSetup(sides_of(judge.contender), terms)
        self._decide_line = judge.contender.decide_line

    def _note_state(self) -> None:
        self._state = self._shared_state()
        self._state_outside_caches = self._shared_state(caches=False)

    def _announced(self, estimates: Sequence[Any]) -> Announcement:
        return Announcement(estimates, self._question.delta, self._question.model)

    def explore(self, task: ExplorationTask) -> Report:
        if task.branches is None:
            return self._openings()
        report, end = (
            Report(inverse(self._share), unexplored=task.branches),
            monotonic() + _SECONDS_PER_REPORT,
        )
        while report.unexplored and (not report.paths or monotonic() < end):
            path, game = self._examine(report.unexplored.pop(), self.items)
            if game.referees or game.error:
                self._judge(path, game, report)
            report.paths += 1
            report.unexplored += path.branches
            report.sample = report.sample or tuple(path.steps)
            report.float_line = report.float_line or path.float_line
        return report

    def _openings(self) -> Report:
        """The constructor's paths. Those that end in the same state need to be played only once."""
        report = Report(inverse(self._share), unexplored=[()])
        alike: dict[object, list[Branch]] = defaultdict(list)
        # A snapshot knows some objects by their address, so none may be freed and reused.
        games: list[TracedGame] = []
        while report.unexplored and len(games) < _MOST_OPENINGS:
            path, game = self._examine(report.unexplored.pop(), 0)
            report.unexplored += path.branches
            if path.doubt:
                report.doubts.append(path.doubt)
            games.append(game)
            if game.referees or game.error:
                # A path with anything unusual about it gets a group to itself.
                plain = not (game.error or path.doubt or path.roots)
                alike[snapshot(game.referees) if plain else len(games)].append(tuple(path.steps))
        if not (alike or report.unexplored) and self.items == 1:
            raise InputError(f"what {self._contender.name} assumes holds of no item")
        for group in reversed(alike.values()):
            report.unexplored += merged(group)
        return report

    def _inputs(self, path: ExecutionPath) -> tuple[list[Any], list[Any]]:
        return (
            [Symbolic(path, variable(estimate)) for estimate, _ in self._names],
            [Symbolic(path, variable(size)) for _, size in self._names],
        )

    def _instance(self, point: Point) -> Instance:
        estimates, sizes = zip(*((point[e], point[s]) for e, s in self._names), strict=True)
        model = self._question.model
        return Instance(estimates, sizes, self._question.delta, model.removal, model.multiplicative)

    def _follow(
        self, branch: Branch, turns: range, note: Note | None = None
    ) -> tuple[ExecutionPath, TracedGame]:
        self._on_game()
        path = ExecutionPath(self._solver, branch)

        def watch(game: TracedGame) -> None:
            moves = game.moves[-1] if game.moves else ()
            path.end_turn(str([(move.pack, move.remove) for move in moves]), self._decide_line)
            if not game.moves:
                path.begin_play()

        estimates, sizes = self._inputs(path)
        game = self._setup.play(self._announced(estimates), sizes, turns, watch, note)
        if Untraceable.first:
            raise Untraceable(Untraceable.first)
        if isinstance(game.error, InputError):
            raise game.error
        if turns.stop > 1:
            path.end_turn(f"over after {len(game.moves)}", self._decide_line)
        path.over = True
        return path, game

    def _examine(self, branch: Branch, moves: int) -> tuple[ExecutionPath, TracedGame]:
        """Follow a path for this many moves, and compare it with a run on exact numbers."""
        # The turns that this branch shares with an earlier path have been compared already.
        turns = range(sum(step.ends_turn for step in branch), moves + 1)
        path, game = self._follow(branch, turns)
        if self._filled_a_cache(tuple(path.steps), turns.stop):
            game.trail = self._follow(tuple(path.steps), turns)[1].trail
        path.doubt = path.doubt or introspection_doubt(game.trail)
        if not game.error and (point := self._witness(path)):
            self._on_game()
            instance = self._instance(point)
            exact = self._setup.play(self._announced(instance.estimates), instance.sizes, turns)
            if place := self._divergence(game, exact):
                what = "it acts differently on exact numbers than on symbolic ones"
                path.doubt, path.witness = path.doubt or placed(what, place), point
        return path, game

    def _witness(self, path: ExecutionPath) -> Point | None:
        """An input that takes this path.

        The solver only approximates square roots, so the input keeps a margin in each comparison
        that involves one.
        """
        edges = (edge for edge in path.conditions if roots(edge.polynomial))
        margins = (" ".join(with_margin(edge)) for edge in edges)
        return self._solver.point(
            path.conditions, "".join(f"(assert (or {sides}))" for sides in margins if sides)
        )

    def _divergence(self, game: TracedGame, exact: TracedGame) -> str | None:
        """The last line before two games went different ways."""
        ours, theirs = game.trail, exact.trail
        if (ours, game.moves) == (theirs, exact.moves) and not exact.error:
            return None
        pairs = enumerate(zip_longest(ours, theirs))
        shared = next((count for count, (one, other) in pairs if one != other), 0)
        return line_of(ours[shared - 1]) if shared else self._decide_line or self._contender.name

    def _shared_state(self, caches: bool = True) -> object:
        contender = self._contender
        return snapshot([contender.user_class], caches) if contender.is_users else None

    def _filled_a_cache(self, whole: Branch, turns: int) -> bool:
        """Whether the last game added to a cache. Any other change to shared state is refused.

        The game is played again. A cache is full by then, and so stays as it is. If anything else
        changes, the repeat finds the line that does it.
        """
        if self._shared_state() == self._state:
            return False
        if changed := self._shared_state(caches=False) != self._state_outside_caches:
            self._load()
        before, place, seen = self._shared_state(caches=not changed), self._decide_line, False

        def note(instruction: Instruction) -> None:
            nonlocal place, seen
            if not seen and (line := line_of(instruction)) != place:
                seen = self._shared_state(caches=not changed) != before
                place = place if seen else line

        self._follow(whole, range(turns), note)
        if changed or self._shared_state() != before:
            what = "it changes state that its instances share; only a cache of constants is allowed"
            raise Untraceable(what, place)
        self._state = before
        return True

    def _judge(self, path: ExecutionPath, game: TracedGame, report: Report) -> None:
        """Add the path's counterexample to the report, or the doubt that it leaves."""
        doubt, points = path.doubt, [path.witness] if path.witness else []
        status = "sat" if game.error else self._can_fall_short(path, game.gain)
        # With a fresh solver, the numbers found do not depend on the paths that came before.
        if status == "sat" and (solver := Solver(self._legal)).decide(path.conditions) != "unsat":
            conditions, extra = path.conditions, ""
            if not game.error:
                share = (
                    self._share if isinstance(self._share, Rational) else bracket(self._share)[0]
                )
                conditions, extra = (
                    [*conditions, *_falls_short(path, game.gain, share)],
                    self._rival,
                )
            found = self._replayed(self._round_points(solver, conditions, extra))
            if not found:
                report.unconfirmed += 1
            doubt = doubt or self._unconfirmed_fault(game)
        elif doubt and self._tries[doubt] < _MOST_TRIES:
            self._tries[doubt] += 1
            # Most faults do not show on an item of size 0.
            filled = "".join(f"(assert (> {size} 0.0))" for _, size in self._names)
            found = self._replayed(self._round_points(Solver(self._legal), path.conditions, filled))
        else:
            found = None
        if found := found or self._replayed(points):
            report.counterexamples.append(found)
        elif doubt or status == "unknown":
            report.doubts.append(doubt or "the solver could not decide a nonlinear path")
            if status == "unknown":
                report.unconfirmed += 1

    def _round_points(
        self, solver: Solver, conditions: Sequence[Condition], extra: str
    ) -> Iterator[Point]:
        for inner in (False, True):
            if point := round_point(solver, conditions, extra, self._names, inner):
                yield point

    def _replayed(self, points: Iterable[Point]) -> Counterexample | None:
        """The first fault that exact numbers show in a real run. Nothing here trusts the search."""
        for instance in map(self._instance, points):
            self._on_game()
            judge = self._question.judge()
            found = judge(instance).counterexample if judge.fair(instance) else None
            # Loading a pickled class again replaces the methods of the one that is in use.
            self._note_state()
            if found:
                return replace(found, estimates=[*found.estimates], sizes=[*found.sizes])
        return None

    def _unconfirmed_fault(self, game: TracedGame) -> str:
        if game.error:
            return f"on symbolic numbers, but not on exact ones, {game.error}"
        what = "a fault shows on symbolic numbers, but no fractions were found that replay it"
        return placed(what, self._decide_line)

    def _can_fall_short(self, path: ExecutionPath, gain: Real) -> Status:
        """Whether some input on the path has a rival that the gain falls short of."""
        share, conditions = self._share, path.conditions
        if not isinstance(share, Rational | Surd):
            share = bracket(share)[1]
        # No rival is above 1, which settles most paths without a choice of items.
        for enough in path.conditions_of(lambda: rules.competitive(gain, 1, share)):
            conditions = [*conditions, enough.negated()]
            if path.known(enough) or self._solver.decide(conditions) == "unsat":
                return "unsat"
        # An irrational share makes the question nonlinear, so a slightly larger one goes first.
        for asked in (bracket(share)[1], share) if isinstance(share, Surd) else (share,):
            status = self._solver.decide(
                [*conditions, *_falls_short(path, gain, asked)], self._rival
            )
            if status == "unsat":
                break
        return status


def _falls_short(path: ExecutionPath, gain: Real, share: Real) -> Sequence[Condition]:
    rival: Any = Symbolic(path, variable("rival"))
    (competitive,) = path.conditions_of(lambda: rules.competitive(gain, rival, share))
    return [*path.conditions_of(lambda: rules.fits(rival)), competitive.negated()]
