"""``oske audit``: the paper's statements as printed, and the causes of those that fail."""

from enum import StrEnum
from typing import Annotated

import typer

from oske.cli.flags.output import Json
from oske.cli.terminal import Exit, complain, print_json
from oske.errors import InputError
from oske.values.serialising import json_fields


class SheetFormat(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    LATEX = "latex"


def command(
    ids: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[ID]...",
            help="Show in detail a cause (line-12), a result (theorem-6) or a statement "
            "(theorem-6/bait).",
        ),
    ] = None,
    everything: Annotated[
        bool, typer.Option("--all", help="Show every cause and statement in detail.")
    ] = False,
    format: Annotated[
        SheetFormat | None,
        typer.Option(case_sensitive=False, help="markdown and latex give an errata sheet to send."),
    ] = None,
    markdown: Annotated[
        bool, typer.Option("--markdown", help="The same as --format markdown.")
    ] = False,
    json: Json = False,
) -> None:
    """Check the paper as printed: prove each statement, or refute and repair it.

    Example: oske audit line-12
    """
    from oske.cli.output.findings import print_details, print_overview
    from oske.paper.auditing import audit
    from oske.paper.errata.sheets import DIALECTS, sheet
    from oske_proofs.audit.paper import VERSION

    asked: set[str] = {format} if format else set()
    if markdown:
        asked.add("markdown")
    if json:
        asked.add("json")
    if len(asked) > 1:
        raise InputError("--json, --markdown and --format exclude each other")
    output = asked.pop() if asked else "text"
    result = audit(*ids or (), progress=_log)
    if output == "json":
        fields = json_fields(result, "causes", "statements", "counts", "established")
        print_json({"paper": VERSION, **fields})
    elif output in DIALECTS:
        print(sheet(result, DIALECTS[output]), end="")
    elif ids or everything:
        print_details(result)
    else:
        print_overview(result)
    if not result.established:
        raise typer.Exit(Exit.UNDECIDED)


def _log(id: str, done: int, total: int) -> None:
    if done in (total // 2, total):
        complain(f"auditing: {done} of {total} steps")
