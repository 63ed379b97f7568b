"""Reading an expression by recursive descent. Nothing in the text is ever run."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial, reduce
from typing import NamedTuple

from oske.inequalities.expression import NAMES, RecordedTerm, StepRecorder
from oske.inequalities.reading.compound_names import with_compound_names
from oske.inequalities.reading.names import shown, simple_part, standard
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
    leading_brackets,
    refuse_unknown,
    with_products_split,
)

_STARTS_FACTOR = ("name", *FUNCTIONS, r"\frac", *"([{√⌊⌈")
_SUPERSCRIPTS = {"²": 2, "³": 3}
_CLOSERS = dict(zip("([{⌊⌈|", ")]}⌋⌉|", strict=True))
_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠", "implies": "⇒", "iff": "⇔"}


class Source(NamedTuple):
    text: str
    tokens: Sequence[Token]
    is_latex: bool


class Parser:
    """Reads one text, with a method for each rule of the grammar, from `implication` to `atom`.

    ``scope`` has the user's own names, which go before the paper's. ``sides`` and ``links`` collect
    the positions of the compared terms and of the comparisons.
    """

    def __init__(self, source: Source, recorder: StepRecorder, scope: Mapping[str, Phrase]) -> None:
        self.source, self.recorder, self.scope = source, recorder, scope
        names = dict.fromkeys([*NAMES, "cbar", *scope])
        end = Token("end", "", len(source.text.rstrip()))
        tokens = source.tokens
        if source.is_latex:
            tokens = list(with_products_split(tokens, {simple_part(name) for name in names}))
        tokens = list(with_compound_names(tokens, scope))
        refuse_unknown(tokens, names)
        #: In reverse, so that the next token is the last.
        self.tokens = [*tokens, end][::-1]
        self.sides: dict[str, int] = {}
        self.links: dict[str, int] = {}
        #: The paper's names that the text uses, as they were typed.
        self.paper_names: list[str] = []
        self.depth = 0
        #: Between the bars of an absolute value, the next bar closes it and starts no factor.
        self.in_bars = False

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def ahead(self, count: int) -> list[str]:
        """The kinds of the next tokens."""
        return [token.kind for token in self.tokens[::-1][:count]]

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
        if self.next.kind == ",":
            raise self.next.error(
                "unexpected ','; decimals take a point, and 'and' joins conditions"
            )
        if self.next.kind != "end":
            raise self.next.error(f"unexpected {self.next.text!r}")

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
            text = f"{left.within(Binding.OR)} {_SIGNS[sign.kind]} {right.within(Binding.OR)}"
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
        """In ``a, b >= 0`` the comparison is made for each of the names."""
        is_list = self.starts_list()
        subjects = [self.quoted(self.sum)]
        while is_list and self.take(","):
            subjects.append(self.quoted(self.sum))
        rest, phrases = self.tokens, []
        for subject in subjects:
            self.tokens = rest.copy()
            phrases.append(self.relation(subject))
        return reduce(partial(self.join, "and"), phrases)

    def starts_list(self) -> bool:
        """Whether names with commas between them come next, and then a relation.

        Other terms make no list, or else the decimal comma of ``0,5 < y`` would.
        """
        kinds = self.ahead(len(self.tokens))
        while kinds[:3] == ["name", ",", "name"]:
            kinds = kinds[2:]
            if kinds[1] in (*COMPARISONS, "in", "∉", "not"):
                return True
        return False

    def relation(self, left: tuple[str, Phrase]) -> Phrase:
        """What is said of a term that was just read, or else the term itself."""
        if sign := self.take("in", "∉", "not"):
            if sign.kind == "not":
                self.expect("in")
            inside = self.finite_set(left) if self.next.kind == "{" else self.interval(left)
            return inside if sign.kind == "in" else self.negated(inside)
        links = []
        while sign := self.take(*COMPARISONS):
            links.append((sign, self.quoted(self.sum)))
        return self.chain(left, links) if links else left[1]

    def finite_set(self, member: tuple[str, Phrase]) -> Phrase:
        equals = self.expect("{")._replace(kind="=")
        elements = [self.quoted(self.sum)]
        while self.take(","):
            elements.append(self.quoted(self.sum))
        self.expect("}")
        cases = [self.chain(member, [(equals, element)]) for element in elements]
        return reduce(partial(self.join, "or"), cases)

    def interval(self, member: tuple[str, Phrase]) -> Phrase:
        if not (opener := self.take("(", "[")):
            raise self.next.error(
                rf"expected an interval such as (0, 1] or a set such as \{{2, 3\}}, {self.found()}"
            )
        start = self.quoted(self.sum)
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
            elif self.next.kind not in _STARTS_FACTOR and (self.in_bars or self.next.kind != "|"):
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
            if self.source.is_latex and self.ahead(5) == ["(", "(", "number", ")", ")"]:
                raise sign.error(
                    "this may be an index or an exponent; "
                    "declare the whole name with --for, or drop the brackets"
                )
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
        outer, self.in_bars = self.in_bars, opener.kind == "|"
        inside = [self.nested(self.implication)]
        while several and self.take(","):
            inside.append(self.nested(self.implication))
        self.expect(_CLOSERS[opener.kind])
        self.in_bars = outer
        return inside

    def name(self, token: Token) -> Phrase:
        name, text = standard(token.text), shown(token.text)
        if self.next.kind == "(" and name not in ("delta", "phi") and self.may_be_call(name):
            raise self.next.error(f"{text} takes no argument; write {text} or {text}*(...)")
        if name in self.scope:
            return self.scope[name]._replace(text=text, binding=Binding.ATOM)
        self.paper_names.append(name)
        if name == "c":
            name = text = "ratio" if self.source.is_latex else "c"
        return Phrase(self.recorder.name("c" if name == "cbar" else name), text)

    def may_be_call(self, name: str) -> bool:
        """Whether a name before a bracket may be meant as a function call.

        p(δ) is how people write the function, and would silently be read as p·δ.

        In LaTeX and after a name of the user's, k(1 − 2δ) is too common a product to refuse.
        """
        inside = leading_brackets(self.tokens[::-1])[1:-1]
        is_bare = len(inside) == 1 or all(token.kind != "name" for token in inside)
        return is_bare or not (self.source.is_latex or name in self.scope)
