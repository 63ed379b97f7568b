"""A state is made of ``bool``, ``int``, ``Real``, Enum members and None, in records and tuples.

Records and tuples are built and taken apart here, without calling any method of a user's class.
"""

import dataclasses
from collections.abc import Callable, Iterable, Iterator
from enum import Enum
from fractions import Fraction
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from oske_spec.exact import Real

REALS = (Real, Fraction)


class Record:
    """Marks a frozen dataclass that can be part of a state, as every ``NamedTuple`` can."""


#: The values that have fields. Any other is a leaf.
COMPOUND = (tuple, Record)


def is_record(kind: Any) -> bool:
    if not isinstance(kind, type):
        return False
    return issubclass(kind, Record) or (issubclass(kind, tuple) and hasattr(kind, "_fields"))


def is_enum(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Enum)


def optional(kind: Any) -> Any:
    """``X`` for the type ``X | None``, and None for any other type."""
    if get_origin(kind) not in (Union, UnionType):
        return None
    present = [each for each in get_args(kind) if each is not NoneType]
    return present[0] if len(present) == 1 else None


def field_names(kind: Any) -> tuple[str, ...]:
    """Empty for a plain tuple."""
    if issubclass(kind, Record):
        return tuple(field.name for field in dataclasses.fields(kind))
    return getattr(kind, "_fields", ())


@cache
def parts(kind: Any) -> dict[Any, Any] | None:
    """The type of each field of a record or a fixed tuple. None for any other type."""
    if is_record(kind):
        hints = get_type_hints(kind)
        return {name: hints.get(name) for name in field_names(kind)}
    if (get_origin(kind) or kind) is tuple and ... not in get_args(kind):
        return dict(enumerate(get_args(kind)))
    return None


def fields(state: Any) -> Iterator[Any]:
    if isinstance(state, tuple):
        return tuple.__iter__(state)
    return (vars(state)[name] for name in field_names(type(state)))


def built(kind: Any, values: Iterable[Any]) -> Any:
    """The record or tuple with these fields."""
    if issubclass(kind, tuple):
        return tuple.__new__(kind, values)
    record = object.__new__(kind)
    vars(record).update(zip(field_names(kind), values, strict=True))
    return record


def kind_of(state: Any) -> Any:
    """The type of a start value, which all later values of that state must have too."""
    if type(state) is tuple:
        return tuple[*map(kind_of, state)]  # type: ignore[misc]
    return type(state) if isinstance(state, (*COMPOUND, int, Enum)) else Real


def leaves(state: Any) -> list[Any]:
    """
    >>> leaves((1, (True, 2)))
    [1, True, 2]
    """
    if not isinstance(state, COMPOUND):
        return [state]
    found = []
    for field in fields(state):
        found += leaves(field) if isinstance(field, COMPOUND) else [field]
    return found


def mapped(change: Callable[[Any], Any], state: Any) -> Any:
    """The same state with each leaf changed."""
    if isinstance(state, COMPOUND):
        return built(type(state), [mapped(change, field) for field in fields(state)])
    return change(state)


def as_declared(state: Any, kind: Any = None) -> Any:
    """The state with each whole number in the type of its field: a `Fraction`, or a plain ``int``.

    An ``int`` in a ``Real`` field could be divided into a float, which no proof has seen.
    """
    if not isinstance(state, COMPOUND):
        if isinstance(state, int) and _present(kind) in (int, *REALS):
            return int(state) if _present(kind) is int else Fraction(state)
        return state
    shape: Any = type(state)
    values, kind = list(fields(state)), _present(kind)
    if declared := parts(shape) or parts(kind):
        kinds = list(declared.values())
    else:  # All fields have one type, as in tuple[Real, ...], or none is declared.
        kinds = [next(iter(get_args(kind)), None)] * len(values)
    if len(kinds) != len(values):  # It is not of its declared type, which a proof will report.
        return state
    return built(shape, map(as_declared, values, kinds))


@cache
def _present(kind: Any) -> Any:
    return optional(kind) or kind
