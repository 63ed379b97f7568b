"""``oske measure``: an algorithm's ratio, between a game and a proof."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from oske.cli.columns import print_facts, print_table
from oske.cli.flags.output import Jobs, Json, Multiplicative, Opponent, Removal, Save
from oske.cli.output.counterexamples import (
    print_counterexample,
    replay_command,
    saved,
    with_counterexample,
)
from oske.cli.terminal import Exit, complain, print_json
from oske.values.numbers import show
from oske.values.text import printable, ratio_text
from oske_spec.model import Model

if TYPE_CHECKING:
    from oske.proving.measuring import Measurement


def command(
    algorithm: Opponent,
    delta: Annotated[
        list[str], typer.Option(metavar="D", help="One accuracy, or several: 0.05,0.1,0.2.")
    ],
    tolerance: Annotated[
        str, typer.Option(metavar="T", help="How far apart the two bounds may end.")
    ] = "1%",
    removal: Removal = False,
    multiplicative: Multiplicative = False,
    plot: Annotated[
        str | None, typer.Option(metavar="FILE", help="Draw it, as .svg, .pdf or .png.")
    ] = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="The limit for each ratio that is tried.")
    ] = 60,
    jobs: Jobs = None,
    save: Save = Path(),
    json: Json = False,
) -> None:
    """Find an algorithm's ratio: a game that it cannot beat, and a bound that is proved.

    Example: oske measure algorithm-1 --delta 0.1
    """
    from oske.paper.reporting.writing import plotter
    from oske.proving.measuring import measure

    draw = None if plot is None else plotter(plot)
    results = measure(
        algorithm,
        [each for given in delta for each in given.split(",")],
        tolerance,
        removal=removal,
        multiplicative=multiplicative,
        time_limit=time_limit,
        jobs=jobs,
        progress=lambda at, ratio: complain(f"δ = {show(at)}: trying {float(ratio):.5g}"),
    )
    files = [saved(result.counterexample, save) for result in results]
    if json:
        print_json({"algorithm": algorithm, "results": map(with_counterexample, results, files)})
    else:
        print(f"The ratio of {printable(algorithm)}, {Model(removal, multiplicative)}\n")
        _print(results, files)
    if draw:
        labels = {"at_most": "at most (proved)", "at_least": "at least (a game)"}
        complain(f"wrote {draw(algorithm, results, removal, multiplicative, labels)}")
    # A game with no optimum was cut short by an illegal move or an exception.
    if any(each.counterexample and each.counterexample.optimum is None for each in results):
        raise typer.Exit(Exit.REFUTED)
    raise typer.Exit(Exit.SUCCESS if all(each.complete for each in results) else Exit.UNDECIDED)


def _print(results: list["Measurement"], files: list[Path | None]) -> None:
    header = "δ", "At least (a game)", "At most (proved)", "Best possible", "No algorithm below"
    rows = [
        (
            show(each.delta),
            ratio_text(each.at_least, math.floor),
            ratio_text(each.at_most, math.ceil),
            ratio_text(each.best_possible),
            ratio_text(each.solution.at_least, math.floor) if each.solution else "",
        )
        for each in results
    ]
    print_table(header, rows, right=())
    notes = dict.fromkeys(each.note for each in results if each.note)
    for note in notes:
        print(f"\n{printable(note[0].upper() + note[1:])}.")
    if len(results) == 1 and (game := results[0].counterexample):
        print()
        print_counterexample(game, files[0])
        return
    replays = {
        f"δ = {show(each.delta)}": replay_command(each.counterexample, file)
        for each, file in zip(results, files, strict=True)
        if each.counterexample and file
    }
    if replays:
        print("\nTo replay the games:")
        print_facts(replays)
