"""What an audit gives: plain data that needs no solver."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Literal

from oske_spec.exact import Real

ErrorKind = Literal["false", "gap", "misprint"]
Verdict = Literal["holds", "undecided"] | ErrorKind

#: The gravest first.
VERDICTS: tuple[Verdict, ...] = ("undecided", "false", "gap", "misprint", "holds")


@dataclass(frozen=True)
class Replay:
    """One game, played by the spec's own code."""

    #: The algorithm or adversary that was run.
    subject: str
    estimates: tuple[Real, ...]
    sizes: tuple[Real, ...]
    #: The positions that are in the knapsack at the end.
    packed: tuple[int, ...]
    gain: Real


@dataclass(frozen=True)
class Witness:
    """Exact numbers inside a statement's range at which it fails, by their names in the paper."""

    values: dict[str, Real]
    text: str
    replay: Replay | None = None


@dataclass(frozen=True)
class Repair:
    """What to print instead. ``formula`` is LaTeX."""

    text: str
    formula: str
    range: str
    proved: bool


@dataclass(frozen=True)
class AuditedStatement:
    """One statement of the paper, and its verdict. ``formula`` is LaTeX."""

    id: str
    #: The id of a claim of ``oske prove``.
    part_of: str
    place: str
    statement: str
    formula: str
    range: str
    verdict: Verdict
    witness: Witness | None = None
    repair: Repair | None = None
    #: True once the repair and the claim ``part_of`` are both proved; else None.
    survives: bool | None = None
    #: The claims of ``oske prove`` that the verdict or the repair uses.
    rests_on: tuple[str, ...] = ()
    #: What is missing, if the judgement is not `established`.
    reason: str | None = None
    #: What an author may like to know about a statement that holds, with LaTeX between ``$``.
    remark: str | None = None

    @property
    def established(self) -> bool:
        """The statement is proved, or it is refuted and its repair is proved."""
        return self.verdict == "holds" or bool(self.survives)


@dataclass(frozen=True)
class Command:
    """A shell command by which a reader can see a mistake, or that its repair works."""

    about: Literal["printed", "repaired"]
    line: str
    #: What the command answers. The audit does not run it; a test does.
    answer: str


@dataclass(frozen=True)
class Erratum:
    """One mistake, as its author would see it."""

    id: str
    title: str
    place: str
    #: This text and the next two have LaTeX between ``$``.
    printed: str
    repaired: str
    why: str
    #: The ids of the statements that it breaks.
    statements: tuple[str, ...]
    commands: tuple[Command, ...]
    #: The claims of ``oske prove`` that speak of the repaired text, and not of the printed one.
    restates: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Cause(Erratum):
    """An erratum that the audit has confirmed. ``statements`` are those that it refuted."""

    #: The gravest among those statements.
    verdict: Verdict
    #: Each of them has a proved repair.
    established: bool


@dataclass(frozen=True)
class Audit:
    """All the statements, in the paper's order."""

    statements: tuple[AuditedStatement, ...]
    #: The known mistakes. Those whose statements are refuted become the `causes`.
    errata: tuple[Erratum, ...] = ()

    @property
    def causes(self) -> tuple[Cause, ...]:
        """The errata behind the refuted statements, the gravest first."""
        refuted = [each for each in self.findings if each.witness]
        causes = [
            Cause(
                **vars(replace(erratum, statements=tuple(each.id for each in found))),
                verdict=found[0].verdict,
                established=all(each.established for each in found),
            )
            for erratum in self.errata
            if (found := [each for each in refuted if each.id in erratum.statements])
        ]
        return tuple(sorted(causes, key=lambda cause: VERDICTS.index(cause.verdict)))

    @property
    def remarks(self) -> tuple[AuditedStatement, ...]:
        return tuple(each for each in self.statements if each.remark)

    @property
    def findings(self) -> tuple[AuditedStatement, ...]:
        """The statements that are not proved to hold, the gravest first."""
        found = (each for each in self.statements if each.verdict != "holds")
        return tuple(sorted(found, key=lambda each: VERDICTS.index(each.verdict)))

    @property
    def counts(self) -> dict[Verdict, int]:
        """How many statements have each verdict that occurs, the gravest first."""
        counts = Counter(each.verdict for each in self.statements)
        return {verdict: counts[verdict] for verdict in VERDICTS if counts[verdict]}

    @property
    def established(self) -> bool:
        return all(each.established for each in self.statements)
