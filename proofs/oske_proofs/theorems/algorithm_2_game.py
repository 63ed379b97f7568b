"""The game of Lemmas 9 to 14 and Theorem 15, with the notes that their statements refer to."""

from typing import NamedTuple

from oske_proofs.trusted.kernel.systems import Playing
from oske_spec.algorithms.algorithm_2 import ALGORITHM_2
from oske_spec.bounds import IRREVOCABLE
from oske_spec.classes import is_medium, is_tiny
from oske_spec.exact import Real
from oske_spec.games import Ghost, Play, Turn
from oske_spec.rules import exists


class PivotNotes(NamedTuple):
    #: A small or large item has come before the pivot.
    lucky: bool = False
    #: How many non-tiny items the rival has taken up to the pivot. The pivot counts as one.
    non_tiny: int = 0
    #: The total of the medium items among them.
    medium: Real = 0
    #: The algorithm's and the rival's load just after the pivot.
    gain_at_pivot: Real = 0
    rival_at_pivot: Real = 0


def has_pivot(state: Play) -> bool:
    """Neither of the two trivial cases applies."""
    return not exists(state.plan.sure) and exists(state.plan.pivot)


def before_pivot(state: Play) -> bool:
    """The pivot is not yet decided. It may be the item on offer."""
    return has_pivot(state) and state.position <= state.plan.pivot.position


def past_pivot(state: Play) -> bool:
    return has_pivot(state) and state.position > state.plan.pivot.position


def take_notes(state: Play, turn: Turn) -> PivotNotes:
    """Counts the rival's non-tiny items until the run is lucky. Notes the loads at the pivot."""
    notes: PivotNotes = state.ghost
    target, pivot, total = state.plan.target, state.plan.pivot, state.load + turn.size
    if exists(state.plan.sure):
        return notes
    if state.position >= pivot.position:
        at_pivot = notes._replace(
            non_tiny=notes.non_tiny + int(turn.taken_by_rival),
            gain_at_pivot=total if turn.packed else state.load,
            rival_at_pivot=state.rival + turn.size if turn.taken_by_rival else state.rival,
        )
        return at_pivot if state.position == pivot.position else notes
    if notes.lucky:
        return notes
    if not is_medium(target, pivot, total):
        return notes._replace(lucky=not is_tiny(target, pivot, total))
    if turn.taken_by_rival:
        return notes._replace(non_tiny=notes.non_tiny + 1, medium=notes.medium + turn.size)
    return notes


GHOST = Ghost(PivotNotes(), take_notes)
GAME = Playing(ALGORITHM_2, IRREVOCABLE, GHOST)
