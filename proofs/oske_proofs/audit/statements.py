"""How a statement of the paper is recorded. Nothing here is a verdict."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from oske_proofs.audit.checks import FormulaCheck
from oske_proofs.audit.results import ErrorKind
from oske_proofs.audit.symbols import Formula


@dataclass(frozen=True)
class ProposedRepair:
    """What to print instead, in words and LaTeX, and the check that proves it."""

    text: str
    formula: str
    check: FormulaCheck


@dataclass(frozen=True)
class SuspectedError:
    """Round numbers at which a statement may fail, and what kind of error it is if it does."""

    kind: ErrorKind
    at: Mapping[str, Any]
    #: What goes wrong at these numbers.
    text: str
    repair: ProposedRepair
    #: More values to show with the witness, by label.
    shows: Mapping[str, Formula] = field(default_factory=dict)
    #: Plays the witness on the spec's code. It gives a `Replay` only if the error shows there.
    replay: Formula | None = None


@dataclass(frozen=True)
class PrintedStatement:
    """``name`` is unique within its part. ``formula`` is LaTeX."""

    name: str
    place: str
    text: str
    formula: str
    check: FormulaCheck
    suspected: SuspectedError | None = None
    #: What an author may like to know although the statement holds, with LaTeX between ``$``.
    remark: str | None = None


@dataclass(frozen=True)
class StatementGroup:
    """The statements that concern one claim of the catalogue."""

    claim: str
    statements: tuple[PrintedStatement, ...]

    def id_of(self, statement: PrintedStatement) -> str:
        return f"{self.claim}/{statement.name}"


def part(claim: str, *statements: PrintedStatement) -> StatementGroup:
    return StatementGroup(claim, statements)
