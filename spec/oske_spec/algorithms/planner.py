"""The planner's shield: the part that checks each suggested move before it is made.

It keeps the load in corridors, from which the target is certain.

A *corridor* is an interval of loads. Each entry of the announcement is an item, and also a
*junction*: it claims a corridor, and names the ways on for the loads in it. Where one item needs
several junctions, entries of size 0 carry the others. The corridors need no trust:
`scan` checks each junction against the entries that it names, and advice is followed only into a
corridor.
"""

from math import floor
from typing import NamedTuple, Protocol

from oske_spec.algorithms import Algorithm, Memory
from oske_spec.bounds import Domain, Setting
from oske_spec.exact import Real
from oske_spec.games import AnnouncedItems
from oske_spec.rules import NO_ITEM, fits, reaches


class CorridorAim(NamedTuple):
    target: Real
    #: The position of the last entry.
    last: int


class RangeAt(NamedTuple):
    """The sizes of the item at a position, or the loads of the corridor there."""

    position: int
    least: Real
    most: Real


def holds(corridor: RangeAt, load: Real) -> bool:
    return corridor.least <= load <= corridor.most


class JunctionEntry(NamedTuple):
    position: int
    low: Real
    high: Real
    corridor: RangeAt
    #: One way on is to wait for this item and pack it, which leads into the corridor ``then``.
    item: RangeAt
    then: RangeAt
    #: The other leads straight into this corridor.
    otherwise: RangeAt
    last: int


class TableLookup(Protocol):
    def __call__(self, column: str, /, position: int = ...) -> Real:
        """The number in this column of the present entry, or of the one at ``position``."""


def _named(number: TableLookup, pointer: str, least: str, most: str) -> RangeAt:
    other = floor(number(pointer))
    return RangeAt(other, number(least, position=other), number(most, position=other))


def read_entry(aim: CorridorAim, position: int, number: TableLookup) -> JunctionEntry:
    """Builds an entry from a table of numbers.

    The ranges of the entries that it names are looked up in their own rows, so they cannot differ.
    """
    return JunctionEntry(
        position,
        number("low"),
        number("high"),
        RangeAt(position, number("least"), number("most")),
        _named(number, "item", "low", "high"),
        _named(number, "then", "least", "most"),
        _named(number, "otherwise", "least", "most"),
        aim.last,
    )


def by_packing(entry: JunctionEntry) -> RangeAt:
    """The loads from which packing the awaited item, at any size, leads into ``entry.then``."""
    item, then = entry.item, entry.then
    return RangeAt(entry.position, then.least - item.least, then.most - item.most)


def covers(lower: RangeAt, upper: RangeAt, corridor: RangeAt) -> bool:
    """Whether ``lower`` contains the corridor, alone or together with ``upper``."""
    return lower.least <= corridor.least and (
        corridor.most <= lower.most or (upper.least <= lower.most and corridor.most <= upper.most)
    )


def sound(entry: JunctionEntry, target: Real) -> bool:
    """Each load of the corridor has reached the target, or has a way on that leads forward."""
    corridor, otherwise = entry.corridor, entry.otherwise
    if reaches(corridor.least, target):
        return True
    return (
        entry.position <= entry.item.position < entry.then.position <= entry.last
        and entry.position < otherwise.position <= entry.last
        and fits(entry.then.most)
        and covers(by_packing(entry), otherwise, corridor)
    )


class ShieldPlan(NamedTuple):
    target: Real
    items: int
    #: How many junctions fail their check.
    flaws: int


def begin(target: Real) -> ShieldPlan:
    return ShieldPlan(target, items=0, flaws=0)


def scan(plan: ShieldPlan, entry: JunctionEntry) -> ShieldPlan:
    """Counts the junctions that fail their check. The first corridor must also hold the load 0."""
    valid = sound(entry, plan.target) and (entry.position > 0 or holds(entry.corridor, 0))
    return ShieldPlan(plan.target, plan.items + 1, plan.flaws if valid else plan.flaws + 1)


def certified(aim: CorridorAim, plan: ShieldPlan) -> bool:
    return plan.flaws == 0 and 0 <= aim.last < plan.items


class Advice(NamedTuple):
    pack: bool
    #: The later junction whose corridor is said to hold the load after that move.
    via: int


NO_OFFER = RangeAt(NO_ITEM.position, least=1, most=0)


class Course(NamedTuple):
    """The shield's memory: pack the awaited item, if there is one, and go on to the junction."""

    junction: int = 0
    awaited: int = NO_ITEM.position
    #: The corridor to take instead, if packing the next item leads into it.
    offer: RangeAt = NO_OFFER


class View(NamedTuple):
    plan: ShieldPlan
    course: Course
    entries: AnnouncedItems
    position: int


def hear(view: View, load: Real, advice: Advice) -> Course:
    """Follows advice only into a later corridor. `update` checks advice to pack."""
    if not view.position < advice.via < view.plan.items:
        return view.course
    corridor = view.entries[advice.via].corridor
    if advice.pack:
        return Course(view.course.junction, view.course.awaited, corridor)
    return Course(advice.via) if holds(corridor, load) else view.course


def update(view: View, load: Real, position: int, size: Real) -> Course:
    """The course from this item on. The item is packed if it is the awaited one."""
    junction, awaited, offer = view.course
    if holds(offer, load + size) and fits(load, size):
        return Course(offer.position, awaited=position)
    if position != junction:
        return Course(junction, awaited)
    entry = view.entries[position]
    if load <= by_packing(entry).most:
        return Course(entry.then.position, entry.item.position)
    return Course(entry.otherwise.position)


def decide(view: View, load: Real, position: int, size: Real) -> bool:
    return update(view, load, position, size).awaited == position and fits(load, size)


def any_aim(target: Real, last: int) -> CorridorAim:
    return CorridorAim(target, last)


ANY_TARGET = Domain("any ranges, 0 ≤ t ≤ 1", lambda target, last: 0 <= target <= 1)
ANY_CORRIDORS = Setting(ANY_TARGET, any_aim, ranges=read_entry)  # type: ignore[arg-type]

PLANNER = Algorithm("planner", begin, scan, decide, memory=Memory(Course(), View, update, hear))
