"""Copies values and functions, with all that they name, into a form that cannot change."""

import builtins
import functools
import hashlib
import importlib
import inspect
import sys
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from enum import Enum
from fractions import Fraction
from types import FunctionType, MethodType, ModuleType, NoneType
from typing import Any, NoReturn, get_type_hints

from oske_proofs.trusted.kernel.refusals import TraceError
from oske_proofs.trusted.kernel.symbols import ROOTS
from oske_proofs.trusted.reader import classes, library, operations, source, syntax
from oske_proofs.trusted.reader.values import (
    KEEP_STATE,
    READ_ONLY,
    ConstantDict,
    ConstantList,
    Members,
    ModuleCopy,
    OrderedMembers,
    Text,
    Unreadable,
    refusing,
    shown,
)
from oske_spec import states

#: A call into a large library would otherwise have all of it read.
MAX_FUNCTIONS = 1000
_IMMUTABLE = (NoneType, bool, int, Fraction, float, str, range, object, *ROOTS)
_CACHED = type(functools.cache(len))


class Reading:
    """Copies the functions and values of one statement, as they are at this moment.

    >>> limits = [Fraction(1, 2)]
    >>> reading = Reading()
    >>> is_small = reading.read(lambda size: size <= limits[0])
    >>> limits[0] = 1
    >>> is_small(1), reading.constants
    (False, {'limits': '[1/2]'})
    """

    def __init__(self) -> None:
        #: By name, the text of each constant that the functions use.
        self.constants: dict[str, str] = {}
        #: Maps the id of each original to its serial number, its copy and the original itself. The
        #: original is kept so that Python cannot reuse its id.
        self._copies: dict[int, tuple[int, Any, Any]] = {}
        #: Names and members are filled in later, since they may lead back to their owner.
        self._unfinished: deque[Callable[[], None]] = deque()
        self._functions = 0
        self._digest = hashlib.sha256()

    @property
    def fingerprint(self) -> str:
        """A hash of all the code and all the values that have been read so far."""
        return self._digest.hexdigest()

    def read(self, value: Any) -> Any:
        """The copy. Raises `TraceError` if this value itself cannot be read."""
        copy = self._copy(value)
        while self._unfinished:
            self._unfinished.popleft()()
        return copy

    def _note(self, *facts: object) -> None:
        """Adds these facts to the fingerprint."""
        self._digest.update(ascii(facts).encode())

    def _copy(self, value: Any) -> Any:
        kind = type(value)
        if id(value) in library.KNOWN:
            self._note(getattr(value, "__name__", ""))
            return library.KNOWN[id(value)]
        if kind in _IMMUTABLE or value is ...:
            self._note(kind.__name__, shown(value))
            return value
        if isinstance(value, tuple):
            return self._tuple(value)
        if id(value) not in self._copies:
            number = len(self._copies)
            self._copies[id(value)] = number, Unreadable("a value may not contain itself"), value
            try:
                copy = self._new_copy(value)
            except TraceError as error:
                copy = Unreadable(str(error))
            except Exception as error:  # A class can be odd in more ways than we foresee.
                copy = Unreadable(f"a {kind.__name__} cannot be copied ({error})")
            self._copies[id(value)] = number, copy, value
        number, copy, _ = self._copies[id(value)]
        self._note(number)
        return operations.usable(copy)

    def _new_copy(self, value: Any) -> Any:
        kind, copy = type(value), self._copy
        self._note(kind.__name__)
        if kind is FunctionType:
            return self._function(value)
        if isinstance(value, type):
            return self._class(value)
        if kind in (list, ConstantList):
            return ConstantList(map(copy, value))
        if kind in (dict, ConstantDict):
            return ConstantDict((copy(key), copy(each)) for key, each in value.items())
        if kind in (set, frozenset) and all(type(member) in (int, Fraction) for member in value):
            return OrderedMembers(list(map(copy, value)))  # Numbers hash alike in every run.
        if kind in (set, frozenset):
            return Members([copy(member) for member in sorted(value, key=shown)])
        if kind is functools.partial:
            return self._partial(value)
        if kind is _CACHED:
            return self._cached(value)
        if kind is MethodType:
            return MethodType(copy(value.__func__), copy(value.__self__))
        if kind in (staticmethod, classmethod):
            return kind(copy(value.__func__))
        if kind is property:
            return property(copy(value.fget), copy(value.fset), copy(value.fdel))
        if isinstance(value, Enum):
            self._note(value.name)
            return copy(kind)[value.name]
        if classes.is_foreign(kind):
            _refuse(value)
        return self._instance(value)

    def _tuple(self, value: tuple[Any, ...]) -> Any:
        if getattr(value, "__dict__", None):
            raise TraceError(f"a {type(value).__name__} has attributes beside its fields")
        self._note(tuple.__len__(value))
        fields = [self._copy(field) for field in states.fields(value)]
        return tuple.__new__(self._copy(type(value)), fields)

    def _instance(self, value: Any) -> Any:
        instance = object.__new__(self._copy(type(value)))
        for name, held in classes.attributes(value).items():
            self._note(name)
            vars(instance)[name] = self._copy(held)
        if not isinstance(instance, states.Record):
            vars(instance)[READ_ONLY] = True
        elif vars(instance).keys() != set(states.field_names(type(instance))):
            raise TraceError(f"a {type(value).__name__} has other attributes than its fields")
        return instance

    def _partial(self, value: functools.partial[Any]) -> functools.partial[Any]:
        function = self._copy(value.func)
        given = [self._copy(argument) for argument in value.args]
        named = {name: self._copy(argument) for name, argument in value.keywords.items()}
        names = function.__code__.co_varnames if type(function) is FunctionType else ()
        for name, argument in [*zip(names, given, strict=False), *named.items()]:
            self._note(name)
            self._unfinished.append(functools.partial(self._list, name, argument))
        return functools.partial(function, *given, **named)

    def _cached(self, cached: Any) -> Callable[..., Any]:
        """Copies a function under `functools.cache` without the cache, which may be out of date."""
        if not inspect.signature(cached).parameters:
            # A cached function with no arguments is a constant, which may come from a file or the
            # environment. So it is called once, and only its result is read.
            try:
                value = cached()
            except Exception as error:
                raise TraceError(f"{cached.__name__}() raises {error!r}") from error
            constant = self._copy(value)
            self._list(f"{cached.__name__}()", constant)
            return lambda: constant
        function = self._copy(cached.__wrapped__)

        def uncached(*given: Any, **named: Any) -> Any:
            result = function(*given, **named)
            if not all(map(operations.is_unchanging, states.leaves(result))):
                raise TraceError(f"a cached list or object {KEEP_STATE}, or return a tuple")
            return result

        vars(uncached)["__wrapped__"] = function
        return uncached

    def _function(self, function: FunctionType) -> FunctionType:
        code = function.__code__
        if classes.is_written_in(function, sys.stdlib_module_names):
            _refuse(function)
        self._functions += 1
        if self._functions > MAX_FUNCTIONS:
            raise TraceError(f"a statement may use {MAX_FUNCTIONS} functions; call no library")
        compiled = syntax.compiled(source.definition(function), code)
        self._note(compiled.text)
        copy = FunctionType(compiled.code, {syntax.OPERATIONS: operations})
        copy.__defaults__ = self._copy(function.__defaults__)
        named = function.__kwdefaults__ or {}
        copy.__kwdefaults__ = {name: self._copy(value) for name, value in named.items()} or None
        # A message names a line of the user's, and never one of our defaults such as `no_plan`.
        if not classes.is_written_in(function, ["oske_proofs"]):
            vars(copy)["place"] = f"{code.co_filename}:{code.co_firstlineno}"
        self._unfinished.append(lambda: self._fill_function(function, compiled, copy))
        return copy

    def _fill_function(
        self, function: FunctionType, compiled: syntax.Compiled, copy: FunctionType
    ) -> None:
        # The spec's own constants are no part of what the user chose.
        listed = not classes.is_written_in(function, ["oske_spec"])
        for name in compiled.names:
            lookup = functools.partial(_value_of, function, name)
            copy.__globals__[name] = self._named((name,), lookup, compiled.dotted, listed)
        for holder, wanted in compiled.imports.items():
            lookup = functools.partial(_imported, function, wanted)
            copy.__globals__[holder] = self._named((wanted.name,), lookup, compiled.dotted, listed)
        for name, parameter in inspect.signature(copy).parameters.items():
            if listed and parameter.default is not parameter.empty:
                self._list(name, parameter.default)
        # `inspect.signature` follows ``__wrapped__``, so the copy needs it to have the same
        # signature.
        if "__wrapped__" in vars(function):
            with suppress(TraceError):
                vars(copy)["__wrapped__"] = self._copy(vars(function)["__wrapped__"])
        copy.__annotations__ = self._declarations(function, only="return")

    def _named(
        self,
        path: tuple[str, ...],
        lookup: Callable[[], Any],
        dotted: set[tuple[str, ...]],
        listed: bool,
    ) -> Any:
        """The copy of what a dotted name stands for. Of a module, only named members are read."""
        name = ".".join(path)
        self._note(name)
        try:
            value = lookup()
        except Exception as error:
            return Unreadable(f"{name} has no value where the statement is made ({error})")
        if isinstance(value, ModuleType):
            module = ModuleCopy()
            for longer in sorted(each for each in dotted if each[:-1] == path):
                member = functools.partial(getattr, value, longer[-1])
                vars(module)[longer[-1]] = self._named(longer, member, dotted, listed)
            return module
        try:
            copy = self._copy(value)
        except TraceError as error:
            return Unreadable(f"{name} cannot be used: {error}")
        if listed:
            self._list(name, copy)
        return copy

    def _class(self, kind: type) -> type:
        self._note(kind.__name__)
        if classes.is_ours(kind):
            return kind
        if classes.is_foreign(kind):
            _refuse(kind)
        copy = classes.bare_copy(kind, self._copy)
        self._unfinished.append(lambda: self._fill_class(kind, copy))
        return copy

    def _fill_class(self, kind: type, copy: type) -> None:
        members = dict(classes.own_members(kind, copy))
        for name, member in members.items():
            listed = not name.startswith("__")
            lookup = functools.partial(members.get, name)
            read = self._named((kind.__name__, name), lookup, set(), listed)
            setattr(copy, name, _as_member(name, member, read))
        # A symbolic key is looked up by ==, and an exact one by its hash. A user's own methods
        # could make the two disagree.
        if members.keys() & {"__eq__", "__hash__"} and kind.__hash__ is not None:
            message = f"{kind.__name__} defines its own == or hash; use a tuple as the key"
            copy.__hash__ = refusing(message)  # type: ignore[method-assign]
        copy.__annotations__ = self._declarations(kind)

    def _declarations(self, owner: Any, only: str | None = None) -> dict[str, Any]:
        """The declared types. Where one is missing, a proof that needs it says so."""
        try:
            hints = get_type_hints(owner)
        except Exception:  # An annotation can be any expression.
            return {}
        kinds = {}
        for name, hint in hints.items():
            if only in (None, name):
                with suppress(TraceError):
                    kinds[name] = classes.declared(hint, self._copy)
        return kinds

    def _list(self, name: str, copy: Any) -> None:
        """Enters a value in `constants`, unless it is code."""
        is_code = isinstance(copy, type | FunctionType | MethodType | functools.partial)
        is_method = isinstance(copy, staticmethod | classmethod | property)
        if is_code or is_method or id(copy) in library.KNOWN:
            return
        text, key, number = shown(copy), name, 1
        while self.constants.setdefault(key, text) != text:  # Two functions may share a name.
            number += 1
            key = f"{name} ({number})"


def _refuse(value: Any) -> NoReturn:
    what = getattr(value, "__name__", None) or f"a value of the type {type(value).__name__}"
    raise TraceError(f"{what} is not allowed in code under proof; {library.advice(value)}")


def _value_of(function: FunctionType, name: str) -> Any:
    cells = dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))
    with suppress(ValueError, KeyError):
        if name in cells:
            return cells[name].cell_contents
        return function.__globals__[name] if name in function.__globals__ else vars(builtins)[name]
    raise NameError("define it before that")


def _imported(function: FunctionType, wanted: syntax.Import) -> Any:
    module = importlib.import_module(wanted.module, function.__globals__.get("__package__"))
    if wanted.member is None:
        return module
    if not hasattr(module, wanted.member):
        return importlib.import_module(f"{module.__name__}.{wanted.member}")
    return getattr(module, wanted.member)


def _as_member(name: str, original: Any, copy: Any) -> Any:
    """Wraps a copied member so that it behaves in the copied class as the original did."""
    if type(copy) is Unreadable and name.startswith("__"):
        # If looking up ``__lt__`` or the like raises, Python 3.11 silently tries the other operand.
        # So the refusal must come from the call.
        return refusing(copy.message)
    if type(copy) is not FunctionType:
        return copy
    if not hasattr(type(original), "__get__"):  # The copy of a class such as int is a function.
        return staticmethod(copy)
    return _giving_str(copy) if name in ("__repr__", "__str__", "__format__") else copy


def _giving_str(method: Callable[..., Any]) -> Callable[..., Any]:
    """Unwraps a `Text` result, since Python demands a ``str`` from ``__repr__`` and the like.

    Read code never sees that ``str``: each way to call these methods wraps it in a `Text` again.
    """

    def giving_str(*given: Any) -> Any:
        result = method(*given)
        return str(result) if type(result) is Text else result

    return giving_str
