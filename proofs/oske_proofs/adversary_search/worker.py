"""A search process: raises the ratio for one unfolded game, until the solver says that it ends."""

from fractions import Fraction
from typing import NamedTuple

from oske_proofs.adversary_search.sessions import (
    BOUNDLESS,
    Candidate,
    adversary_above,
    improved,
    roundest,
)
from oske_proofs.adversary_search.unfolding import Unfolded
from oske_proofs.workers import Receive, Send

#: At first the ratio is raised by this share at a time. The solver finds a strong adversary sooner
#: than a mediocre one.
_LEAP = Fraction(8, 100)


class Climb(NamedTuple):
    unfolded: Unfolded
    #: A ratio that is forced already.
    floor: Fraction
    #: The last ratio to ask for is at most this share above the best one.
    step: Fraction
    seed: int


class Exhausted(NamedTuple):
    """The search has ended. By the solver's word no adversary of this shape passes the limit."""

    limit: Fraction | None


def climb(task: Climb, send: Send) -> Exhausted:
    """Ask for ever higher ratios, and improve each adversary that the solver finds.

    The answer ``unsat`` is slow near the true ratio. Bisection would need it several times there,
    and climbing from below needs it once.
    """
    ratio, ruled_out = task.floor, None
    for step in sorted([_LEAP, task.step], reverse=True):
        while ratio < BOUNDLESS:
            goal = roundest(ratio * (1 + step * 5 / 6), ratio * (1 + step))
            if ruled_out is not None and ruled_out <= goal:
                break
            found = adversary_above(task.unfolded, goal, task.seed)
            if found is None:
                return Exhausted(None)
            if isinstance(found, Candidate):
                candidate = improved(task.unfolded, found, min(task.step, _LEAP) / 20)
                send(candidate)
                ratio = candidate.ratio
            else:
                ruled_out = goal
    return Exhausted(ruled_out)


def serve(receive: Receive, send: Send) -> None:
    while True:
        send(climb(receive(), send))
