"""The obligations for a lower bound over a family of games, which holds against chance and advice.

Take any δ of the domain and any ε = 1/n that is small enough. The rule `forces_on_average` proves::

1. In each of the n games every size is legal, and the packing names distinct items.
2. Two games i < j have the same sizes on the first ``shared(i)`` positions.
3. Let an algorithm play games i < j, with the same moves on those positions and any moves after
   them. It ends one of the two with at most s = bound + slack·ε times that game's packing.
4. Some ε is small enough. So is each smaller one, and n can be as large as we please.

The count and the estimates are functions that are not given the game, so all games have one
announcement. By 2, a deterministic algorithm has therefore seen the same in games i and j when it
decides a shared position, and makes the same move. By 3 it gains more than s times the optimum in
at most one of any two games, and so in at most one of all n.

*Advice.* With b bits an algorithm is one of 2^b deterministic ones. Together they exceed s in at
most 2^b games. Once n > 2^b, some game holds it to s whatever the advice.

*Chance.* A random algorithm is a distribution over deterministic ones. Each of those gains at most
s times the optimum in n − 1 games. In the other it gains at most M times the optimum, where M is 1
or twice its capacity: either all items fit, or the optimum is at least 1/2. So its share of the
optimum is at most s + M/n on average over the games, and the same holds in expectation. Some game
is no better than the average (Yao's principle). With b bits of advice as well, M becomes 2^b·M.

As n grows, s and s + M/n tend to the bound.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar

from oske_proofs.trusted.kernel.systems import Clauses, Constants, Scripting, Steps, System, World
from oske_proofs.trusted.kernel.tracing import AnyOf
from oske_spec import families, rules
from oske_spec.adversaries import Family
from oske_spec.exact import Real
from oske_spec.families import Branch, Fork


@dataclass(frozen=True)
class Forking(System):
    """Any two games. The moves are free, except that they agree on the shared positions."""

    adversary: Family

    basics: ClassVar[Clauses] = {"the position is in the queue": lambda state: state.position >= 0}

    @property
    def constants(self) -> Constants:
        return Constants(self.adversary.setting)

    def bounds(self, state: Fork) -> Any:
        return state.script.bounds

    def any(self, world: World) -> Fork:
        script = Scripting(self.adversary).reached(world)
        earlier, later = world.any(Branch, "earlier"), world.any(Branch, "later")
        world.assume(families.are_two_games, script, earlier.game, later.game)
        return Fork(script, earlier, later, world.whole("position"))

    def start(self, world: World) -> Fork:
        state = self.any(world)
        return Fork(state.script, Branch(state.earlier.game), Branch(state.later.game))

    def steps(self) -> Steps:
        return {"reveal an item in both games": self._reveal}

    def _reveal(self, world: World, state: Fork) -> Fork:
        world.assume(partial(_has_item, self.adversary), state.script, state.position)
        earlier = self._move(world, state, state.earlier, "earlier")
        if families.look_alike(self.adversary, state):
            # A deterministic algorithm has seen the same sizes in both games, so its loads are
            # equal.
            later = state.later._replace(load=earlier.load)
        else:
            later = self._move(world, state, state.later, "later")
        return Fork(state.script, earlier, later, state.position + 1)

    def _move(self, world: World, state: Fork, branch: Branch, name: str) -> Branch:
        family, load = self.adversary, branch.load
        if family.removal:
            # Any part of the load may stay. That covers each subset of the items, and more.
            load = world.real(f"{name}.kept")
            world.assume(_is_part, load, branch.load)
        if world.any(bool, f"{name}.packed"):
            size = family.size(state.script, state.position, branch.game)
            world.assume(rules.fits, load, size, family.setting.capacity(state.script.bounds))
            load = load + size
        return Branch(branch.game, load)


def _has_item(family: Family, script: Any, position: int) -> bool:
    return 0 <= position < family.count(script)


def _is_game(script: Any, game: int) -> bool:
    return bool(0 <= game < script.steps)


def _is_part(part: Real, whole: Real) -> bool:
    return 0 <= part <= whole


def each_game(family: Family, world: World) -> tuple[Any, dict[str, str]]:
    """Obligation 1. The functions are called here, so a fault or a wrong type in one is found."""
    script = Scripting(family).reached(world)
    game, position = world.whole("game"), world.whole("position")
    world.assume(_is_game, script, game)
    world.watch(family.count, int)(script)
    world.watch(family.shared, int)(script, game)
    world.watch(family.setting.capacity, Real)(script.bounds)
    for item in world.watch(family.packing)(script, game):
        world.checked(int, item)
    distinct = world.holds(partial(families.names_distinct_items, family), script, game)
    goals = {"the packing names distinct items": distinct}
    if _has_item(family, script, position):
        estimate, size = world.watch(family.estimate, Real), world.watch(family.size, Real)
        fair = families.is_fair(
            replace(family, estimate=estimate, size=size), script, position, game
        )
        goals["each size is legal for its estimate"] = "true" if fair else "false"
    return script.bounds, goals


def _sizes_agree(family: Family, state: Fork) -> bool:
    """Obligation 2."""
    script, position = state.script, state.position
    if not (_has_item(family, script, position) and families.look_alike(family, state)):
        return True
    earlier = family.size(script, position, state.earlier.game)
    return earlier == family.size(script, position, state.later.game)


def any_two_games(family: Family, world: World) -> tuple[Any, dict[str, str]]:
    state = Forking(family).any(world)
    agree = world.holds(partial(_sizes_agree, family), state)
    return state.script.bounds, {"two games agree on the items that they share": agree}


def losing(family: Family) -> AnyOf:
    """Obligation 3: once the items have run out, the algorithm has lost one of the two games."""
    return AnyOf(
        (
            lambda state: state.position < family.count(state.script),
            lambda state: families.is_lost(family, state.script, state.earlier),
            lambda state: families.is_lost(family, state.script, state.later),
        )
    )
