"""The options that ``run`` and ``decide`` share."""

from typing import Annotated

import typer

Delta = Annotated[
    str | None,
    typer.Option(
        metavar="D",
        help="How far a size may lie from its estimate, such as 50 or 10%, "
        "for rows without delta or low and high.",
    ),
]
Capacity = Annotated[
    str | None,
    typer.Option(metavar="C", help="The budget; 1 unless the file gives it."),
]
Algorithm = Annotated[
    str | None,
    typer.Option(
        "--algorithm",
        metavar="ALGORITHM",
        help="planner (default), greedy, algorithm-1, algorithm-2, path/to/file.py:ClassName; "
        "with --multiplicative also largest-item; "
        "with --removal also algorithm-3 (default), algorithm-3-printed and golden.",
    ),
]
Output = Annotated[
    str | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write the items and decisions to a CSV file, from which a run can be resumed.",
    ),
]
Overwrite = Annotated[
    bool,
    typer.Option("--overwrite", help="Let --output discard decisions that its file holds."),
]
