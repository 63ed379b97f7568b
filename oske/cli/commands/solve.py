"""``oske solve``: a game's best ratio, and the adversary that forces it."""

import math
import shlex
from dataclasses import replace
from enum import StrEnum
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from oske.cli.columns import print_facts, print_table
from oske.cli.flags.output import Json, Multiplicative, Removal
from oske.cli.terminal import Exit, complain, print_json
from oske.errors import InputError
from oske.values.numbers import show
from oske.values.serialising import json_fields
from oske.values.text import counted, printable, ratio_text

if TYPE_CHECKING:
    from oske.proving.solving.solver import Solution

#: A longer case analysis is cut on the screen.
_MOST_LINES = 40


class Format(StrEnum):
    TEXT = "text"
    LATEX = "latex"


def _option(metavar: str, help: str, default: str | bool = True) -> Any:
    return typer.Option(metavar=metavar, help=help, show_default=default)


def command(
    delta: Annotated[
        list[str] | None, _option("D", "One accuracy, or several: 0.05,0.1.", "no estimates")
    ] = None,
    items: Annotated[
        int | None, _option("N", "Items beside the bait.", "more while time remains")
    ] = None,
    removal: Removal = False,
    multiplicative: Multiplicative = False,
    extra_capacity: Annotated[
        str, _option("G", "The algorithm's knapsack holds 1 + G, and the optimum's 1.")
    ] = "0",
    reservation: Annotated[
        str | None, _option("A", "An item may be set aside until the end, for A times its size.")
    ] = None,
    profits: Annotated[
        bool, typer.Option("--profits", help="Each item has a value, which is announced exactly.")
    ] = False,
    estimates: Annotated[
        str | None, _option("LIST", "One announcement, such as 0.5,0.4,0.3.", "the worst")
    ] = None,
    game: Annotated[str | None, _option("FILE.py:NAME", "A game of your own.")] = None,
    tolerance: Annotated[
        str, _option("T", "How far the ratio may end below the limit of the search.")
    ] = "0.1%",
    save: Annotated[
        Path | None, _option("DIR", "Save each adversary there, for verify and duel.")
    ] = None,
    plot: Annotated[str | None, _option("FILE", "Draw the ratios, as .svg, .pdf or .png.")] = None,
    format: Annotated[
        Format, typer.Option(help="latex gives a document with a theorem and its proof.")
    ] = Format.TEXT,
    time_limit: Annotated[float, _option("SECONDS", "The limit of the search for each δ.")] = 60,
    jobs: Annotated[int | None, _option("N", "Worker processes.", "the cores")] = None,
    json: Json = False,
) -> None:
    """Find the ratio that no algorithm can beat in a game, and the adversary that forces it.

    Example: oske solve --delta 0.1
    """
    from oske.paper.reporting.writing import plotter
    from oske.proving.solving.solver import as_latex, solve

    if json and format is Format.LATEX:
        raise InputError("give --json or --format latex, not both")
    if plot is not None and not delta:
        raise InputError("--plot draws ratios against δ, so it needs --delta")
    draw = None if plot is None else plotter(plot)
    results = solve(
        ",".join(delta) if delta else None,
        items=items,
        removal=removal,
        multiplicative=multiplicative,
        extra_capacity=extra_capacity,
        reservation=reservation,
        profits=profits,
        estimates=estimates,
        game=game,
        tolerance=tolerance,
        save=save,
        time_limit=time_limit,
        jobs=jobs,
        progress=_Progress(),
    )
    if json:
        print_json({"results": [json_fields(each) | {"cases": each.cases()} for each in results]})
    elif format is Format.LATEX:
        print(as_latex(results))
        for result in results:
            complain(repr(result))
    elif len(results) == 1:
        _print_one(results[0], game)
    else:
        _print_table(results)
    if draw:
        labels = {"at_least": "at least (an adversary)"}
        drawn = [replace(each, at_least=math.inf) if each.unbounded else each for each in results]
        complain(f"wrote {draw(_game(results[0]), drawn, removal, multiplicative, labels)}")
    raise typer.Exit(Exit.SUCCESS if all(each.complete for each in results) else Exit.UNDECIDED)


class _Progress:
    """A line whenever the search moves on to longer games, or finds a clearly higher ratio."""

    def __init__(self) -> None:
        self._shown: dict[Fraction | None, tuple[int, Fraction]] = {}

    def __call__(self, delta: Fraction | None, items: int, ratio: Fraction) -> None:
        longest, best = self._shown.get(delta, (2, ratio))
        if items > longest or (items > 2 and best * Fraction(101, 100) < ratio):
            self._shown[delta] = max(items, longest), ratio
            place = "" if delta is None else f"δ = {show(delta)}: "
            trying = counted(max(items, longest), "item")
            complain(f"{place}{float(ratio):.5g} so far, trying up to {trying}")


def _print_one(result: "Solution", game: str | None) -> None:
    lines = result.cases().split("\n")
    print(result, "", *map(printable, lines[:_MOST_LINES]), sep="\n")
    if len(lines) > _MOST_LINES:
        print(f"and {len(lines) - _MOST_LINES:,} more lines, which --format latex and --json give")
    if result.file:
        check = shlex.join(["oske", "verify", str(result.file), *([game] if game else [])])
        print(f"\nTo check it with no solver: {printable(check)}")


def _game(result: "Solution") -> str:
    """The game without its δ."""
    return result.domain.partition(", ")[2]


def _print_table(results: list["Solution"]) -> None:
    print(f"Ratios that no deterministic algorithm can beat: {printable(_game(results[0]))}\n")
    header = "δ", "At least", "Items", "Search limit", "Proved best", "Note"
    print_table(header, map(_row, results), right=("Items",))
    print("\nA search limit is the solver's word on the games that it searched. It is no upper")
    print("bound for others. One δ shows its adversary, and --format latex shows them all.")
    if results[0].file:
        print()
        print_facts({f"δ = {show(each.delta)}": f"saved as {each.file}" for each in results})


def _row(result: "Solution") -> tuple[str, ...]:
    limit, note = "-", ""
    if result.search_limit is not None:
        items = counted(result.searched_items or 0, "item")
        limit = f"{ratio_text(result.search_limit, math.ceil)} for {items}"
    if result.unbounded:
        note = "no finite ratio found"
    elif not result.complete:
        note = "the search ran out"
    best = "" if result.best_possible is None else ratio_text(result.best_possible)
    at_least = ratio_text(result.at_least, math.floor)
    return show(result.delta), at_least, str(result.items), limit, best, note
