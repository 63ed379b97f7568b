"""Turns a solver's point into an adversary with round numbers."""

from fractions import Fraction
from math import ceil, floor

from oske_proofs.adversary_search.constraints import (
    AllOf,
    History,
    Values,
    equal,
    minus,
    picked,
    positive,
    variable,
)
from oske_proofs.adversary_search.sessions import Candidate, Session, linear_program, roundest
from oske_proofs.adversary_search.unfolding import STOP, Unfolded
from oske_proofs.trusted.adversaries.trees import AdversaryTree, Bait, Reveal
from oske_proofs.trusted.checker.polynomials import constant, scale

#: A number is rounded to a multiple of one over the first of these that works.
_GRIDS = (1, 10, 20, *(10**places for places in range(2, 11)))
_SLOPES = (0, -1, 1)
_RESOLUTION = Fraction(1, 10**8)


def without_gain(unfolded: Unfolded, candidate: Candidate) -> Session | None:
    """The candidate's linear program with no gain at all for the algorithm, if that can be met."""
    session, beaten = linear_program(unfolded, candidate)
    return session if session.attempt(positive(scale(test.gain, -1)) for test in beaten) else None


def forcing(unfolded: Unfolded, candidate: Candidate, ratio: Fraction) -> Session:
    """The candidate's linear program, for a lower ratio that leaves room to round."""
    session, beaten = linear_program(unfolded, candidate)
    session.add(test.at(ratio) for test in beaten)
    return session


def rounded(unfolded: Unfolded, candidate: Candidate, session: Session) -> AdversaryTree:
    """An adversary from the linear program. Its bait has the fewest items that can hit its stop."""
    marks = (
        part.mark
        for part in picked(unfolded.constraint, candidate.values, candidate.ratio)
        if isinstance(part, AllOf) and part.mark
    )
    histories = [history for history, ends in dict.fromkeys(marks) if not ends]
    sizes = [unfolded.sizes[history] for history in histories]
    if unfolded.shape.bait:
        _round_stop(session)
        for near, far in (names for names in sizes if len(names) == 2):
            _round_slope(session, near, far)
    _round_all(session, [*unfolded.estimates, *unfolded.values, *(names[0] for names in sizes)])
    values = session.values
    tree_of = _Trees(unfolded, histories, values)
    bait = None
    if unfolded.shape.bait:
        bait = Bait(values[STOP].denominator, values[STOP], tree_of((True, ())))
    return AdversaryTree(
        unfolded.arena,
        unfolded.shape.items,
        tuple(values[name] for name in unfolded.estimates),
        tuple(values[name] for name in unfolded.values),
        tree_of((bait is None, ())),
        bait,
    )


def _fix(session: Session, name: str, value: Fraction) -> bool:
    return session.attempt([equal(variable(name), constant(value))])


def _neighbours(value: Fraction, grid: int) -> list[Fraction]:
    """The values that suit a variable form an interval, so no other multiple needs a try."""
    multiples = {Fraction(floor(value * grid), grid), Fraction(ceil(value * grid), grid)}
    return sorted(multiples, key=lambda multiple: (abs(multiple - value), multiple))


def _round_stop(session: Session) -> None:
    """The denominator sets the number of items of bait, so it is kept small.

    A stop near either end of its range would leave the other numbers no room.
    """
    inside = session.values[STOP]
    low, high = (_stop_towards(session, inside, end) for end in (Fraction(0), Fraction(1)))
    low, high = low + (high - low) / 8, high - (high - low) / 4
    simplest = simplest_between(low, high)
    decimal = roundest(low, high)
    _fix(session, STOP, decimal if decimal.denominator <= 4 * simplest.denominator else simplest)


def _stop_towards(session: Session, inside: Fraction, end: Fraction) -> Fraction:
    """The furthest stop that works in this direction."""
    while abs(end - inside) > _RESOLUTION:
        middle = roundest(*sorted([(3 * inside + 2 * end) / 5, (2 * inside + 3 * end) / 5]))
        if session.admits([equal(variable(STOP), constant(middle))]):
            inside = middle
        else:
            end = middle
    return inside


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the smallest denominator, by continued fractions.

    >>> simplest_between(Fraction("0.0331"), Fraction("0.0335"))
    Fraction(1, 30)
    """
    if ceil(low) <= high:
        return Fraction(ceil(low))
    whole = floor(low)
    return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole))


def _round_slope(session: Session, near: str, far: str) -> None:
    rise = minus(variable(far), variable(near))
    for slope in _SLOPES:
        if session.attempt([equal(rise, constant(slope * session.values[STOP]))]):
            return


def _round_all(session: Session, names: list[str]) -> None:
    """Each grid is tried on all variables before the next, so that none uses up all the room."""
    for grid in _GRIDS:
        names = [
            name
            for name in names
            if not any(
                _fix(session, name, each) for each in _neighbours(session.values[name], grid)
            )
        ]


class _Trees:
    """Reads the tree below a history off the values."""

    def __init__(self, unfolded: Unfolded, histories: list[History], values: Values) -> None:
        self._sizes = {history: unfolded.sizes[history] for history in histories}
        self._values = values

    def __call__(self, history: History) -> Reveal:
        near, *far = (self._values[name] for name in self._sizes[history])
        slope = (far[0] - near) / self._values[STOP] if far else Fraction(0)
        after = {
            moves[-1]: self((stopped, moves))
            for stopped, moves in self._sizes
            if moves and (stopped, moves[:-1]) == history
        }
        return Reveal(near, slope, after)
