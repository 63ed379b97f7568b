"""``oske run``: replay a file of estimates and actual sizes."""

from typing import Annotated

import typer

from oske.errors import InputError
from oske.options import Json, Multiplicative, Removal
from oske.table_options import reads_table
from oske.tables import ReadOptions, read_table
from oske.terminal import complain, print_json


@reads_table
def command(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="A table with the columns estimate and actual, or - for stdin."
        ),
    ],
    delta: Annotated[
        str | None, typer.Option(metavar="D", help="How far a size may lie from its estimate.")
    ] = None,
    capacity: Annotated[
        str | None,
        typer.Option(metavar="C", help="The size of the knapsack; 1 unless the file gives it."),
    ] = None,
    algorithm: Annotated[
        str | None,
        typer.Option(
            "--algorithm",
            metavar="ALGORITHM",
            help="greedy, algorithm-1, algorithm-2 (default), path/to/file.py:ClassName; with "
            "--removal also algorithm-3 (default), algorithm-3-printed and golden.",
        ),
    ] = None,
    removal: Removal = False,
    multiplicative: Multiplicative = False,
    every_row: Annotated[
        bool, typer.Option("--all", help="Show each decision, however long the file.")
    ] = False,
    json: Json = False,
    *,
    reading: ReadOptions,
) -> None:
    """Replay a file of estimates and actual sizes, and compare with the optimum.

    Example: oske run trips.csv --capacity 5000 --delta 50
    """
    from oske.outcome_output import outcome_json, print_outcome, warnings
    from oske.replay import run

    table = read_table(file, reading, need=("estimate", "actual"))
    if len(table.actuals) < len(table):
        raise InputError(f"{table.place(len(table.actuals))}: the actual size is missing")
    if table.deltas or table.lows or table.packed:
        complain("warning: the columns delta, low, high and packed play no part in a run")
    outcome = run(
        table.estimates,
        table.actuals,
        delta=table.delta if delta is None else delta,
        capacity=next(given for given in (capacity, table.capacity, 1) if given is not None),
        algorithm=algorithm,
        removal=removal,
        multiplicative=multiplicative or (delta is None and table.delta_is_percentage),
    )
    if json:
        print_json(outcome_json(outcome))
    else:
        print_outcome(outcome, table, every_row)
    for warning in warnings(outcome, table):
        complain(f"warning: {warning}")
