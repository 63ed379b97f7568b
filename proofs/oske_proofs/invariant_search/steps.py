"""The kernel's systems as Horn clauses: each step, with all its paths, as a few formulas."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import chain, zip_longest
from math import isqrt
from typing import Any, NamedTuple

from oske_proofs.invariant_search.parts import StatePart, parts, systems
from oske_proofs.invariant_search.problems import PLAY, ROOT, SCAN, State, Step
from oske_proofs.trusted.kernel.symbols import Term
from oske_proofs.trusted.kernel.systems import Constants, System, World
from oske_proofs.trusted.kernel.tracing import Run, conjunction, failed, refused
from oske_proofs.trusted.statements.theorems import Invariants, constants
from oske_spec import games, states
from oske_spec.exact import Real, Surd
from oske_spec.promises import Promise

#: Spacer knows only fractions, so a root is replaced by any number within 1/_ROOT_UNIT of it.
_ROOT_UNIT = 10**7


@dataclass(frozen=True)
class SearchedGame:
    """A promise, with what the search needs to know of it."""

    promise: Promise
    #: The user's own invariants, which serve as hints.
    given: Invariants
    #: The share, if it is one number for the whole domain.
    share: Real | None

    @cached_property
    def systems(self) -> dict[str, System]:
        return systems(self.promise, self.given)

    @cached_property
    def parts(self) -> dict[str, dict[str, StatePart]]:
        return {name: parts(system) for name, system in self.systems.items()}


class _World(World):
    """Traces a step without knowing the invariants.

    The kernel assumes them of each state that a step starts from. Here that state is noted in
    ``before``, so that the search can assume of it what it likes.
    """

    def __init__(self, game: SearchedGame, point: Sequence[Fraction] | None) -> None:
        super().__init__(list(constants("", game.promise.setting).gives))
        self._game, self._point = game, point
        self.before: list[State] = []

    def lift(self, value: Any) -> Term:
        if type(value) is not Surd:
            return super().lift(value)
        root = self.real(f"{ROOT}{value.radicand})")
        units = isqrt(value.radicand * _ROOT_UNIT**2)
        low, high = (self.lift(Fraction(end, _ROOT_UNIT)).text for end in (units, units + 1))
        self.facts[root.text] = f"(< {low} {root.text} {high})"
        return self.lift(root * value.scale + value.rational)

    def recall(self, system: System, state: Any) -> Any:
        if type(system) is not Constants:
            for clause in system.basics.values():
                self.assume(clause, state)
            self.before.append(self.described(state))
            return state
        if self._point is None:
            return super().recall(system, state)
        return states.as_declared(self._game.promise.setting.bounds(*self._point))

    def described(self, state: Any) -> State:
        system = SCAN if type(state) is games.Scan else PLAY
        texts = {}
        for name, part in self._game.parts[system].items():
            value = part.of(state)
            texts[name] = str(bool(value)).lower() if part.is_flag else self.lift(value).text
        hints = getattr(self._game.given, system).items()
        return State(system, texts, {name: self.holds(hint, state) for name, hint in hints})


class _Outcome(NamedTuple):
    """What one path through a step gives. `Step` explains the fields. The defaults are a fault."""

    after: State | None = None
    safe: str = "false"
    shows: Mapping[str, str] = {}


def _merged(runs: list[Run], terms: Sequence[str | None], depth: int = 0) -> Any:
    """One ``ite`` term that equals ``terms[i]`` on path i. An entry of None may be anything."""
    if len(runs) == 1:
        return terms[0]
    # The tracer goes depth first, so the paths on which this test holds come first.
    test = list(runs[0].choices)[depth]
    split = sum(run.choices[test] for run in runs)
    yes = _merged(runs[:split], terms[:split], depth + 1)
    no = _merged(runs[split:], terms[split:], depth + 1)
    if yes and no and yes != no:
        return f"(ite {test} {yes} {no})"
    return yes or no


def _merged_tables(runs: list[Run], tables: Sequence[Mapping[str, str]]) -> dict[str, str]:
    keys = dict.fromkeys(chain(*tables))
    return {key: _merged(runs, [table.get(key) for table in tables]) for key in keys}


def _merged_states(runs: list[Run], of_paths: Sequence[State | None]) -> State | None:
    first = next(filter(None, of_paths), None)
    if first is None:
        return None
    return State(
        first.system,
        _merged_tables(runs, [state.parts if state else {} for state in of_paths]),
        _merged_tables(runs, [state.hints if state else {} for state in of_paths]),
    )


def _traced(name: str, world: _World, code: Callable[[_World], _Outcome]) -> Step:
    """Runs the code along each of its paths, and merges them into one step."""
    runs, recalled = [], []
    for run in world.explore(code, world):
        runs.append(run)
        recalled.append(world.before)
        world.before = []
    outcomes = [_Outcome() if failed(run) else run.result for run in runs]
    # A path that fails early has recalled fewer states than the others.
    before = [_merged_states(runs, of_paths) for of_paths in zip_longest(*recalled)]
    assumptions = [
        _merged(runs, [text if text in run.assumptions else "true" for run in runs])
        for text in dict.fromkeys(text for run in runs for text in run.assumptions)
    ]
    links = [fact for facts in world.links.values() for fact in facts.values()]
    return Step(
        name,
        list(filter(None, before)),
        _merged_states(runs, [outcome.after for outcome in outcomes]),
        _merged(runs, [outcome.safe for outcome in outcomes]),
        _merged_tables(runs, [outcome.shows for outcome in outcomes]),
        conjunction(*assumptions, *world.facts.values(), *links),
        world.sorts,
        any(map(refused, runs)),
    )


def _moving(system: System, step: Any, world: _World) -> _Outcome:
    """Takes one step from an arbitrary state, or with no step, starts the system."""
    state = step(world, system.reached(world)) if step else system.start(world)
    safe = conjunction(*(world.holds(each, state) for each in system.basics.values()))
    return _Outcome(world.described(state), safe)


def _ending(game: SearchedGame, world: _World) -> _Outcome:
    """Ends the game in an arbitrary finished state, and gives the terms of the goal."""
    state = game.systems[PLAY].reached(world)
    world.assume(games.finished, state)
    gain = game.promise.gain([side.load for side in state.sides])
    shows = {"gain": gain, "rival": state.rival, "share": game.promise.share(state.bounds)}
    # The square of a share with a root is often linear, which gives the goal one more anchor.
    if type(game.share) is Surd:
        shows["square"] = game.share * game.share
    elif any(symbol.startswith("|root!") for symbol in world.sorts):
        bounds = state.bounds
        given = [getattr(bounds, name) for name in bounds._fields if name != "target"]
        share = game.promise.share(game.promise.setting.bounds(*given))
        if "|root!" in world.lift(share).text:
            shows["square"] = share * share
    return _Outcome(None, "true", {key: world.lift(value).text for key, value in shows.items()})


def steps(game: SearchedGame, point: Sequence[Fraction] | None) -> list[Step]:
    """The steps of the scan and the play, and last the end. A point fixes δ and each parameter."""
    codes = [
        (name, partial(_moving, system, step))
        for system in game.systems.values()
        for name, step in {"start": None, **system.steps()}.items()
    ]
    codes.append(("end", partial(_ending, game)))
    return [_traced(name, _World(game, point), code) for name, code in codes]
