"""``oske decide``: answer one true size at a time."""

from typing import Annotated

import typer

from oske.cli.flags.output import Json, Multiplicative, Removal
from oske.cli.flags.runs import Algorithm, Capacity, Delta, Output, Overwrite
from oske.cli.flags.tables import reads_table
from oske.errors import InputError
from oske.files.tables import ReadOptions, read_table


@reads_table
def command(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="A table with the column estimate. Rows with an actual size count as decided.",
        ),
    ],
    delta: Delta = None,
    capacity: Capacity = None,
    algorithm: Algorithm = None,
    removal: Removal = False,
    multiplicative: Multiplicative = False,
    output: Output = None,
    overwrite: Overwrite = False,
    json: Json = False,
    *,
    reading: ReadOptions,
) -> None:
    """Take the true sizes one at a time, typed or piped, and answer each with pack or skip.

    Stop whenever you like: the command says what to write in FILE to go on later.

    Example: oske decide trips.csv --capacity 5000 --delta 50
    """
    from oske.cli.output.dialogue import Dialogue
    from oske.files.budgets import open_budget
    from oske.files.decisions import DecisionFile, options_to_add

    if file == "-":
        raise InputError("decide reads the sizes from standard input, so FILE must be a file")
    saved = None if output is None else DecisionFile(output, file, overwrite)
    table = read_table(file, reading)
    ledger = open_budget(table, delta, capacity, algorithm, removal, multiplicative)
    if saved:
        saved.check(ledger, table)
    Dialogue(ledger, table, json, saved, options_to_add(table, delta, capacity)).run()
