"""Makes reference/python.md from the docstrings of the public interface: ``make reference``."""

import ast
import inspect
import re
import sys
import textwrap
from collections.abc import Iterator
from numbers import Real
from pathlib import Path
from types import ModuleType
from typing import Any, get_args, get_origin

import oske

PAGE = Path(__file__).parent / "reference" / "python.md"
_WIDTH = 100
_HEAD = """\
# The Python interface

`make reference` writes this page from the docstrings. [The public interface](interface.md) says
what stays the same from one release to the next, and which guide shows each name at work."""


def page() -> str:
    parts = [_HEAD]
    for module in oske, oske.proofkit, oske.strategies:
        parts.append(f"## `{module.__name__}`")
        for name in sorted(module.__all__, key=str.lower):
            parts.append(_heading(module, name))
            parts += _entry(module, name)
    return "\n\n".join(filter(None, parts)) + "\n"


def _heading(module: ModuleType, name: str) -> str:
    """Links ignore case, so the word "class" keeps ``Check`` and ``check`` apart."""
    full_name = f"`{module.__name__}.{name}`"
    if inspect.isclass(getattr(module, name)):
        return f"### class {full_name}"
    return f"### {full_name}"


def _entry(module: ModuleType, name: str) -> Iterator[str]:
    value = getattr(module, name)
    if inspect.isclass(value):
        yield from _class(value)
    elif callable(value):
        yield _code(_signature(value, name))
        yield _prose(inspect.getdoc(value))
    else:
        yield _code(f"{name} = {value!r}")


def _class_definition(kind: type) -> tuple[ast.ClassDef, list[str]]:
    """A class may give a public module as its own, so its source is sought wherever it is named."""
    for name, module in list(sys.modules.items()):
        if name.startswith("oske") and vars(module).get(kind.__name__) is kind:
            text = inspect.getsource(module)
            for node in ast.parse(text).body:
                if isinstance(node, ast.ClassDef) and node.name == kind.__name__:
                    return node, text.splitlines()
    raise LookupError(f"no module defines {kind.__name__}")


def _signature(function: Any, name: str) -> str:
    node: Any = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
    arguments = _arguments(node.args, inspect.unwrap(function).__globals__)
    # A wrapper may return something else than the function that it wraps.
    has_result = node.returns and node.name != "__init__" and not hasattr(function, "__wrapped__")
    result = f" -> {ast.unparse(node.returns)}" if has_result else ""
    line = f"{name}({', '.join(arguments)}){result}"
    if len(line) <= _WIDTH:
        return line
    return "\n".join([f"{name}(", *(f"    {each}," for each in arguments), f"){result}"])


def _arguments(node: ast.arguments, constants: dict[str, Any]) -> list[str]:
    def written(argument: ast.arg, default: ast.expr | None) -> str:
        if default is None:
            return ast.unparse(argument)
        text = ast.unparse(default)
        # The name of a number would tell a reader nothing.
        if isinstance(constants.get(text), Real | str):
            text = repr(constants[text])
        return f"{ast.unparse(argument)} = {text}"

    defaults = [None] * (len(node.args) - len(node.defaults)) + node.defaults
    pairs = zip(node.args, defaults, strict=True)
    listed = [written(argument, default) for argument, default in pairs if argument.arg != "self"]
    if node.vararg or node.kwonlyargs:
        listed.append(f"*{ast.unparse(node.vararg) if node.vararg else ''}")
    return [*listed, *map(written, node.kwonlyargs, node.kw_defaults)]


def _class(kind: type) -> Iterator[str]:
    yield _prose(inspect.getdoc(kind))
    if issubclass(kind, Exception):
        return
    # A member that a class declares again is listed once, as that class has it.
    members: dict[str, list[str]] = {}
    for base in reversed(kind.__mro__):
        if base.__module__.startswith("oske"):
            members.update(_members(base))
    if lines := [line for member in members.values() for line in member]:
        yield _code(_without_type_variables("\n".join(lines), kind))


def _without_type_variables(text: str, kind: type) -> str:
    """A generic base is shown with the types that this class gives it."""
    for base in getattr(kind, "__orig_bases__", ()):
        variables = getattr(get_origin(base), "__parameters__", ())
        for variable, given in zip(variables, get_args(base), strict=False):
            text = re.sub(rf"\b{variable.__name__}\b", given.__name__, text)
    return text


def _members(kind: type) -> Iterator[tuple[str, list[str]]]:
    node, lines = _class_definition(kind)
    for statement in node.body:
        if isinstance(statement, ast.AnnAssign):
            yield ast.unparse(statement.target), _field(statement, lines)
        elif isinstance(statement, ast.FunctionDef):
            yield statement.name, _method(kind, statement)


def _field(node: ast.AnnAssign, lines: list[str]) -> list[str]:
    """A field's documentation is the ``#:`` comment above it."""
    name = ast.unparse(node.target)
    if name.startswith("_"):
        return []
    first = node.lineno - 1
    while lines[first - 1].lstrip().startswith("#:"):
        first -= 1
    comment = [
        line.strip().replace("#:", "#").replace("``", "`")
        for line in lines[first : node.lineno - 1]
    ]
    return [*comment, f"{name}: {ast.unparse(node.annotation)}"]


def _method(kind: type, node: ast.FunctionDef) -> list[str]:
    if node.name.startswith("_") and node.name != "__init__":
        return []
    docstring = (ast.get_docstring(node) or "").replace("``", "`")
    comment = [f"# {line}".rstrip() for line in docstring.splitlines()]
    member = getattr(kind, node.name)
    if not callable(member):
        return [*comment, f"{node.name}: {ast.unparse(node.returns or ast.Name('Any'))}"]
    return [*comment, _signature(member, kind.__name__ if node.name == "__init__" else node.name)]


def _code(text: str) -> str:
    return f"```text\n{text}\n```"


def _prose(docstring: str | None) -> str:
    paragraphs = (docstring or "").split("\n\n")
    return "\n\n".join(
        _code(each) if each.startswith(">>>") else each.replace("``", "`") for each in paragraphs
    )


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
