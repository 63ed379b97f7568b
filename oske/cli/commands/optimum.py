"""``oske optimum``: the fullest packing when every size is known."""

from fractions import Fraction
from typing import TYPE_CHECKING, Annotated

import typer

from oske.cli.columns import print_facts, print_table
from oske.cli.flags.output import Json
from oske.cli.flags.tables import reads_table
from oske.cli.terminal import Exit, complain, print_json
from oske.files.tables import ReadOptions, read_option
from oske.offline import TIME_LIMIT, Optimum, seconds, solve
from oske.values.numbers import non_negative, show
from oske.values.serialising import json_fields
from oske.values.text import counted, spans

if TYPE_CHECKING:
    from oske.files.instances import OfflineInstance

_NAMES_SHOWN = 20
#: A total with a longer denominator is shown rounded, as its digits would fill the screen.
_SHOWN_BITS = 4000


@reads_table
def command(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="A table, a list of sizes, or a benchmark instance; - for stdin.",
        ),
    ],
    capacity: Annotated[
        str | None,
        typer.Option(metavar="C", help="The size of the knapsack, if not the file's own or 1."),
    ] = None,
    time_limit: Annotated[
        str, typer.Option(metavar="SECONDS", help="How long to search each instance.")
    ] = f"{TIME_LIMIT:g}",
    json: Json = False,
    *,
    reading: ReadOptions,
) -> None:
    """Find the fullest packing when every size is known. Exit status 3 if it is not proved.

    Example: oske optimum budget.csv --capacity 5000
    """
    from oske.files.instances import read_instances

    limit = seconds(time_limit, "--time-limit")
    instances = read_instances(file, reading)
    given = None
    if capacity is not None:
        given = non_negative(read_option(capacity, instances[0].style, "--capacity"), "--capacity")
    for note in dict.fromkeys(instance.note for instance in instances if instance.note):
        complain(f"note: {note}")
    results = []
    for instance in instances:
        stated = instance.capacity if given is None else given
        room = Fraction(1) if stated is None else stated
        best = solve(instance.sizes, room, limit)
        nothing_fits = instance.sizes and best.proved and not best.packed
        if stated is None and nothing_fits:
            complain("note: nothing fits the default capacity of 1; give another with --capacity")
        results.append((instance, room, best))
    if json:
        entries = [
            {"name": instance.name, "optimum": best.total, "capacity": room}
            | json_fields(best, "proved", "packed", "upper_bound")
            for instance, room, best in results
        ]
        print_json({"instances": entries})
    elif len(results) == 1:
        _print_one(*results[0])
    else:
        _print_many(results)
    if not all(best.proved for *_, best in results):
        complain("warning: the optimum is not proved; a longer --time-limit may settle it")
        raise typer.Exit(Exit.UNDECIDED)


def _shown(number: Fraction, instance: "OfflineInstance") -> str:
    if number.denominator.bit_length() <= _SHOWN_BITS:
        return instance.style.show(number)
    digits = 10**20
    below = Fraction(number.numerator * digits // number.denominator, digits)
    return f"just above {show(below)} (--json has every digit)"


def _print_one(instance: "OfflineInstance", capacity: Fraction, best: Optimum) -> None:
    if best.proved:
        facts = {"Optimum": f"{_shown(best.total, instance)} (proved)"}
    else:
        facts = {
            "Best found": f"{_shown(best.total, instance)} (not proved)",
            "Upper bound": _shown(best.upper_bound, instance),
        }
    facts["Capacity"] = instance.style.show(capacity)
    facts["Packed"] = f"{len(best.packed):,} of {counted(len(instance.sizes), 'item')}"
    if best.packed and instance.item_names and len(best.packed) <= _NAMES_SHOWN:
        facts["Items"] = ", ".join(instance.item_names[at] or f"#{at + 1}" for at in best.packed)
    elif best.packed:
        facts["Items"] = f"{spans((at + 1 for at in best.packed), _NAMES_SHOWN)} (counted from 1)"
    print_facts(facts)


def _print_many(results: list[tuple["OfflineInstance", Fraction, Optimum]]) -> None:
    numbers = ("Items", "Capacity", "Best fill", "Upper bound")
    rows = [
        (
            instance.name,
            str(len(instance.sizes)),
            show(capacity),
            _shown(best.total, instance),
            "" if best.proved else _shown(best.upper_bound, instance),
            "yes" if best.proved else "no",
        )
        for instance, capacity, best in results
    ]
    print_table(("Instance", *numbers, "Proved"), rows, right=numbers)
