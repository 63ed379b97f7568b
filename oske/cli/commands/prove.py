"""``oske prove``: the kernel's verdict on each claim."""

import atexit
import gc
import linecache
import os
import shlex
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from oske.cli.flags.output import Json, Save
from oske.cli.output.counterexamples import print_counterexample, saved, with_counterexample
from oske.cli.progress import kernel_progress
from oske.cli.terminal import Exit, complain, console, print_json
from oske.values.numbers import show
from oske.values.text import counted, printable

if TYPE_CHECKING:
    from oske.proving.proving import Claim, FailedObligation

_COLOURS = {"proved": "green", "refuted": "bold red", "unknown": "yellow"}


def command(
    claims: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[ID|FILE.py]...", help="Claims or files of your own. Default: all."
        ),
    ] = None,
    solver: Annotated[str, typer.Option(metavar="z3|cvc5|both", help="Who decides.")] = "z3",
    jobs: Annotated[
        int | None,
        typer.Option(metavar="N", help="Solver processes. Default: one a core, up to 4."),
    ] = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="The limit for one obligation.")
    ] = 20,
    seed: Annotated[
        int, typer.Option(metavar="S", help="Seeds the solver and shuffles the hypotheses.")
    ] = 0,
    smtlib: Annotated[
        str | None, typer.Option(metavar="DIR", help="Write every obligation as an SMT-LIB file.")
    ] = None,
    certificates: Annotated[
        str | None,
        typer.Option(metavar="DIR", help="Write certificates, which oske verify checks."),
    ] = None,
    show_invariants: Annotated[
        bool, typer.Option("--show-invariants", help="Print the invariants that were found.")
    ] = False,
    save: Save = Path(),
    json: Json = False,
) -> None:
    """Prove claims, and all that they rest on, for every δ and any number of items.

    Example: oske prove theorem-15
    """
    from oske.proving.proving import prove

    start = time.monotonic()
    with kernel_progress("proving", "certifying") as progress:
        results = prove(
            *claims or (),
            solver=solver,
            jobs=jobs,
            time_limit=time_limit,
            seed=seed,
            smtlib=smtlib,
            certificates=certificates,
            progress=progress,
            searching=lambda id: complain(f"searching for invariants of {id}, or a game"),
        )
    if not any(claim.endswith(".py") for claim in claims or ()):
        # Freeing the traced paths one by one would hold up the exit. With a user's file Python
        # must do that all the same, since it also closes any files that theirs left open.
        atexit.register(gc.freeze)
    files = {claim.id: saved(claim.counterexample, save) for claim in results}
    if json:
        print_json({"claims": [with_counterexample(claim, files[claim.id]) for claim in results]})
    else:
        _print_table(results)
        _print_details(results, claims or [], files, show_invariants)
        by = "z3 and cvc5" if solver == "both" else solver
        proved = sum(claim.status == "proved" for claim in results)
        obligations = counted(sum(claim.obligations for claim in results), "obligation")
        print(
            f"{proved} of {counted(len(results), 'claim')} proved: "
            f"{obligations}, {by}, {time.monotonic() - start:.1f} s"
        )
        if certificates is not None:
            _print_certified(results, certificates, claims or [])
    statuses = {claim.status for claim in results}
    if statuses != {"proved"} or any(claim.uncertified for claim in results):
        raise typer.Exit(Exit.REFUTED if "refuted" in statuses else Exit.UNDECIDED)


def _print_table(results: list["Claim"]) -> None:
    from rich.table import Table
    from rich.text import Text

    from oske_proofs.catalogue import GISTS

    table = Table(
        "Claim", "Status", "For", "In short", box=None, pad_edge=False, padding=(0, 1, 0, 0)
    )
    for column in table.columns[:3]:
        column.no_wrap = True
    for claim in results:
        status = Text(claim.status, _COLOURS[claim.status])
        table.add_row(
            claim.id,
            status,
            Text(printable(claim.domain.partition(";")[0])),
            Text(printable(GISTS.get(claim.id, claim.statement))),
        )
    console().print(table)


def _print_details(
    results: list["Claim"], named: list[str], files: dict[str, Path | None], show_invariants: bool
) -> None:
    from oske_proofs.catalogue import CLAIMS

    detailed = False
    for claim in results:
        if claim.id in named or claim.id not in CLAIMS:
            detailed = True
            _print_claim(claim)
        if show_invariants and claim.invariants:
            print("", *map(printable, claim.invariants), sep="\n")
        game = claim.counterexample
        # The last failure of a claim with a game is that game, which is printed in full.
        for failure in claim.failures[:-1] if game else claim.failures:
            detailed = True
            _print_failure(claim, failure)
        if game:
            print(f"\n{claim.id}: a game breaks it at δ = {show(game.delta)}\n")
            print_counterexample(game, files[claim.id])
    if detailed:
        print()


def _print_certified(results: list["Claim"], folder: str, named: list[str]) -> None:
    for claim in results:
        for left_over in claim.uncertified:
            print(printable(f"{claim.id} is not certified: {left_over}"))
    certified = sum(claim.status == "proved" and not claim.uncertified for claim in results)
    summary = f"{certified} of {counted(len(results), 'claim')} certified"
    if certified:
        summary += f"; to check them: {shlex.join(['oske', 'verify', folder, *named])}"
    print(printable(summary))


def _print_claim(claim: "Claim") -> None:
    from oske.proving.display import as_text, constant_lines
    from oske_proofs.closed_forms import formulas_for

    paths = f"{counted(claim.paths, 'path')}, of which {claim.impossible_paths:,} cannot occur"
    facts = {
        "Statement": [claim.statement],
        "Domain": [claim.domain + (", any number of items" if claim.items else "")],
        "Constants": constant_lines(claim.constants),
        "Warning": claim.warnings,
        "Formulas": formulas_for(claim.id),
        "Intervals": [] if claim.intervals == [claim.domain] else claim.intervals,
        "Rests on": [", ".join(claim.depends_on) or "no other claim"],
        "Obligations": [f"{claim.obligations:,}, on {paths}; {claim.witnesses:,} are witnesses"],
    }
    print("\n" + as_text(f"{claim.id}: {claim.status}", facts))


def _print_failure(claim: "Claim", failure: "FailedObligation") -> None:
    print("\n" + printable(f"{claim.id}: {failure.obligation}"))
    print(printable(f"  {failure.reason}"))
    for place in failure.lines:
        file, _, number = place.rpartition(":")
        source = linecache.getline(file, int(number)).strip()
        print(printable(f"  at {place.removeprefix(os.getcwd() + os.sep)}: {source}"))
    width = max(map(len, failure.values), default=0)
    for name, value in failure.values.items():
        print(printable(f"    {name:<{width}} = {value}"))
