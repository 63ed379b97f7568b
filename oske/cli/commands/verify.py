"""``oske verify``: each claim, checked against certificates with no solver."""

import shlex
import time
from typing import TYPE_CHECKING, Annotated

import typer

from oske.cli.flags.output import Json
from oske.cli.progress import kernel_progress
from oske.cli.terminal import Exit, console, print_json
from oske.values.text import counted, printable

if TYPE_CHECKING:
    from oske.proving.verifying import Verification

_COLOURS = {"verified": "green", "failed": "bold red"}
_MOST_LINES = 12


def command(
    folder: Annotated[
        str,
        typer.Argument(
            metavar="DIR|FILE", help="What oske prove --certificates or oske solve --save wrote."
        ),
    ],
    claims: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[ID|FILE.py]...",
            help="Claims or files of your own. Default: all. "
            "For an adversary in a game of your own, that game as FILE.py:NAME.",
        ),
    ] = None,
    json: Json = False,
) -> None:
    """Check certificates or a saved adversary, in exact arithmetic and with no solver.

    Example: oske prove --certificates out && oske verify out
    """
    from oske.proving.verifying import AdversaryVerification, verify

    start = time.monotonic()
    with kernel_progress("verifying") as progress:
        results = verify(folder, *claims or (), progress=progress)
    if results and isinstance(adversary := results[0], AdversaryVerification):
        if json:
            print_json({"claims": [adversary], "renew": None})
        else:
            print(adversary)
        raise typer.Exit(Exit.REFUTED if adversary.at_least is None else Exit.SUCCESS)
    verified = sum(result.status == "verified" for result in results)
    renewal = None
    if verified < len(results):
        renewal = shlex.join(["oske", "prove", *(claims or ()), "--certificates", folder])
    if json:
        print_json({"claims": results, "renew": renewal})
    else:
        _print_table(results)
        _print_statements(results, claims or [])
        if renewal:
            _print_left_over(results, renewal)
        obligations = counted(sum(result.certified for result in results), "obligation")
        print(
            f"{verified} of {counted(len(results), 'claim')} verified: "
            f"{obligations} certified, no solver, {time.monotonic() - start:.1f} s"
        )
    if verified < len(results):
        raise typer.Exit(Exit.REFUTED)


def _print_table(results: list["Verification"]) -> None:
    from rich.table import Table
    from rich.text import Text

    table = Table("Claim", "Status", box=None, pad_edge=False, padding=(0, 1, 0, 0))
    table.add_column("Certified", justify="right")
    table.add_column("Left over", justify="right")
    for result in results:
        status = Text(result.status, _COLOURS[result.status])
        left = result.obligations - result.certified
        table.add_row(result.id, status, f"{result.certified:,}", f"{left:,}")
    console().print(table)


def _print_statements(results: list["Verification"], named: list[str]) -> None:
    from oske.proving.display import as_text, constant_lines
    from oske_proofs.catalogue import CLAIMS

    shown = [result for result in results if result.id in named or result.id not in CLAIMS]
    for result in shown:
        facts = {
            "Statement": [result.statement],
            "Domain": [result.domain],
            "Constants": constant_lines(result.constants),
        }
        print("\n" + as_text(f"{result.id}: {result.status}", facts))
    if shown and all(result.status == "verified" for result in results):
        print()


def _print_left_over(results: list["Verification"], renewal: str) -> None:
    lines = [f"{result.id}: {each}" for result in results for each in result.left_over]
    print()
    # A long list is cut to the first obligation of each claim.
    firsts = [f"{result.id}: {result.left_over[0]}" for result in results if result.left_over]
    shown = firsts if len(lines) > _MOST_LINES else lines
    print(*map(printable, shown), sep="\n")
    if len(shown) < len(lines):
        print(f"and {len(lines) - len(shown):,} more, which --json lists")
    print(
        "\nA certificate holds for one text of the code. Name the claims and files that prove was"
        "\ngiven; after a change, run prove --certificates again:"
        f"\n  {printable(renewal)}\n"
    )
