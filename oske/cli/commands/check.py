"""``oske check``: search all short inputs for one that breaks an algorithm."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from oske.cli.flags.output import (
    GivenDelta,
    Jobs,
    Json,
    Multiplicative,
    Opponent,
    Removal,
    Save,
    TimeLimit,
)
from oske.cli.output.counterexamples import print_counterexample, saved, with_counterexample
from oske.cli.terminal import Exit, complain, console, print_json
from oske.search.checking import MAX_ITEMS, SECONDS, Check, check
from oske.values.numbers import show
from oske.values.text import counted, printable
from oske_spec.model import Model

_EXITS = {"no-counterexample": Exit.SUCCESS, "refuted": Exit.REFUTED, "unknown": Exit.UNDECIDED}


def command(
    algorithm: Opponent,
    delta: GivenDelta,
    ratio: Annotated[
        str | None,
        typer.Option(
            metavar="R",
            help="The ratio to keep to, such as 2.5, phi or 2/(1-2delta).",
            show_default="the best possible",
        ),
    ] = None,
    max_items: Annotated[
        int, typer.Option(metavar="N", help="The longest input to try.")
    ] = MAX_ITEMS,
    removal: Removal = False,
    multiplicative: Multiplicative = False,
    time_limit: TimeLimit = SECONDS,
    jobs: Jobs = None,
    save: Save = Path(),
    json: Json = False,
) -> None:
    """Search all inputs of up to N items for one that breaks an algorithm's ratio.

    An illegal move or an exception counts too. Finding none is no proof for longer inputs.

    Example: oske check algorithm-3-printed --removal --delta 0.1
    """
    with _progress() as progress:
        result = check(
            algorithm,
            delta,
            ratio,
            max_items,
            removal=removal,
            multiplicative=multiplicative,
            time_limit=time_limit,
            jobs=jobs,
            progress=progress,
        )
    file = saved(result.counterexample, save)
    if json:
        seconds = round(result.seconds, 3)
        print_json(with_counterexample(result, file) | {"algorithm": algorithm, "seconds": seconds})
    else:
        print(*map(printable, _verdict(result)), sep="\n")
        print(f"\n{printable(algorithm)} against the ratio {show(result.ratio)}")
        print(f"δ = {show(result.delta)}, {Model(removal, multiplicative)}")
        if result.counterexample:
            print()
            print_counterexample(result.counterexample, file)
    raise typer.Exit(_EXITS[result.verdict])


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    """A live line on a terminal, and elsewhere one line for each number of items."""

    def text(items: int, paths: int) -> str:
        return f"searching inputs of {counted(items, 'item')} ({counted(paths, 'path')} so far)"

    if sys.stderr.isatty():
        with console(stderr=True).status("starting") as status:
            yield lambda items, paths: status.update(text(items, paths))
        return
    begun = set()

    def log(items: int, paths: int) -> None:
        if items not in begun:
            begun.add(items)
            complain(text(items, paths))

    yield log


def _verdict(result: Check) -> Iterator[str]:
    searched = counted(result.items_searched, "item")
    if result.counterexample:
        length = counted(len(result.counterexample.sizes), "item")
        if result.reason:
            yield f"Refuted with {length}. A shorter input may do it too: {result.reason}."
        else:
            yield f"Refuted with {length}, the fewest that can do it."
        return
    if result.verdict == "unknown":
        yield f"Unknown: {result.reason}."
        if result.items_searched:
            yield f"Counterexamples: none up to {searched}."
    else:
        effort = f"{counted(result.paths, 'path')}, {result.seconds:.1f} s"
        yield f"Counterexamples: none up to {searched} ({effort})."
        yield "Longer inputs have not been searched; --max-items sets the length."
