"""The spec's games as systems: how each starts, its steps, and an arbitrary state of it.

Systems build on each other. `Constants` fixes the bounds from δ; `Scanning` and then `Playing`
follow an algorithm; `Scripting` and then `Duelling` follow an adversary. A later system knows of
an earlier one only what has been proved about it. **Each ``assume`` here is a rule of the game,
and there is no other in the project's proofs.**
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar, get_type_hints

from oske_proofs.kernel.tracing import TraceError, Tracer
from oske_spec import games, rules
from oske_spec.adversaries import Adversary, Script
from oske_spec.algorithms import Algorithm
from oske_spec.bounds import Setting
from oske_spec.exact import Real
from oske_spec.games import Duel, Ghost, Play, Scan
from oske_spec.shelf import Shelf

Clauses = Mapping[str, Callable[[Any], bool]]
#: The one step that an algorithm may never come to.
EVICTION = "evict a filler"


class World(Tracer):
    """A tracer that can call on proved invariants."""

    def __init__(self, known: list[tuple["System", Clauses]]) -> None:
        super().__init__()
        self._known = known

    def recall(self, system: "System", state: Any) -> Any:
        """Takes the state as one that the system has reached."""
        for clauses in (clauses for subject, clauses in self._known if subject == system):
            for clause in clauses.values():
                self.assume(clause, state)
        return state


class System:
    #: Joins every invariant of the system, and is proved with it.
    basics: ClassVar[Clauses] = {}

    @property
    def constants(self) -> "Constants":
        raise NotImplementedError

    def bounds(self, state: Any) -> Any:
        return state.bounds

    def start(self, world: World) -> Any:
        raise NotImplementedError

    def any(self, world: World) -> Any:
        raise NotImplementedError

    def steps(self) -> dict[str, Callable[[World, Any], Any]]:
        return {}

    def reached(self, world: World) -> Any:
        return world.recall(self, self.any(world))


def _returns(function: Callable[..., Any]) -> Any:
    if "return" not in (hints := get_type_hints(function)):
        raise TraceError(f"{function.__name__} needs a return annotation")
    return hints["return"]


@dataclass(frozen=True)
class Constants(System):
    setting: Setting[Any]

    def __post_init__(self) -> None:  # The bounds do not depend on how items are announced.
        object.__setattr__(self, "setting", Setting(self.setting.domain, self.setting.bounds))

    @property
    def constants(self) -> "Constants":
        return self

    def bounds(self, state: Any) -> Any:
        return state

    def _parameters(self) -> dict[str, Any]:
        hints = get_type_hints(self.setting.bounds)
        return {name: kind for name, kind in hints.items() if name != "return"}

    def start(self, world: World) -> Any:
        given = {name: world.any(kind, name) for name, kind in self._parameters().items()}
        world.assume(self.setting.domain.contains, *given.values())
        bounds = world.checked(_returns(self.setting.bounds), self.setting.bounds(*given.values()))
        if any(getattr(bounds, name) is not value for name, value in given.items()):
            raise TraceError("the bounds must carry their δ unchanged")
        return bounds

    def any(self, world: World) -> Any:
        bounds = world.any(_returns(self.setting.bounds), "bounds")
        world.assume(
            self.setting.domain.contains, *(getattr(bounds, n) for n in self._parameters())
        )
        return bounds


@dataclass(frozen=True, repr=False)
class Announcement:
    """Any estimates at all."""

    world: World
    setting: Setting[Any]
    bounds: Any

    def __getitem__(self, position: int) -> Any:
        number = partial(self.world.lookup, position=position)
        return self.setting.item(self.bounds, position, number)

    def __repr__(self) -> str:
        return "announcement"


@dataclass(frozen=True)
class Scanning(System):
    algorithm: Algorithm[Any]
    setting: Setting[Any]

    @property
    def constants(self) -> Constants:
        return Constants(self.setting)

    def any(self, world: World) -> Scan:
        bounds, items = self.constants.reached(world), world.whole("items")
        world.assume(_not_negative, items)
        plan = world.any(_returns(self.algorithm.begin), "plan")
        announcement = Announcement(world, self.setting, bounds)
        return Scan(
            bounds, announcement, items, world.whole("position"), plan, world.whole("probe")
        )

    def start(self, world: World) -> Scan:
        state = self.any(world)
        plan = self.algorithm.begin(state.bounds.target)
        return self._checked(world, state._replace(position=0, plan=plan))

    def steps(self) -> dict[str, Callable[[World, Any], Any]]:
        return {"announce an item": self._announce}

    def _announce(self, world: World, state: Scan) -> Scan:
        world.assume(_under_way, state.position, state.items)
        return self._checked(world, games.scan_item(self.algorithm, state))

    def _checked(self, world: World, state: Scan) -> Scan:
        world.checked(_returns(self.algorithm.begin), state.plan)
        return state


@dataclass(frozen=True)
class Playing(System):
    algorithm: Algorithm[Any]
    setting: Setting[Any]
    ghost: Ghost = games.NO_GHOST
    estimates_hold: bool = True

    basics: ClassVar[Clauses] = {
        "the position is in the queue": lambda state: 0 <= state.position <= state.items,
        "the rival's items fit": lambda state: state.rival >= 0 and rules.fits(state.rival),
        # Evicting fillers can therefore always make the knapsack fit.
        "the knapsack never overflows": lambda state: rules.fits(state.shelf.kept),
        "no pile is negative": lambda state: state.shelf.fillers >= 0 and state.shelf.kept >= 0,
    }

    @property
    def constants(self) -> Constants:
        return Constants(self.setting)

    def _scanned(self, world: World, position: int) -> Play:
        """What holds of every probe at the end of the scan holds of the next item."""
        scanning = Scanning(self.algorithm, self.setting)
        scan = scanning.any(world)
        world.recall(scanning, scan._replace(position=scan.items, probe=position))
        state = Play(scan.bounds, scan.announcement, scan.items, scan.plan, self.ghost.start)
        return state._replace(position=position, memory=self.algorithm.memory.start)

    def _checked(self, world: World, state: Play) -> Play:
        world.checked(type(self.ghost.start), state.ghost)
        world.checked(type(self.algorithm.memory.start), state.memory)
        return state

    def start(self, world: World) -> Play:
        return self._checked(world, self._scanned(world, 0))

    def any(self, world: World) -> Play:
        state = self._scanned(world, world.whole("position"))
        free = {name: world.any(type(getattr(state, name)), name) for name in ("ghost", "memory")}
        state = state._replace(**free, rival=world.real("rival"))
        if not self.algorithm.removal:
            return state._replace(shelf=Shelf(kept=world.real("load")))
        return state._replace(shelf=world.any(Shelf, "shelf"), largest_filler=world.real("largest"))

    def steps(self) -> dict[str, Callable[[World, Any], Any]]:
        evict = {EVICTION: self._evict} if self.algorithm.removal else {}
        hear = {"hear advice": self._hear} if self.algorithm.memory.hear else {}
        return {"decide an item": self._decide, **evict, **hear}

    def _decide(self, world: World, state: Play) -> Play:
        size, taken = world.real("size"), world.any(bool, "taken_by_rival")
        world.assume(games.awaits_item, state)
        if self.estimates_hold:
            world.assume(rules.legal, state.announcement[state.position], size)
        else:
            world.assume(rules.is_size, size)
        if taken:
            world.assume(rules.fits, state.rival, size)
        return self._checked(world, games.play_item(self.algorithm, self.ghost, state, size, taken))

    def _hear(self, world: World, state: Play) -> Play:
        world.assume(games.awaits_item, state)
        advice = world.any(get_type_hints(self.algorithm.memory.hear)["advice"], "advice")
        return self._checked(world, games.hear_advice(self.algorithm, state, advice))

    def _evict(self, world: World, state: Play) -> Play:
        world.assume(games.may_evict, state, filler := world.real("filler"))
        return games.evict_filler(state, filler)


@dataclass(frozen=True)
class Scripting(System):
    adversary: Adversary

    basics: ClassVar[Clauses] = {
        "ε is 1 over a whole number": lambda script: script.steps * script.epsilon == 1
    }

    @property
    def constants(self) -> Constants:
        return Constants(self.adversary.setting)

    def any(self, world: World) -> Script:
        steps, epsilon = world.whole("steps"), world.real("epsilon")
        return self._allowed(
            world, Script(self.constants.reached(world), steps, epsilon, world.real("level"))
        )

    def start(self, world: World) -> Script:
        world.assume(_not_negative, (steps := world.whole("steps")) - 1)
        script = self.adversary.script(self.constants.reached(world), steps)
        world.checked(Real, script.level)
        return self._allowed(world, script)

    def _allowed(self, world: World, script: Script) -> Script:
        world.assume(self.adversary.domain.contains, script.bounds.delta)
        world.assume(partial(games.small_enough, self.adversary), script)
        return script


@dataclass(frozen=True)
class Duelling(System):
    """The algorithm's moves are free, so this covers every deterministic algorithm."""

    adversary: Adversary

    @property
    def constants(self) -> Constants:
        return Constants(self.adversary.setting)

    def bounds(self, state: Duel) -> Any:
        return state.script.bounds

    def any(self, world: World) -> Duel:
        own = world.any(tuple[Real, Real, Real], "own")
        script = Scripting(self.adversary).reached(world)
        return Duel(script, world.whole("position"), world.real("load"), own)

    def start(self, world: World) -> Duel:
        state = Duel(Scripting(self.adversary).reached(world))
        if not self.adversary.removal:
            return state
        # With removal the items are few, so every state that can be reached counts as a start.
        held: list[Real] = []
        for step in range(self.adversary.count(state.script)):
            if world.any(bool, f"stop before {step}"):
                break
            offered = [*held, games.next_size(self.adversary, state)]
            held = [world.real(f"item {item} after step {step}") for item in range(step + 1)]
            for before, after in zip(offered, held, strict=True):
                world.assume(games.may_hold, before, after)
            world.assume(rules.fits, sum(held))
            state = games.answer(self.adversary, state, False, sum(held))
        return state

    def steps(self) -> dict[str, Callable[[World, Any], Any]]:
        return {} if self.adversary.removal else {"reveal an item": self._reveal}

    def _reveal(self, world: World, state: Duel) -> Duel:
        count = world.checked(int, self.adversary.count(state.script))
        world.assume(_under_way, state.position, count)
        size, packed = games.next_size(self.adversary, state), world.any(bool, "packed")
        if packed:
            world.assume(rules.fits, state.load, size)
        return games.answer(
            self.adversary, state, packed, state.load + size if packed else state.load
        )


def _not_negative(count: int) -> bool:
    return count >= 0


def _under_way(position: int, count: int) -> bool:
    return 0 <= position < count
