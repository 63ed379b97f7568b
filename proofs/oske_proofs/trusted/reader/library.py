"""The functions and classes that read code may use without their source being read.

None has an effect, but for `print`. Each treats a symbol as it treats a number, or fails on it.
They are known by identity, so the name under which a user imports one does not matter.
"""

import bisect
import builtins
import dataclasses
import functools
import itertools
import math
import operator
import typing
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from typing import Any

from oske_proofs.trusted.kernel.symbols import Term
from oske_proofs.trusted.reader import operations
from oske_proofs.trusted.reader.values import SAME_FOR_ALL, Text
from oske_spec import exact, rules

_BUILT_IN = """abs all any dict divmod enumerate filter iter len list map max min next range
    reversed round slice sorted sum tuple zip NotImplemented"""
#: Symbols raise these errors exactly where numbers do. Read code cannot name any other error, so it
#: cannot catch one that only a symbol raises.
_ERRORS = """ArithmeticError ZeroDivisionError AssertionError ValueError LookupError IndexError
    KeyError NotImplementedError StopIteration"""
_OPERATORS = "abs add and_ eq floordiv ge gt itemgetter le lt mul ne neg not_ or_ pos sub truediv"

_quiet = ContextVar("quiet", default=False)


@contextmanager
def without_printing() -> Iterator[None]:
    token = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(token)


def _print(*values: Any, sep: str = " ", end: str = "\n", flush: bool = False) -> None:
    text = sep.join(map(str, values))
    if not _quiet.get():
        print(text, end=end, flush=flush)  # noqa: T201


def _int(value: Any = 0, *base: int) -> Any:
    return math.trunc(value) if type(value) is Term and not base else int(value, *base)


def _fraction(numerator: Any = 0, denominator: Any = None) -> Any:
    symbols = [each for each in (numerator, denominator) if type(each) is Term]
    if not symbols:
        return Fraction(numerator, denominator)
    parts = numerator, 1 if denominator is None else denominator
    # A real that varies may be a root, which Fraction does not take.
    if not all(
        each.whole if type(each) is Term else type(each) in (int, Fraction) for each in parts
    ):
        operations.refuse("Fraction takes whole numbers and constants only; write a / b")
    return Fraction(1) * parts[0] / parts[1]


def _isinstance(value: Any, kinds: Any) -> bool:
    for kind in kinds if type(kinds) is tuple else [kinds]:
        operations.check_class(kind)
    return isinstance(value, kinds)


def _type(value: Any) -> type:
    if not operations.is_own(type(value)):
        operations.refuse(f"asking for this type could tell a proof from a run; {SAME_FOR_ALL}")
    return type(value)


# ``bool`` and ``float`` are replaced by functions, so that ``isinstance(x, float)`` is refused.
def _bool(value: Any = False) -> bool:
    return bool(value)


def _float(value: Any = 0.0) -> float:
    return float(value)


def _making_text(function: Callable[..., str]) -> Callable[..., Text]:
    return lambda *given: Text(function(*given))


_REPLACED: dict[Any, Any] = {
    print: _print,
    int: _int,
    bool: _bool,
    float: _float,
    Fraction: _fraction,
    isinstance: _isinstance,
    type: _type,
    super: operations.lone_super,
    getattr: operations.attribute,
    pow: operations.power,
    operator.pow: operations.power,
    operator.mod: operations.remainder,
    set: operations.set_of,
    frozenset: operations.set_of,
    **{function: _making_text(function) for function in (str, repr, format)},
}


def _derived_comparisons() -> Iterator[Any]:
    """The methods with which `functools.total_ordering` completes a class, from any one."""
    names = "__lt__", "__le__", "__gt__", "__ge__"
    for given in names:
        ordered: Any = functools.total_ordering(type("Ordered", (), {given: operator.lt}))
        yield from (getattr(ordered, name) for name in names if name != given)


def _unchanged() -> Iterator[Any]:
    for module, names in (builtins, f"{_BUILT_IN} {_ERRORS}"), (operator, _OPERATORS):
        yield from (getattr(module, name) for name in names.split())
    for module in math, itertools:
        public = (value for name, value in vars(module).items() if not name.startswith("_"))
        yield from filter(callable, public)
    yield from (functools.partial, functools.reduce, dataclasses.replace)
    yield from _derived_comparisons()
    yield from (typing.cast, exact.Real)
    yield from (bisect.bisect_left, bisect.bisect_right)
    yield from (exact.sqrt, exact.inverse, rules.fits, rules.exists, rules.NO_ITEM)


#: What read code is given for each of these, by the ``id`` of the original.
KNOWN: dict[int, Any] = {id(value): value for value in _unchanged()}
KNOWN |= {id(original): replacement for original, replacement in _REPLACED.items()}

_CHANCE = "state a fixed random choice with the theorem's random="
_OUTSIDE = "read it at the top of the file, and use the value"
_CATCHING = "raise or catch a narrower error, such as ValueError or ZeroDivisionError"
#: By the name of a refused value or of its module, what to write in its place.
_INSTEAD = {
    **dict.fromkeys(("random", "secrets"), _CHANCE),
    **dict.fromkeys(("os", "time", "open", "environ", "pathlib"), _OUTSIDE),
    **dict.fromkeys(("hasattr", "id", "hash"), SAME_FOR_ALL),
    **dict.fromkeys(("Exception", "BaseException", "RuntimeError", "TypeError"), _CATCHING),
    **dict.fromkeys(("decimal", "numpy", "gmpy2"), "turn it into an int or a Fraction first"),
}


def advice(value: Any) -> str:
    owner = type(getattr(value, "__self__", value))
    names = getattr(value, "__name__", ""), getattr(value, "__module__", ""), owner.__module__
    for name in map(str, names):
        if name in _INSTEAD:
            return _INSTEAD[name]
    return "keep to arithmetic on the arguments, constants, and functions of your own"
