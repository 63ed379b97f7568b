"""A claim with its variables, hypotheses, definitions and range, read into one expression."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from oske.inequalities.answer import FAULTS, ClaimOutcome, UnderstoodQuestion
from oske.inequalities.expression import Expression, RecordedTerm, StepRecorder
from oske.inequalities.reading.compound_names import leading_names
from oske.inequalities.reading.latex import awaits_argument, is_latex, latex_tokens
from oske.inequalities.reading.macros import read_macros
from oske.inequalities.reading.names import shown, standard
from oske.inequalities.reading.paper_names import meaning, notes_on
from oske.inequalities.reading.parser import Parser, Source
from oske.inequalities.reading.phrases import Phrase
from oske.inequalities.reading.ranges import DeltaRange, read_range
from oske.inequalities.reading.tokens import MAX_LENGTH, ExpressionError, Token, tokenise

#: Of each kind: variables, hypotheses and definitions.
MAX_COUNT = 50

_USUAL_RANGE = "(0, 1/2)"


class WhereQuestion(NamedTuple):
    """``claim``, ``sides`` and ``links`` are positions: of the claim, its terms and comparisons."""

    expression: Expression
    claim: int
    sides: dict[str, int]
    links: dict[str, int]
    variables: tuple[str, ...]
    range: DeltaRange
    reading: UnderstoodQuestion


def ask(
    claim: str,
    variables: Sequence[str] = (),
    given: Sequence[str] = (),
    let: Sequence[str] = (),
    range: str | None = None,
    macros: str = "",
) -> WhereQuestion:
    r"""The question, or an `ExpressionError`. An entry of ``variables`` may list several.

    >>> ask(r"$y \le \frac{c}{2}$", ["y"]).reading.claim
    'y ≤ ratio/2'
    """
    reader = QuestionReader(macros)
    listed = [name for each in variables for name in _listed_names(each)]
    for place, texts in {"--for": listed, "--given": given, "--let": let}.items():
        if len(texts) > MAX_COUNT:
            raise ExpressionError(f"the limit is {MAX_COUNT} of these", 1, texts[MAX_COUNT], place)
    names = tuple(reader.declare(name, index) for index, name in enumerate(listed))
    definitions = tuple(map(reader.define, let))
    for text in given:
        with reader.parsing(text, "--given") as parser:
            reader.assume(parser)
    with reader.parsing(claim) as parser:
        text, phrase = parser.quoted(parser.implication)
        if parser.next.kind != "for":
            parser.finish()
        stated, sides, links = parser.condition(phrase), dict(parser.sides), dict(parser.links)
        if parser.take("for"):
            reader.assume(parser)

    cases = _cases(stated, [term for _, term in reader.hypotheses])
    rounds = reader.recorder.expression(cases).rounds
    with reader.parsing(_USUAL_RANGE if range is None else range, "--range") as parser:
        span, outside = read_range(parser, rounds)
    expression = reader.recorder.expression({ClaimOutcome.OUTSIDE: outside} | cases)
    hypotheses = tuple(text for text, _ in reader.hypotheses)
    reading = UnderstoodQuestion(text, names, hypotheses, definitions, reader.notes())
    return WhereQuestion(expression, stated.position, sides, links, tuple(listed), span, reading)


def _listed_names(text: str) -> list[str]:
    r"""The text, split at the commas and spaces that are not inside a name.

    >>> _listed_names(r"$a, b$ w(S, T) \bar y")
    ['a', 'b', 'w(S, T)', '\\bar y']
    """
    names, depth = [""], 0
    for letter in text:
        if letter in "([{":
            depth += 1
        elif letter in ")]}":
            depth -= 1
        separates = letter in ",$" or (letter.isspace() and not awaits_argument(names[-1]))
        if separates and depth <= 0:
            names.append("")
        else:
            names[-1] += letter
    return [name for name in names if name]


def _cases(claim: RecordedTerm, hypotheses: list[RecordedTerm]) -> dict[ClaimOutcome, RecordedTerm]:
    """A hypothesis that has no value is not met. An implication's premise counts as one."""
    recorder = claim.recorder
    unmet = [recorder.record("not", each.has(ClaimOutcome.HOLDS)) for each in hypotheses]
    operation, inputs, _ = recorder.steps[claim.position]
    if operation == "implies":
        unmet.append(RecordedTerm(recorder, inputs[0]).has(ClaimOutcome.FAILS))
    outcomes = (*FAULTS, ClaimOutcome.FAILS, ClaimOutcome.HOLDS)
    return {ClaimOutcome.VACUOUS: recorder.join("or", unmet)} | {o: claim.has(o) for o in outcomes}


class QuestionReader:
    """Reads the texts of one question, which share their names and steps."""

    def __init__(self, macros: str = "") -> None:
        self.macros = read_macros(macros)
        self.recorder = StepRecorder()
        self.scope: dict[str, Phrase] = {}
        self.hypotheses: list[tuple[str, RecordedTerm]] = []
        self.remarks: list[str] = []
        #: Each name that was given the paper's meaning, with a sentence that says what that is.
        self.meanings: list[tuple[str, str]] = []

    def notes(self) -> tuple[str, ...]:
        """What the user could not tell from the question alone."""
        left_out = [f"These words were left out: {words}." for words in self.remarks]
        return tuple(dict.fromkeys([*notes_on(self.meanings, self.scope), *left_out]))

    @contextmanager
    def source(self, text: str, place: str) -> Iterator[Source]:
        """An error in the block is one in this text."""
        try:
            if len(text) > MAX_LENGTH:
                raise ExpressionError(f"the limit is {MAX_LENGTH} characters", MAX_LENGTH + 1)
            if is_latex(text):
                tokens, remarks = latex_tokens(text, self.macros)
                self.remarks += remarks
            else:
                tokens = tokenise(text)
            yield Source(text, tokens, is_latex(text))
        except ExpressionError as error:
            raise ExpressionError(error.cause, error.position, text, place) from None

    @contextmanager
    def parser(self, source: Source) -> Iterator[Parser]:
        """The block must read the source to its end."""
        parser = Parser(source, self.recorder, self.scope)
        yield parser
        parser.finish()
        for name in parser.paper_names:
            if name != "delta":
                self.meanings.append((name, meaning(name, source.is_latex)))

    @contextmanager
    def parsing(self, text: str, place: str = "") -> Iterator[Parser]:
        with self.source(text, place) as source, self.parser(source) as parser:
            yield parser

    def declare(self, text: str, index: int) -> str:
        with self.source(text, "--for") as source:
            name, rest = self._new_name(source.tokens)
            if rest:
                raise rest[0].error("list only names here; --given takes conditions")
        self.scope[standard(name)] = Phrase(self.recorder.record("variable", constant=index), name)
        return shown(name) if source.is_latex else name

    def define(self, definition: str) -> str:
        with self.source(definition, "--let") as source:
            name, rest = self._new_name(source.tokens)
            if not rest or rest[0].kind != "=":
                raise source.tokens[0].error("write NAME = TEXT")
            with self.parser(source._replace(tokens=rest[1:])) as parser:
                text, self.scope[standard(name)] = parser.quoted(parser.implication)
        return f"{shown(name) if source.is_latex else name} = {text}"

    def assume(self, parser: Parser) -> None:
        text, phrase = parser.quoted(parser.implication)
        parser.finish()
        self.hypotheses.append((text, parser.condition(phrase)))

    def _new_name(self, tokens: Sequence[Token]) -> tuple[str, Sequence[Token]]:
        """The longest name that the tokens start with, and the tokens after it."""
        if not (names := list(leading_names(tokens))):
            token = tokens[0] if tokens else Token("end", "", 0)
            raise token.error(f"expected a name of your own, found {token.text!r}")
        name, length = names[-1]
        if standard(name.text) in ("delta", *self.scope):
            raise name.error(f"the name {shown(name.text)} is taken")
        return name.text, tokens[length:]
