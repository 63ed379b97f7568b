"""A counterexample's table, its JSON and the command that replays it."""

import shlex
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from oske.cli.columns import print_facts, print_table
from oske.cli.terminal import complain
from oske.errors import InputError
from oske.search.counterexamples import Counterexample
from oske.values.numbers import show, show_exactly
from oske.values.serialising import json_fields
from oske.values.text import spans
from oske_spec.driver import Move


def saved(found: Counterexample | None, folder: Path) -> Path | None:
    """Save the counterexample and give its path. A failure to save is only a warning."""
    try:
        return found.save(folder) if found else None
    except InputError as error:
        complain(f"warning: the counterexample is not saved: {error}")
        return None


def counterexample_json(
    found: Counterexample | None, file: Path | None = None
) -> dict[str, Any] | None:
    if found is None:
        return None
    return {
        **json_fields(found, "estimates", "sizes", "delta", "removal", "multiplicative"),
        **json_fields(found, "reason", "packed", "gain", "optimum", "ratio", "seed"),
        "file": file,
        "replay": None if file is None else replay_command(found, file),
    }


def with_counterexample(result: Any, file: Path | None) -> dict[str, Any]:
    """A result as JSON, whose counterexample names its saved file and how to replay it."""
    game = counterexample_json(result.counterexample, file)
    return json_fields(result) | {"counterexample": game}


def replay_command(found: Counterexample, file: Path) -> str:
    """The shell command that plays the saved items again."""
    from oske.files.tables import read_table

    name = f"./{file}" if str(file).startswith("-") else str(file)
    words = ["oske", "run", name, "--algorithm", found.algorithm]
    if not isinstance(found.delta, Sequence):
        words += ["--delta", show_exactly(found.delta)]
    if found.removal:
        words.append("--removal")
    if found.multiplicative:
        words.append("--multiplicative")
    if found.seed is not None:
        words += ["--seed", str(found.seed)]
    try:
        read_table(file)
    except InputError:
        # The table reader stops to ask if 1.125 could mean 1125, or if the last row could be a
        # total. These options answer both.
        words += ["--decimal", "point", "--last-row", "item"]
    return shlex.join(words)


def print_counterexample(found: Counterexample, file: Path | None = None) -> None:
    """The items and the moves, with one row for each run of equal ones, then the outcome."""
    own = {"Delta": found.delta} if isinstance(found.delta, Sequence) else {}
    columns = {"Estimate": found.estimates, **own, "Actual": found.sizes}

    def cells(position: int) -> tuple[str, ...]:
        move = _move_text(found.moves[position]) if position < len(found.moves) else ""
        return *(show(column[position]) for column in columns.values()), move

    rows = [(spans(run), *row) for row, run in groupby(range(len(found.sizes)), cells)]
    print_table(["Position", *columns, "Move"], rows, right=["Position"])
    print()
    facts = {"Fault": found.reason}
    if found.optimum is not None:
        figures = {"Gain": found.gain, "Optimum": found.optimum, "Ratio": found.ratio}
        facts |= {label: show(figure) for label, figure in figures.items()}
    if file is not None:
        facts["Replay"] = replay_command(found, file)
    print_facts(facts)


def _move_text(move: Move) -> str:
    removed = f"remove {spans(sorted(move.remove))}, " if move.remove else ""
    return removed + ("pack" if move.pack else "skip")
