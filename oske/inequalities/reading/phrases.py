"""What the parser makes of a part of a text: its value, and how to write it in plain notation."""

from decimal import Decimal
from enum import IntEnum, auto
from fractions import Fraction
from functools import partial, reduce
from typing import NamedTuple

from oske.inequalities.evaluation import ARITHMETIC
from oske.inequalities.expression import RecordedTerm, StepRecorder
from oske.inequalities.reading.forms_of_k import offset_from_k
from oske.inequalities.reading.tokens import MAX_DIGITS, Token

MAX_EXPONENT = 50
MAX_SIZE = 2000


class Binding(IntEnum):
    """From the loosest to the tightest."""

    IMPLICATION = auto()
    OR = auto()
    AND = auto()
    NOT = auto()
    COMPARISON = auto()
    SUM = auto()
    QUOTIENT = auto()
    PRODUCT = auto()
    POWER = auto()
    ATOM = auto()


class Phrase(NamedTuple):
    """A term or a condition that has been read.

    Two measures keep it within the limits. ``exponent`` is the largest product of nested exponents
    in it, and ``size`` counts its numbers and names, with each definition written out.
    """

    value: RecordedTerm | Fraction
    text: str
    binding: Binding = Binding.ATOM
    is_condition: bool = False
    exponent: int = 1
    size: int = 1

    def within(self, binding: int) -> str:
        """The text, in brackets if it binds more loosely than that."""
        return self.text if self.binding >= binding else f"({self.text})"


def made_of(value: RecordedTerm | Fraction, text: str, binding: Binding, *parts: Phrase) -> Phrase:
    exponent, size = max(part.exponent for part in parts), sum(part.size for part in parts)
    is_condition = binding <= Binding.COMPARISON
    return Phrase(value, text, binding, is_condition, exponent, size)


def apply(recorder: StepRecorder, function: Token, arguments: list[Phrase]) -> Phrase:
    name, first = function.kind, arguments[0]
    if (len(arguments) > 1) != (name in ("min", "max")):
        count = "one argument" if len(arguments) > 1 else "two or more arguments"
        raise function.error(f"{name} takes {count}")
    text = f"{name}({', '.join(argument.text for argument in arguments)})"
    if name == "sqrt":
        root = power(recorder, function, first, Phrase(Fraction(1, 2), "1/2"))
        return root._replace(text=text, binding=Binding.ATOM)
    terms = [recorder.term(number(argument, function)) for argument in arguments]
    if name in ("floor", "ceil"):
        if (offset := offset_from_k(terms[0])) is None:
            raise function.error(f"{name} applies to k alone, however k is written")
        value = recorder.record(name, terms[0])
        text = f"⌊{first.text}⌋" if name == "floor" else f"⌈{first.text}⌉"
        return made_of(value + offset if offset else value, text, Binding.ATOM, first)
    if name == "abs":
        name, terms = "max", [terms[0], -terms[0]]
    value = reduce(partial(recorder.record, name), terms)
    return _small(made_of(value, text, Binding.ATOM, *arguments), function)


def combine(recorder: StepRecorder, sign: Token, left: Phrase, right: Phrase) -> Phrase:
    first, second = number(left, sign), number(right, sign)
    if sign.kind == "/" and second == 0:
        # Recorded rather than computed, so that the answer can say that a denominator is 0.
        second = recorder.term(second)
    value = _short(ARITHMETIC[sign.kind](first, second), sign)
    return _small(made_of(value, *_written(sign.kind, left, right), left, right), sign)


def power(recorder: StepRecorder, sign: Token, base: Phrase, raised: Phrase) -> Phrase:
    value, exponent = number(base, sign), number(raised, sign)
    if not isinstance(exponent, Fraction):
        raise sign.error("an exponent must be a rational constant, such as 2, -1 or (1/2)")
    size = base.exponent * max(abs(exponent.numerator), exponent.denominator)
    if size > MAX_EXPONENT:
        raise sign.error(
            f"the limit is {MAX_EXPONENT} for an exponent's numerator and denominator, "
            "and nested powers and roots multiply"
        )
    if isinstance(value, Fraction) and value and exponent.denominator == 1:
        value = _short(value ** int(exponent), sign)
    else:
        value = recorder.term(value) ** exponent
    text = f"{base.within(Binding.ATOM)}^{raised.within(Binding.ATOM)}"
    return Phrase(value, text, Binding.POWER, exponent=size, size=base.size)


def _written(operation: str, left: Phrase, right: Phrase) -> tuple[str, Binding]:
    """A sum, difference, product or quotient."""
    if operation in "+-":
        return f"{left.text} {operation} {right.within(Binding.QUOTIENT)}", Binding.SUM
    first, second = left.within(Binding.PRODUCT), right.within(Binding.POWER)
    if operation == "/":
        return f"{first}/{second}", Binding.QUOTIENT
    # A whole number needs no sign before its factor, unless the two would read as one number.
    is_multiple = first.isdigit() and second[0] not in "0123456789.eE"
    return (first + second if is_multiple else f"{first}·{second}"), Binding.PRODUCT


def number(phrase: Phrase, user: Token) -> RecordedTerm | Fraction:
    if phrase.is_condition:
        raise user.error("a comparison is not a number; join comparisons with 'and' or 'or'")
    return phrase.value


def literal(token: Token) -> Phrase:
    if abs(int(token.text.lower().partition("e")[2] or 0)) > MAX_DIGITS:
        raise token.error(f"the limit is {MAX_DIGITS} digits for a number")
    return Phrase(_short(Fraction(Decimal(token.text)), token), token.text.removesuffix("."))


def _short(value: RecordedTerm | Fraction, token: Token) -> RecordedTerm | Fraction:
    if isinstance(value, Fraction) and max(map(abs, value.as_integer_ratio())) > 10**MAX_DIGITS:
        raise token.error(f"the limit is {MAX_DIGITS} digits for a number")
    return value


def _small(phrase: Phrase, token: Token) -> Phrase:
    if phrase.size > MAX_SIZE:
        raise token.error(
            f"the limit is {MAX_SIZE} numbers and names, with definitions written out"
        )
    return phrase
