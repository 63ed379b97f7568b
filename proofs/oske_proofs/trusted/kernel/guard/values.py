"""What code under proof may refer to: each global, closure, default and member, in turn."""

import builtins
import dataclasses
import functools
import itertools
import math
import operator
import sys
from abc import ABC, ABCMeta
from collections.abc import Iterable
from contextlib import suppress
from enum import Enum, IntEnum
from fractions import Fraction
from types import FunctionType, MemberDescriptorType, MethodType, ModuleType
from typing import Any, Generic, NamedTuple, NoReturn, get_args, get_type_hints

from oske_proofs.trusted.kernel.guard import loading
from oske_proofs.trusted.kernel.guard.source import Sources, global_names
from oske_proofs.trusted.kernel.guard.syntax import STATE, TEXT, TYPES, Reader
from oske_proofs.trusted.kernel.places import MACHINERY, TraceError, is_library, is_standard
from oske_spec import exact, games, states
from oske_spec.radicals import Radical


def _public(*owners: Any) -> list[str]:
    return [name for owner in owners for name in dir(owner) if not name.startswith("_")]


_CONSTANTS = (type(None), bool, int, Fraction, exact.Surd, Radical, float, str, range)
_BUILT_IN = """abs all any bool dict divmod enumerate filter float int iter len list map max min
    next pow range reversed round slice sorted sum tuple zip NotImplemented ArithmeticError
    AssertionError ZeroDivisionError ValueError NotImplementedError"""
_OPERATORS = "abs add and_ eq ge gt itemgetter le lt mul ne neg not_ or_ sub truediv"
#: None has an effect, and each either treats a symbol as it treats a number, or fails on it.
_PURE = {
    id(value): value
    for owner, names in (
        (builtins, _BUILT_IN.split()),
        (operator, _OPERATORS.split()),
        (math, _public(math)),
        (itertools, _public(itertools)),
        (functools, ["partial", "reduce"]),
        (dataclasses, ["replace"]),
        (exact, ["Fraction", "inverse", "sqrt"]),
    )
    for value in map(vars(owner).get, names)
}
_METHODS = {*_public(tuple, list, dict, str, int, Fraction), "name", "value"}
_METHODS -= {"format", "format_map"}
_BASES = (object, tuple, Generic, ABC, Enum, IntEnum)
#: Modules that write methods for a class from its fields.
_GENERATORS = ("collections", "dataclasses", "enum", "functools", "reprlib", "typing")

_CHANCE = "state a fixed random choice with the theorem's random="
_INSTEAD = {
    **dict.fromkeys(("random", "_random", "secrets"), _CHANCE),
    **dict.fromkeys(("isinstance", "type", "hasattr", "getattr", "id", "hash"), TYPES),
    **dict.fromkeys(("str", "repr", "format", "print"), TEXT),
    **dict.fromkeys(("set", "frozenset"), "use a tuple"),
    "decimal": "write a Fraction",
    "functools": "call the plain function, or work the value out at the top of the file",
}


class Held(NamedTuple):
    """A list, dict or object from outside the code. It may be read, but must stay as it is."""

    container: Any
    contents: list[Any]
    name: str
    place: str

    def check(self) -> None:
        now = _contents(self.container)
        if len(now) != len(self.contents) or not all(map(operator.is_, now, self.contents)):
            raise TraceError(f"changing {self.name} keeps state; {STATE}", self.place)


def _contents(container: Any) -> list[Any]:
    if type(container) is list:
        return list(container)
    table = container if type(container) is dict else _members(container)
    return [*table, *table.values()]


def _members(value: Any) -> dict[str, Any]:
    members = dict(getattr(value, "__dict__", {}))
    for name, slot in (pair for base in type(value).__mro__ for pair in vars(base).items()):
        if type(slot) is MemberDescriptorType:
            members[name] = getattr(value, name, None)
    return members


def vet(roots: Iterable[Any]) -> list[Held]:
    """Raises `TraceError` unless all that can be called from these values is allowed."""
    guard = _Guard()
    for root in (*roots, *(each for each in vars(games).values() if _is_from(each, games))):
        guard.admit(root, _Way("", "", False))
    guard.finish()
    return guard.held


def _is_from(value: Any, module: ModuleType) -> bool:
    plain = type(value) is FunctionType or states.is_record(value)
    return plain and value.__module__ == module.__name__


class _Way(NamedTuple):
    """How a value was come to."""

    name: str
    #: The last line of the user's on the way.
    place: str
    #: Whether code under proof can get hold of it.
    theirs: bool


def _refuse(value: Any, way: _Way) -> NoReturn:
    home = type(getattr(value, "__self__", value)).__module__
    hints = (way.name, getattr(value, "__name__", ""), getattr(value, "__module__", ""), home)
    plain = "keep to arithmetic on the arguments, constants and functions of your own"
    instead = next((_INSTEAD[hint] for hint in map(str, hints) if hint in _INSTEAD), plain)
    what = way.name or getattr(value, "__name__", type(value).__name__)
    raise TraceError(f"{what} is not allowed in code under proof; {instead}", way.place)


def _is_machinery(value: Any) -> bool:
    file = getattr(sys.modules.get(getattr(value, "__module__", "")), "__file__", None) or ""
    return isinstance(value, type | FunctionType) and file.startswith(MACHINERY)


class _Guard:
    def __init__(self) -> None:
        self.held: list[Held] = []
        self._sources = Sources()
        self._seen: dict[tuple[int, bool], Any] = {}
        self._classes: list[tuple[type, _Way]] = []
        #: The attributes that exist, and by name a place where each is read.
        self._known: set[str] = set(_METHODS)
        self._read: dict[str, str] = {}
        self._read_by_spec: set[str] = set()
        #: The user's modules, each with the names that are read from it.
        self._modules: dict[int, tuple[dict[str, Any], set[str]]] = {}

    def admit(self, value: Any, way: _Way) -> None:
        kind, key = type(value), (id(value), way.theirs and not callable(value))
        if kind in _CONSTANTS or id(value) in _PURE or key in self._seen:
            return
        self._seen[key] = value
        if kind is FunctionType:
            self._function(value, way)
        elif isinstance(value, type):
            self._class(value, way)
        elif kind in (MethodType, staticmethod, classmethod):
            self._all((value.__func__, getattr(value, "__self__", None)), way)
        elif kind is property:
            self._all((value.fget, value.fset), way)
        elif kind is functools.partial:
            given = way._replace(theirs=not _is_machinery(value.func))
            self._all((value.func, *value.args, *value.keywords.values()), given)
        elif kind in (list, dict):
            self.held += [Held(value, _contents(value), way.name or "it", way.place)] * way.theirs
            self._all(_contents(value), way)
        elif kind is tuple or kind.__module__.partition(".")[0] not in sys.stdlib_module_names:
            self._instance(value, way)
        else:
            _refuse(value, way)

    def _all(self, values: Iterable[Any], way: _Way) -> None:
        for value in values:
            self.admit(value, way)

    def _instance(self, value: Any, way: _Way) -> None:
        kind = type(value)
        self.admit(kind, way)
        ours = kind is tuple or kind.__module__.startswith(("oske_spec", "oske_proofs"))
        way = way._replace(theirs=way.theirs or not ours)
        self._all(states.fields(value) if isinstance(value, tuple) else (), way)
        if (members := _members(value)) and not ours:
            self.held.append(Held(value, _contents(value), way.name or "it", way.place))
        self._known |= set() if _is_machinery(kind) else members.keys()
        self._all(members.values(), way)

    def _class(self, kind: type, way: _Way) -> None:
        if _is_machinery(kind) or kind in _BASES:
            return
        standard = kind.__module__.partition(".")[0] in sys.stdlib_module_names
        if standard or type(kind) not in (type, ABCMeta, type(Enum)):
            _refuse(kind, way)
        for base in kind.__bases__:
            if id(base) in _PURE and base is not tuple:
                raise TraceError(f"{kind.__name__} may not derive from {base.__name__}", way.place)
            self.admit(base, way)
        way = way._replace(theirs=True)
        self._classes.append((kind, way))
        self._known |= {name for name in vars(kind) if not name.startswith("__")}
        self._known |= vars(kind).get("__annotations__", {}).keys()
        self._all(vars(kind).get("_field_defaults", {}).values(), way)
        for field in vars(kind).get("__dataclass_fields__", {}).values():
            defaults = (field.default, field.default_factory)
            self._all((each for each in defaults if each is not dataclasses.MISSING), way)
        self._declared(kind, way)

    def _declared(self, owner: Any, way: _Way) -> None:
        """The kernel makes states of the annotated types, so their methods are under proof."""
        kinds = []
        with suppress(NameError, TypeError, SyntaxError):
            kinds = list(get_type_hints(owner).values())
        while kinds:
            kinds += get_args(kind := kinds.pop())
            self._all([kind] if states.is_record(kind) else [], way)

    def _function(self, function: FunctionType, way: _Way) -> None:
        code, file = function.__code__, function.__code__.co_filename
        cells = dict(zip(code.co_freevars, function.__closure__ or (), strict=True))
        outside = {name: cell.cell_contents for name, cell in cells.items() if _is_full(cell)}
        given = [*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()]
        if file.startswith(MACHINERY):
            self._all([*outside.values(), *given], way._replace(theirs=False))
            self._declared(function, way)
            return
        if is_standard(file):
            _refuse(function, way)
        node = self._sources.function(code, way.place)
        # A fault in a library is that of the user's line which calls it.
        called = is_library(file) and not is_library(way.place or "<")

        def at(line: int, name: str) -> _Way:
            return way._replace(theirs=True) if called else _Way(name, f"{file}:{line}", True)

        scope = {**vars(builtins), **function.__globals__}
        outside |= {name: scope[name] for name in global_names(code) if name in scope}
        reader = Reader(file, outside, cells)
        try:
            reader.read(node)
        except TraceError:
            if called:
                _refuse(function, way)
            raise
        self._known |= reader.stored | vars(function).keys()
        for name, line in (dict.fromkeys(reader.stored, node.lineno) | reader.attributes).items():
            if function.__module__.startswith("oske_spec"):
                self._read_by_spec.add(name)
            else:
                self._read.setdefault(name, at(line, "").place)
        self._declared(function, at(code.co_firstlineno, ""))
        self._all([*given, *vars(function).values()], at(code.co_firstlineno, "a default"))
        self._note(function.__globals__, "")
        for value, name, line, module in reader.uses:
            if name not in cells and _is_machinery(value) and id(value) not in _PURE:
                _refuse(value, at(line, name))
            self._note(vars(module) if module else function.__globals__, name)
            self.admit(value, at(line, name))

    def _note(self, namespace: dict[str, Any], name: str) -> None:
        if (file := namespace.get("__file__")) and not is_library(file):
            self._modules.setdefault(id(namespace), (namespace, set()))[1].add(name)

    def finish(self) -> None:
        """A member is under proof if Python calls it by itself, or if some code names it."""
        before = None
        while before != (before := len(self._seen)):
            for kind, way in list(self._classes):
                ours = kind.__module__.startswith("oske_spec")
                named = self._read_by_spec if ours else self._read_by_spec | self._read.keys()
                for name, member in vars(kind).items():
                    special = name.startswith("__") and (callable(member) or _is_method(member))
                    if (special or name in named) and not _is_generated(member):
                        self.admit(member, way._replace(name=f"{kind.__name__}.{name}"))
        for name, place in self._read.items():
            if name not in self._known or name.startswith("__"):
                why = f".{name} is no field or method that code under proof may use"
                raise TraceError(f"{why}; check its spelling, and {TYPES}", place)
        loaded = loading.Loading(self._sources)
        admitted = {id(value) for value in self._seen.values()}
        for namespace, names in self._modules.values():
            for name, place in loaded.unsteady(namespace).items():
                if name in (*names, loading.STATEMENT) or id(namespace.get(name)) in admitted:
                    why = f"{name} depends on chance, a clock or a file, or on the order of a set"
                    advice = f"write out its value, sort the set, or {_CHANCE}"
                    raise TraceError(f"{why}, so a run may get another; {advice}", place)


def _is_full(cell: Any) -> bool:
    with suppress(ValueError):
        return cell.cell_contents is cell.cell_contents
    return False


def _is_method(member: Any) -> bool:
    return type(member) in (property, classmethod, staticmethod)


def _is_generated(member: Any) -> bool:
    """A field, or a method that the standard library has written from the fields."""
    if type(member) is MemberDescriptorType or type(member).__name__ == "_tuplegetter":
        return True
    function = getattr(member, "__func__", member)
    if type(function) is not FunctionType:
        return False
    file, home = function.__code__.co_filename, function.__globals__.get("__name__")
    return file == "<string>" or (is_standard(file) and home in _GENERATORS)
