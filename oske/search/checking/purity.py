"""A game must depend on its input alone: not on chance, the clock, a file or an earlier game."""

import builtins
import functools
import gc
import io
import itertools
import operator
import os
import pickle
import random
import sys
import time
from abc import ABC
from collections.abc import Callable, Iterable, Iterator
from enum import Enum
from fractions import Fraction
from types import (
    BuiltinFunctionType,
    CellType,
    CodeType,
    FunctionType,
    MemberDescriptorType,
    MethodType,
    ModuleType,
)
from typing import Any

from oske.game.chance import ENTROPY_NAMES
from oske.game.user_files import is_own, is_users
from oske.search.checking.symbolic import Symbolic
from oske.search.checking.user_code import CACHED_FUNCTION, Untraceable, users_frame
from oske_spec.exact import Surd

_VALUES = frozenset({int, bool, str, bytes, Fraction, Surd, range, type(None)})
#: An object of these classes, or of one that Python code derives from them, is just its parts.
_TRANSPARENT = frozenset({object, tuple, list, dict, FunctionType, MethodType, CellType})
#: The flag Py_TPFLAGS_IMMUTABLETYPE of a class.
_WRITTEN_IN_C = 1 << 8
#: An abstract class remembers the answers of ``isinstance`` in an object of such a type.
_ABC_CACHES = {type(part) for part in vars(ABC).values() if type(part).__module__ != "builtins"}


def set_traps() -> None:
    """Make chance, the clock and files raise `Untraceable` when a user's code uses them.

    Call this before a user's file can import the names. Merely repeating a run would not do, since
    it would miss a choice that is made once in a million.
    """
    clocks = [name for name, member in vars(time).items() if type(member) is BuiltinFunctionType]
    for owner, names, what in (
        # Every other function of random, secrets and uuid draws from one of these.
        (random.Random, ("random", "getrandbits"), "uses randomness"),
        (random, ("random", "getrandbits", *ENTROPY_NAMES), "uses randomness"),
        (random.SystemRandom, ("random", "getrandbits", "randbytes"), "uses randomness"),
        (os, ("urandom",), "uses randomness"),
        (time, {*clocks} - {"sleep"}, "reads the clock"),
        (builtins, ("open",), "opens a file"),
        (io, ("open",), "opens a file"),
    ):
        for name in names:
            setattr(owner, name, _trapped(getattr(owner, name), what))
    builtins.__import__ = _watching_for_numpy(builtins.__import__)


def _trapped(source: Callable[..., Any], what: str) -> Callable[..., Any]:
    def trap(*arguments: Any, **options: Any) -> Any:
        caller = sys._getframe(1)
        # Logging has no effect on a decision, and what a file reads as it loads is part of it.
        if (frame := users_frame(caller)) and caller.f_globals.get("__name__") != "logging":
            loading = frame.f_code.co_name == "<module>"
            if not (loading and what == "opens a file"):
                raise Untraceable(f"it {what}")
        return source(*arguments, **options)

    # A trap on a generator's method must get the generator. But a log formatter keeps a clock as
    # a class attribute, and that trap must not turn into a method.
    return trap if what == "uses randomness" else staticmethod(trap)


def _watching_for_numpy(load: Callable[..., Any]) -> Callable[..., Any]:
    """NumPy is slow to import, so its traps wait until something does."""

    def watchful(*arguments: Any, **options: Any) -> Any:
        absent = "numpy.random" not in sys.modules
        loaded = load(*arguments, **options)
        if absent and (module := sys.modules.get("numpy.random")):
            for name in module.__all__:
                if not isinstance(member := getattr(module, name), type):
                    setattr(module, name, _trapped(member, "uses randomness"))
        return loaded

    return watchful


def snapshot(roots: Iterable[Any], caches: bool = True) -> tuple[object, ...]:
    """All that the roots reach through attributes, items, globals, defaults and cells.

    While the roots live, equal snapshots mean equal states. ``caches`` includes what
    `functools.cache` holds.
    """
    values: list[object] = []
    queue: list[Any] = list(roots)
    places: dict[int, int] = {}
    for thing in queue:
        kind: Any = type(thing)
        if kind in _VALUES:
            values += kind, thing
        elif kind is Symbolic:
            values.append(thing._quotient)
        elif kind is float or kind is itertools.count:
            values += kind, repr(thing)
        elif id(thing) in places:
            values.append(places[id(thing)])
        else:
            places[id(thing)] = len(values)
            parts = list(_parts(thing, caches))
            values += kind, len(parts), None if _is_transparent(kind) else id(thing)
            queue += parts
    return tuple(values)


@functools.cache
def _is_transparent(kind: type) -> bool:
    return all(base in _TRANSPARENT or not base.__flags__ & _WRITTEN_IN_C for base in kind.__mro__)


def _parts(thing: Any, caches: bool) -> Iterable[Any]:
    """The objects that make up this one's state, as far as a user's code could change it."""
    kind = type(thing)
    if kind is CACHED_FUNCTION and not caches:
        return [thing.__wrapped__, *_changeable_results(thing)]
    if kind is dict:
        is_module = "__builtins__" in thing
        pairs = (pair for pair in thing.items() if not (is_module and pair[0].startswith("__")))
        return itertools.chain.from_iterable(pairs)
    if kind is FunctionType:
        own = [thing.__defaults__, thing.__kwdefaults__, thing.__closure__, vars(thing)]
        if is_users(file := thing.__code__.co_filename):
            return [thing.__code__, thing.__globals__, *own]
        # One of oske's functions may hold a user's in its closure. A library's is compared by
        # identity and attributes only.
        return [thing.__code__, *own] if is_own(file) else [id(thing), vars(thing)]
    if issubclass(kind, ModuleType):
        return [vars(thing)] if _is_users_module(thing) else ()
    if issubclass(kind, type):
        home = sys.modules.get(thing.__module__)
        # A theorem's class is made by us, but it is no member of our module.
        known = thing.__module__ != "__main__" and getattr(home, thing.__name__, None) is thing
        if thing.__flags__ & _WRITTEN_IN_C or (known and not _is_users_module(home)):
            return ()
        members = [value for name, value in vars(thing).items() if name != "__slotnames__"]
        return [*thing.__bases__, *members]
    if kind is CodeType or kind is BuiltinFunctionType or kind in _ABC_CACHES:
        return ()
    if kind.__module__ == "logging":
        return [id(thing)]
    if kind.__module__ in ("numpy", "array", "builtins") and hasattr(kind, "tobytes"):
        return [thing.tobytes()]
    if kind is bytearray or (
        kind.__module__.startswith("numpy.random") and hasattr(kind, "random")
    ):
        return [pickle.dumps(thing)]
    if issubclass(kind, Iterator):
        return [operator.length_hint(thing), *gc.get_referents(thing)]
    # Python makes an instance's __dict__ on first use, which changes the instance's referents.
    # So it is asked for before they are.
    attributes = getattr(thing, "__dict__", None)
    keys = dict.keys(thing) if issubclass(kind, dict) else ()
    return [attributes, *keys, *_filled_slots(thing), *gc.get_referents(thing)]


def _filled_slots(thing: Any) -> list[str]:
    """What an object refers to does not tell which of its slots are empty."""
    return [name for name in _slots(thing.__class__) if hasattr(thing, name)]


@functools.cache
def _slots(kind: type) -> list[str]:
    members = (
        pair for base in kind.__mro__ if "__slots__" in vars(base) for pair in vars(base).items()
    )
    return [name for name, member in members if type(member) is MemberDescriptorType]


def _changeable_results(cached: Any) -> list[Any]:
    """The mutable results that a cached function holds. A game could leave a note in one."""
    held = [each for each in gc.get_referents(cached) if each is not vars(cached)]
    table = [each for each in held if type(each) is dict][-1]
    results = [*table.values(), *(each for each in held if each is not table)]
    for result in results:
        results += result if isinstance(result, tuple | frozenset) else ()
    return [
        result
        for result in results
        if isinstance(result, list | dict | set | bytearray | Iterator)
        or (not isinstance(result, tuple | Enum) and _is_users_class(type(result)))
        or hasattr(type(result), "tobytes")
    ]


def _is_users_class(kind: type) -> bool:
    return kind.__module__ not in sys.modules or _is_users_module(sys.modules[kind.__module__])


def _is_users_module(module: Any) -> bool:
    return is_users(vars(module).get("__file__") or "<frozen >")
