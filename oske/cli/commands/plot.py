"""``oske plot``: the competitive ratios as a picture."""

from typing import Annotated

import typer

from oske.cli.flags.output import Json
from oske.cli.terminal import print_json
from oske.values.text import printable


def command(
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="An .svg, .pdf or .png file.")
    ],
    json: Json = False,
) -> None:
    """Draw the competitive ratios against δ, with and without removal.

    Example: oske plot -o ratios.svg
    """
    from oske.paper.reporting import plot

    path = plot(output)
    if json:
        print_json({"path": path})
    else:
        print(printable(f"Wrote {path}"))
