"""The options of every command that reads a table file."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from oske.files.tables import ReadOptions


def _option(metavar: str, help: str) -> Any:
    option = typer.Option(
        metavar=metavar, help=help, rich_help_panel="Reading the file", show_default=False
    )
    return Annotated[str | None, option]


_OPTIONS = {
    "estimate_column": _option("COLUMN", "The column of estimates, by title, number or letter."),
    "actual_column": _option("COLUMN", "The column of true sizes, likewise."),
    "name_column": _option("COLUMN", "The column of names, likewise."),
    "decimal": _option("point|comma", "The decimal mark, where the file leaves it open."),
    "delimiter": _option("MARK", "What separates the cells, such as ';' or 'tab'."),
    "encoding": _option("NAME", "The text encoding, such as utf-8 or cp1252."),
    "sheet": _option("NAME", "The sheet of a workbook, by name or by number from 1."),
    "last_row": _option("total|item", "Whether the last row is a total to drop, or an item."),
}


def reads_table(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options for reading a file, gathered in its parameter ``reading``.

    >>> @reads_table
    ... def command(file: str, *, reading: ReadOptions) -> None:
    ...     print(file, reading.sheet)
    >>> command(file="budget.xlsx", sheet="2027")
    budget.xlsx 2027
    """

    @functools.wraps(command)
    def gathered(**arguments: Any) -> None:
        reading = ReadOptions(**{name: arguments.pop(name, None) for name in _OPTIONS})
        command(**arguments, reading=reading)

    # Typer makes a command's options from its signature, so they are added to that.
    signature = inspect.signature(command, eval_str=True)
    parameters = [each for each in signature.parameters.values() if each.name != "reading"]
    parameters += [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=option)
        for name, option in _OPTIONS.items()
    ]
    gathered.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    gathered.__annotations__ = {each.name: each.annotation for each in parameters}
    return gathered
