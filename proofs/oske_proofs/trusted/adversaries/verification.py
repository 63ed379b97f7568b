"""The word "verified" for a saved adversary, and what it then says."""

import math

from oske_proofs.trusted.adversaries.playing import forced_ratio
from oske_proofs.trusted.adversaries.saved import SavedAdversary, spelled
from oske_proofs.trusted.checker.formulas import Rejected
from oske_proofs.trusted.verification import CheckedClaim
from oske_spec.game_rules import GameRules


def checked_adversary(id: str, saved: SavedAdversary, game: GameRules) -> CheckedClaim:
    """It is verified if playing it gives exactly the ratio that it states."""
    try:
        found = forced_ratio(game, saved.tree)
    except Rejected as error:
        return CheckedClaim(id, "failed", 1, 0, [str(error)])
    if found != saved.ratio:
        cause = f"it states the ratio {spelled(saved.ratio)}, but playing it gives {spelled(found)}"
        return CheckedClaim(id, "failed", 1, 0, [cause])
    return CheckedClaim(id, "verified", 1, 1, [])


def statement(saved: SavedAdversary) -> str:
    if saved.ratio == math.inf:
        return "No deterministic algorithm has a finite ratio."
    return f"No deterministic algorithm has a ratio below {saved.ratio}."


def domain(saved: SavedAdversary) -> str:
    arena = saved.tree.arena
    words = [str(arena.model)]
    if saved.game is not None:
        # The game alone says whether items may be removed.
        words = [f"the game {saved.game}", words[0].replace(", without removal", "")]
    if arena.delta is not None:
        words.insert(0, f"δ = {arena.delta}")
    return ", ".join(words)
