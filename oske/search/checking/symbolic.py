"""A number that stands for any input, and asks its path to compare.

It acts as a real run's `Fraction` or `Surd`. Where it cannot, it refuses or distrusts the path.
"""

from __future__ import annotations

import fractions
import math
import operator
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from numbers import Number
from typing import Any, NoReturn

from oske.game.user_files import is_own
from oske.search.checking.paths import ExecutionPath
from oske.search.checking.polynomials import (
    ABOVE,
    AT,
    BELOW,
    FRESH,
    ONE,
    ROOT,
    ZERO,
    Condition,
    Polynomial,
    add,
    condition,
    constant,
    degree,
    evaluate,
    multiply,
    roots,
    subtract,
    variable,
)
from oske.search.checking.user_code import Untraceable, current_line, refuse_text
from oske_spec.bounds import PHI
from oske_spec.exact import HALF, Surd
from oske_spec.radicals import Radical

MAX_DEGREE = 12

_ROUNDS = (
    "it does float arithmetic on a size or an estimate, and the search does not round as that "
    "does; write its constants as Fractions"
)

#: A numerator, and a denominator that is positive on the path.
Quotient = tuple[Polynomial, Polynomial]
_Operation = Callable[[ExecutionPath, Quotient, Quotient], Any]


@lru_cache(1024)
def _surd(rational: tuple[int, int], scale: tuple[int, int], radicand: int) -> Polynomial:
    return add(constant(*rational), multiply(constant(*scale), variable(f"{ROOT}{radicand}")))


def _quotient(number: Any) -> Quotient | None:
    """None for what is no number, or no finite one."""
    kind = type(number)
    if kind is Symbolic:
        return number._quotient  # type: ignore[no-any-return]
    if kind is Fraction or isinstance(number, int):
        return constant(*number.as_integer_ratio()), ONE
    if kind is Surd:
        parts = number.rational.as_integer_ratio(), number.scale.as_integer_ratio()
        return _surd(*parts, number.radicand), ONE
    if isinstance(number, float):
        return (constant(*number.as_integer_ratio()), ONE) if math.isfinite(number) else None
    if isinstance(number, Number | Radical):
        raise Untraceable(f"it combines a size or an estimate with a {kind.__name__}")
    return None


def _has_sign(path: ExecutionPath, polynomial: Polynomial, signs: int) -> bool:
    asked = condition(polynomial, signs)
    return asked if isinstance(asked, bool) else path.decide(asked)


def _joined(join: Callable[[Polynomial, Polynomial], Polynomial]) -> _Operation:
    def operation(path: ExecutionPath, left: Quotient, right: Quotient) -> Symbolic:
        (a, b), (c, d) = left, right
        if b is d:
            return Symbolic(path, join(a, c), b)
        return Symbolic(path, join(multiply(a, d), multiply(c, b)), _product(b, d))

    return operation


_plus, _minus = _joined(add), _joined(subtract)


@lru_cache(2**14)
def _product(left: Polynomial, right: Polynomial) -> Polynomial:
    if degree(left) + degree(right) > MAX_DEGREE:
        raise Untraceable(f"it multiplies more than {MAX_DEGREE} sizes or estimates")
    product = multiply(left, right)
    return ONE if product == ONE else product


def _times(path: ExecutionPath, left: Quotient, right: Quotient) -> Symbolic:
    return Symbolic(path, _product(left[0], right[0]), _product(left[1], right[1]))


def _over(path: ExecutionPath, left: Quotient, right: Quotient) -> Symbolic:
    top, bottom = right
    if _has_sign(path, top, AT):
        raise ZeroDivisionError("division by zero")
    if degree(top) == 0:
        value = evaluate(top, {})
        return _times(
            path, left, (multiply(bottom, constant(value.denominator, value.numerator)), ONE)
        )
    if _has_sign(path, top, BELOW):
        top, bottom = subtract(ZERO, top), subtract(ZERO, bottom)
    return _times(path, left, (bottom, top))


def _floor_over(path: ExecutionPath, left: Quotient, right: Quotient) -> int:
    return math.floor(_over(path, left, right))


def _need_fractions(path: ExecutionPath, use: str, *polynomials: Polynomial) -> None:
    """Distrust the path if the number has a root, since a `Surd` may not support this use."""
    if any(map(roots, polynomials)):
        path.distrust(f"it uses {use} on a number that may be irrational")


def _modulo(path: ExecutionPath, left: Quotient, right: Quotient) -> Any:
    return Symbolic(path, *left) - Symbolic(path, *right) * _floor_over(path, left, right)


def _divmod(path: ExecutionPath, left: Quotient, right: Quotient) -> tuple[int, Any]:
    return _floor_over(path, left, right), _modulo(path, left, right)


def _arithmetic(operation: _Operation, reflected: bool = False) -> Callable[[Symbolic, Any], Any]:
    def method(self: Symbolic, other: Any) -> Any:
        path = self._path
        if (quotient := _quotient(other)) is None:
            if type(other) is not Symbolic and isinstance(other, float):
                raise Untraceable(f"it does arithmetic on a size or an estimate and {other}")
            return NotImplemented
        if type(other) is not Symbolic and isinstance(other, float):
            path.float_line = path.float_line or current_line()
            path.distrust(_ROUNDS)
        theirs = roots(quotient[0]) | roots(quotient[1])
        if theirs and len(theirs.union(*map(roots, self._quotient))) > 1:
            path.distrust("it does arithmetic on two different square roots")
        if reflected:
            return operation(path, quotient, self._quotient)
        return operation(path, self._quotient, quotient)

    return method


def _comparison(signs: int, compare: Callable[[Any, Any], Any]) -> Callable[[Symbolic, Any], Any]:
    def method(self: Symbolic, other: Any) -> Any:
        if (quotient := _quotient(other)) is None:
            return compare(0, other) if isinstance(other, float) else NotImplemented
        (a, b), (c, d) = self._quotient, quotient
        gap = subtract(a, c) if b is d else subtract(multiply(a, d), multiply(c, b))
        return _has_sign(self._path, gap, signs)

    return method


def _refusal(what: str) -> Callable[..., NoReturn]:
    def method(*_: object) -> NoReturn:
        raise Untraceable(what)

    return method


class Symbolic:
    __slots__ = ("_path", "_quotient")

    def __init__(
        self, path: ExecutionPath, numerator: Polynomial, denominator: Polynomial = ONE
    ) -> None:
        self._path, self._quotient = path, (numerator, denominator)

    __add__ = __radd__ = _arithmetic(_plus)
    __mul__ = __rmul__ = _arithmetic(_times)
    __sub__, __rsub__ = _arithmetic(_minus), _arithmetic(_minus, reflected=True)
    __truediv__, __rtruediv__ = _arithmetic(_over), _arithmetic(_over, reflected=True)
    __floordiv__, __rfloordiv__ = _arithmetic(_floor_over), _arithmetic(_floor_over, reflected=True)
    __mod__, __rmod__ = _arithmetic(_modulo), _arithmetic(_modulo, reflected=True)
    __divmod__, __rdivmod__ = _arithmetic(_divmod), _arithmetic(_divmod, reflected=True)

    __lt__ = _comparison(BELOW, operator.lt)
    __le__ = _comparison(BELOW | AT, operator.le)
    __gt__ = _comparison(ABOVE, operator.gt)
    __ge__ = _comparison(ABOVE | AT, operator.ge)
    __eq__ = _comparison(AT, operator.eq)

    __float__ = _refusal("it turns a size or an estimate into a float, as float() and math.sqrt do")
    __hash__ = _refusal("it uses a size or an estimate as a key, as set, dict and cache do")
    __rpow__ = _refusal("it uses a size or an estimate as an exponent")
    __reduce_ex__ = _refusal("it pickles a size or an estimate")

    def __bool__(self) -> bool:
        return self != 0

    def __neg__(self) -> Symbolic:
        return Symbolic(self._path, subtract(ZERO, self._quotient[0]), self._quotient[1])

    def __pos__(self) -> Symbolic:
        return Symbolic(self._path, *self._quotient)

    def __abs__(self) -> Symbolic:
        return -self if self < 0 else Symbolic(self._path, *self._quotient)

    def __pow__(self, exponent: Any) -> Any:
        if type(exponent) is Symbolic:
            return exponent.__rpow__(self)
        if exponent == HALF and is_own(sys._getframe(1).f_code.co_filename):
            return self._square_root()
        if exponent != int(exponent):
            raise Untraceable("it takes a root of a size or an estimate, which gives a float")
        if type(exponent) not in (int, Fraction):
            _need_fractions(self._path, f"a {type(exponent).__name__} exponent", *self._quotient)
        power: Any = 1.0 if isinstance(exponent, float) else Symbolic(self._path, ONE)
        for _ in range(abs(int(exponent))):
            power *= self
        return power if exponent >= 0 else 1 / power

    def _square_root(self) -> Symbolic:
        """For the spec's own exact `sqrt`. The solver keeps every variable non-negative."""
        _need_fractions(self._path, "sqrt", *self._quotient)
        if self < 0:
            raise ArithmeticError("a negative number has no real square root")
        self._path.roots += 1
        root = variable(f"{FRESH}{self._path.roots}")
        top, bottom = self._quotient
        equation = condition(subtract(multiply(multiply(root, root), bottom), top), AT)
        assert isinstance(equation, Condition)
        self._path.conditions.append(equation)
        return Symbolic(self._path, root)

    def __floor__(self) -> int:
        """By bisection, so that each whole number that is possible gets a path."""
        low, high = 0, 1
        while self < low:
            low, high = 2 * low - 1, low
        while self >= high:
            low, high = high, 2 * high
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if self < middle else (middle, high)
        return low

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __trunc__(self) -> int:
        return math.ceil(self) if self < 0 else math.floor(self)

    __int__ = __trunc__

    def __round__(self, digits: int | None = None) -> Any:
        if digits is not None:
            shift = Fraction(10) ** digits
            return round(self * shift) / shift
        nearest = math.floor(self + HALF)
        return nearest - 1 if nearest % 2 and self + HALF == nearest else nearest

    def __copy__(self) -> Symbolic:
        return self

    def __deepcopy__(self, memo: object) -> Symbolic:
        return self

    def __format__(self, form: str) -> str:
        # A form that a fraction refuses must fail here too.
        format(HALF, form)
        _need_fractions(self._path, "a format", *self._quotient if form else ())
        return repr(self)

    def __repr__(self) -> str:
        refuse_text()
        return "<symbolic>"

    def __getattr__(self, name: str) -> Any:
        # The spec's Surd tells exact numbers from others by their denominator.
        real = hasattr(HALF, name) or hasattr(PHI, name)
        if name.startswith("__") or not real or is_own(sys._getframe(1).f_code.co_filename):
            raise AttributeError(f"'Fraction' object has no attribute {name!r}")
        raise Untraceable(f"it reads .{name} of a size or an estimate")

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """Lets ``isinstance(size, Fraction)`` hold in a user's code, as it does in a real run.

        The module `fractions` and our own code get the truth, or they would read the numerator.
        """
        frame = sys._getframe(1)
        if frame.f_code.co_name == "__instancecheck__":
            frame = frame.f_back or frame
        if frame.f_globals is vars(fractions) or is_own(frame.f_code.co_filename):
            return Symbolic
        _need_fractions(self._path, "isinstance", *self._quotient)
        return Fraction


# It is not registered as a Rational, since any code may read the numerator of one.
Number.register(Symbolic)


def type_of(thing: Any, *more: Any) -> type:
    """Stands in for ``type``. That cannot be made to say `Fraction`, so the path is in doubt."""
    if type(thing) is Symbolic:
        thing._path.distrust("it calls type() on a size or an estimate; use isinstance")
    return type(thing, *more)


def accept_in_fraction() -> None:
    """Make ``Fraction(size)`` and ``Fraction(size, 2)`` work, in this whole process."""
    original: Any = Fraction.__new__

    def new(cls: type, numerator: Any = 0, denominator: Any = None, **options: Any) -> Any:
        if type(numerator) is not Symbolic and type(denominator) is not Symbolic:
            return original(cls, numerator, denominator, **options)
        if cls is not Fraction:
            raise Untraceable(f"it makes a {cls.__name__} of a size or an estimate")
        # What a fraction refuses must fail here too.
        original(cls, *(HALF if type(n) is Symbolic else n for n in (numerator, denominator)))
        for part in (numerator, denominator):
            if type(part) is Symbolic:
                _need_fractions(part._path, "Fraction", *part._quotient)
        return numerator / (1 if denominator is None else denominator)

    Fraction.__new__ = staticmethod(new)  # type: ignore[method-assign]
