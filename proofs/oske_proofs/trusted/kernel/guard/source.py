"""The source of a function, if it is the source of the very code that runs."""

import ast
import dis
import linecache
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType

from oske_proofs.trusted.kernel.places import TraceError

Function = ast.FunctionDef | ast.Lambda


def nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if type(constant) is CodeType:
            yield from nested(constant)


def global_names(code: CodeType) -> set[str]:
    steps = (step for each in nested(code) for step in dis.get_instructions(each))
    return {step.argval for step in steps if step.opname == "LOAD_GLOBAL"}


@lru_cache(maxsize=256)
def _compiled(text: str, file: str) -> tuple[ast.Module, set[CodeType], list[Function]]:
    tree = ast.parse(text, file)
    functions = [node for node in ast.walk(tree) if isinstance(node, Function)]
    return tree, set(nested(compile(text, file, "exec", dont_inherit=True))), functions


class Sources:
    """Reads each file once."""

    def __init__(self) -> None:
        self._texts: dict[str, str] = {}

    def _file(self, file: str) -> tuple[ast.Module, set[CodeType], list[Function]]:
        if file not in self._texts:
            self._texts[file] = "".join(linecache.updatecache(file))
        return _compiled(self._texts[file], file)

    def module(self, file: str) -> ast.Module:
        return self._file(file)[0]

    def function(self, code: CodeType, place: str) -> Function:
        _, codes, functions = self._file(code.co_filename)
        found = [node for node in functions if _defines(node, code)] if code in codes else []
        if not found:
            message = f"{code.co_name} is not a def or lambda that stands in its file"
            raise TraceError(f"{message}; write it as one, and save the file", place)
        return found[-1]  # Of lambdas that stand in each other, the innermost.


def _defines(node: Function, code: CodeType) -> bool:
    if isinstance(node, ast.FunctionDef):
        first = min([node.lineno, *(each.lineno for each in node.decorator_list)])
        return (node.name, first) == (code.co_name, code.co_firstlineno)
    if (code.co_name, code.co_firstlineno) != ("<lambda>", node.lineno):
        return False
    body = node.body
    start, end = (body.lineno, body.col_offset), (body.end_lineno, body.end_col_offset)
    whole = (node.lineno, node.end_lineno, node.col_offset, node.end_col_offset)
    # Several lambdas may start on one line. Each instruction says which text it came from.
    spans = [span for span in code.co_positions() if span[3] and span != whole]
    return bool(spans) and all(start <= (a, c) and (b, d) <= end for a, b, c, d in spans)
