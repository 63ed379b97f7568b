"""``oske where``: the exact set of δ on which an inequality holds."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Context
from fractions import Fraction
from math import inf
from pathlib import Path
from typing import Annotated

import typer

from oske.cli.flags.output import Json, TimeLimit
from oske.cli.terminal import Exit, print_json
from oske.inequalities.answer import (
    FAULTS,
    ClaimOutcome,
    Irrational,
    Number,
    Part,
    WhereAnswer,
    WhereWitness,
)
from oske.inequalities.interface import where
from oske.inequalities.time_limit import PARTS, SECONDS
from oske.values.text import printable
from oske_spec.exact import HALF, spelled

#: An expression may start with a minus sign.
SETTINGS = {"context_settings": {"ignore_unknown_options": True}}

#: The longest set that is written on one line, in characters.
_ONE_LINE = 60
#: The range of δ where the user gives no other.
_DEFAULT_RANGE = Part(Fraction(0), HALF, False, False)


def command(
    expression: Annotated[str, typer.Argument(help="A claim, plain or in LaTeX, in quotes.")],
    variables: Annotated[
        list[str] | None,
        typer.Option("--for", metavar="NAMES", help="Real variables, such as m,y."),
    ] = None,
    given: Annotated[
        list[str] | None, typer.Option(metavar="TEXT", help="A hypothesis. May be repeated.")
    ] = None,
    let: Annotated[
        list[str] | None,
        typer.Option(metavar='"NAME = TEXT"', help="A definition. May be repeated."),
    ] = None,
    range: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help='Other bounds for δ, such as "0 <= delta <= 1/6".'),
    ] = None,
    macros: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A LaTeX file whose macros to read.")
    ] = None,
    parts: Annotated[
        int, typer.Option(help="List at least this many parts of a long set.")
    ] = PARTS,
    time_limit: TimeLimit = SECONDS,
    json: Json = False,
) -> None:
    """Find the exact set of δ in (0, 1/2) on which an inequality holds.

    With variables, it must hold for all their values that meet the hypotheses.

    Names: delta, k, p, q, c (the smaller of p and q), ratio (1/c), x, phi, floor(k), ceil(k).
    In LaTeX, c is the ratio, as in the paper.

    Operations: + - * / ^ sqrt min max abs, comparisons (also chained), in, and, or, not, =>.

    Example: oske where "m + y <= 1" --for m,y --given "m <= c" --given "y <= 1/2 + delta"
    """
    answer = where(
        expression,
        variables=variables or (),
        given=given or (),
        let=let or (),
        range=range,
        macros=macros,
        time_limit=time_limit,
        parts=parts,
    )
    if json:
        print_json(answer)
    else:
        print(*map(printable, _describe(answer)), sep="\n")
    if answer.verdict == "unknown":
        raise typer.Exit(Exit.UNDECIDED)


def _describe(answer: WhereAnswer) -> Iterator[str]:
    yield from _verdict(answer)
    yield from _understood(answer)
    if answer.range:
        yield from _exceptions(answer, answer.range)
    if answer.witness:
        yield from _witness_lines(answer.witness, answer.understood.variables)
    yield from answer.understood.notes


def _verdict(answer: WhereAnswer) -> Iterator[str]:
    text = answer.understood.claim
    below = _exact_and_rounded(answer.listed_below)
    span = (answer.range or _DEFAULT_RANGE).written(_exact)
    if _is_vacuous(answer):
        yield f"{text} holds only vacuously: the hypotheses cannot be met at any δ in {span}."
    elif answer.verdict == "always":
        yield f"{text} always holds: for every δ in {span}."
    elif answer.verdict == "never":
        yield f"{text} never holds: for no δ in {span}."
    elif answer.verdict == "unknown":
        lead = "does not always hold, but its set is" if answer.witness else "is"
        yield f"{text} {lead} undecided: {answer.reason}."
        if answer.listed_below != 0:
            yield from _listed(f"Below δ = {below} it holds", answer.holds)
    elif answer.alternates_from is None:
        yield from _listed(f"{text} holds", answer.holds)
    else:
        yield from _listed(f"{text} holds on infinitely many parts. It begins", answer.holds)
        yield f"This list is complete below δ = {below}; --parts lists more."
        yield (
            f"It alternates for ever: for each ⌊k⌋ from {answer.alternates_from} on, "
            "it holds at some δ and not at another."
        )


def _is_vacuous(answer: WhereAnswer) -> bool:
    """Whether the hypotheses cannot be met anywhere in the range."""
    return [replace(part, outcome=ClaimOutcome.HOLDS) for part in answer.vacuous] == [answer.range]


def _understood(answer: WhereAnswer) -> Iterator[str]:
    reading, span = answer.understood, answer.range or _DEFAULT_RANGE
    rows = []
    if span != _DEFAULT_RANGE:
        rows.append(("for δ in", span.written(_exact)))
    if reading.variables:
        rows.append(("for all", ", ".join(reading.variables)))
    rows += [("with", definition) for definition in reading.let]
    rows += [("given", hypothesis) for hypothesis in reading.given]
    if rows:
        yield "This was asked"
        yield from (f"  {word:<8} {text}" for word, text in rows)


def _exceptions(answer: WhereAnswer, span: Part) -> Iterator[str]:
    """Where the claim has no value, and where nothing meets its hypotheses."""
    is_decided = answer.verdict != "unknown"
    some = " for some values" if answer.understood.variables else ""
    for cause in FAULTS:
        if faulty := [part for part in answer.undefined if part.outcome == cause]:
            yield from _listed(f"{cause.capitalize()}{some}, so it does not hold,", faulty)
    checked = answer.undefined_listed_below
    if checked != span.end and (answer.undefined or is_decided):
        yield f"Where it has no value is listed only below δ = {_exact_and_rounded(checked)}."
    if not (answer.understood.given or answer.vacuous) or _is_vacuous(answer):
        return
    checked = answer.vacuous_listed_below
    if answer.vacuous:
        yield from _listed("The hypotheses cannot be met, so it holds vacuously,", answer.vacuous)
    if checked == span.end:
        if not answer.vacuous:
            yield "The hypotheses can be met at every δ."
    elif answer.vacuous:
        yield f"Those δ are listed only below {_exact_and_rounded(checked)}."
    elif answer.holds:
        beyond = f" from δ = {_exact_and_rounded(checked)} on" if checked != 0 else ""
        yield f"It may hold vacuously: it is undecided if the hypotheses can be met{beyond}."


def _listed(lead: str, parts: Sequence[Part]) -> Iterator[str]:
    """A sentence that begins with ``lead`` and ends with a set: in one line, or one part a line."""
    exact = [part.written(_exact) for part in parts]
    rational = not any(isinstance(end, Irrational) for p in parts for end in (p.start, p.end))
    if not parts:
        yield f"{lead} nowhere."
    elif rational and len(union := " ∪ ".join(exact)) <= _ONE_LINE:
        yield f"{lead} on {union}."
    else:
        yield f"{lead} on"
        width = min(max(map(len, exact)), _ONE_LINE)
        for text, part in zip(exact, parts, strict=True):
            yield f"  {text:<{width}}  ≈ {part.written(_rounded)}"


def _witness_lines(witness: WhereWitness, names: Sequence[str]) -> Iterator[str]:
    lead = f"It fails at δ = {_exact_and_rounded(witness.delta)}"
    values = dict(zip(names, witness.values.values(), strict=False))
    if witness.outcome == ClaimOutcome.FAILS:
        values |= {text: value for text, value in witness.sides.items() if not _is_number(text)}
        yield f"{lead}, where" if values else f"{lead}."
    else:
        yield f"{lead}, where {witness.outcome}{', with' if values else '.'}"
    yield from (f"  {text} = {_exact_and_rounded(value)}" for text, value in values.items())
    yield from (f"The link {link} fails there." for link in witness.links)


def _is_number(text: str) -> bool:
    return re.fullmatch("-?[0-9.]+(/[0-9]+)?", text) is not None


def _exact(number: Number) -> str:
    return "∞" if number == inf else spelled(number)


def _rounded(number: Number) -> str:
    """Six digits, and more near 1/2, where the parts crowd together."""
    if isinstance(number, float):
        return "∞"
    value = number if isinstance(number, Fraction) else number.approximation
    digits = 6
    while digits < 18 and 0 < abs(HALF - value) < Fraction(1, 10 ** (digits // 2)):
        digits += 2
    return f"{Context(prec=digits).divide(value.numerator, value.denominator):g}"


def _exact_and_rounded(number: Number) -> str:
    """The exact number, followed by its decimal form if that reads differently."""
    exact, rounded = _exact(number), _rounded(number)
    if exact == rounded:
        return exact
    return f"{exact} {'=' if number == Fraction(rounded) else '≈'} {rounded}"
