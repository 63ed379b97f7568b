"""The offline optimum: the fullest packing when every size is known."""

from oske.offline.solver import TIME_LIMIT, Optimum, optimum, seconds, solve

__all__ = ["TIME_LIMIT", "Optimum", "optimum", "seconds", "solve"]
