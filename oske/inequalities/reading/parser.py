"""Reading an expression by recursive descent. Nothing in the text is ever run."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial, reduce
from itertools import accumulate, takewhile
from typing import NamedTuple

from oske.inequalities.expression import NAMES, RecordedTerm, StepRecorder
from oske.inequalities.reading.names import shown, standard
from oske.inequalities.reading.phrases import (
    Binding,
    Phrase,
    apply,
    combine,
    literal,
    made_of,
    number,
    power,
)
from oske.inequalities.reading.tokens import (
    ARGUMENT_END,
    COMPARISONS,
    FUNCTIONS,
    MAX_DEPTH,
    Token,
    checked,
)

_STARTS_FACTOR = ("name", *FUNCTIONS, r"\frac", *"([{√⌊⌈")
_SUPERSCRIPTS = {"²": 2, "³": 3}
_CLOSERS = dict(zip("([{⌊⌈|", ")]}⌋⌉|", strict=True))
_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠"}


class Source(NamedTuple):
    text: str
    tokens: Sequence[Token]
    is_latex: bool


class Parser:
    """``scope`` has the reader's own names, which go before the paper's.

    ``sides`` and ``links`` collect the positions of the compared terms and of the comparisons.
    """

    def __init__(self, source: Source, recorder: StepRecorder, scope: Mapping[str, Phrase]) -> None:
        self.source, self.recorder, self.scope = source, recorder, scope
        names = dict.fromkeys([*NAMES, "cbar", *scope])
        end = Token("end", "", len(source.text.rstrip()))
        self.tokens = [*checked(source.tokens, names, source.is_latex), end][::-1]
        self.sides: dict[str, int] = {}
        self.links: dict[str, int] = {}
        self.uses_c = False
        self.depth = self.bars = 0

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def take(self, *kinds: str) -> Token | None:
        return self.tokens.pop() if self.next.kind in kinds else None

    def expect(self, *kinds: str) -> Token:
        if not (token := self.take(*kinds)):
            raise self.next.error(f"expected {' or '.join(map(repr, kinds))}, {self.found()}")
        return token

    def found(self) -> str:
        endings = {"end": "but the text ends", ARGUMENT_END: "but the argument ends"}
        return endings.get(self.next.kind, f"found {self.next.text!r}")

    def finish(self) -> None:
        if self.next.kind != "end":
            hint = "; decimals take a point, and 'and' joins conditions" * (self.next.kind == ",")
            raise self.next.error(f"unexpected {self.next.text!r}{hint}")

    def quoted(self, rule: Callable[[], Phrase]) -> tuple[str, Phrase]:
        """A phrase with its text: as it was typed, unless that is LaTeX."""
        start, phrase = self.next.start, rule()
        typed = " ".join(self.source.text[start : self.next.start].split())
        return phrase.text if self.source.is_latex else typed, phrase

    def nested(self, rule: Callable[[], Phrase]) -> Phrase:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.next.error(f"the limit is {MAX_DEPTH} levels of nesting")
        phrase = rule()
        self.depth -= 1
        return phrase

    def condition(self, phrase: Phrase) -> RecordedTerm:
        """The value of the phrase that was just read, which must be true or false."""
        if not phrase.is_condition:
            raise self.next.error(f"expected a comparison such as <=, = or >, {self.found()}")
        return self.recorder.term(phrase.value)

    def implication(self) -> Phrase:
        """In a chain, as in a proof, each statement implies the next."""
        disjunction = partial(self.joined, "or", partial(self.joined, "and", self.negation))
        left, steps = disjunction(), []
        while self.next.kind in ("implies", "iff"):
            if self.next.text == "=>" and not left.is_condition:
                raise self.next.error("=> is implication; to compare, write >=")
            first, sign, right = self.condition(left), self.tokens.pop(), disjunction()
            both = first, self.condition(right)
            value = self.recorder.record("implies", *both)
            if sign.kind == "iff":
                value = self.recorder.record(
                    "and", value, self.recorder.record("implies", *both[::-1])
                )
            text = (
                f"{left.within(Binding.OR)} {'⇔⇒'[sign.kind != 'iff']} {right.within(Binding.OR)}"
            )
            steps.append(made_of(value, text, Binding.IMPLICATION, left, right))
            left = right
        return reduce(partial(self.join, "and"), steps) if steps else left

    def joined(self, word: str, rule: Callable[[], Phrase]) -> Phrase:
        phrase = rule()
        while self.next.kind == word:
            self.condition(phrase)
            self.take(word)
            phrase = self.join(word, phrase, rule())
        return phrase

    def join(self, word: str, left: Phrase, right: Phrase) -> Phrase:
        value = self.recorder.record(word, left.value, self.condition(right))
        binding = Binding[word.upper()]
        text = f"{left.within(binding)} {word} {right.within(binding)}"
        return made_of(value, text, binding, left, right)

    def negation(self) -> Phrase:
        if not self.take("not"):
            return self.comparison()
        return self.negated(self.nested(self.negation))

    def negated(self, phrase: Phrase) -> Phrase:
        value = self.recorder.record("not", self.condition(phrase))
        return made_of(value, f"not {phrase.within(Binding.ATOM)}", Binding.NOT, phrase)

    def comparison(self) -> Phrase:
        left = self.quoted(self.sum)
        if sign := self.take("in", "∉", "not"):
            if sign.kind == "not":
                self.expect("in")
            inside = self.interval(left)
            return inside if sign.kind == "in" else self.negated(inside)
        links = []
        while sign := self.take(*COMPARISONS):
            links.append((sign, self.quoted(self.sum)))
        return self.chain(left, links) if links else left[1]

    def interval(self, member: tuple[str, Phrase]) -> Phrase:
        opener, start = self.expect("(", "["), self.quoted(self.sum)
        self.expect(",")
        end = None if self.take("inf") else self.quoted(self.sum)
        closer = self.expect(")", "]")
        below, above = (
            bracket._replace(kind="<" if bracket.kind in "()" else "<=")
            for bracket in (opener, closer)
        )
        return self.chain(start, [(below, member), *([(above, end)] if end else [])])

    def chain(
        self, left: tuple[str, Phrase], links: list[tuple[Token, tuple[str, Phrase]]]
    ) -> Phrase:
        text, parts, values = left[1].text, [left[1]], []
        for sign, right in links:
            terms = [self.recorder.term(number(side, sign)) for _, side in (left, right)]
            values.append(self.recorder.record(sign.kind, *terms))
            symbol = _SIGNS.get(sign.kind, sign.kind)
            self.sides |= {left[0]: terms[0].position, right[0]: terms[1].position}
            self.links[f"{left[0]} {symbol} {right[0]}"] = values[-1].position
            text += f" {symbol} {right[1].text}"
            parts.append(right[1])
            left = right
        return made_of(self.recorder.join("and", values), text, Binding.COMPARISON, *parts)

    def sum(self) -> Phrase:
        phrase = self.product()
        while sign := self.take("+", "-"):
            phrase = combine(self.recorder, sign, phrase, self.product())
        return phrase

    def product(self) -> Phrase:
        phrase, divided = self.factor(), False
        while True:
            if sign := self.take("*", "/"):
                divided = sign.kind == "/"
            elif self.next.kind not in _STARTS_FACTOR and (self.bars or self.next.kind != "|"):
                return phrase
            elif divided:
                raise self.next.error("a/b c can be read in two ways; write a/(b*c) or a/b*c")
            else:
                sign = self.next._replace(kind="*")
            factor = self.factor()
            if sign.text == r"\frac" and f"{phrase.text}{factor.text}".replace("/", "").isdigit():
                raise sign.error(r"this may be a mixed number or a product; put in + or \cdot")
            phrase = combine(self.recorder, sign, phrase, factor)

    def factor(self) -> Phrase:
        if sign := self.take("+", "-"):
            inner = self.nested(self.factor)
            signed = combine(self.recorder, sign, Phrase(Fraction(0), "0"), inner)
            return signed._replace(text=sign.kind + inner.within(Binding.QUOTIENT))
        phrase = self.atom()
        if sign := self.take(*_SUPERSCRIPTS):
            exponent = _SUPERSCRIPTS[sign.kind]
            return power(self.recorder, sign, phrase, Phrase(Fraction(exponent), str(exponent)))
        if sign := self.take("**"):
            return power(self.recorder, sign, phrase, self.nested(self.factor))
        return phrase

    def atom(self) -> Phrase:
        if token := self.take("number"):
            return literal(token)
        if token := self.take("name"):
            return self.name(token)
        if token := self.take("√"):
            return apply(self.recorder, token._replace(kind="sqrt"), [self.nested(self.atom)])
        if token := self.take(r"\frac"):
            top = self.nested(self.sum)
            self.end_of_argument(token)
            bottom = self.nested(self.sum)
            self.end_of_argument(token)
            return combine(self.recorder, token._replace(kind="/"), top, bottom)
        if token := self.take(*FUNCTIONS):
            return apply(self.recorder, token, self.bracketed(self.expect("(", "{"), several=True))
        if self.next.kind == "[" and not self.source.is_latex:
            raise self.next.error("unexpected '['; only round brackets group")
        if token := self.take(*_CLOSERS):
            inside = self.bracketed(token, several=False)
            if function := {"⌊": "floor", "⌈": "ceil", "|": "abs"}.get(token.kind):
                return apply(self.recorder, token._replace(kind=function), inside)
            return inside[0]
        raise self.next.error(f"expected a number, a name or '(', {self.found()}")

    def end_of_argument(self, command: Token) -> None:
        if not self.take(ARGUMENT_END):
            raise self.next.error(f"unexpected {self.next.text!r} in {command.text}")

    def bracketed(self, opener: Token, several: bool) -> list[Phrase]:
        outer, self.bars = self.bars, opener.kind == "|"
        inside = [self.nested(self.implication)]
        while several and self.take(","):
            inside.append(self.nested(self.implication))
        self.expect(_CLOSERS[opener.kind])
        self.bars = outer
        return inside

    def name(self, token: Token) -> Phrase:
        name, text = standard(token.text), shown(token.text)
        if self.next.kind == "(" and name not in ("delta", "phi") and self.may_be_call(name):
            raise self.next.error(f"{text} takes no argument; write {text} or {text}*(...)")
        if name in self.scope:
            return self.scope[name]._replace(text=text, binding=Binding.ATOM)
        if name == "c":
            self.uses_c = True
            name = text = "ratio" if self.source.is_latex else "c"
        return Phrase(self.recorder.name("c" if name == "cbar" else name), text)

    def may_be_call(self, name: str) -> bool:
        """p(δ) is how people write the function, and would silently be read as p·δ.

        In LaTeX and after a name of the reader's, k(1 − 2δ) is too common a product to refuse.
        """
        depths = accumulate((t.kind == "(") - (t.kind == ")") for t in reversed(self.tokens))
        inside = self.tokens[::-1][1 : len(list(takewhile(bool, depths)))]
        is_bare = len(inside) == 1 or all(token.kind != "name" for token in inside)
        return is_bare or not (self.source.is_latex or name in self.scope)
