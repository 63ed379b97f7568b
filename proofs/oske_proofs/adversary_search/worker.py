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


class Task(NamedTuple):
    unfolded: Unfolded
    #: A ratio that is forced already.
    floor: Fraction
    #: The next ratio to ask for is at most this share above the best one.
    step: Fraction
    seed: int


class Exhausted(NamedTuple):
    """The search has ended. By the solver's word no adversary of this shape passes the limit."""

    limit: Fraction | None


def climb(task: Task, send: Send) -> Exhausted:
    """Ask for a slightly higher ratio, and take each answer as far as its choices go.

    Answers of `unsat` near the truth take most of the time. Bisection needs several, and this one.
    """
    ratio, step = task.floor, task.step
    while ratio < BOUNDLESS:
        goal = roundest(ratio * (1 + step * 5 / 6), ratio * (1 + step))
        found = adversary_above(task.unfolded, goal, task.seed)
        if not isinstance(found, Candidate):
            return Exhausted(None if found is None else goal)
        candidate = improved(task.unfolded, found, step / 20)
        send(candidate)
        ratio = candidate.ratio
    return Exhausted(None)


def serve(receive: Receive, send: Send) -> None:
    while True:
        send(climb(receive(), send))
