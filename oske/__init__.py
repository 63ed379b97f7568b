"""Online knapsack with size estimates, run by the code that is proved.

The names in ``__all__`` and the modules ``oske.proofkit`` and ``oske.strategies`` are the public
interface. Each is imported on first use, so that ``import oske`` is quick and loads no solver.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "AlgorithmError": "errors",
    "Check": "search.checking",
    "Claim": "proving.proving",
    "Decision": "budget.knapsack",
    "Duel": "search.duels",
    "FuzzResult": "search.fuzzing.campaigns",
    "InputError": "errors",
    "Knapsack": "budget.knapsack",
    "Measurement": "proving.measuring",
    "Move": "game.players",
    "Optimum": "offline",
    "OskeError": "errors",
    "Outcome": "budget.replay",
    "ReadOptions": "files.tables",
    "Solution": "proving.solving.solver",
    "UndecidedError": "errors",
    "Verification": "proving.verifying",
    "audit": "paper.auditing",
    "check": "search.checking",
    "duel": "search.duels",
    "fuzz": "search.fuzzing.campaigns",
    "measure": "proving.measuring",
    "optimum": "offline",
    "plot": "paper.reporting",
    "prove": "proving.proving",
    "ratio": "game.ratios",
    "read_instances": "files.instances",
    "read_table": "files.tables",
    "report": "paper.reporting",
    "resume": "budget.replay",
    "run": "budget.replay",
    "solve": "proving.solving.solver",
    "verify": "proving.verifying",
    "where": "inequalities.interface",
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
