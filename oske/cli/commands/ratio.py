"""``oske ratio``: the best possible competitive ratio."""

from typing import Annotated

import typer

from oske.cli.columns import print_facts
from oske.cli.flags.output import Json, Multiplicative, Removal
from oske.cli.terminal import print_json
from oske.game.ratios import best_possible, ratio_of_share
from oske.values.numbers import show
from oske.values.serialising import json_fields
from oske.values.text import share_text
from oske_spec.bounds import Bounds, k
from oske_spec.model import Model

# A negative δ gets its own message, not "no such option".
SETTINGS = {"context_settings": {"ignore_unknown_options": True}}


def command(
    delta: Annotated[
        str, typer.Argument(metavar="DELTA", help="How far a size may lie from its estimate.")
    ],
    capacity: Annotated[str, typer.Option(metavar="C", help="The size of the knapsack.")] = "1",
    removal: Removal = False,
    multiplicative: Multiplicative = False,
    json: Json = False,
) -> None:
    """Give the best competitive ratio that any online algorithm can have.

    Example: oske ratio 0.1 --removal
    """
    model = Model(removal, multiplicative)
    best = best_possible(delta, model, capacity)
    ratio = ratio_of_share(best.share)
    parts = {}
    if isinstance(best.bounds, Bounds):
        parts = {"k": k(best.delta), "p": best.bounds.p, "q": best.bounds.q}
    if json:
        figures = {"ratio": ratio, **json_fields(best, "share", "delta", "algorithm"), **parts}
        print_json(figures | {"removal": removal, "multiplicative": multiplicative})
        return
    if best.algorithm:
        meaning = f"{best.algorithm} gains {share_text(best.share)}"
    elif best.delta == 0:
        meaning = "exact estimates make this the offline problem"
    else:
        meaning = "no algorithm is sure of any share of the optimum; --removal changes that"
    whole = "each estimate" if multiplicative else "the capacity"
    print_facts(
        {
            "Ratio": show(ratio),
            "Meaning": meaning,
            "Model": str(model),
            "δ": f"{show(best.delta)} of {whole}",
        }
        | {name: show(number) for name, number in parts.items()}
    )
