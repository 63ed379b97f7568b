"""The spec's games as systems: how each starts, its steps, and an arbitrary state of it.

Systems build on each other. `Constants` fixes the bounds from δ; `Scanning` and then `Playing`
follow an algorithm; `Scripting` and then `Duelling` follow an adversary. A later system knows of
an earlier one only what has been proved about it. **Each ``assume`` here is a rule of the game,
and there is no other in the project's proofs.**
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from operator import is_
from typing import Any, ClassVar, get_type_hints

from oske_proofs.trusted.kernel.refusals import TraceError, blaming, defined_at
from oske_proofs.trusted.kernel.replay import ArbitraryAnnouncement, Recorder
from oske_spec import games, rules, states
from oske_spec.adversaries import Adversary, Construction, Script
from oske_spec.algorithms import Algorithm
from oske_spec.bounds import Setting
from oske_spec.exact import Real
from oske_spec.games import DuelState, Ghost, Play, Scan, Side
from oske_spec.shelf import Shelf

Clauses = Mapping[str, Callable[[Any], bool]]
Steps = dict[str, Callable[["World", Any], Any]]
#: Some algorithms never take these steps, so the kernel demands no witness for them.
RARE = EVICTION, OVERFLOW = "evict a filler", "scan on after an overflow"


class World(Recorder):
    """A tracer that can assume the invariants which earlier proofs have established."""

    def __init__(self, known: list[tuple["System", Clauses]]) -> None:
        super().__init__()
        self._known = known

    def recall(self, system: "System", state: Any) -> Any:
        """Assumes of this state all that is proved of the system's reachable states."""
        for clauses in (clauses for subject, clauses in self._known if subject == system):
            for clause in clauses.values():
                self.assume(clause, state)
        return state


class System:
    """A transition system: a start state, steps, and an arbitrary state for induction."""

    #: These clauses are added to every invariant of the system, and are proved with it.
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

    def steps(self) -> Steps:
        return {}

    def reached(self, world: World) -> Any:
        """An arbitrary state, of which all the system's proved invariants are assumed."""
        return world.recall(self, self.any(world))


def _returns(function: Callable[..., Any]) -> Any:
    if "return" not in (hints := get_type_hints(function)):
        message = "this function needs a return annotation, such as -> Plan"
        raise TraceError(message, defined_at(function))
    return hints["return"]


@dataclass(frozen=True)
class Constants(System):
    """A system with no steps. Its state is the bounds that δ and the parameters fix."""

    setting: Setting[Any]

    # Keep only the domain and the bounds, so that settings which agree on those share their proofs.
    def __post_init__(self) -> None:
        object.__setattr__(self, "setting", Setting(self.setting.domain, self.setting.bounds))

    @property
    def constants(self) -> "Constants":
        return self

    def bounds(self, state: Any) -> Any:
        return state

    def parameters(self) -> dict[str, Any]:
        """The type of δ and of each further parameter of the game, by name."""
        hints = get_type_hints(self.setting.bounds)
        return {name: kind for name, kind in hints.items() if name != "return"}

    def start(self, world: World) -> Any:
        given = {name: world.any(kind, name) for name, kind in self.parameters().items()}
        world.assume(self.setting.domain.contains, *given.values())
        bounds = world.watch(self.setting.bounds, _returns(self.setting.bounds))(*given.values())
        carried = states.leaves(tuple(getattr(bounds, name) for name in given))
        if not all(map(is_, carried, states.leaves(tuple(given.values())))):
            raise TraceError("the bounds must carry their δ unchanged")
        return bounds

    def any(self, world: World) -> Any:
        bounds = world.any(_returns(self.setting.bounds), "bounds")
        world.assume(self.setting.domain.contains, *(getattr(bounds, n) for n in self.parameters()))
        return bounds


def _watched(world: World, algorithm: Algorithm[Any], bounds: Any) -> Algorithm[Any]:
    """The algorithm for these bounds, with each result checked and each call recorded."""
    plan, algorithm = _returns(algorithm.begin), algorithm.given(bounds)

    def side(each: Algorithm[Any]) -> Algorithm[Any]:
        memory, kind = each.memory, states.kind_of(each.memory.start)
        memory = memory._replace(
            start=world.watch(lambda: each.memory.start, kind)(),
            update=world.watch(memory.update, kind),
            hear=memory.hear and world.watch(memory.hear, kind),
        )
        return replace(each, decide=world.watch(each.decide), memory=memory)

    return replace(
        side(algorithm),
        begin=world.watch(algorithm.begin, plan),
        scan=world.watch(algorithm.scan, plan),
        others=tuple(map(side, algorithm.others)),
    )


@dataclass(frozen=True)
class Scanning(System):
    """An algorithm reads the announcement into its plan, one item in each step."""

    algorithm: Algorithm[Any]
    setting: Setting[Any]

    @property
    def constants(self) -> Constants:
        return Constants(self.setting)

    def any(self, world: World) -> Scan:
        bounds, items = self.constants.reached(world), world.whole("items")
        world.assume(_not_negative, items)
        plan = _any_plan(world, self.algorithm, "plan")
        announcement = ArbitraryAnnouncement(self.setting, bounds, world.lookup)
        return Scan(
            bounds, announcement, items, world.whole("position"), plan, world.whole("probe")
        )

    def start(self, world: World) -> Scan:
        state = self.any(world)
        plan = _watched(world, self.algorithm, state.bounds).begin(state.bounds.target)
        return state._replace(position=0, plan=plan)

    def steps(self) -> Steps:
        return {"announce an item": self._announce}

    def _announce(self, world: World, state: Scan) -> Scan:
        world.assume(_under_way, state.position, state.items)
        return games.scan_item(_watched(world, self.algorithm, state.bounds), state)


def _any_plan(world: World, algorithm: Algorithm[Any], name: str) -> Any:
    with blaming(algorithm.begin):
        return world.any(_returns(algorithm.begin), name)


@dataclass(frozen=True)
class Playing(System):
    """Every side of an algorithm against one rival.

    With ``rescans``, the scan runs a second time during play, and ``state.scanned`` is the plan for
    the items so far. An invariant can then relate those items to ``state.plan``.

    Until the last item, nothing ties ``plan`` to ``scanned``, so the plan is only a guess. A real
    game ends with the two equal, so only such endings count. Under a wrong guess a knapsack may
    overflow. The knapsacks are then frozen while the scan goes on, and the proof must show that the
    guess is not confirmed in the end.
    """

    algorithm: Algorithm[Any]
    setting: Setting[Any]
    ghost: Ghost = games.NO_GHOST
    estimates_hold: bool = True
    rescans: bool = False

    basics: ClassVar[Clauses] = {
        "the position is in the queue": lambda state: 0 <= state.position <= state.items,
        "the rival's items fit": lambda state: state.rival >= 0 and rules.fits(state.rival),
        # Evicting fillers can therefore always make the knapsack fit.
        "the knapsack never overflows": lambda state: _guesses(state) or not games.overflows(state),
        "no pile is negative": lambda state: all(
            side.shelf.fillers >= 0 and side.shelf.kept >= 0 for side in state.sides
        ),
    }

    @property
    def constants(self) -> Constants:
        return Constants(self.setting)

    def _scanned(self, world: World, position: int) -> Play:
        """A state after a finished scan, with the scan's invariants assumed of the next item.

        They were proved for every probe, so they hold with the probe at ``position``.
        """
        scanning = Scanning(self.algorithm, self.setting)
        scan = scanning.any(world)
        world.recall(scanning, scan._replace(position=scan.items, probe=position))
        state = Play(scan.bounds, scan.announcement, scan.items, scan.plan, (), position)
        return state._replace(capacity=world.watch(self.setting.capacity, Real)(scan.bounds))

    def _real(self, world: World, state: Play) -> Play:
        """Under ``rescans``, leaves out the endings in which the plan was guessed wrongly."""
        if self.rescans:
            world.assume(_confirms_the_guess, state)
        return state

    def start(self, world: World) -> Play:
        state = self._scanned(world, 0)
        algorithm = _watched(world, self.algorithm, state.bounds)
        state = state._replace(
            ghost=world.checked(states.kind_of(self.ghost.start), self.ghost.start),
            scanned=algorithm.begin(state.bounds.target) if self.rescans else None,
        )
        sides = [Side(memory=side.memory.start) for side in algorithm.sides]
        return self._real(world, state.with_sides(sides))

    def any(self, world: World) -> Play:
        state = self._scanned(world, world.whole("position"))._replace(
            ghost=world.any(states.kind_of(self.ghost.start), "ghost"),
            rival=world.real("rival"),
            scanned=_any_plan(world, self.algorithm, "scanned") if self.rescans else None,
        )
        sides = [self._any_side(world, number) for number in range(len(self.algorithm.sides))]
        return self._real(world, state.with_sides(sides))

    def _any_side(self, world: World, number: int) -> Side:
        side = self.algorithm.sides[number]
        of = f"sides.{number}." if self.algorithm.others else ""
        memory = world.any(states.kind_of(side.memory.start), f"{of}memory")
        if not side.removal:
            return Side(Shelf(kept=world.real(f"{of}load")), 0, memory)
        return Side(world.any(Shelf, f"{of}shelf"), world.real(f"{of}largest"), memory)

    def steps(self) -> Steps:
        steps: Steps = {"decide an item": self._decide}
        for number, side in enumerate(self.algorithm.sides):
            if side.removal:
                name = EVICTION if number == 0 else f"{EVICTION} of side {number}"
                steps[name] = partial(self._evict, number)
        if self.algorithm.memory.hear:
            steps["hear advice"] = self._hear
        if self.rescans:
            steps[OVERFLOW] = self._pass
        return steps

    def _next_size(self, world: World, state: Play) -> Any:
        size, item = world.real("size"), state.announcement[state.position]
        if self.estimates_hold:
            world.assume(rules.legal, item, size)
        else:
            world.assume(rules.is_size, size)
        # ``allows`` is called here, and not inside ``assume``. There an exception would count as
        # False and silently exclude the item. Here it must be proved impossible.
        allowed = world.watch(self.setting.allows, bool)(state.bounds, item, size)
        world.assume(bool, allowed)
        return size

    def _decide(self, world: World, state: Play) -> Play:
        taken = world.any(bool, "taken_by_rival")
        world.assume(games.awaits_item, state)
        size = self._next_size(world, state)
        if taken:
            world.assume(rules.fits, state.rival, size)
        algorithm = _watched(world, self.algorithm, state.bounds)
        with blaming(self.ghost.update):
            after = games.play_item(algorithm, self.ghost, state, size, taken)
            world.checked(states.kind_of(self.ghost.start), after.ghost)
        return self._real(world, after)

    def _hear(self, world: World, state: Play) -> Play:
        world.assume(games.awaits_item, state)
        advice = world.any(get_type_hints(self.algorithm.memory.hear)["advice"], "advice")
        return games.hear_advice(_watched(world, self.algorithm, state.bounds), state, advice)

    def _evict(self, number: int, world: World, state: Play) -> Play:
        world.assume(games.may_evict, state, filler := world.real("filler"), number)
        return games.evict_filler(state, filler, number)

    def _pass(self, world: World, state: Play) -> Play:
        world.assume(_under_way, state.position, state.items)
        world.assume(games.overflows, state)
        self._next_size(world, state)
        algorithm = _watched(world, self.algorithm, state.bounds)
        return self._real(world, games.pass_item(algorithm, state))


def _guesses(state: Play) -> bool:
    return state.scanned is not None and state.position < state.items


def _confirms_the_guess(state: Play) -> bool:
    return _guesses(state) or states.leaves(state.scanned) == states.leaves(state.plan)


def _watched_adversary(world: World, adversary: Adversary) -> Adversary:
    takes = states.kind_of((False,) * adversary.packings)
    kinds = {"count": int, "estimate": Real, "reveal": Real, "takes": takes}
    watched: Any = {name: world.watch(getattr(adversary, name), kinds[name]) for name in kinds}
    return replace(adversary, **watched)


@dataclass(frozen=True)
class Scripting(System):
    """A system with no steps. Its state is an adversary's script, for any small ε = 1/n."""

    adversary: Construction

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
        watched = replace(self.adversary, level=world.watch(self.adversary.level, Real))
        return self._allowed(world, watched.script(self.constants.reached(world), steps))

    def _allowed(self, world: World, script: Script) -> Script:
        world.assume(self.adversary.domain.contains, script.bounds.delta)
        world.assume(partial(games.small_enough, self.adversary), script)
        return script


@dataclass(frozen=True)
class Duelling(System):
    """An adversary against arbitrary moves, which covers every deterministic algorithm."""

    adversary: Adversary

    @property
    def constants(self) -> Constants:
        return Constants(self.adversary.setting)

    def bounds(self, state: DuelState) -> Any:
        return state.script.bounds

    def any(self, world: World) -> DuelState:
        own = world.any(states.kind_of((Fraction(0),) * self.adversary.packings), "own")
        script = Scripting(self.adversary).reached(world)
        return DuelState(script, world.whole("position"), world.real("load"), own)

    def start(self, world: World) -> DuelState:
        script = Scripting(self.adversary).reached(world)
        state: DuelState = states.as_declared(games.opening(self.adversary, script))
        if not self.adversary.is_short:
            return state
        # A short game is played out in full: every state that can be reached counts as a start.
        held: list[Real] = []
        for step in range(self.adversary.count(state.script)):
            if world.any(bool, f"stop before {step}"):
                break
            if self.adversary.removal:
                state, held = self._swap(world, state, held)
            else:
                state = self._reveal(world, state, f"packed {step}")
        return state

    def steps(self) -> Steps:
        return {} if self.adversary.is_short else {"reveal an item": self._reveal}

    def _offer(self, world: World, state: DuelState) -> tuple[Adversary, Real, Real]:
        """The adversary, the next size, and the algorithm's capacity."""
        adversary = _watched_adversary(world, self.adversary)
        world.assume(_under_way, state.position, adversary.count(state.script))
        adversary.estimate(state.script, state.position)
        capacity = world.watch(adversary.setting.capacity, Real)(state.script.bounds)
        return adversary, games.next_size(adversary, state), capacity

    def _reveal(self, world: World, state: DuelState, choice: str = "packed") -> DuelState:
        adversary, size, capacity = self._offer(world, state)
        if packed := world.any(bool, choice):
            world.assume(rules.fits, state.load, size, capacity)
        return games.answer(adversary, state, packed, state.load + size if packed else state.load)

    def _swap(
        self, world: World, state: DuelState, held: list[Real]
    ) -> tuple[DuelState, list[Real]]:
        """One item with removal. Each item held so far, and the new one, is kept or dropped."""
        adversary, size, capacity = self._offer(world, state)
        kept = [world.real(f"item {item} after step {len(held)}") for item in range(len(held) + 1)]
        for before, after in zip([*held, size], kept, strict=True):
            world.assume(games.may_hold, before, after)
        world.assume(rules.fits, sum(kept), 0, capacity)
        return games.answer(adversary, state, False, sum(kept)), kept


def _not_negative(count: int) -> bool:
    return count >= 0


def _under_way(position: int, count: int) -> bool:
    return 0 <= position < count
