"""``oske plot``: the competitive ratios as a picture."""

from typing import Annotated

import typer

from oske.options import Json
from oske.terminal import print_json, printable


def command(
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="An .svg, .pdf or .png file.")
    ],
    json: Json = False,
) -> None:
    """Draw the competitive ratios against δ, with and without removal.

    Example: oske plot -o ratios.svg
    """
    from oske.reporting import plot

    path = plot(output)
    if json:
        print_json({"path": str(path)})
    else:
        print(printable(f"Wrote {path}"))
