"""From a solver's point to an adversary that the checker has played."""

import math
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from oske_proofs.adversary_search.pruning import pruned
from oske_proofs.adversary_search.rounding import forcing, rounded, without_gain
from oske_proofs.adversary_search.sessions import BOUNDLESS, Candidate
from oske_proofs.adversary_search.unfolding import Unfolded
from oske_proofs.trusted.adversaries.playing import forced_ratio
from oske_proofs.trusted.adversaries.trees import AdversaryTree, Arena, Reveal
from oske_proofs.trusted.checker.formulas import Rejected
from oske_spec.game_rules import GameRules

#: The ratio to settle for if adversaries exist for every ratio, but none forces a gain of 0.
VAST = Fraction(10**4)
#: The smallest bait that a search counts on. The checker's work grows as it shrinks.
FINEST_BAIT = Fraction(1, 10_000)
#: A few coarse items of bait would act as further items, to which the search limit does not apply.
_LEAST_BAIT = 1000
#: How often the bait is made ten times finer, at most.
_REFINEMENTS = 7


class Forced(NamedTuple):
    """An adversary, and the ratio that the checker gives it."""

    adversary: AdversaryTree
    ratio: Fraction | float


def checked(game: GameRules, adversary: AdversaryTree) -> Forced:
    return Forced(adversary, forced_ratio(game, adversary))


def plain(game: GameRules, arena: Arena, estimates: tuple[Fraction, ...]) -> Forced:
    """The trivial adversary, which a search has to beat.

    It reveals each item as announced. With no announcement, it has one item of size 1.
    """
    announced = estimates or (Fraction(1),)
    first = None
    for estimate in reversed(announced):
        first = Reveal(min(estimate, Fraction(1)), otherwise=first)
    adversary = AdversaryTree(
        arena,
        len(announced),
        estimates=() if arena.model.no_estimates else announced,
        values=announced if arena.model.profits else (),
        first=first,
    )
    return checked(game, adversary)


def finished(game: GameRules, unfolded: Unfolded, candidate: Candidate, loss: Fraction) -> Forced:
    """The candidate made simple, which may cost the share ``loss`` of its ratio.

    Raises `Rejected` if the checker does not take it.
    """
    goal: Fraction | float
    if candidate.ratio == BOUNDLESS and (session := without_gain(unfolded, candidate)):
        goal = math.inf
    else:
        goal = VAST if candidate.ratio == BOUNDLESS else candidate.ratio / (1 + loss)
        session = forcing(unfolded, candidate, goal, FINEST_BAIT)
    full = _with_enough_bait(game, rounded(unfolded, candidate, session), goal)
    goal = min(goal, full.ratio)
    with suppress(Rejected):
        if (small := checked(game, pruned(game, full.adversary, goal))).ratio >= goal:
            return small
    return full


def _with_enough_bait(game: GameRules, adversary: AdversaryTree, goal: Fraction | float) -> Forced:
    """The adversary with bait that is fine enough.

    The search lets the bait fill any gap in the optimum. Finer bait comes closer to that.
    """
    bait = adversary.bait
    if bait is None:
        return checked(game, adversary)
    while bait.items < _LEAST_BAIT or not adversary.arena.takes_bait(bait.epsilon):
        bait = bait._replace(items=10 * bait.items)
    found = checked(game, replace(adversary, bait=bait))
    with suppress(Rejected):
        for _ in range(_REFINEMENTS):
            if found.ratio >= goal:
                break
            bait = bait._replace(items=10 * bait.items)
            found = checked(game, replace(adversary, bait=bait))
    return found
