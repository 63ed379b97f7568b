"""What every proof about Algorithm 3 needs: the shelf holds all small items and one medium one."""

from typing import NamedTuple

from oske_proofs.theorems import removal_targets
from oske_proofs.theorems.sure_item import aims_at_the_target
from oske_proofs.trusted.kernel.rules import Proof, invariant
from oske_proofs.trusted.kernel.systems import Clauses, Playing, Scanning
from oske_spec.algorithms.algorithm_3 import is_small
from oske_spec.exact import Real
from oske_spec.games import Ghost, Play, Turn
from oske_spec.promises import Promise
from oske_spec.rules import exists, reaches


class RemovalNotes(NamedTuple):
    #: The total of the rival's items that are more than small.
    medium: Real = 0


def take_notes(state: Play, turn: Turn) -> RemovalNotes:
    if turn.taken_by_rival and not is_small(state.plan.target, turn.size):
        return RemovalNotes(state.ghost.medium + turn.size)
    return RemovalNotes(state.ghost.medium)


GHOST = Ghost(RemovalNotes(), take_notes)


def game(promise: Promise) -> Playing:
    return Playing(promise.algorithm, promise.setting, GHOST, promise.needs_estimates)


def has_reached_target(state: Play) -> bool:
    return reaches(state.load, state.plan.target)


def past_pivot(state: Play) -> bool:
    return exists(state.plan.pivot) and state.position > state.plan.pivot.position


def has_every_small_item(state: Play) -> bool:
    """Short of the target, the fillers weigh at least as much as the rival's small items."""
    return has_reached_target(state) or state.rival - state.ghost.medium <= state.shelf.fillers


def keeps_one_medium_item(state: Play) -> bool:
    """Short of the target, what is kept is more than small.

    If nothing is kept, the rival has only small items.
    """
    kept, x = state.shelf.kept, state.plan.target
    return has_reached_target(state) or (
        state.ghost.medium == 0 if kept == 0 else not is_small(x, kept)
    )


def keeps_the_smallest(state: Play) -> bool:
    """No two medium items so far fit together, so the rival has at most one."""
    medium = state.ghost.medium
    return bool(medium == 0 or state.shelf.kept <= medium < state.plan.target)


SHELF_CLAUSES: Clauses = {
    "fillers are small": lambda state: is_small(state.plan.target, state.largest_filler),
    "the rival's medium items are part of its load": lambda s: 0 <= s.ghost.medium <= s.rival,
    "it has every small item": has_every_small_item,
    "it keeps a medium item once one has come": keeps_one_medium_item,
}


def groundwork(id: str, promise: Promise, clauses: Clauses, uses: list[Proof]) -> list[Proof]:
    """The range of x, the plan's target, and the shelf's invariant together with the clauses."""
    scanning = Scanning(promise.algorithm, promise.setting)
    aims = invariant(id, scanning, {"the plan aims at the target": aims_at_the_target})
    given = [removal_targets.in_range(id, promise.setting), aims, *uses]
    return [*given, invariant(id, game(promise), {**SHELF_CLAUSES, **clauses}, given)]
