"""A number that stands for any number. Each operation does what it does for a `Fraction`.

Arithmetic builds SMT-LIB text. A comparison gives a real ``bool``, which its tracer chooses.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from numbers import Number
from typing import Any, NoReturn, Protocol

from oske_proofs.trusted.kernel.refusals import TraceError
from oske_spec.exact import HALF, Surd
from oske_spec.radicals import Radical

#: The types of exact irrational numbers.
ROOTS = (Surd, Radical)
_NUMBERS = (int, Fraction, *ROOTS, Number)


class Context(Protocol):
    """What a symbol needs of its tracer."""

    facts: dict[str, str]

    def lift(self, value: Any) -> Term: ...
    def branch(self, atom: str) -> bool: ...
    def floor(self, value: Term) -> Term: ...
    def root(self, value: Term) -> Term: ...
    def quotient(self, top: Term, bottom: Term) -> Term: ...


def is_number(value: Any) -> bool:
    return type(value) is Term or isinstance(value, _NUMBERS)


def without_float(value: Any) -> Any:
    """A float as a fraction, if it is exactly the decimal that it prints as: 0.5, but not 0.1."""
    if type(value) is float and math.isfinite(value) and Fraction(repr(value)) == value:
        return Fraction(value)
    return value


def _on_numbers(method: Callable[[Term, Any], Any]) -> Callable[[Term, Any], Any]:
    """Makes an operator return ``NotImplemented`` for a non-number, as a `Fraction` does."""
    return lambda self, other: method(self, other) if is_number(other) else NotImplemented


def _arithmetic(symbol: str, swap: bool = False) -> Callable[[Term, Any], Term]:
    def apply(self: Term, other: Any) -> Term:
        a, b = (self.tracer.lift(other), self) if swap else (self, self.tracer.lift(other))
        if symbol != "/":
            return Term(self.tracer, f"({symbol} {a.text} {b.text})", a.whole and b.whole)
        if type(other) is int and not swap and not self.whole:
            return self * Fraction(1, other)
        return _divided(a, b)

    return _on_numbers(apply)


def _divided(top: Term, bottom: Term) -> Term:
    if top.whole and bottom.whole:
        raise TraceError("int / int is a float; write a / Fraction(2), or a * Fraction(1) / b")
    if bottom == 0:
        raise ZeroDivisionError("division by zero")
    return top.tracer.quotient(top, bottom)


def _floor_quotient(top: Any, bottom: Any) -> Any:
    if isinstance(bottom, int | Fraction):  # A product with a constant keeps the formula linear.
        return math.floor(top * (Fraction(1) / bottom))
    return math.floor(Fraction(1) * top / bottom)


def _remainder(top: Any, bottom: Any) -> Any:
    return top - bottom * _floor_quotient(top, bottom)


def _divmod(top: Any, bottom: Any) -> Any:
    return _floor_quotient(top, bottom), _remainder(top, bottom)


def _both_ways(function: Callable[[Any, Any], Any]) -> tuple[Any, Any]:
    return _on_numbers(function), _on_numbers(lambda self, other: function(other, self))


def _test(symbol: str, swap: bool = False, negate: bool = False) -> Callable[[Term, Any], bool]:
    def compare(self: Term, other: Any) -> bool:
        if type(other) is float and not math.isfinite(other):
            return _test_of_infinity(symbol, swap, other) != negate
        other = self.tracer.lift(without_float(other))
        a, b = (other, self) if swap else (self, other)
        atom, facts = f"({symbol} {a.text} {b.text})", self.tracer.facts
        # The solver sees whole numbers as reals, so tell it that two are equal or at least 1 apart.
        if a.whole and b.whole and atom not in facts:
            facts[atom] = f"(or (= {a} {b}) (<= (+ {a} 1.0) {b}) (<= (+ {b} 1.0) {a}))"
        return self.tracer.branch(atom) != negate

    return _on_numbers(compare)


def _test_of_infinity(symbol: str, swap: bool, infinity: float) -> bool:
    """Every number compares with infinity as 0 does."""
    if math.isnan(infinity):
        raise TraceError("nan is no number to compare with")
    test = operator.eq if symbol == "=" else operator.le
    return bool(test(infinity, 0) if swap else test(0, infinity))


def _refusal(what: str, instead: str) -> Callable[..., NoReturn]:
    def refuse(*_: Any) -> NoReturn:
        raise TraceError(f"{what} cannot be followed exactly; {instead}")

    return refuse


@dataclass(eq=False, repr=False, slots=True)
class Term:
    """A symbolic real number. It is ``whole`` where the running code would have an ``int``."""

    tracer: Context
    text: str
    whole: bool = False

    __add__ = __radd__ = _arithmetic("+")
    __mul__ = __rmul__ = _arithmetic("*")
    __sub__, __rsub__ = _arithmetic("-"), _arithmetic("-", swap=True)
    __truediv__, __rtruediv__ = _arithmetic("/"), _arithmetic("/", swap=True)
    __floordiv__, __rfloordiv__ = _both_ways(_floor_quotient)
    __mod__, __rmod__ = _both_ways(_remainder)
    __divmod__, __rdivmod__ = _both_ways(_divmod)
    __le__, __gt__ = _test("<="), _test("<=", negate=True)
    __ge__, __lt__ = _test("<=", swap=True), _test("<=", swap=True, negate=True)
    __eq__, __ne__ = _test("="), _test("=", negate=True)
    __float__ = _refusal("a float", "use Fraction, and sqrt from oske.proofkit for math.sqrt")
    __hash__ = _refusal("a key that varies", "write table[key], or compare with ==")
    __index__ = _refusal("a count that varies", "compare it with each case")

    def __repr__(self) -> str:
        return self.text

    def __format__(self, style: str) -> str:
        format(0 if self.whole else Fraction(0), style)  # A style that fails on numbers fails here.
        return self.text

    def __bool__(self) -> bool:
        return self != 0

    def __pos__(self) -> Term:
        return self

    def __neg__(self) -> Term:
        return 0 - self

    def __abs__(self) -> Term:
        return self if self >= 0 else -self

    def __floor__(self) -> Term:
        return self.tracer.floor(self)

    def __ceil__(self) -> Term:
        floor = self.__floor__()
        return floor if floor == self else floor + 1

    def __trunc__(self) -> Term:
        if self.whole:
            return self
        return self.__floor__() if self >= 0 else self.__ceil__()

    def __round__(self, places: int | None = None) -> Term:
        """As in Python, a half goes to the even neighbour."""
        if places is not None:
            raise TraceError("round takes no places here; scale the number, and round that")
        nearest = (self + HALF).__floor__()
        return nearest - 1 if nearest == self + HALF and nearest % 2 == 1 else nearest

    def __pow__(self, exponent: Any) -> Any:
        """A whole power, or the power `HALF`, by which the spec's `sqrt` asks for a root.

        On a `Fraction` that power would give a float, so the reader refuses it in a user's code.
        """
        if isinstance(exponent, int) and exponent >= 1:
            return self if exponent == 1 else self * self ** (exponent - 1)
        if isinstance(exponent, int) and exponent == 0:
            return 1 if self.whole else Fraction(1)
        if isinstance(exponent, int):
            return 1 / self**-exponent
        if exponent is not HALF:
            raise TraceError("only sqrt from oske.proofkit and whole powers are exact")
        if self < 0:
            raise ArithmeticError("the square root of a negative number")
        return self.tracer.root(self)
