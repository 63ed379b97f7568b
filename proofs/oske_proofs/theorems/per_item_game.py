"""What the two claims about ranges per item share: the invariants of Algorithm 2 on them.

Each item skipped on a tiny load is larger than the leeway and smaller than the target. So a rival
holds at most ``crowd`` of them, or one fewer with the pivot, and the pivot alone pays for those.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar

from oske_proofs.kernel.systems import Clauses
from oske_proofs.theorems import lemma_9, sure_item
from oske_spec.classes import is_small, is_tiny
from oske_spec.exact import Real
from oske_spec.games import Ghost, Play, Scan, Turn
from oske_spec.per_item import leeway
from oske_spec.promises import Promise
from oske_spec.rules import competitive, exists, reaches

State = TypeVar("State", Scan, Play)


class Skipped(NamedTuple):
    """The items that the rival took and the algorithm did not."""

    number: int = 0
    total: Real = 0


def note_skipped(state: Play, turn: Turn) -> Skipped:
    skipped: Skipped = state.ghost
    if turn.taken_by_rival and not turn.packed:
        return Skipped(skipped.number + 1, skipped.total + turn.size)
    return skipped


GHOST = Ghost(Skipped(), note_skipped)


def seen_as(view: Callable[[Any], Any], clauses: Clauses) -> Clauses:
    """Clauses about an algorithm, for one whose state contains that algorithm's."""
    return {name: partial(lambda c, state: c(view(state)), c) for name, c in clauses.items()}


def whenever(condition: Callable[[Any], bool], clauses: Clauses) -> Clauses:
    return {
        name: partial(lambda c, state: not condition(state) or c(state), c)
        for name, c in clauses.items()
    }


def if_certified(promise: Promise, clauses: Clauses) -> Clauses:
    return whenever(lambda state: promise.provided(state.bounds, state.plan), clauses)


def without_survey(state: State) -> State:
    return state._replace(plan=state.plan.plan)


def none_is_higher(state: Scan) -> bool:
    pivot, highest = state.plan.plan.pivot, state.plan.highest
    if exists(pivot) and pivot.high > highest:
        return False
    return not sure_item.probe_was_scanned(state) or state.announcement[state.probe].high <= highest


def keeps_room_for_the_pivot(state: Play) -> bool:
    target, sure, pivot = state.plan
    if exists(sure) or state.position > pivot.position:
        return True
    if not is_tiny(target, pivot, state.load):
        return reaches(state.load, target) or is_small(target, pivot, state.load)
    number, total = state.ghost
    return bool(
        0 <= number <= state.bounds.crowd
        and (total == 0 if number == 0 else number * leeway(target, pivot) < total)
        and total <= number * target
        and total <= state.rival <= state.load + total
    )


def has_its_share_past_the_pivot(state: Play) -> bool:
    target, sure, pivot = state.plan
    if exists(sure) or state.position <= pivot.position:
        return True
    return reaches(state.load, target) or competitive(state.load, state.rival, target)


SCAN_CLAUSES: Clauses = {
    **seen_as(
        without_survey,
        {
            "the plan aims at the target": sure_item.aims_at_the_target,
            "the sure item is announced, and sure": sure_item.sure_item_is_sure,
            "the pivot is announced, can block and is not sure": lemma_9.pivot_can_block,
            "no later item can block": lemma_9.pivot_is_the_last,
        },
    ),
    "no item is above the highest": none_is_higher,
}

PLAY_CLAUSES = seen_as(
    without_survey,
    {
        "it waits for the sure item": sure_item.waits_for_the_sure_item,
        "it keeps room for the pivot": keeps_room_for_the_pivot,
        "past the pivot it has its share": has_its_share_past_the_pivot,
    },
)
