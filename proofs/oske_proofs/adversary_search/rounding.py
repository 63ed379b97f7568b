"""Turns a solver's point into an adversary with round numbers."""

from fractions import Fraction
from math import ceil, floor, lcm

from oske_proofs.adversary_search.constraints import (
    AllOf,
    Beaten,
    History,
    Values,
    equal,
    minus,
    picked,
    positive,
    variable,
)
from oske_proofs.adversary_search.sessions import Candidate, Session, linear_program, roundest
from oske_proofs.adversary_search.unfolding import Unfolded
from oske_proofs.trusted.adversaries.trees import AdversaryTree, Bait, Lure, Reveal, Step
from oske_proofs.trusted.checker.polynomials import constant, scale

#: A number is rounded to a multiple of one over the first of these that works.
_GRIDS = (1, 10, 20, *(10**places for places in range(2, 11)))
_SLOPES = (0, -1, 1)
_RESOLUTION = Fraction(1, 10**8)


def without_gain(unfolded: Unfolded, candidate: Candidate) -> Session | None:
    """The candidate's linear program with no gain at all for the algorithm, if that can be met."""
    session, beaten = linear_program(unfolded, candidate)
    return session if session.attempt(positive(scale(test.gain, -1)) for test in beaten) else None


def forcing(unfolded: Unfolded, candidate: Candidate, ratio: Fraction, gap: Fraction) -> Session:
    """The candidate's linear program, for a lower ratio that leaves room to round.

    Bait may leave a gap in the optimum, of up to one of its items. If it can, it allows for that.
    """
    session, beaten = linear_program(unfolded, candidate)
    session.add(test.at(ratio) for test in beaten)
    if unfolded.shape.bait is not None:
        # The optimum is a constant where it consists of bait alone, which leaves no gap.
        topped_up = (test for test in beaten if any(test.rival))
        session.attempt(
            Beaten(test.gain, minus(test.rival, constant(gap))).at(ratio) for test in topped_up
        )
    return session


def rounded(unfolded: Unfolded, candidate: Candidate, session: Session) -> AdversaryTree:
    """An adversary from the linear program. Its bait has the fewest items that hit each stop."""
    parts = picked(unfolded.constraint, candidate.values, candidate.ratio)
    marks = (part.mark for part in parts if isinstance(part, AllOf))
    histories = [history for history in dict.fromkeys(marks) if history is not None]
    stops = [unfolded.stops[history] for history in histories if history in unfolded.stops]
    sizes = {history: unfolded.sizes[history] for history in histories if history in unfolded.sizes}
    for stop in stops:
        _round_stop(session, stop)
    for history, (near, *far) in sizes.items():
        if far:
            _round_slope(session, near, far[0], _stop_before(unfolded, history))
    _round_all(session, [*unfolded.estimates, *unfolded.values, *(n[0] for n in sizes.values())])
    values, bait = session.values, None
    if unfolded.shape.bait is not None:
        bait = Bait(lcm(*(values[stop].denominator for stop in stops)), unfolded.shape.bait)
    return AdversaryTree(
        unfolded.arena,
        unfolded.shape.items,
        tuple(values[name] for name in unfolded.estimates),
        tuple(values[name] for name in unfolded.values),
        _step(unfolded, histories, values, ()),
        bait,
    )


def _stop_before(unfolded: Unfolded, history: History) -> str:
    return unfolded.stops[history[: history.index(False)]]


def _step(unfolded: Unfolded, histories: list[History], values: Values, here: History) -> Step:
    if here not in histories:
        return None
    after = {
        history[-1]: _step(unfolded, histories, values, history)
        for history in histories
        if history and history[:-1] == here
    }
    if here in unfolded.stops:
        return Lure(values[unfolded.stops[here]], after.get(True), after.get(False))
    near, *far = (values[name] for name in unfolded.sizes[here])
    stop = values[_stop_before(unfolded, here)] if far else 0
    slope = (far[0] - near) / stop if stop else Fraction(0)
    return Reveal(near, slope, {str(move): step for move, step in after.items()})


def _fix(session: Session, name: str, value: Fraction) -> bool:
    return session.attempt([equal(variable(name), constant(value))])


def _round_stop(session: Session, stop: str) -> None:
    """Round the load at which the bait stops.

    A stop near either end of its range would leave the other numbers no room.
    """
    if _fix(session, stop, Fraction(0)):
        return
    value = session.values[stop]
    low, high = (_furthest(session, stop, value, end) for end in (Fraction(0), Fraction(1)))
    if low < high:
        value = roundest(low + (high - low) / 8, high - (high - low) / 4)
    _fix(session, stop, value)


def _furthest(session: Session, name: str, inside: Fraction, end: Fraction) -> Fraction:
    """How far the variable can go from a value that suits it, towards an end."""
    while abs(end - inside) > _RESOLUTION:
        middle = roundest(*sorted([(3 * inside + 2 * end) / 5, (2 * inside + 3 * end) / 5]))
        if session.admits([equal(variable(name), constant(middle))]):
            inside = middle
        else:
            end = middle
    return inside


def _round_slope(session: Session, near: str, far: str, stop: str) -> None:
    rise = minus(variable(far), variable(near))
    for slope in _SLOPES:
        if session.attempt([equal(rise, constant(slope * session.values[stop]))]):
            return


def _round_all(session: Session, names: list[str]) -> None:
    """Round every variable.

    Each grid is tried on all variables before the next, so that none uses up all the room.
    """
    for grid in _GRIDS:
        names = [name for name in names if not _round_to(session, name, grid)]


def _round_to(session: Session, name: str, grid: int) -> bool:
    """Try to round one variable to one grid.

    The values that suit a variable form an interval, so only two multiples need a try.
    """
    value = session.values[name]
    multiples = {Fraction(side(value * grid), grid) for side in (floor, ceil)}
    nearest_first = sorted(multiples, key=lambda multiple: (abs(multiple - value), multiple))
    return any(_fix(session, name, multiple) for multiple in nearest_first)
