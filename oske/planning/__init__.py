"""The guarantee for one announcement, and the planner that keeps it."""

from oske.planning.player import Decision, PlannerPlayer
from oske.planning.spans import Span
from oske.planning.targets import best_target, clipped

__all__ = ["Decision", "PlannerPlayer", "Span", "best_target", "clipped"]
