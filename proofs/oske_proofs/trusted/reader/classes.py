"""Copies a user's class, so that its methods pass through the reader and its constants are fixed.

The standard library generates methods for a NamedTuple, a dataclass or an Enum. It generates them
anew for the copy, so only the members that differ from the generated ones need to be read.
"""

import dataclasses
import inspect
import sys
from abc import ABC, ABCMeta
from collections import namedtuple
from collections.abc import Callable, Collection, Iterator
from enum import Enum, EnumType, IntEnum, StrEnum
from fractions import Fraction
from functools import reduce
from operator import or_
from types import (
    FunctionType,
    GetSetDescriptorType,
    MemberDescriptorType,
    MethodDescriptorType,
    NoneType,
    UnionType,
    WrapperDescriptorType,
    new_class,
)
from typing import Any, Generic, Union, get_args, get_origin

from oske_proofs.trusted.kernel.refusals import TraceError
from oske_proofs.trusted.reader import source
from oske_proofs.trusted.reader.values import COPIED
from oske_spec import states
from oske_spec.exact import Real

Read = Callable[[Any], Any]

_ENUM_BASES = ((Enum,), (IntEnum,), (StrEnum,), (str, Enum))
#: These would change what an attribute or an operator means, and so bypass `operations`.
_REFUSED = {"__getattr__", "__getattribute__", "__setattr__", "__delattr__"}
_REFUSED |= {"__get__", "__set__", "__delete__", "__imod__", "__ipow__"}
#: These need no copy. Read code pickles nothing and defines no class, so it never uses them.
_LEFT_OUT = {"__getstate__", "__setstate__", "__reduce__", "__reduce_ex__", "__init_subclass__"}
_LEFT_OUT |= {"__subclasshook__", "__del__", "__module__", "__doc__"}


def _is_from(module: object, packages: Collection[str]) -> bool:
    return str(module).partition(".")[0] in packages


def is_written_in(function: FunctionType, packages: Collection[str]) -> bool:
    """Its globals tell where it was written. `functools.wraps` overwrites its ``__module__``."""
    return _is_from(function.__globals__.get("__name__"), packages)


def is_ours(kind: type) -> bool:
    """A record of the spec or of a statement is trusted, and is used as it is."""
    return states.is_record(kind) and _is_from(kind.__module__, ("oske_spec", "oske_proofs"))


def is_foreign(kind: type) -> bool:
    """Whether the class comes from the standard library or from C, and so cannot be read."""
    compiled = WrapperDescriptorType | MethodDescriptorType
    if any(
        isinstance(each, compiled) and each.__objclass__ is kind for each in vars(kind).values()
    ):
        return True
    if states.is_record(kind) or dataclasses.is_dataclass(kind):
        # A class from ``make_dataclass`` or the like may name a standard module as its own.
        return False
    return _is_from(kind.__module__, sys.stdlib_module_names)


def bare_copy(kind: type, read: Read) -> type:
    """A class with the same bases and fields, and as yet none of the user's members."""
    if type(kind) not in (type, ABCMeta, EnumType):
        raise TraceError(f"{kind.__name__} has a metaclass; use a plain class")
    if issubclass(kind, Enum):
        copy: type = _enum(kind, read)
    elif tuple in kind.__bases__ and "_fields" in vars(kind):
        copy = _named_tuple(kind, read)
    elif _declares_fields(kind):
        copy = _dataclass(kind, read)
    else:
        copy = new_class(kind.__name__, _bases(kind, read))
    for name, _ in own_members(kind, copy):
        if name in _REFUSED:
            raise TraceError(f"{kind.__name__} defines {name}; use plain fields and methods")
    setattr(copy, COPIED, True)
    if isinstance(kind, ABCMeta) and isinstance(copy, ABCMeta):
        copy.__abstractmethods__ = kind.__abstractmethods__
    return copy


def _bases(kind: type, read: Read) -> tuple[type, ...]:
    bases: list[type] = []
    for base in kind.__bases__:
        if base in (tuple, ABC):
            bases.append(base)
        elif is_foreign(base) and base not in (object, Generic):
            raise TraceError(f"{kind.__name__} may not derive from {base.__name__}")
        elif not is_foreign(base):
            bases.append(read(base))
    return tuple(bases)


def _named_tuple(kind: Any, read: Read) -> type:
    return namedtuple(kind.__name__, kind._fields, defaults=read(kind.__new__.__defaults__))


def _enum(kind: Any, read: Read) -> Any:
    if kind.__bases__ not in _ENUM_BASES:
        raise TraceError(f"{kind.__name__} must derive from Enum, IntEnum or StrEnum alone")
    *mixed_in, base = kind.__bases__
    values = [(name, read(member.value)) for name, member in kind.__members__.items()]
    copy = base(kind.__name__, values, type=mixed_in[0] if mixed_in else None)
    for member in kind:
        for name in vars(member).keys() - vars(copy[member.name]).keys():
            setattr(copy[member.name], name, read(vars(member)[name]))
    return copy


def _declares_fields(kind: type) -> bool:
    """Whether ``@dataclass`` was applied to this class, and not only to one of its bases."""
    if not dataclasses.is_dataclass(kind):
        return False
    inherited = (base for base in kind.__mro__[1:] if dataclasses.is_dataclass(base))
    return all(dataclasses.fields(kind) != dataclasses.fields(base) for base in inherited) or (
        "__init__" in vars(kind) and "__match_args__" in vars(kind)
    )


def _own_fields(kind: Any, read: Read) -> Iterator[Any]:
    """What this class adds to the fields of its bases, as `make_dataclass` takes it."""
    fields = {field.name: field for field in dataclasses.fields(kind)}
    for name, annotation in inspect.get_annotations(kind).items():
        if field := fields.get(name):
            options = {key: getattr(field, key) for key in ("init", "repr", "hash", "compare")}
            for key in "default", "default_factory":
                if getattr(field, key) is not dataclasses.MISSING:
                    options[key] = read(getattr(field, key))
            yield name, Any, dataclasses.field(kw_only=field.kw_only, **options)
        elif "InitVar" in str(annotation):
            default = {"default": read(getattr(kind, name))} if hasattr(kind, name) else {}
            yield name, dataclasses.InitVar, dataclasses.field(**default)


def _dataclass(kind: Any, read: Read) -> type:
    members, bases = vars(kind), _bases(kind, read)
    frozen = "__setattr__" in members
    if frozen and not any(issubclass(base, states.Record) for base in bases):
        bases += (states.Record,)
    # The generated __init__ calls this method only if it exists now, and methods come later.
    placeholders = {"__post_init__": None} if hasattr(kind, "__post_init__") else {}
    copy = dataclasses.make_dataclass(
        kind.__name__,
        list(_own_fields(kind, read)),
        bases=bases,
        namespace=placeholders,
        init="__init__" in members,
        eq="__eq__" in members,
        order={"__eq__", "__lt__", "__le__", "__gt__", "__ge__"} <= members.keys(),
        frozen=frozen,
    )
    for name in placeholders:
        delattr(copy, name)
    return copy


def own_members(kind: type, copy: type) -> Iterator[tuple[str, Any]]:
    """The members that the user wrote, and that read code could come to use."""
    for name, member in vars(kind).items():
        is_slot = isinstance(member, MemberDescriptorType | GetSetDescriptorType)
        if is_slot or name in _LEFT_OUT or name in getattr(kind, "__members__", ()):
            continue
        is_method = callable(member) or hasattr(type(member), "__get__")
        is_special = name.startswith("__") or (name.startswith("_") and name in vars(copy))
        if is_method and name in vars(copy) and _is_alike(member, vars(copy)[name]):
            continue
        if is_method or not is_special or member is None or name == "__match_args__":
            yield name, member


def _is_alike(member: Any, generated: Any) -> bool:
    """Whether the member is just what the standard library generated for the copy."""
    if type(member) is not type(generated) or isinstance(member, property):
        return False
    first, second = (getattr(each, "__func__", each) for each in (member, generated))
    if not isinstance(first, FunctionType) or not isinstance(second, FunctionType):
        return type(first) is type(second)
    if first is not second and _is_handwritten(first):
        return False  # Its defaults may differ, though its code does not.
    parts = "co_code", "co_names", "co_consts", "co_varnames", "co_kwonlyargcount"
    return all(getattr(first.__code__, part) == getattr(second.__code__, part) for part in parts)


def _is_handwritten(function: FunctionType) -> bool:
    if is_written_in(function, sys.stdlib_module_names):
        return False
    try:
        source.definition(function)
    except TraceError:
        return False
    return True


def attributes(instance: Any) -> dict[str, Any]:
    """What an object holds, in its ``__dict__`` or in slots."""
    found = dict(getattr(instance, "__dict__", {}))
    for base in type(instance).__mro__:
        for name, member in vars(base).items():
            if isinstance(member, MemberDescriptorType) and hasattr(instance, name):
                found[name] = getattr(instance, name)
    return found


def declared(annotation: Any, read: Read) -> Any:
    """The type that an annotation declares, in terms of copied classes."""
    origin, parts = get_origin(annotation), get_args(annotation)
    if annotation in (bool, int, Real, Fraction, NoneType, tuple, ...):
        return annotation
    if annotation is float:  # People write float for a number. Its values are exact all the same.
        return Real
    if origin is tuple:
        return tuple[*(declared(part, read) for part in parts)]  # type: ignore[misc]
    if origin in (Union, UnionType):
        kinds = list(dict.fromkeys(declared(part, read) for part in parts))
        numbers = [kind for kind in kinds if kind in (int, *states.REALS)]
        if len(numbers) > 1:
            kinds = [Real, *(kind for kind in kinds if kind not in numbers)]
        return reduce(or_, kinds)
    if isinstance(annotation, type) and not is_foreign(annotation):
        return read(annotation)
    # A state cannot hold this type. An empty class of the same name lets the error name it.
    return type(getattr(annotation, "__name__", str(annotation)), (), {})
