"""``oske duel``: the strongest adversary against an algorithm."""

from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

import typer

from oske.cli.columns import print_facts, print_table
from oske.cli.flags.output import GivenDelta, Json, Multiplicative, Opponent, Removal
from oske.cli.terminal import complain, print_json
from oske.game.ratios import ratio_of_share
from oske.values.numbers import exact, show
from oske.values.serialising import json_fields
from oske.values.text import printable, share_text, spans
from oske_spec.model import Model

if TYPE_CHECKING:
    from oske.search.duels import Duel

_JSON_KEYS = (
    *("algorithm", "adversary", "delta", "epsilon", "gain", "optimum", "ratio", "bound"),
    *("forced_share", "capacity", "bound_capacity", "optimum_proved", "guarantee"),
    *("packed", "estimates", "sizes"),
)


def command(
    algorithm: Opponent,
    delta: GivenDelta,
    epsilon: Annotated[
        str | None,
        typer.Option(metavar="E", help="The adversary's ε. Smaller comes closer to the bound."),
    ] = None,
    adversary: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="One such as theorem-5, your lower_bound as path/to/file.py:NAME, "
            "or a file from oske solve --save.",
            show_default="the strongest at δ",
        ),
    ] = None,
    removal: Removal = False,
    multiplicative: Multiplicative = False,
    json: Json = False,
) -> None:
    """Play the adversary that is strongest at δ against an algorithm.

    Example: oske duel algorithm-2 --delta 0.1
    """
    from oske.search.duels import duel

    result = duel(algorithm, delta, epsilon, removal, multiplicative, adversary=adversary)
    if epsilon is not None and exact(epsilon, "epsilon") != result.epsilon:
        complain(f"note: 1/ε must be whole, so ε = {result.epsilon} is used")
    if json:
        removals = [
            {"position": position, "remove": move.remove}
            for position, move in enumerate(result.moves)
            if move.remove
        ]
        print_json(json_fields(result, *_JSON_KEYS) | {"removals": removals})
        return
    name, ratio = printable(result.algorithm), show(result.ratio)
    print(f"{name} has the ratio {ratio} against the adversary of {printable(result.adversary)}")
    model = Model(removal, multiplicative)
    step = f"ε = {show(result.epsilon)}, " if result.epsilon else ""
    print(f"δ = {show(result.delta)}, {step}{model}\n")
    header = ("Position", "Items", "Estimate", "Size", "Move", "Load")
    print_table(header, _rows(result), right=("Position", "Items"))
    print()
    whom = "on every deterministic algorithm"
    if (result.capacity, result.bound_capacity) != (1, 1):
        whom += f" of capacity {show(result.bound_capacity)} (this has {show(result.capacity)})"
    if not result.is_saved:
        whom += " at this ε"
        if adversary and ":" in adversary:  # It is a user's lower bound, which may be false.
            whom += ", if oske prove accepts it"
    facts = {
        "Gain": show(result.gain),
        "Optimum": show(result.optimum) + ("" if result.optimum_proved else " (best found)"),
        "Ratio": show(result.ratio),
        "Forced": f"{show(ratio_of_share(result.forced_share))}, {whom}",
    }
    if not result.is_saved:
        facts["Bound"] = f"{show(result.bound)}, as ε goes to 0"
    if result.guarantee is not None:
        facts["Guarantee"] = share_text(result.guarantee)
    print_facts(facts)


def _rows(result: "Duel") -> Iterator[tuple[str, ...]]:
    """One row for each run of equal items, however the algorithm mixes its answers to them."""

    def kind(position: int) -> object:
        # A move that removes items gets a row of its own, since no other has its position.
        if result.moves[position].remove:
            return position
        return result.estimates[position], result.sizes[position]

    for _, group in groupby(range(len(result.sizes)), kind):
        run = list(group)
        packs = [position for position in run if result.moves[position].pack]
        move = "pack" if packs else "skip"
        if 0 < len(packs) < len(run):
            move = f"pack {spans(packs, at_most=2)}, skip the rest"
        if removed := result.moves[run[0]].remove:
            move = f"remove {spans(sorted(removed))}, {move}"
        numbers = show(result.estimates[run[0]]), show(result.sizes[run[0]])
        yield spans(run), f"{len(run):,}", *numbers, move, show(result.loads[run[-1]])
