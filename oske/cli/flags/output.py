"""The options that choose the game, the algorithm and the form of the output."""

from pathlib import Path
from typing import Annotated

import typer

Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Removal = Annotated[bool, typer.Option("--removal", help="Packed items may be removed later.")]
Multiplicative = Annotated[
    bool,
    typer.Option("--multiplicative", help="δ is a share of each estimate, such as 0.1 or 10%."),
]
Opponent = Annotated[
    str,
    typer.Argument(
        metavar="ALGORITHM", help="A built-in such as greedy, or path/to/file.py:ClassName."
    ),
]
GivenDelta = Annotated[
    str, typer.Option(metavar="D", help="How far a size may lie from its estimate.")
]
Save = Annotated[Path, typer.Option(metavar="DIR", help="The folder for a counterexample's file.")]
Jobs = Annotated[
    int | None, typer.Option(metavar="N", help="Worker processes.", show_default="the cores")
]
TimeLimit = Annotated[float, typer.Option(metavar="SECONDS", help="Give up after this long.")]
