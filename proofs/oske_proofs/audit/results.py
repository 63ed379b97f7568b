"""What an audit gives: plain data that needs no solver."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from oske_spec.exact import Real

Reading = Literal["false", "gap", "misprint"]
Verdict = Literal["holds", "undecided"] | Reading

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
class Judgement:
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

    @property
    def established(self) -> bool:
        """The statement is proved, or it is refuted and its repair is proved."""
        return self.verdict == "holds" or bool(self.survives)


@dataclass(frozen=True)
class Audit:
    """All the statements, in the paper's order."""

    statements: tuple[Judgement, ...]

    @property
    def findings(self) -> tuple[Judgement, ...]:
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
