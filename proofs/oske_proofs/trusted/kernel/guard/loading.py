"""The names in a user's file whose values may differ from one loading to the next.

A proof is about the constants as they were when it loaded the file, and a run loads it again.
"""

import ast
import builtins
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, partial
from numbers import Number
from types import FunctionType, MethodType, ModuleType
from typing import Any

from oske_proofs.trusted.kernel.guard.set_order import SetOrder
from oske_proofs.trusted.kernel.guard.source import Sources
from oske_proofs.trusted.kernel.places import TraceError, is_library

Namespace = dict[str, Any]

#: The only libraries that may work out a constant, and then without their ``random``.
_STEADY = """__future__ abc builtins collections copy dataclasses decimal enum fractions functools
    _functools gmpy2 itertools json math mpmath numbers numpy operator _operator oske oske_proofs
    oske_spec re statistics string sympy types typing""".split()  # noqa: SIM905
_WRAPPERS: dict[type, str] = {property: "fget", partial: "func", type(cache(min)): "__wrapped__"}
_WRAPPERS |= dict.fromkeys((classmethod, staticmethod, MethodType), "__func__")
#: Stands for code whose source cannot be read.
_ANYTHING = ast.parse("open")
#: Stands among the names for the theorems that the file states, whose lines it lists in `LINES`.
STATEMENT, LINES = "this statement", "__stated_at__"


class Loading:
    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._found: dict[int, dict[str, str]] = {}
        self._set_order = SetOrder()

    def unsteady(self, namespace: Namespace) -> dict[str, str]:
        """By name, the place of the first statement that may set it from the world outside."""
        if id(namespace) not in self._found:
            found = self._found[id(namespace)] = {}
            for statement in self._sources.module(namespace["__file__"]).body:
                found |= self._upset_by(statement, namespace) | found
        return self._found[id(namespace)]

    def _upset_by(self, statement: ast.stmt, namespace: Namespace) -> dict[str, str]:
        if isinstance(statement, ast.ImportFrom):
            module = sys.modules.get(statement.module or "")
            there = self.unsteady(vars(module)) if _is_users(module) else {}
            names = {alias.name: alias.asname or alias.name for alias in statement.names}
            return {names.get(n, n): there[n] for n in there if n in names or "*" in names}
        at_once = list(_run_at_once(statement))
        lines = range(statement.lineno, (statement.end_lineno or 0) + 1)
        states = any(line in lines for line in namespace.get(LINES, ()))
        # The functions that a theorem is given are not called by that.
        called = (
            [node.func for node in at_once if isinstance(node, ast.Call)] if states else at_once
        )
        run = [*((node, namespace) for node in at_once), *self._bodies(called, namespace, set())]
        outside = any(self._reaches_out(*each) for each in run)
        if not (self._set_order.is_read_by([node for node, _ in run]) or outside):
            return {}
        changed = (name for each in run for name in _changed_by(*each, namespace))
        place = f"{namespace['__file__']}:{statement.lineno}"
        return dict.fromkeys([*_set_by(at_once), *changed, *[STATEMENT] * states], place)

    def _bodies(
        self, nodes: list[Any], namespace: Namespace, seen: set[FunctionType]
    ) -> Iterator[tuple[ast.AST, Namespace]]:
        """All of the user's code that may run if what these nodes name is called."""
        owners = [node.value for node in nodes if isinstance(node, ast.Attribute)]
        read = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        for node in (*nodes, *owners):
            for function in _functions(_named(node, namespace)[0], read) - seen:
                seen.add(function)
                body = list(ast.walk(_ANYTHING))
                with suppress(TraceError):
                    body = list(ast.walk(self._sources.function(function.__code__, "")))
                yield from ((part, function.__globals__) for part in body)
                yield from self._bodies(body, function.__globals__, seen)

    def _reaches_out(self, node: ast.AST, namespace: Namespace) -> bool:
        if isinstance(node, ast.Import | ast.ImportFrom) and node.col_offset:
            homes = [getattr(node, "module", alias.name) or "" for alias in node.names]
            return any(map(_is_unsteady_library, homes))
        value, name, home = _named(node, namespace)
        if _is_users(home) and name in self.unsteady(home):
            return True
        if any(value is each for each in (open, input, id, hash)):
            return True
        owner = getattr(value, "__self__", value)
        module = owner.__name__ if type(owner) is ModuleType else getattr(owner, "__module__", "")
        return _is_unsteady_library(f"{module or 'builtins'}")


def _functions(value: Any, read: set[str]) -> set[FunctionType]:
    """Of the user's, the value itself, and all its methods if one is read or runs by itself."""

    def theirs(member: Any) -> set[FunctionType]:
        while type(member) in _WRAPPERS:
            member = getattr(member, _WRAPPERS[type(member)])
        own = type(member) is FunctionType and not is_library(member.__code__.co_filename)
        return {member} if own else set()

    kind = value if isinstance(value, type) else type(value)
    methods = [(n, f) for base in kind.__mro__ for n, m in vars(base).items() for f in theirs(m)]
    used = any(name in read or name.startswith("__") for name, _ in methods)
    return theirs(value) | {function for _, function in methods if used}


def _is_users(module: Any) -> bool:
    namespace = vars(module) if type(module) is ModuleType else module or {}
    return not is_library(namespace.get("__file__") or "<frozen")


def _is_unsteady_library(name: str) -> bool:
    steady = name.partition(".")[0] in _STEADY and "random" not in name
    return not steady and not _is_users(sys.modules.get(name))


def _named(node: ast.AST, namespace: Namespace) -> tuple[Any, str, Namespace]:
    """What a name that is read stands for, maybe in a module, and where that is."""
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        return namespace.get(node.id, getattr(builtins, node.id, None)), node.id, namespace
    owner = _named(node.value, namespace)[0] if isinstance(node, ast.Attribute) else None
    if isinstance(node, ast.Attribute) and type(owner) is ModuleType:
        return getattr(owner, node.attr, None), node.attr, vars(owner)
    return None, "", {}


def _run_at_once(node: ast.AST) -> Iterator[ast.AST]:
    """The parts of a statement, but for the bodies of its functions."""
    yield node
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        parts = [*node.args.defaults, *node.args.kw_defaults, *getattr(node, "decorator_list", ())]
    elif isinstance(node, ast.If) and ast.unparse(node.test) == "__name__ == '__main__'":
        parts = [*node.orelse]
    else:
        parts = list(ast.iter_child_nodes(node))
    for part in filter(None, parts):
        yield from _run_at_once(part)


def _changed_by(node: ast.AST, namespace: Namespace, loading: Namespace) -> Iterable[str]:
    """Whatever of the user's is named and can be changed in place may have been."""
    value, name, home = _named(node, namespace)
    if isinstance(node, ast.Global):
        names, home = node.names, namespace
    elif isinstance(value, type):
        names = [name] * _is_users(sys.modules.get(value.__module__))
    else:
        fixed = isinstance(value, ModuleType | FunctionType | tuple | str | Number | None)
        stored = isinstance(getattr(node, "ctx", None), ast.Store)
        names = [name] * (name in home and (stored or not fixed))
    return names if home is loading else [STATEMENT] * (bool(names) and _is_users(home))


def _set_by(parts: list[ast.AST]) -> Iterator[str]:
    for node in parts:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id
