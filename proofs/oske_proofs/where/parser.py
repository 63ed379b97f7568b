"""Reading an expression by recursive descent. Nothing in the text is ever run."""

import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import partial, reduce
from typing import NamedTuple

from oske_proofs.where.expression import NAMES, Expression, Recorder, Term
from oske_proofs.where.tokens import COMPARISONS, FUNCTIONS, MAX_DIGITS, Token, tokenise

MAX_DEPTH = 20
MAX_EXPONENT = 50

_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_STARTS_FACTOR = (*NAMES, *FUNCTIONS, *"(√⌊⌈")
_SUPERSCRIPTS = {"²": 2, "³": 3}


class _Phrase(NamedTuple):
    """``exponent`` is the largest product of nested exponents in it."""

    value: Term | Fraction
    is_condition: bool = False
    exponent: int = 1


def parse(text: str) -> Expression:
    """The steps of the text, or an `ExpressionError`.

    >>> parse("2δ ≥ pq")
    Traceback (most recent call last):
    oske_proofs.where.tokens.ExpressionError: position 6: unknown name 'pq'; did you mean p*q?
    """
    parser = _Parser(text)
    phrase = parser.disjunction()
    if parser.next.kind != "end":
        hint = "; decimals take a point" if parser.next.kind == "," else ""
        raise parser.next.error(f"unexpected {parser.next.text!r}{hint}")
    result = parser.recorder.term(parser.condition(phrase))
    k = parser.recorder.name("k")
    return Expression(tuple(parser.recorder.steps), result.position, k.position, parser.sides)


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = tokenise(text)[::-1]
        self.recorder = Recorder()
        self.sides: dict[str, int] = {}
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[-1]

    def take(self, *kinds: str) -> Token | None:
        return self.tokens.pop() if self.next.kind in kinds else None

    def expect(self, kind: str) -> None:
        if not self.take(kind):
            raise self.next.error(f"expected {kind!r}, {self.found()}")

    def found(self) -> str:
        return "but the text ends" if self.next.kind == "end" else f"found {self.next.text!r}"

    def nested(self, rule: Callable[[], _Phrase]) -> _Phrase:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.next.error(f"the limit is {MAX_DEPTH} levels of nesting")
        phrase = rule()
        self.depth -= 1
        return phrase

    def condition(self, phrase: _Phrase) -> Term | Fraction:
        """The value of the phrase that was just read, which must be true or false."""
        if not phrase.is_condition:
            raise self.next.error(f"expected a comparison such as <=, = or >, {self.found()}")
        return phrase.value

    def disjunction(self) -> _Phrase:
        return self.joined("or", partial(self.joined, "and", self.negation))

    def joined(self, word: str, rule: Callable[[], _Phrase]) -> _Phrase:
        phrase = rule()
        while self.next.kind == word:
            left = self.condition(phrase)
            self.take(word)
            phrase = _Phrase(self.recorder.record(word, left, self.condition(rule())), True)
        return phrase

    def negation(self) -> _Phrase:
        if not self.take("not"):
            return self.comparison()
        inner = self.condition(self.nested(self.negation))
        return _Phrase(self.recorder.record("not", inner), True)

    def comparison(self) -> _Phrase:
        left_text, left = self.side()
        links = []
        while sign := self.take(*COMPARISONS):
            right_text, right = self.side()
            terms = [self.recorder.term(_number(side, sign)) for side in (left, right)]
            self.sides |= {left_text: terms[0].position, right_text: terms[1].position}
            links.append(self.recorder.record(sign.kind, *terms))
            left_text, left = right_text, right
        return _Phrase(reduce(partial(self.recorder.record, "and"), links), True) if links else left

    def side(self) -> tuple[str, _Phrase]:
        start = self.next.start
        phrase = self.product()
        while sign := self.take("+", "-"):
            phrase = self.combine(sign, phrase, self.product())
        return " ".join(self.text[start : self.next.start].split()), phrase

    def product(self) -> _Phrase:
        phrase, divided = self.factor(), False
        while True:
            if sign := self.take("*", "/"):
                divided = sign.kind == "/"
            elif self.next.kind not in _STARTS_FACTOR:
                return phrase
            elif divided:
                raise self.next.error("a/b c can be read in two ways; write a/(b*c) or a/b*c")
            else:
                sign = self.next._replace(kind="*")
            phrase = self.combine(sign, phrase, self.factor())

    def factor(self) -> _Phrase:
        if sign := self.take("+", "-"):
            return self.combine(sign, _Phrase(Fraction(0)), self.nested(self.factor))
        phrase = self.atom()
        if sign := self.take(*_SUPERSCRIPTS):
            return self.power(sign, phrase, Fraction(_SUPERSCRIPTS[sign.kind]))
        if sign := self.take("**"):
            return self.power(sign, phrase, _number(self.nested(self.factor), sign))
        return phrase

    def atom(self) -> _Phrase:
        if token := self.take("number"):
            return _Phrase(_literal(token))
        if token := self.take(*NAMES):
            # p(δ) is how people write the function, and would silently be read as p·δ.
            if self.next.kind == "(" and token.kind not in ("delta", "phi"):
                name = token.text
                raise self.next.error(f"{name} takes no argument; write {name} or {name}*(...)")
            return _Phrase(self.recorder.name(token.kind))
        if self.take("("):
            phrase = self.nested(self.disjunction)
            self.expect(")")
            return phrase
        if token := self.take("√"):
            return self.power(token, self.nested(self.atom), Fraction(1, 2))
        if token := self.take("⌊"):
            return self.rounded("floor", "⌋")
        if token := self.take("⌈"):
            return self.rounded("ceil", "⌉")
        if token := self.take(*FUNCTIONS):
            self.expect("(")
            return self.call(token)
        raise self.next.error(f"expected a number, a name or '(', {self.found()}")

    def rounded(self, function: str, closer: str) -> _Phrase:
        if not self.take("k") or self.next.kind not in (closer, "end"):
            raise self.next.error(f"{function} applies to k alone, as in {function}(k)")
        self.expect(closer)
        return _Phrase(self.recorder.record(function))

    def call(self, function: Token) -> _Phrase:
        name = function.kind
        if name in ("floor", "ceil"):
            return self.rounded(name, ")")
        arguments = [self.nested(self.disjunction)]
        while self.take(","):
            arguments.append(self.nested(self.disjunction))
        self.expect(")")
        if (len(arguments) > 1) != (name in ("min", "max")):
            count = "one argument" if len(arguments) > 1 else "two or more arguments"
            raise function.error(f"{name} takes {count}")
        if name == "sqrt":
            return self.power(function, arguments[0], Fraction(1, 2))
        terms = [self.recorder.term(_number(argument, function)) for argument in arguments]
        if name == "abs":
            name, terms = "max", [terms[0], -terms[0]]
        value = reduce(partial(self.recorder.record, name), terms)
        return _Phrase(value, exponent=max(argument.exponent for argument in arguments))

    def combine(self, sign: Token, left: _Phrase, right: _Phrase) -> _Phrase:
        first, second = _number(left, sign), _number(right, sign)
        if sign.kind == "/" and second == 0:
            second = self.recorder.term(second)
        value = _ARITHMETIC[sign.kind](first, second)
        return _Phrase(_short(value, sign), exponent=max(left.exponent, right.exponent))

    def power(self, sign: Token, base: _Phrase, exponent: Term | Fraction) -> _Phrase:
        value = _number(base, sign)
        if not isinstance(exponent, Fraction):
            raise sign.error("an exponent must be a rational constant, such as 2, -1 or (1/2)")
        size = base.exponent * max(abs(exponent.numerator), exponent.denominator)
        if size > MAX_EXPONENT:
            raise sign.error(
                f"the limit is {MAX_EXPONENT} for an exponent's numerator and denominator, "
                "and nested powers and roots multiply"
            )
        if isinstance(value, Fraction) and value and exponent.denominator == 1:
            return _Phrase(_short(value ** int(exponent), sign), exponent=size)
        return _Phrase(self.recorder.term(value) ** exponent, exponent=size)


def _number(phrase: _Phrase, user: Token) -> Term | Fraction:
    if phrase.is_condition:
        raise user.error("a comparison is not a number; join comparisons with 'and' or 'or'")
    return phrase.value


def _literal(token: Token) -> Term | Fraction:
    if abs(int(token.text.lower().partition("e")[2] or 0)) > MAX_DIGITS:
        raise token.error(f"the limit is {MAX_DIGITS} digits for a number")
    return _short(Fraction(Decimal(token.text)), token)


def _short(value: Term | Fraction, token: Token) -> Term | Fraction:
    if isinstance(value, Fraction) and max(map(abs, value.as_integer_ratio())) > 10**MAX_DIGITS:
        raise token.error(f"the limit is {MAX_DIGITS} digits for a number")
    return value
