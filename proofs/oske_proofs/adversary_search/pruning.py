"""Drops the cases and the bait that an adversary can do without."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from oske_proofs.trusted.adversaries.playing import Match, Situation
from oske_proofs.trusted.adversaries.trees import AdversaryTree, Reveal
from oske_proofs.trusted.checker.formulas import Rejected
from oske_spec.game_rules import GameRules

#: How many of a tree's own games are tried as a script that ignores the moves.
_SCRIPTS = 12


def pruned(game: GameRules, adversary: AdversaryTree, ratio: Fraction | float) -> AdversaryTree:
    """A smaller adversary. It still forces the ratio, which the given one must do."""
    if bait := adversary.bait:
        for first in bait.stopped, adversary.first:
            plain = replace(adversary, first=first, bait=None)
            if _Pruning(Match(game, plain), ratio).wins(first, [Situation(game.start)]):
                return pruned(game, plain, ratio)
    match = Match(game, adversary)
    pruning, openings = _Pruning(match, ratio), list(match.openings())
    # The algorithm is likeliest to escape with the most bait, so a failure is seen soonest there.
    running = [opening for opening in reversed(openings) if not opening.stopped]
    if bait:
        stopped = [opening for opening in openings if opening.stopped]
        bait = replace(bait, stopped=pruning.smallest(bait.stopped, stopped))
    return replace(adversary, first=pruning.smallest(adversary.first, running), bait=bait)


class _Pruning:
    def __init__(self, match: Match, ratio: Fraction | float) -> None:
        self._match, self._ratio = match, ratio

    def wins(self, reveal: Reveal | None, situations: list[Situation]) -> bool:
        endings = (end for each in situations for end in self._match.endings(each, reveal))
        try:
            return all(ending.ratio >= self._ratio for ending in endings)
        except Rejected:
            return False

    def smallest(self, reveal: Reveal | None, situations: list[Situation]) -> Reveal | None:
        """A tree that wins in all these situations, as the given one does."""
        if reveal is None or self.wins(None, situations):
            return None
        after: dict[str, list[Situation]] = {}
        for situation in situations:
            for answer in self._match.answers(situation, reveal):
                after.setdefault(answer.moves[-1], []).append(answer)
        own = {move: self.smallest(reveal.following(move), each) for move, each in after.items()}
        trees = list(own.values())
        trees += [script for tree in own.values() for script in islice(_scripts(tree), _SCRIPTS)]
        trees = [tree for place, tree in enumerate(trees) if tree not in trees[:place]]
        served = [
            (tree, [move for move in after if tree == own[move] or self.wins(tree, after[move])])
            for tree in sorted(trees, key=_nodes)
        ]
        return _fewest_cases(reveal, list(after), served)


def _fewest_cases(
    reveal: Reveal, moves: list[str], served: list[tuple[Reveal | None, list[str]]]
) -> Reveal:
    """Take the tree that serves the most moves, and so on for the rest."""
    cases = []
    while moves:
        tree, its_moves = max(served, key=lambda case: len(set(case[1]) & set(moves)))
        cases.append((tree, [move for move in moves if move in its_moves]))
        moves = [move for move in moves if move not in its_moves]
    after = {move: tree for tree, its_moves in cases[1:] for move in its_moves}
    return replace(reveal, after=after, otherwise=cases[0][0] if cases else None)


def _branches(reveal: Reveal) -> list[Reveal | None]:
    return [reveal.otherwise, *reveal.after.values()]


def _nodes(reveal: Reveal | None) -> int:
    return 0 if reveal is None else 1 + sum(map(_nodes, _branches(reveal)))


def _scripts(reveal: Reveal | None) -> Iterator[Reveal | None]:
    """Each way through the tree, as a tree with no case."""
    if reveal is None:
        yield None
        return
    for branch in _branches(reveal):
        for script in _scripts(branch):
            yield replace(reveal, after={}, otherwise=script)
