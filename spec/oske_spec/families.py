"""Two games of a family, side by side. The kernel runs this on symbols, the tests on numbers."""

from itertools import pairwise
from typing import NamedTuple

from oske_spec.adversaries import Family, Script
from oske_spec.exact import Real
from oske_spec.rules import held_to, legal


class Branch(NamedTuple):
    """One game of the family, and the algorithm's load in it."""

    game: int
    load: Real = 0


class Fork(NamedTuple):
    """One deterministic algorithm has decided the items before ``position``, in two games."""

    script: Script
    earlier: Branch
    later: Branch
    position: int = 0


def are_two_games(script: Script, earlier: int, later: int) -> bool:
    return 0 <= earlier < later < script.steps


def look_alike(family: Family, state: Fork) -> bool:
    """The next item is among those that the two games are said to share."""
    return state.position < family.shared(state.script, state.earlier.game)


def is_fair(family: Family, script: Script, position: int, game: int) -> bool:
    """The size is legal for its estimate."""
    item, size = family.announce(script, position), family.size(script, position, game)
    allows = family.setting.allows
    return item.estimate >= 0 and legal(item, size) and allows(script.bounds, item, size)


def names_distinct_items(family: Family, script: Script, game: int) -> bool:
    positions = -1, *family.packing(script, game), family.count(script)
    return all(before < after for before, after in pairwise(positions))


def is_lost(family: Family, script: Script, branch: Branch) -> bool:
    """As the final load, this is at most the forced share of the game's packing."""
    positions = family.packing(script, branch.game)
    rival = sum(family.size(script, position, branch.game) for position in positions)
    return held_to(branch.load, rival, family.forced_share(script))
