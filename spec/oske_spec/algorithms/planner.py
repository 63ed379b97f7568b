"""The planner's shield: it follows advice only into states from which the target is certain.

Until it has followed any, it makes Algorithm 2's moves. From then on it is on a `Route`, and
makes that route's moves unless it is shown another. Nothing here trusts the adviser: `scan`
checks the floors, and `hear` looks the named item up in the announcement.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from oske_spec import per_item
from oske_spec.algorithms import Algorithm, Memory
from oske_spec.bounds import Setting
from oske_spec.exact import Real
from oske_spec.rules import NO_ITEM, Item, fits, reaches


class Entry(NamedTuple):
    """An announced item, with the adviser's claim about the items after it."""

    position: int
    estimate: Real
    low: Real
    high: Real
    #: From this load on, the later items are sure to reach the target.
    floor: Real


class Plan(NamedTuple):
    survey: per_item.Survey
    items: int
    #: The floor of the last entry.
    floor: Real
    #: How many floors do not follow from the next one.
    flaws: int


def begin(target: Real) -> Plan:
    return Plan(per_item.begin(target), items=0, floor=target, flaws=0)


def lifts(entry: Item | Entry, before: Real, after: Real) -> bool:
    """A load from ``before`` on has reached ``after``, or the item fits and takes it there."""
    return before >= after or (fits(after, entry.high) and reaches(before + entry.low, after))


def scan(plan: Plan, entry: Entry) -> Plan:
    survey = per_item.scan(plan.survey, Item(*entry[:4]))
    flaws = plan.flaws if lifts(entry, plan.floor, entry.floor) else plan.flaws + 1
    return Plan(survey, plan.items + 1, entry.floor, flaws)


def certified(aim: per_item.Aim, plan: Plan) -> bool:
    floors_hold = plan.flaws == 0 and reaches(plan.floor, aim.target)
    return floors_hold and per_item.certified(aim, plan.survey)


class Route(NamedTuple):
    """A way to the target for each load from ``least`` to ``most``.

    Wait for the item at ``reserve``, if there is one, and pack it. Then pack each item that finds
    the load below its floor.
    """

    reserve: int
    least: Real
    most: Real


NO_ROUTE = Route(NO_ITEM.position, least=1, most=0)


def by_floor(entry: Entry) -> Route:
    return Route(NO_ITEM.position, entry.floor, 1)


def by_reserve(entry: Entry) -> Route:
    """The item is sure to fit, and to lift the load to its floor."""
    return Route(entry.position, entry.floor - entry.low, 1 - entry.high)


def serves(route: Route, load: Real) -> bool:
    return route.least <= load <= route.most


class Course(NamedTuple):
    """The shield's memory."""

    #: Whether advice has been followed, so that a route has replaced Algorithm 2.
    on_route: bool = False
    reserve: int = NO_ITEM.position
    #: The route to take if packing the next item leads onto it.
    offer: Route = NO_ROUTE


class Advice(NamedTuple):
    pack: bool
    #: The later item to rely on after this move; or the item on offer, to rely on its floor.
    via: int


class View(NamedTuple):
    plan: Plan
    course: Course
    entries: Sequence[Entry]
    position: int


def hear(view: View, load: Real, advice: Advice) -> Course:
    if not view.position <= advice.via < view.plan.items:
        return view.course
    entry = view.entries[advice.via]
    route = by_floor(entry) if advice.via == view.position else by_reserve(entry)
    if advice.pack:
        return view.course._replace(offer=route)
    return Course(True, route.reserve) if serves(route, load) else view.course


def decide(view: View, load: Real, position: int, size: Real) -> bool:
    course = view.course
    if not fits(load, size):
        return False
    if serves(course.offer, load + size):
        return True
    if not course.on_route:
        return per_item.decide(view.plan.survey, load, position, size)
    if position <= course.reserve:
        return position == course.reserve
    return not reaches(load, view.entries[position].floor)


def update(view: View, load: Real, position: int, size: Real) -> Course:
    course = view.course
    if fits(load, size) and serves(course.offer, load + size):
        return Course(True, course.offer.reserve)
    return Course(course.on_route, course.reserve)


def any_entry(aim: per_item.Aim, position: int, number: Callable[[str], Real]) -> Entry:
    return Entry(*per_item.any_range(aim, position, number), floor=number("floor"))


ANY_RANGES_AND_FLOORS = Setting(per_item.ANY_TARGET, per_item.any_aim, ranges=any_entry)

PLANNER = Algorithm("planner", begin, scan, decide, memory=Memory(Course(), View, update, hear))
