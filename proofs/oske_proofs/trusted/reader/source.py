"""Finds the syntax tree of a function, and makes sure that it is the text of that very code."""

import __future__

import ast
import inspect
import linecache
import sys
import tokenize
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from types import CodeType, FunctionType

from oske_proofs.trusted.kernel.refusals import TraceError

Definition = ast.FunctionDef | ast.Lambda


def definition(function: FunctionType) -> Definition:
    """The function's syntax tree. It is cached, so copy it before changing it."""
    code = function.__code__
    flags = code.co_flags & __future__.annotations.compiler_flag
    for text in _texts(function):
        with suppress(SyntaxError, ValueError):
            if _compiles_to(text, flags, code) and (found := _find(text, code)):
                return found
    raise TraceError(
        f"the source of {code.co_name} is not at hand, or has changed since it was loaded; "
        "write it as a def or lambda in a file or a notebook cell, save that and load it again"
    )


def _texts(function: FunctionType) -> Iterator[str]:
    """The texts that the function may have been compiled from."""
    file = function.__code__.co_filename
    yield "".join(linecache.getlines(file, function.__globals__))
    with suppress(OSError, SyntaxError, UnicodeError), tokenize.open(file) as opened:
        yield opened.read()
    with suppress(OSError):  # From Python 3.13 on, this also knows what was typed at the prompt.
        yield "".join(inspect.findsource(function)[0])
    yield from sys.orig_argv[1:]  # One of them is the program of python -c.


def _compiles_to(text: str, flags: int, code: CodeType) -> bool:
    if _is_rewritten_by_pytest(code):
        return True
    # A notebook compiles each statement of a cell alone, which can give other bytecode.
    return code in _codes(text, flags, alone=False) or code in _codes(text, flags, alone=True)


def _is_rewritten_by_pytest(code: CodeType) -> bool:
    """pytest replaces each assert with code that no text compiles to."""
    return any(name.startswith("@py") for each in _nested(code) for name in each.co_names)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


@lru_cache(maxsize=64)
def _parsed(text: str) -> ast.Module:
    # Python showed any warnings when it first loaded the text.
    with warnings.catch_warnings(action="ignore"):
        return ast.parse(text)


@lru_cache(maxsize=64)
def _codes(text: str, flags: int, alone: bool) -> frozenset[CodeType]:
    whole = _parsed(text)
    modules = [ast.Module([statement], []) for statement in whole.body] if alone else [whole]
    flags |= ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
    with warnings.catch_warnings(action="ignore"):
        compiled = [compile(module, "", "exec", flags, dont_inherit=True) for module in modules]
    return frozenset(code for module in compiled for code in _nested(module))


@lru_cache(maxsize=64)
def _definitions(text: str) -> list[Definition]:
    """Each ``def`` and ``lambda`` in the text, an outer one before those inside it."""
    return [node for node in ast.walk(_parsed(text)) if isinstance(node, Definition)]


def _find(text: str, code: CodeType) -> Definition | None:
    start = code.co_name, code.co_firstlineno
    found = [node for node in _definitions(text) if _start(node) == start]
    if len(found) > 1:
        found = [node for node in found if isinstance(node, ast.Lambda) and _holds(node, code)]
    return found[-1] if found else None


def _start(node: Definition) -> tuple[str, int]:
    if isinstance(node, ast.Lambda):
        return "<lambda>", node.lineno
    return node.name, min([node.lineno, *(each.lineno for each in node.decorator_list)])


def _holds(node: ast.Lambda, code: CodeType) -> bool:
    """Whether the instructions come from this lambda's body. Several may start on one line."""
    body = node.body
    start, end = (body.lineno, body.col_offset), (body.end_lineno, body.end_col_offset)
    whole = node.lineno, node.end_lineno, node.col_offset, node.end_col_offset
    spans = [span for span in code.co_positions() if span[3] and span != whole]
    return bool(spans) and all(
        start <= (first_line, first_column) and (last_line, last_column) <= end
        for first_line, last_line, first_column, last_column in spans
    )
