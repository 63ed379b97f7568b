"""An audit on the terminal: an overview that fits a screen, or all the detail."""

import shutil
import textwrap
from collections import Counter
from collections.abc import Sequence

from oske.cli.columns import print_table
from oske.cli.terminal import console
from oske.paper.errata.plain_text import plain
from oske.paper.errata.wording import LEADING, by_heading, details, repair_label, summary
from oske.values.text import counted
from oske_proofs.audit.paper import TITLE, VERSION
from oske_proofs.audit.results import Audit, AuditedStatement, Cause

_COLOURS = {"holds": "green", "false": "red", "gap": "yellow", "misprint": "cyan"}


def print_overview(audit: Audit) -> None:
    _print_causes(audit, in_full=audit.causes[:LEADING])
    for statement in audit.statements:
        if not statement.established:
            _print_statement(statement)
    remarks = counted(len(audit.remarks), "remark")
    print(f"\nMore: oske audit ID, or --all, which includes {remarks}.")
    print("A sheet for the authors: --format markdown, or --format latex.")


def print_details(audit: Audit) -> None:
    _print_causes(audit, in_full=audit.causes)
    holding = [each for each in audit.statements if each.verdict == "holds"]
    causes = {id: cause.id for cause in audit.causes for id in cause.statements}
    for statement in (*audit.findings, *holding):
        _print_statement(statement)
        if statement.id in causes:
            _print_fields({"Cause": causes[statement.id]})
    _print_counts(audit)


def _print_causes(audit: Audit, in_full: Sequence[Cause]) -> None:
    print(f'Audit of "{TITLE}", {VERSION}')
    print(textwrap.fill(summary(audit), _width(), break_on_hyphens=False))
    for heading, causes in by_heading(audit.causes).items():
        _print_title(f"\n{heading}", causes[0].verdict)
        for index, cause in enumerate(cause for cause in causes if cause in in_full):
            if index > 0:
                print()
            _print_cause(cause)
        if rows := [_row(cause) for cause in causes if cause not in in_full]:
            print_table(["Id", "Place", "As printed → as repaired"], rows, right=())


def _row(cause: Cause) -> list[str]:
    warning = "" if cause.established else " (not proved)"
    return [cause.id, cause.place, plain(f"{cause.printed} → {cause.repaired}{warning}")]


def _print_cause(cause: Cause) -> None:
    _print_title(f"{cause.id}: {cause.title}")
    fields = {
        "Place": cause.place,
        "As printed": cause.printed,
        repair_label(cause): cause.repaired,
        "Why": cause.why,
    }
    _print_fields({label: plain(text) for label, text in fields.items()})
    for command in cause.commands:  # Never wrapped, so that it can be pasted.
        print(f"  $ {command.line}  # as {command.about}: {command.answer}")


def _print_statement(statement: AuditedStatement) -> None:
    _print_title(f"\n{statement.verdict}: {statement.id}", statement.verdict)
    _print_fields(details(statement))


def _print_title(text: str, verdict: str | None = None) -> None:
    colour = _COLOURS.get(verdict, "magenta") if verdict else ""
    console().print(text, style=f"bold {colour}", soft_wrap=True)


def _width() -> int:
    return max(min(shutil.get_terminal_size((100, 0)).columns, 100), 40)


def _print_fields(fields: dict[str, str]) -> None:
    for label, text in fields.items():
        # No-break spaces keep a value on the same line as its name.
        lines = textwrap.wrap(
            text.replace(" = ", "\xa0=\xa0").replace(" ≈ ", "\xa0≈\xa0"),
            _width(),
            initial_indent=f"  {label:<13}",
            subsequent_indent=" " * 15,
            break_long_words=False,
            break_on_hyphens=False,
        )
        print("\n".join(lines).replace("\xa0", " "))


def _print_counts(audit: Audit) -> None:
    counts = Counter((each.part_of, each.verdict) for each in audit.statements)
    verdicts = list(audit.counts)
    rows = [
        [claim, *(str(counts[claim, verdict] or "") for verdict in verdicts)]
        for claim in dict.fromkeys(each.part_of for each in audit.statements)
    ]
    if len(rows) > 1:
        print()
        print_table(["Result", *verdicts], rows, right=verdicts)
