"""Drops the cases and the bait that an adversary can do without."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from oske_proofs.trusted.adversaries.playing import Match, Situation
from oske_proofs.trusted.adversaries.trees import AdversaryTree, Lure, Reveal, Step
from oske_proofs.trusted.checker.formulas import Rejected
from oske_spec.game_rules import GameRules

#: How many of a tree's own games are tried as a script that ignores the moves.
_SCRIPTS = 12
#: About how many of the ways for bait to end are looked at.
_SAMPLE = 6


def pruned(game: GameRules, adversary: AdversaryTree, ratio: Fraction | float) -> AdversaryTree:
    """A smaller adversary that seems to force the ratio too. The caller has to check that."""
    start = [Situation(game.start)]
    if adversary.bait:
        for stopped in True, False:
            plain = replace(adversary, first=_without_bait(adversary.first, stopped), bait=None)
            if _Pruning(Match(game, plain), ratio).wins(plain.first, start):
                return pruned(game, plain, ratio)
    first = _Pruning(Match(game, adversary), ratio).smallest(adversary.first, start)
    return replace(adversary, first=first)


def _without_bait(step: Step, stopped: bool) -> Step:
    if isinstance(step, Lure):
        return step.stopped if stopped or not step.stop else step.running
    if step is None:
        return None
    after = {move: _without_bait(then, stopped) for move, then in step.after.items()}
    return replace(step, after=after, otherwise=_without_bait(step.otherwise, stopped))


class _Pruning:
    def __init__(self, match: Match, ratio: Fraction | float) -> None:
        self._match, self._ratio = match, ratio

    def wins(self, step: Step, situations: list[Situation]) -> bool:
        endings = (end for each in situations for end in self._match.endings(each, step))
        try:
            return all(ending.ratio >= self._ratio for ending in endings)
        except Rejected:
            return False

    def smallest(self, step: Step, situations: list[Situation]) -> Step:
        """A tree that wins in all these situations, as the given one does."""
        if step is None or self.wins(None, situations):
            return None
        if isinstance(step, Lure):
            return self._smallest_lure(step, situations)
        after: dict[str, list[Situation]] = {}
        for situation in situations:
            for answer in self._match.after_item(situation, step):
                after.setdefault(answer.moves[-1], []).append(answer)
        own = {move: self.smallest(step.following(move), each) for move, each in after.items()}
        trees = list(own.values())
        trees += [script for tree in own.values() for script in islice(_scripts(tree), _SCRIPTS)]
        trees = [tree for place, tree in enumerate(trees) if tree not in trees[:place]]
        served = [
            (tree, [move for move in after if tree == own[move] or self.wins(tree, after[move])])
            for tree in sorted(trees, key=_nodes)
        ]
        return _fewest_cases(step, list(after), served)

    def _smallest_lure(self, lure: Lure, situations: list[Situation]) -> Lure:
        empty = [Lure(Fraction(0), then) for then in (lure.stopped, lure.running)]
        lure = next((each for each in empty if self.wins(each, situations)), lure)
        ends = [end for each in situations for end in self._match.after_bait(each, lure.stop)]
        stopped = [situation for situation, has_stopped in ends if has_stopped]
        running = [situation for situation, has_stopped in ends if not has_stopped]
        # Keep only the last ending and a sample of the others. The tests are linear in the bait
        # that was taken, so the two extremes settle nearly all of them.
        running = running[-1:] + running[: -1 : len(running) // _SAMPLE + 1]
        return Lure(
            lure.stop, self.smallest(lure.stopped, stopped), self.smallest(lure.running, running)
        )


def _fewest_cases(reveal: Reveal, moves: list[str], served: list[tuple[Step, list[str]]]) -> Reveal:
    """Take the tree that serves the most moves, and so on for the rest."""
    cases = []
    while moves:
        tree, its_moves = max(served, key=lambda case: len(set(case[1]) & set(moves)))
        cases.append((tree, [move for move in moves if move in its_moves]))
        moves = [move for move in moves if move not in its_moves]
    after = {move: tree for tree, its_moves in cases[1:] for move in its_moves}
    return replace(reveal, after=after, otherwise=cases[0][0])


def _branches(step: Reveal | Lure) -> list[Step]:
    if isinstance(step, Lure):
        return [step.stopped, step.running]
    return [step.otherwise, *step.after.values()]


def _nodes(step: Step) -> int:
    return 0 if step is None else 1 + sum(map(_nodes, _branches(step)))


def _scripts(step: Step) -> Iterator[Step]:
    """Each way through the tree, as a tree with no case."""
    if not isinstance(step, Reveal):
        yield step
        return
    for branch in _branches(step):
        for script in _scripts(branch):
            yield replace(step, after={}, otherwise=script)
