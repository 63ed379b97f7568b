"""The proof rules. Only they make a `Proof`, and each builds its own obligations.

A `Proof` only lists what must be shown. It is proved once `prover.discharge` has said so.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import InitVar, dataclass, replace
from functools import partial
from typing import Any, NamedTuple

from oske_proofs.trusted.kernel import families
from oske_proofs.trusted.kernel.systems import (
    RARE,
    Clauses,
    Constants,
    Duelling,
    Playing,
    System,
    World,
)
from oske_proofs.trusted.kernel.tracing import FAULTS, AnyOf, disjunction
from oske_spec import games
from oske_spec import rules as game_rules
from oske_spec.adversaries import Adversary, Construction, Family
from oske_spec.bounds import Domain, Setting
from oske_spec.promises import ALWAYS, Promise

_KERNEL = object()


class Interval(NamedTuple):
    """A case of a proof by cases on δ. ``contains`` is a test on the bounds."""

    name: str
    contains: Callable[[Any], bool]


class Scenario(NamedTuple):
    """One step of a proof, as code to be traced.

    ``code(world)`` makes its assumptions in the world, and returns the bounds and the named goals.
    """

    name: str
    code: Callable[[World], tuple[Any, dict[str, str]]]
    intervals: tuple[Interval, ...] = ()
    needs_witness: bool = True


@dataclass(frozen=True, eq=False)
class Proof:
    """A statement, with the scenarios and the earlier proofs from which it follows.

    Proofs with the same ``id`` are the steps of one claim.
    """

    #: Must be this module's private token, so that no other code makes a proof.
    seal: InitVar[object]
    id: str
    statement: str
    domain: str
    scenarios: tuple[Scenario, ...]
    uses: tuple["Proof", ...]
    #: Clauses that hold in every state that a system reaches.
    gives: tuple[tuple[System, Clauses], ...] = ()
    #: The promise or the adversary that is proved, if any.
    subject: Promise | Construction | None = None
    #: Whether the statement covers inputs with any number of items.
    any_items: bool = False

    def __post_init__(self, seal: object) -> None:
        if seal is not _KERNEL or not all(type(used) is Proof for used in self.uses):
            raise TypeError("only the kernel's rules make proofs, and only from other proofs")


def _goal(
    system: System, reach: Callable[[World], Any], clauses: Clauses, world: World
) -> tuple[Any, dict[str, str]]:
    state = reach(world)
    return system.bounds(state), {name: world.holds(test, state) for name, test in clauses.items()}


def _cover(
    setting: Setting[Any], domain: Domain, intervals: Sequence[Interval]
) -> tuple[Scenario, ...]:
    """The scenario which shows that the intervals cover the domain, if there are intervals."""

    def covered(world: World) -> tuple[Any, dict[str, str]]:
        bounds = Constants(setting).start(world)
        if domain is not setting.domain:
            world.assume(domain.contains, bounds.delta)
        inside = disjunction(*(world.holds(case.contains, bounds) for case in intervals))
        return bounds, {"δ lies in one of the intervals": inside}

    return (Scenario("the intervals cover the domain", covered),) if intervals else ()


def _within(setting: Setting[Any], domain: Domain, names: Sequence[str] = ("delta",)) -> Scenario:
    """The scenario which shows that the domain lies inside the setting's domain."""

    def within(world: World) -> tuple[Any, dict[str, str]]:
        values = [world.real(name) for name in names]
        world.assume(domain.contains, *values)
        return None, {"the bounds exist at each δ": world.holds(setting.domain.contains, *values)}

    return Scenario("the domain lies in the setting's", within)


def _proof(
    id: str,
    statement: str,
    system: System,
    states: Mapping[str, Callable[[World], Any]],
    clauses: Clauses,
    gives: Clauses,
    uses: Sequence[Proof],
    intervals: Sequence[Interval],
) -> Proof:
    """The proof that the clauses hold in each of these states, by cases on the intervals."""
    setting, adversary = system.constants.setting, getattr(system, "adversary", None)
    domain = (adversary or setting).domain
    scenarios = _cover(setting, domain, intervals) + tuple(
        Scenario(
            name,
            partial(_goal, system, reach, clauses),
            tuple(intervals),
            not name.startswith(RARE),
        )
        for name, reach in states.items()
    )
    plays = isinstance(system, Playing)
    given = ((system, gives),)
    return Proof(_KERNEL, id, statement, domain.text, scenarios, tuple(uses), given, None, plays)


def invariant(
    id: str,
    system: System,
    clauses: Clauses,
    uses: Sequence[Proof] = (),
    intervals: Sequence[Interval] = (),
    statement: str = "",
) -> Proof:
    """Induction: the clauses hold at the start, and each step keeps them."""
    if clash := clauses.keys() & system.basics.keys():
        raise ValueError(f"the clause name {clash.pop()!r} is taken")
    clauses = {**system.basics, **clauses}

    def after(step: Callable[[World, Any], Any], world: World) -> Any:
        state = system.reached(world)
        for clause in clauses.values():
            world.assume(clause, state)
        return step(world, state)

    states: dict[str, Callable[[World], Any]] = {"start": system.start}
    states |= {name: partial(after, step) for name, step in system.steps().items()}
    return _proof(id, statement, system, states, clauses, clauses, uses, intervals)


def consequence(
    id: str,
    system: System,
    clauses: Clauses,
    uses: Sequence[Proof],
    intervals: Sequence[Interval] = (),
    statement: str = "",
    when: Callable[[Any], bool] = lambda state: True,
) -> Proof:
    """The clauses follow from what is proved already, in each state that satisfies ``when``."""
    clauses = dict(clauses)

    def reach(world: World) -> Any:
        world.assume(when, state := system.reached(world))
        return state

    def implied(state: Any) -> bool:
        try:
            applies = when(state)
        # The proof skipped the states in which ``when`` raises, so it claims nothing of them.
        except FAULTS:
            return True
        return not applies or all(clause(state) for clause in clauses.values())

    states = {"conclusion": reach}
    return _proof(id, statement, system, states, clauses, {id: implied}, uses, intervals)


def competitive(
    id: str,
    promise: Promise,
    uses: Sequence[Proof],
    ghost: games.Ghost = games.NO_GHOST,
    intervals: Sequence[Interval] = (),
    rescans: bool = False,
) -> Proof:
    """The algorithm keeps its promise against every rival, and never overfills the knapsack."""

    def kept(state: games.Play) -> bool:
        gain = promise.gain([side.load for side in state.sides])
        return game_rules.competitive(gain, state.rival, promise.share(state.bounds))

    def due(state: games.Play) -> bool:
        return games.finished(state) and promise.provided(state.bounds, state.plan)

    game = Playing(promise.algorithm, promise.setting, ghost, promise.needs_estimates, rescans)
    safe = consequence(id, game, game.basics, uses)
    goal = {"the gain is the promised share of the rival's": kept}
    end = consequence(id, game, goal, uses, intervals, when=due)
    return Proof(_KERNEL, id, promise.text, end.domain, (), (safe, end), (), promise, True)


def winning(adversary: Adversary) -> AnyOf:
    """`games.wins` with one predicate for each packing, so that their paths do not multiply."""
    return AnyOf(partial(games.wins_with, adversary, each) for each in range(adversary.packings))


def forces(
    id: str, adversary: Adversary, uses: Sequence[Proof], intervals: Sequence[Interval] = ()
) -> Proof:
    """The adversary plays fair and wins, for every small ε = 1/n, and such an ε exists."""
    goal: Clauses = {
        "each size is legal for its estimate": partial(games.plays_fair, adversary),
        "a packing that fits shows the bound": winning(adversary),
    }
    duel = consequence(id, Duelling(adversary), goal, uses, intervals)
    return _in_the_limit(id, adversary, duel, uses)


def forces_on_average(id: str, family: Family, uses: Sequence[Proof]) -> Proof:
    """No algorithm beats the family's bound, with chance or with any fixed number of advice bits.

    `oske_proofs.trusted.kernel.families` says why these obligations show that.
    """
    goal = {"the algorithm loses one of any two games": families.losing(family)}
    games_are_fair = (
        Scenario("each game", partial(families.each_game, family)),
        Scenario("any two games", partial(families.any_two_games, family)),
    )
    fork = consequence(id, families.Forking(family), goal, uses)
    fair = Proof(_KERNEL, id, "", fork.domain, games_are_fair, (*uses, fork))
    return _in_the_limit(id, family, fair, uses)


def _in_the_limit(id: str, adversary: Construction, played: Proof, uses: Sequence[Proof]) -> Proof:
    """What was shown for each small ε gives the bound itself, since ε can tend to 0."""
    if type(adversary.slack) is not int:
        raise TypeError("the slack must be a whole constant, so that slack·ε vanishes with ε")
    room = consequence(
        id,
        Constants(adversary.setting),
        {"some ε is small enough": lambda bounds: adversary.largest_epsilon(bounds) > 0},
        uses,
        when=lambda bounds: adversary.domain.contains(bounds.delta),
    )
    scenarios = (_within(adversary.setting, adversary.domain),)
    return Proof(
        _KERNEL, id, adversary.text, played.domain, scenarios, (played, room), (), adversary
    )


def _same_game(promise: Promise, adversary: Construction) -> bool:
    """Whether both have the same rules. Only the domains of their settings may differ."""
    setting = replace(adversary.setting, domain=promise.setting.domain)
    return setting == promise.setting and adversary.removal == promise.algorithm.removal


def tight(
    id: str,
    domain: Domain,
    upper: Proof,
    lowers: Sequence[Proof],
    intervals: Sequence[Interval] = (),
) -> Proof:
    """At each point of the domain, one of the lower bounds applies and equals the upper bound."""
    promise = upper.subject
    adversaries = [lower.subject for lower in lowers if isinstance(lower.subject, Construction)]
    if not (
        isinstance(promise, Promise)
        and promise.provided is ALWAYS
        and all(_same_game(promise, adversary) for adversary in adversaries)
    ):
        raise TypeError(
            "tightness needs an unconditional promise and adversaries for the same game"
        )
    names = list(Constants(promise.setting).parameters())

    def meets(adversary: Construction, bounds: Any) -> bool:
        applies = adversary.domain.contains(bounds.delta)
        if applies and adversary.setting != promise.setting:
            applies = adversary.setting.domain.contains(*(getattr(bounds, name) for name in names))
        return applies and adversary.bound(bounds) == promise.share(bounds)

    def code(world: World) -> tuple[Any, dict[str, str]]:
        values = [world.real(name) for name in names]
        world.assume(domain.contains, *values)
        bounds = promise.setting.bounds(*values)
        met = (world.holds(partial(meets, adversary), bounds) for adversary in adversaries)
        return bounds, {"a lower bound meets the upper one": disjunction(*met)}

    meet = Scenario("the bounds meet", code, tuple(intervals))
    scenarios = (
        _within(promise.setting, domain, names),
        *_cover(promise.setting, domain, intervals),
        meet,
    )
    all_families = all(isinstance(adversary, Family) for adversary in adversaries)
    against = Family.against if all_families else Adversary.against
    statement = f"{promise.text.removesuffix('.')}, and no {against} does better."
    return Proof(_KERNEL, id, statement, domain.text, scenarios, (upper, *lowers), any_items=True)


def together(id: str, *proofs: Proof) -> Proof:
    """All of the proofs, as one claim."""
    statement = " ".join(dict.fromkeys(proof.statement for proof in proofs if proof.statement))
    domain = "; ".join(dict.fromkeys(proof.domain for proof in proofs))
    gives = tuple(given for proof in proofs for given in proof.gives)
    any_items = any(proof.any_items for proof in proofs)
    return Proof(_KERNEL, id, statement, domain, (), proofs, gives, proofs[0].subject, any_items)
