"""Plays every sequence of moves against an adversary, on fractions, by the game's own rules.

The lowest ratio that any sequence reaches is one that no deterministic algorithm can beat.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from oske_proofs.trusted.adversaries.trees import AdversaryTree, Lure, Reveal, Step
from oske_proofs.trusted.checker.formulas import Rejected, require
from oske_spec import rules, states
from oske_spec.game_rules import GameRules, Offer, subsets

#: Limits that keep a check to about a minute.
MAX_ITEMS = 16
MAX_BAIT_STATES = 50_000
MAX_STEPS = 3_000_000


class Taken(NamedTuple):
    """How the bait ended."""

    #: What the algorithm gained from it.
    gain: Fraction
    #: At least this many of its items were revealed as ε.
    shown: int


class Situation(NamedTuple):
    """A point in a game."""

    state: Any
    #: The items so far, beside the bait, and the algorithm's move on each.
    offers: tuple[Offer, ...] = ()
    moves: tuple[str, ...] = ()
    #: None until the bait has come.
    bait: Taken | None = None

    @property
    def bait_gain(self) -> Fraction:
        return self.bait.gain if self.bait else Fraction(0)


class Packing(NamedTuple):
    """Items that fit a knapsack of capacity 1. The optimum is worth at least as much."""

    value: Fraction
    positions: tuple[int, ...]
    bait_items: int


class Ending(NamedTuple):
    """The best that the algorithm can do at the end of one game."""

    gain: Fraction
    optimum: Packing

    @property
    def ratio(self) -> Fraction | float:
        if self.gain > 0:
            return self.optimum.value / self.gain
        # A game with nothing to gain rules out no ratio, and some algorithms have one below 1.
        return math.inf if self.optimum.value > 0 else Fraction(0)


def forced_ratio(game: GameRules, adversary: AdversaryTree) -> Fraction | float:
    """Raises `Rejected` if the adversary breaks a rule, or has no answer to some move."""
    endings = Match(game, adversary).endings(Situation(game.start), adversary.first)
    return min(ending.ratio for ending in endings)


class Match:
    """Every game against one adversary."""

    def __init__(self, game: GameRules, adversary: AdversaryTree) -> None:
        model, items = adversary.arena.model, adversary.items
        require(items <= MAX_ITEMS, f"it has {items} items, and the checker takes {MAX_ITEMS}")
        for what, listed, needed in (
            ("estimates", adversary.estimates, not model.no_estimates),
            ("values", adversary.values, model.profits),
        ):
            count = items if needed else 0
            require(len(listed) == count, f"it has {len(listed)} {what}, where {count} are needed")
            require(all(number >= 0 for number in listed), f"one of its {what} is negative")
        if bait := adversary.bait:
            require(0 <= bait.position <= items, "its bait has no place among its items")
            require(
                adversary.arena.takes_bait(bait.epsilon),
                f"in this model, bait that is announced as {bait.epsilon} may not turn out as 0",
            )
        self._game, self._adversary = game, adversary
        self._optima: dict[tuple[tuple[Offer, ...], int], Packing] = {}
        self._steps = 0

    def endings(self, situation: Situation, step: Step) -> Iterator[Ending]:
        """The end of each game that goes on from here."""
        if isinstance(step, Lure):
            for after, stopped in self.after_bait(situation, step.stop):
                yield from self.endings(after, step.stopped if stopped else step.running)
        elif isinstance(step, Reveal):
            for after in self.after_item(situation, step):
                yield from self.endings(after, step.following(after.moves[-1]))
        else:
            yield self._ending(situation)

    def after_item(self, situation: Situation, reveal: Reveal) -> list[Situation]:
        """Where each move on the next item leads."""
        adversary, position = self._adversary, len(situation.offers)
        if position >= adversary.items or self._is_bait_due(situation):
            raise Rejected(f"it reveals {_next_item(situation)} out of turn")
        size = reveal.size_for(situation.bait_gain)
        estimate = adversary.estimates[position] if adversary.estimates else None
        if not adversary.arena.legal(estimate, size):
            cause = "is not from 0 to 1"
            if rules.is_size(size):
                cause = f"is not legal for its estimate {estimate}"
            raise Rejected(f"the size {size} of {_next_item(situation)} {cause}")
        offer = adversary.offer(position, size)
        offers = (*situation.offers, offer)
        return [
            Situation(after, offers, (*situation.moves, move), situation.bait)
            for move, after in self._moves(situation.state, offer)
        ]

    def after_bait(self, situation: Situation, stop: Fraction) -> Iterator[tuple[Situation, bool]]:
        """Each way for the bait to end, and perhaps some more, with whether it has stopped.

        The items of bait are all alike, so each state is explored once, at the earliest item that
        reaches it. Taking it as a way for the bait to end can only favour the algorithm. So can
        counting, for the optimum, only the bait on the shortest way to a stop.
        """
        bait = self._adversary.bait
        if bait is None or not self._is_bait_due(situation):
            raise Rejected(f"it has bait out of turn, before {_next_item(situation)}")
        before, seen = self._gain(situation.state), set()
        reached, shown = [situation.state], 0
        while reached and shown <= bait.items:
            further = []
            for state in reached:
                if (key := _structure(state)) in seen:
                    continue
                seen.add(key)
                gain = self._gain(state) - before
                if gain >= stop:
                    left = {_structure(each) for each in self._take(state, bait.offer(True))}
                    require(left == {key}, "in this game, bait of size 0 changes the state")
                    yield situation._replace(state=state, bait=Taken(gain, shown)), True
                else:
                    further += self._take(state, bait.offer(False))
                    yield situation._replace(state=state, bait=Taken(gain, bait.items)), False
            reached, shown = further, shown + 1
            require(len(seen) <= MAX_BAIT_STATES, "its bait can end in too many ways to check")

    def _is_bait_due(self, situation: Situation) -> bool:
        bait = self._adversary.bait
        return bool(bait and situation.bait is None and len(situation.offers) == bait.position)

    def _ending(self, situation: Situation) -> Ending:
        is_early = len(situation.offers) < self._adversary.items or self._is_bait_due(situation)
        if is_early and self._adversary.arena.is_announced:
            raise Rejected(
                f"it ends a game before {_next_item(situation)}, though all is announced"
            )
        key = situation.offers, situation.bait.shown if situation.bait else 0
        if (optimum := self._optima.get(key)) is None:
            optimum = self._optima[key] = self._optimum(*key)
        return Ending(self._best_gain(situation.state), optimum)

    def _take(self, state: Any, bait: Offer) -> list[Any]:
        """The states after one item of bait. With more moves they would soon be too many."""
        moves = self._moves(state, bait)
        require(len(moves) <= 2, "bait is checked only where it can just be packed or skipped")
        return [after for _, after in moves]

    def _moves(self, state: Any, offer: Offer) -> list[tuple[str, Any]]:
        listed = list(self._game.moves(state, offer))
        self._count(len(listed))
        moves = [(move, after) for move, after in listed if self._game.allowed(after)]
        # With no move there would be no game to lose, and every ratio would seem forced.
        if not moves:
            raise Rejected(f"the game allows no move on {offer.name}, of size {offer.size}")
        return moves

    def _best_gain(self, state: Any) -> Fraction:
        listed = list(self._game.endings(state))
        self._count(len(listed))
        gains = [self._gain(ending) for ending in listed if self._game.allowed(ending)]
        require(gains, "the game allows no ending")
        return max(gains)

    def _gain(self, state: Any) -> Fraction:
        gain = self._game.gain(state)
        if not isinstance(gain, int | Fraction):
            raise Rejected(f"the game gives a {type(gain).__name__} as a gain, not a fraction")
        return Fraction(gain)

    def _optimum(self, offers: tuple[Offer, ...], shown: int) -> Packing:
        """The best of the items that fit, topped up with the bait that was shown."""
        count = self._adversary.bait.items if self._adversary.bait else 1
        if shown == count:
            return Packing(Fraction(1), (), shown)
        self._count(2 ** len(offers))
        best = Packing(Fraction(0), (), 0)
        for positions in subsets(range(len(offers))):
            load = sum(offers[position].size for position in positions)
            if rules.fits(load):
                bait_items = min(shown, math.floor((1 - load) * count))
                value: Any = sum(offers[position].value for position in positions)
                value += Fraction(bait_items, count)
                if value > best.value:
                    best = Packing(value, positions, bait_items)
        return best

    def _count(self, steps: int) -> None:
        self._steps += steps
        require(self._steps <= MAX_STEPS, "it has too many games to check")


def _structure(state: Any) -> Any:
    """What tells states apart. A user's own ``==`` might pass over a field that matters."""
    if isinstance(state, states.COMPOUND):
        return type(state), *map(_structure, states.fields(state))
    return state


def _next_item(situation: Situation) -> str:
    name = f"item {len(situation.moves) + 1}"
    return f"{name} (after {'; '.join(situation.moves)})" if situation.moves else name
