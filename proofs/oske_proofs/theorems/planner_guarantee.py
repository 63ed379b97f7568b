"""Beyond the paper: whatever it is advised, the planner reaches any certified target.

Until it follows advice it keeps Algorithm 2's invariant, and from then on it is on a route.
"""

from typing import Any

from oske_proofs.kernel.rules import invariant
from oske_proofs.kernel.systems import Clauses, Playing, Scanning
from oske_proofs.theorems import per_item_game
from oske_proofs.theorems.per_item_game import Skipped, State, conclude, seen_as, whenever
from oske_spec.algorithms.planner import by_floor, by_reserve, lifts, serves
from oske_spec.games import Ghost, Play, Scan, Turn
from oske_spec.promises import PLANNER as PROMISE
from oske_spec.rules import Item, reaches

ID = "planner-guarantee"


class WithoutFloors:
    def __init__(self, entries: Any) -> None:
        self._entries = entries

    def __getitem__(self, position: int) -> Item:
        return Item(*self._entries[position][:4])


def as_algorithm_2(state: State) -> State:
    return state._replace(plan=state.plan.survey, announcement=WithoutFloors(state.announcement))


def floor_before(state: Scan | Play, position: int) -> Any:
    return state.announcement[position - 1].floor


def plan_is_up_to_date(state: Scan) -> bool:
    plan, position = state.plan, state.position
    last_floor = position == 0 or plan.floor == floor_before(state, position)
    return bool(last_floor and plan.items == position and plan.flaws >= 0)


def each_floor_follows_from_the_next(state: Scan) -> bool:
    if state.plan.flaws != 0 or not 0 < state.probe < state.position:
        return True
    entry = state.announcement[state.probe]
    return lifts(entry, floor_before(state, state.probe), entry.floor)


def route_serves_the_load(state: Play) -> bool:
    course, position, entries = state.memory, state.position, state.announcement
    if not course.on_route or state.plan.flaws != 0:
        return True
    if position <= course.reserve:
        announced = course.reserve < state.items
        return announced and serves(by_reserve(entries[course.reserve]), state.load)
    if position > 0 and reaches(state.load, floor_before(state, position)):
        return True
    return position < state.items and reaches(state.load, entries[position].floor)


def offer_is_a_route(state: Play) -> bool:
    offer, entries = state.memory.offer, state.announcement
    if offer.least > offer.most:
        return True
    if state.position < offer.reserve:
        return bool(offer.reserve < state.items and offer == by_reserve(entries[offer.reserve]))
    return bool(offer == by_floor(entries[state.position]))


SCAN_CLAUSES: Clauses = {
    **seen_as(as_algorithm_2, per_item_game.SCAN_CLAUSES),
    "the plan has the count and the last floor": plan_is_up_to_date,
    "each floor follows from the next": each_floor_follows_from_the_next,
}


def off_route(clauses: Clauses) -> Clauses:
    return whenever(lambda state: not state.memory.on_route, seen_as(as_algorithm_2, clauses))


def note_skipped(state: Play, turn: Turn) -> Skipped:
    if state.memory.on_route:
        return Skipped()
    return per_item_game.note_skipped(as_algorithm_2(state), turn)


GHOST = Ghost(Skipped(), note_skipped)

PLAY_CLAUSES: Clauses = {
    **off_route(per_item_game.PLAY_CLAUSES),
    "its route serves the load": route_serves_the_load,
    "an offer is empty, or a route from the next item": offer_is_a_route,
}

SCAN = invariant(ID, Scanning(PROMISE.algorithm, PROMISE.setting), SCAN_CLAUSES)
PLAY = invariant(ID, Playing(PROMISE.algorithm, PROMISE.setting, GHOST), PLAY_CLAUSES, uses=[SCAN])

PLANNER_GUARANTEE = conclude(ID, PROMISE, GHOST, [SCAN, PLAY], view=as_algorithm_2)
