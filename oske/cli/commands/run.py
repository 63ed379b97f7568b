"""``oske run``: replay a file of estimates and actual sizes."""

from typing import Annotated

import typer

from oske.cli.flags.output import Json, Multiplicative, Removal
from oske.cli.flags.runs import Algorithm, Capacity, Delta, Output, Overwrite
from oske.cli.flags.tables import reads_table
from oske.cli.terminal import complain, print_json
from oske.files.tables import ReadOptions, read_table
from oske_spec.model import Model


@reads_table
def command(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="A table of estimates and actual sizes, or - for stdin."
        ),
    ],
    delta: Delta = None,
    capacity: Capacity = None,
    algorithm: Algorithm = None,
    removal: Removal = False,
    multiplicative: Multiplicative = False,
    every_row: Annotated[
        bool, typer.Option("--all", help="Show each decision, however long the file.")
    ] = False,
    seed: Annotated[
        int | None, typer.Option(metavar="S", help="Fixes what your class draws at random.")
    ] = None,
    output: Output = None,
    overwrite: Overwrite = False,
    json: Json = False,
    *,
    reading: ReadOptions,
) -> None:
    """Replay a file of estimates and actual sizes, and compare with the optimum.

    Where the last rows, or all, have no actual size yet, show what is certain and what comes next.

    Example: oske run trips.csv --capacity 5000 --delta 50
    """
    from oske.cli.output.assumptions import assumption_warnings
    from oske.cli.output.outcomes import outcome_json, print_outcome
    from oske.cli.output.warnings import item_warnings, setting_warnings
    from oske.files.budgets import open_budget
    from oske.files.decisions import DecisionFile, options_to_add
    from oske.game.registry import resolve
    from oske.game.user_classes import with_seed

    saved = None if output is None else DecisionFile(output, file, overwrite)
    table = read_table(file, reading)
    contender = with_seed(resolve(algorithm, Model(removal)), seed)
    ledger = open_budget(table, delta, capacity, contender, removal, multiplicative)
    if saved:
        saved.save(ledger, table)
        if options := options_to_add(table, delta, capacity):
            complain(f"note: {output} holds no settings; to go on from it, add {options}")
    if json:
        print_json(outcome_json(ledger))
    else:
        print_outcome(ledger, table, every_row)
    for warning in (
        *setting_warnings(ledger),
        *item_warnings(ledger),
        *assumption_warnings(ledger, contender),
    ):
        complain(f"warning: {warning}")
