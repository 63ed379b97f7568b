"""An adversary that ``oske solve`` saved, as an opponent in a duel."""

import os
from collections.abc import Callable, Generator
from fractions import Fraction
from typing import Any

from oske.errors import InputError
from oske.files.adversaries import read_adversary
from oske.game.contender import Contender
from oske.game.players import Announcement
from oske.game.referee import Referee
from oske.values.numbers import show
from oske_proofs.trusted.adversaries.saved import SavedAdversary
from oske_proofs.trusted.adversaries.trees import AdversaryTree, Lure, Reveal, item_name
from oske_proofs.trusted.adversaries.verification import checked_adversary, domain
from oske_proofs.trusted.checker.formulas import Rejected
from oske_spec.driver import GameRecord, Move, play
from oske_spec.exact import Real
from oske_spec.game_rules import built_in, move_name
from oske_spec.model import Model
from oske_spec.rules import Item


def names_a_file(adversary: object) -> bool:
    if not isinstance(adversary, str | os.PathLike):
        return False
    name = os.fsdecode(adversary)
    return name.lower().endswith(".json") or (os.path.isfile(name) and not name.endswith(".py"))


def checked_for_duel(path: str, delta: Fraction, wanted: Model) -> SavedAdversary:
    """The file's adversary, if it is sound and for this game."""
    try:
        saved = read_adversary(path)
    except Rejected as error:
        raise InputError(f"{path} is damaged: {error}") from None
    arena = saved.tree.arena
    model = arena.model
    if saved.game or model.no_estimates or model.profits or model.reservation is not None:
        raise InputError(f"{path} is for a game that duel does not have: {domain(saved)}")
    if arena.delta != delta or Model(model.removal, model.multiplicative) != wanted:
        raise InputError(
            f"{path} is for δ = {arena.delta}, {model}; "
            "set --delta, --removal and --multiplicative to match"
        )
    for cause in checked_adversary(path, saved, built_in(model)).left_over:
        raise InputError(f"{path} is damaged: {cause}")
    return saved


def play_saved(
    tree: AdversaryTree, model: Model, contender: Contender, assumed: Callable[[Item, Real], bool]
) -> tuple[GameRecord[Any], Real | None]:
    """The game, and the share that the algorithm is proved to gain."""
    estimates, delta = _announced(tree), tree.arena.delta
    assert delta is not None
    referee, sizes = Referee(contender, Announcement(estimates, delta, model)), _revealed(tree)
    moves: list[Move] = []

    def reveal(position: int, load: Real) -> Real:
        size = sizes.send(moves[-1]) if moves else next(sizes)
        if not assumed(model.accuracy(position, estimates[position], delta), size):
            raise InputError(
                f"at position {position}, the adversary reveals {show(size)}, "
                "which the algorithm's theorem assumes away"
            )
        return size

    def answer(load: Real, position: int, size: Real) -> Move:
        moves.append(referee.offer(size))
        return moves[-1]

    return play(estimates, reveal, answer), referee.player.guarantee.trusting


def _announced(tree: AdversaryTree) -> list[Fraction]:
    estimates = list(tree.estimates)
    if bait := tree.bait:
        estimates[bait.position : bait.position] = [bait.epsilon] * bait.items
    return estimates


def _revealed(tree: AdversaryTree) -> Generator[Fraction, Move, None]:
    """Yields each size, and is sent the algorithm's move on it.

    The checker takes no bait where items may be removed, so a removed position is an item's own.
    """
    step, taken = tree.first, Fraction(0)
    for position in range(tree.items + 1):
        if tree.bait and position == tree.bait.position:
            lure = step if isinstance(step, Lure) else Lure(Fraction(0), None)
            for _ in range(tree.bait.items):
                size = Fraction(0) if taken >= lure.stop else tree.bait.epsilon
                if (yield size).pack:
                    taken += size
            step = lure.stopped if taken >= lure.stop else lure.running
        if position == tree.items:
            return
        estimate = tree.estimates[position]
        # Only an algorithm with more capacity than the file allows for can leave the tree.
        if not (isinstance(step, Reveal) and tree.arena.legal(estimate, step.size_for(taken))):
            step = Reveal(min(estimate, Fraction(1)))
        move = yield step.size_for(taken)
        removed = [item_name(each) for each in sorted(move.remove)]
        step = step.following(move_name(removed, "pack" if move.pack else "skip"))
