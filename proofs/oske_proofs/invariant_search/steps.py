"""The kernel's systems as Horn clauses: each step, with all its paths, as a few formulas."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import chain, groupby
from math import isqrt
from typing import Any, NamedTuple

from oske_proofs.invariant_search.parts import StatePart, parts, systems
from oske_proofs.invariant_search.problems import PLAY, SCAN, State, Step
from oske_proofs.trusted.kernel.symbols import Term
from oske_proofs.trusted.kernel.systems import Constants, System, World
from oske_proofs.trusted.kernel.tracing import Run, conjunction, failed, refused
from oske_proofs.trusted.statements.theorems import Invariants, constants
from oske_spec import games, states
from oske_spec.exact import Real, Surd
from oske_spec.promises import Promise

#: Spacer knows only fractions, so a root is any number this close to it.
_ROOT_UNIT = 10**7


@dataclass(frozen=True)
class SearchedGame:
    """A promise, with what the search needs to know of it."""

    promise: Promise
    #: The user's, which serve as hints.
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
    """Where the kernel would call on invariants, it notes the state."""

    def __init__(self, game: SearchedGame, point: Sequence[Fraction] | None) -> None:
        super().__init__(list(constants("", game.promise.setting).gives))
        self._game, self._point = game, point
        self.before: list[State] = []

    def lift(self, value: Any) -> Term:
        if type(value) is not Surd:
            return super().lift(value)
        root, low = self.real(f"sqrt({value.radicand})"), isqrt(value.radicand * _ROOT_UNIT**2)
        ends = (self.lift(Fraction(end, _ROOT_UNIT)) for end in (low, low + 1))
        self.facts[root.text] = "(< {} {root} {})".format(*ends, root=root)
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
    after: State | None = None
    safe: str = "false"
    shows: Mapping[str, Real] = {}


def _merged(runs: list[Run], value: Callable[[Run], Any], depth: int = 0) -> Any:
    """One term for what each path gives. A path that gives None does not matter."""
    if len(runs) == 1:
        return value(runs[0])
    atom = list(runs[0].choices)[depth]
    sides = groupby(runs, lambda run: run.choices[atom])
    yes, no = (_merged(list(side), value, depth + 1) for _, side in sides)
    return f"(ite {atom} {yes} {no})" if yes and no and yes != no else yes or no


def _traced(name: str, world: _World, code: Callable[[_World], _Outcome]) -> Step:
    befores: list[list[State]] = []

    def once() -> _Outcome:
        befores.append([])
        world.before = befores[-1]
        return code(world)

    runs = list(world.explore(once))
    before = {id(run): dict(enumerate(each)) for run, each in zip(runs, befores, strict=True)}

    def outcome(run: Run) -> _Outcome:
        return _Outcome() if failed(run) else run.result

    def table(of: Callable[[Run], Any]) -> dict[str, str]:
        tables = {id(run): of(run) or {} for run in runs}

        def merged(key: str) -> Any:
            return _merged(runs, lambda run: tables[id(run)].get(key))

        return {key: merged(key) for key in dict.fromkeys(chain(*tables.values()))}

    def state(of: Callable[[Run], State | None]) -> State | None:
        if not (first := next(filter(None, map(of, runs)), None)):
            return None
        parts = table(lambda run: (each := of(run)) and each.parts)
        return State(first.system, parts, table(lambda run: (each := of(run)) and each.hints))

    def assumed(text: str) -> Any:
        return _merged(runs, lambda run: text if text in run.assumptions else "true")

    def reached(number: int) -> State | None:
        return state(lambda run: before[id(run)].get(number))

    return Step(
        name,
        list(filter(None, map(reached, range(max(map(len, befores)))))),
        state(lambda run: outcome(run).after),
        _merged(runs, lambda run: outcome(run).safe),
        table(lambda run: {k: world.lift(v).text for k, v in outcome(run).shows.items()}),
        conjunction(
            *map(assumed, dict.fromkeys(text for run in runs for text in run.assumptions)),
            *world.facts.values(),
            *(fact for links in world.links.values() for fact in links.values()),
        ),
        world.sorts,
        any(map(refused, runs)),
    )


def _moving(system: System, step: Any, world: _World) -> _Outcome:
    state = step(world, system.reached(world)) if step else system.start(world)
    safe = conjunction(*(world.holds(each, state) for each in system.basics.values()))
    return _Outcome(world.described(state), safe)


def _ending(game: SearchedGame, world: _World) -> _Outcome:
    world.assume(games.finished, state := game.systems[PLAY].reached(world))
    gain = game.promise.gain([side.load for side in state.sides])
    shows = {"gain": gain, "rival": state.rival, "share": game.promise.share(state.bounds)}
    if type(share := game.share) is Surd:
        shows["square"] = share * share
    elif any(symbol.startswith("|root!") for symbol in world.sorts):
        # The square of a share with a root is often linear. That shows once it is spelled out.
        setting = game.promise.setting
        given = [getattr(state.bounds, name) for name in state.bounds._fields if name != "target"]
        share = game.promise.share(setting.bounds(*given))
        if "|root!" in world.lift(share).text:
            shows["square"] = share * share
    return _Outcome(None, "true", shows)


def steps(game: SearchedGame, point: Sequence[Fraction] | None) -> list[Step]:
    """``point`` fixes δ and each parameter."""
    codes = [
        (name, partial(_moving, system, step))
        for system in game.systems.values()
        for name, step in {"start": None, **system.steps()}.items()
    ]
    codes.append(("end", partial(_ending, game)))
    return [_traced(name, _World(game, point), code) for name, code in codes]
