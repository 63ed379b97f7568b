"""``oske report``: all results on one HTML page."""

from typing import Annotated

import typer

from oske.cli.flags.output import Json
from oske.cli.terminal import Exit, complain, print_json
from oske.values.text import counted, printable


def command(
    output: Annotated[
        str, typer.Option("--output", "-o", metavar="FILE", help="The page to write.")
    ] = "oske-report.html",
    solver: Annotated[
        str, typer.Option(metavar="z3|cvc5|both", help="Who decides the claims.")
    ] = "z3",
    json: Json = False,
) -> None:
    """Prove, audit, and write the results as one HTML page that opens offline.

    Example: oske report -o knapsack.html
    """
    from oske.paper.errata.wording import summary
    from oske.paper.reporting import report

    result = report(output, solver=solver, progress=_log)
    statuses = {claim.id: claim.status for claim in result.claims}
    if json:
        print_json(
            {
                "path": result.path,
                "established": result.established,
                "claims": statuses,
                "statements": result.audit.counts,
                "versions": result.versions,
            }
        )
    else:
        unproved = [f"{id}: {status}." for id, status in statuses.items() if status != "proved"]
        proved = len(statuses) - len(unproved)
        print(f"{proved} of {counted(len(statuses), 'claim')} proved.", *unproved)
        print("The paper as printed:", summary(result.audit))
        print(printable(f"Wrote {result.path}"))
    if not result.established:
        raise typer.Exit(Exit.REFUTED if "refuted" in statuses.values() else Exit.UNDECIDED)


def _log(stage: str, done: int, total: int) -> None:
    if done in (total // 2, total):
        complain(f"{stage}: {done} of {total} steps")
