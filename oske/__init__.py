"""Online knapsack with size estimates, run by the code that is proved.

The names in ``__all__`` and the modules ``oske.proofkit`` and ``oske.strategies`` are the public
interface. Each is imported on first use, so that ``import oske`` is quick and loads no solver.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "AlgorithmError": "errors",
    "Check": "checking",
    "Claim": "proving",
    "Decision": "knapsack",
    "Duel": "duels",
    "FuzzResult": "fuzzing.campaigns",
    "InputError": "errors",
    "Knapsack": "knapsack",
    "Move": "players",
    "Optimum": "offline",
    "OskeError": "errors",
    "Outcome": "replay",
    "ReadOptions": "tables",
    "UndecidedError": "errors",
    "audit": "auditing",
    "check": "checking",
    "duel": "duels",
    "fuzz": "fuzzing.campaigns",
    "optimum": "offline",
    "plot": "reporting",
    "prove": "proving",
    "ratio": "ratios",
    "read_instances": "instances",
    "read_table": "tables",
    "report": "reporting",
    "resume": "replay",
    "run": "replay",
    "where": "inequalities",
}

_MODULES = ("proofkit", "strategies")

__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"oske.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'oske' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"oske.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
