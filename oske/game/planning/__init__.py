"""The planner: it finds the best guarantee for one announcement, and keeps it.

Start at `player`, which asks the `adviser` for a move and lets one of the `policies` overrule it.
"""

from oske.game.planning.player import PlannerPlayer
from oske.game.planning.targets import best_target, clipped

__all__ = ["PlannerPlayer", "best_target", "clipped"]
