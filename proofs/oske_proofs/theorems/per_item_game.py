"""The invariants of Algorithm 2 with a range per item.

`oske_spec.per_item` defines the *leeway* and the *crowd*. Each item that is skipped on a tiny load
lies between the leeway and the target, and so does the pivot's low end. A rival therefore holds at
most ``crowd`` such items, and the pivot alone is the promised share of their total.

The induction only counts and adds these items. Steps that multiply two unknowns are left to
`conclude`, since solvers find them easier there.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar

from oske_proofs.theorems import lemma_9, sure_item
from oske_proofs.trusted.kernel.rules import Proof, competitive, consequence
from oske_proofs.trusted.kernel.systems import Clauses, Playing
from oske_spec import rules
from oske_spec.classes import is_small, is_tiny
from oske_spec.exact import Real
from oske_spec.games import Ghost, Play, Scan, Turn
from oske_spec.per_item import leeway, pivot_suffices
from oske_spec.promises import Promise
from oske_spec.rules import exists, fits, reaches

State = TypeVar("State", Scan, Play)


class Skipped(NamedTuple):
    """The number and total size of the rival's items that the algorithm skipped.

    If both pack the pivot, it counts as one more, with the least size that it could have had.
    """

    number: int = 0
    total: Real = 0


def note_skipped(state: Play, turn: Turn) -> Skipped:
    skipped: Skipped = state.ghost
    if not turn.taken_by_rival:
        return skipped
    if not turn.packed:
        return Skipped(skipped.number + 1, skipped.total + turn.size)
    pivot = state.plan.plan.pivot
    if state.position == pivot.position:
        return Skipped(skipped.number + 1, skipped.total + pivot.low)
    return skipped


def seen_as(view: Callable[[Any], Any], clauses: Clauses) -> Clauses:
    """Reuses clauses for another algorithm, whose state ``view`` converts to theirs."""

    def viewed(clause: Callable[[Any], bool], state: Any) -> bool:
        return clause(view(state))

    return {name: partial(viewed, clause) for name, clause in clauses.items()}


def whenever(condition: Callable[[Any], bool], clauses: Clauses) -> Clauses:
    """The clauses, asked only of the states that meet the condition."""

    def implied(clause: Callable[[Any], bool], state: Any) -> bool:
        return not condition(state) or clause(state)

    return {name: partial(implied, clause) for name, clause in clauses.items()}


def without_survey(state: State) -> State:
    """The state as the paper's Algorithm 2 has it, whose plan does not note the highest size."""
    return state._replace(plan=state.plan.plan)


def none_is_higher(state: Scan) -> bool:
    """No scanned item, the pivot included, can exceed the highest size that the survey notes."""
    pivot, highest = state.plan.plan.pivot, state.plan.highest
    if exists(pivot) and pivot.high > highest:
        return False
    return not sure_item.probe_was_scanned(state) or state.announcement[state.probe].high <= highest


def relies_on_the_pivot(state: Play) -> bool:
    """There is no sure item, the load is short of the target, and room is kept for a pivot.

    The linear conditions that `pivot_suffices` implies hold too: each item fits on a tiny load, and
    the leeway is positive.
    """
    (target, sure, pivot), highest = state.plan
    if exists(sure) or not exists(pivot) or reaches(state.load, target):
        return False
    return fits(target - pivot.low, highest) and has_leeway(state)


def may_fall_short(state: Play) -> bool:
    """The load is short of the target, and no pivot to come is sure to lift it there."""
    target, _, pivot = state.plan.plan
    waiting = state.position <= pivot.position and is_small(target, pivot, state.load)
    return relies_on_the_pivot(state) and not waiting


def pivot_narrows_the_gap(state: Play) -> bool:
    """With the pivot packed, the rival leads by at most the skipped total less its low end."""
    low = state.plan.plan.pivot.low
    return bool(state.load >= low and state.rival - state.load <= state.ghost.total - low)


def rival_is_ahead_by_the_skipped(state: Play) -> bool:
    """Up to the pivot the load is tiny, and the rival leads by the skipped items at most."""
    target, _, pivot = state.plan.plan
    if state.position > pivot.position:
        return pivot_narrows_the_gap(state)
    return is_tiny(target, pivot, state.load) and state.rival - state.load <= state.ghost.total


def skipped_lie_between_leeway_and_target(state: Play) -> bool:
    """On average, the skipped items exceed the leeway and are at most the target."""
    (target, _, pivot), (number, total) = state.plan.plan, state.ghost
    above_leeway = number == 0 or number * leeway(target, pivot) < total
    return bool(above_leeway and 0 <= total <= state.rival and total <= number * target)


def suffices(state: Play) -> bool:
    """The plan aims at the promised target, and its pivot certifies that target."""
    aim, ((target, _, pivot), highest) = state.bounds, state.plan
    return target == aim.target and pivot_suffices(aim, pivot, highest)


def has_leeway(state: Play) -> bool:
    target, _, pivot = state.plan.plan
    return leeway(target, pivot) > 0


def skipped_are_counted(state: Play) -> bool:
    """What `few_are_skipped` follows from: more than ``crowd`` such items would not fit."""
    return suffices(state) and fits(state.rival) and skipped_lie_between_leeway_and_target(state)


def few_are_skipped(state: Play) -> bool:
    (target, crowd), (number, total) = state.bounds, state.ghost
    return bool(number <= crowd and total <= crowd * target)


def pivot_covers_the_skipped(state: Play) -> bool:
    """What the share follows from: the pivot is that share of ``crowd`` items at the target."""
    return skipped_are_counted(state) and few_are_skipped(state) and pivot_narrows_the_gap(state)


def has_its_share(state: Play) -> bool:
    return rules.competitive(state.load, state.rival, state.bounds.target)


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

PLAY_CLAUSES: Clauses = {
    **seen_as(without_survey, lemma_9.PLAY_CLAUSES),
    **whenever(
        may_fall_short,
        {
            "the rival is ahead only by the skipped items": rival_is_ahead_by_the_skipped,
            "each is between the leeway and the target": skipped_lie_between_leeway_and_target,
        },
    ),
}


def conclude(id: str, promise: Promise, ghost: Ghost, uses: list[Proof]) -> Proof:
    """Proves the promise from the invariants in ``uses``.

    Each step that multiplies two unknowns is a lemma of its own, with few hypotheses.
    """
    game = Playing(promise.algorithm, promise.setting, ghost)

    def lemma(name: str, given: Callable[[Play], bool], then: Callable[[Play], bool]) -> Proof:
        return consequence(id, game, {name: then}, uses=[], when=given)

    arithmetic = [
        lemma("the leeway is positive", suffices, has_leeway),
        lemma("the rival has few skipped items", skipped_are_counted, few_are_skipped),
        lemma("the pivot pays for them", pivot_covers_the_skipped, has_its_share),
    ]
    return competitive(id, promise, uses + arithmetic, ghost)
