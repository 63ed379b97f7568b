"""Beyond the paper: whatever it is advised, the planner's shield reaches any certified target.

The load is always in the corridor of a junction ahead, or will be once the awaited item is packed.
No junction lies beyond the last entry, so by then the target is reached. The claim also covers
greedy, which the planner plays where that is sure of a higher share.
"""

from typing import NamedTuple

from oske_proofs.theorems.sure_item import aims_at_the_target, probe_was_scanned
from oske_proofs.trusted.kernel.rules import competitive, consequence, invariant, together
from oske_proofs.trusted.kernel.systems import Clauses, Playing, Scanning
from oske_spec import promises
from oske_spec.algorithms import planner, tallying
from oske_spec.algorithms.planner import holds, sound
from oske_spec.exact import Real
from oske_spec.games import Ghost, Play, Scan, Turn, finished
from oske_spec.rules import fits, reaches

ID = "planner-guarantee"


def junctions_are_sound(state: Scan) -> bool:
    """If the scan has counted no flaw, each junction so far has passed its check."""
    if state.plan.flaws != 0 or not probe_was_scanned(state):
        return True
    return sound(state.announcement[state.probe], state.plan.target)


def equal_positions_agree(state: Scan) -> bool:
    """Always true. Comparing the two positions tells the solver that they are whole numbers."""
    probe, position, entries = state.probe, state.position, state.announcement
    return bool(probe != position or entries[probe] == entries[position])


def starts_in_a_corridor(state: Scan) -> bool:
    """If the scan has counted no flaw, the first entry's corridor holds the load 0."""
    return state.position <= 0 or state.plan.flaws != 0 or holds(state.announcement[0].corridor, 0)


def on_course(state: Play) -> bool:
    """Short of a certified target, the load is in the corridor of the junction ahead.

    If an item is still awaited, packing it leads into that corridor, whatever its size.
    """
    if not planner.certified(state.bounds, state.plan) or reaches(state.load, state.bounds.target):
        return True
    junction, awaited, _ = state.memory
    if not (state.position <= junction < state.items and awaited < junction):
        return False
    corridor = state.announcement[junction].corridor
    if awaited < state.position:
        return holds(corridor, state.load)
    item = state.announcement[awaited]
    within = corridor.least <= state.load + item.low and state.load + item.high <= corridor.most
    return within and fits(corridor.most)


def offer_is_ahead(state: Play) -> bool:
    offer = state.memory.offer
    if offer.least > offer.most:
        return True
    ahead = state.position < offer.position < state.items
    return bool(ahead and offer == state.announcement[offer.position].corridor)


SHIELD = promises.PLANNER
SHIELD_GAME = Playing(SHIELD.algorithm, SHIELD.setting)

SCAN_CLAUSES: Clauses = {
    "the plan aims at the target": aims_at_the_target,
    "the plan has the count": lambda state: state.plan.items == state.position,
    "no count is negative": lambda state: state.plan.flaws >= 0,
    "the first corridor holds the empty knapsack": starts_in_a_corridor,
    "each junction is sound": junctions_are_sound,
    "the next entry is the same as a probe": equal_positions_agree,
}

PLAY_CLAUSES: Clauses = {
    "the load is on course": on_course,
    "an offer is empty, or the corridor of a junction ahead": offer_is_ahead,
}

SCAN = invariant(ID, Scanning(SHIELD.algorithm, SHIELD.setting), SCAN_CLAUSES)
PLAY = invariant(ID, SHIELD_GAME, PLAY_CLAUSES, uses=[SCAN])

SURE_GAIN = consequence(
    ID,
    SHIELD_GAME,
    {"the load has reached the target": lambda state: reaches(state.load, state.bounds.target)},
    uses=[SCAN, PLAY],
    when=lambda state: finished(state) and planner.certified(state.bounds, state.plan),
    statement="Its load then reaches t.",
)


def totals_before(state: Scan | Play, position: int, tallied: int) -> tuple[Real, Real]:
    """The totals that the entry at this position claims, or past the last entry the plan's."""
    source = state.announcement[position] if position < tallied else state.plan
    return source.lows, source.highs


def totals_add_up(state: Scan) -> bool:
    """With no flaw, the totals after each entry are those before it plus its own range."""
    if state.plan.flaws != 0 or not probe_was_scanned(state):
        return True
    entry = state.announcement[state.probe]
    lows, highs = totals_before(state, state.probe + 1, state.position)
    return bool(lows == entry.lows + entry.low and highs == entry.highs + entry.high)


def totals_start_at_nothing(state: Scan) -> bool:
    return state.plan.flaws != 0 or totals_before(state, 0, state.position) == (0, 0)


def none_that_can_block_is_higher(state: Scan) -> bool:
    """Each item fits even if all so far have their largest size, or is at most ``highest``."""
    if state.plan.flaws != 0 or not probe_was_scanned(state):
        return True
    entry = state.announcement[state.probe]
    return fits(entry.highs, entry.high) or entry.high <= state.plan.highest


class Offered(NamedTuple):
    """The total size of all the items so far, packed or not."""

    total: Real = 0


def note_offer(state: Play, turn: Turn) -> Offered:
    return Offered(state.ghost.total + turn.size)


def has_all_or_enough(state: Play) -> bool:
    """Short of a certified target, greedy holds every item so far.

    Its load then lies between the totals of their low and their high ends.
    """
    if not tallying.certified(state.bounds, state.plan) or reaches(state.load, state.bounds.target):
        return True
    lows, highs = totals_before(state, state.position, state.items)
    return bool(state.rival <= state.load == state.ghost.total and lows <= state.load <= highs)


GREEDY, OFFERED = promises.GREEDY_PER_ITEM, Ghost(Offered(), note_offer)
GREEDY_GAME = Playing(GREEDY.algorithm, GREEDY.setting, OFFERED)

TALLY = invariant(
    ID,
    Scanning(GREEDY.algorithm, GREEDY.setting),
    {
        "no count is negative": lambda state: state.plan.flaws >= 0 and state.position >= 0,
        "the totals start at nothing": totals_start_at_nothing,
        "the totals add up": totals_add_up,
        "no item that can block is above the highest": none_that_can_block_is_higher,
    },
)
PACKING = invariant(ID, GREEDY_GAME, {"it has all or enough": has_all_or_enough}, uses=[TALLY])

GREEDY_GAIN = consequence(
    ID,
    GREEDY_GAME,
    {
        "it has every item or the target": lambda state: (
            state.load == state.ghost.total or reaches(state.load, state.bounds.target)
        ),
        "the load has reached the sure gain": lambda state: reaches(
            state.load, tallying.sure_gain(state.bounds, state.plan)
        ),
    },
    uses=[TALLY, PACKING],
    when=lambda state: finished(state) and tallying.certified(state.bounds, state.plan),
    statement="It then reaches t or packs every item.",
)

PLANNER_GUARANTEE = together(
    ID,
    competitive(ID, SHIELD, [PLAY, SURE_GAIN]),
    SURE_GAIN,
    competitive(ID, GREEDY, [TALLY, PACKING], OFFERED),
    GREEDY_GAIN,
)
