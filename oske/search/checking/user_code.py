"""Watches a user's code as it runs: its current line, its instructions, and what it may not do."""

import ast
import dis
import linecache
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import groupby, pairwise
from operator import itemgetter
from types import CodeType, FrameType
from typing import Any, ClassVar

from oske.game.user_files import is_users, line_name

#: Some code, and the offset of one of its instructions.
Instruction = tuple[CodeType, int]
Note = Callable[[Instruction], None]

#: The type of what `functools.cache` and `functools.lru_cache` make.
CACHED_FUNCTION: Any = type(cache(len))

_MESSAGE_CALLS = frozenset({"print", "debug", "info", "warn", "warning", "error", "log"})
#: What these functions answer differs between a symbolic number and a fraction, or from run to run.
_INTROSPECTING = frozenset({"type", "id", "hash", "dir"})
_TYPE_CALL = "type(…)"


class Untraceable(BaseException):
    """The search cannot follow this code. ``except Exception`` lets it pass."""

    #: A bare ``except`` does swallow it, so the process also remembers the first.
    first: ClassVar[str | None] = None

    def __init__(self, what: str, place: str | None = None) -> None:
        super().__init__(placed(what, place))
        Untraceable.first = Untraceable.first or str(self)


def users_frame(frame: FrameType | None) -> FrameType | None:
    """The user's innermost frame, unless a library that it imports is still loading."""
    while frame and not is_users(frame.f_code.co_filename):
        frame = None if frame.f_code.co_name == "<module>" else frame.f_back
    return frame


def current_line() -> str | None:
    frame = users_frame(sys._getframe())
    return frame and line_name(frame.f_code.co_filename, frame.f_lineno)


def placed(what: str, place: str | None = None) -> str:
    place = place or current_line()
    return f"{place}: {what}" if place else what


def line_of(instruction: Instruction) -> str:
    code, offset = instruction
    line = next(line for start, end, line in code.co_lines() if start <= offset < end)
    return line_name(code.co_filename, line or code.co_firstlineno)


@contextmanager
def following(note: Note, type_of: Callable[..., type]) -> Iterator[None]:
    """Note each instruction of the user's before it is carried out.

    A call of ``type`` goes to ``type_of``. For that, the name is put into the user's globals just
    before the instruction that looks it up, and removed right after.
    """
    lent: list[dict[str, Any]] = []

    def call(frame: FrameType, *_: object) -> Any:
        if not is_users((code := frame.f_code).co_filename):
            return None
        introspections = _introspections(code)

        def step(frame: FrameType, event: str, _: object) -> Any:
            while lent:
                del lent.pop()["type"]
            if event == "opcode":
                note((code, offset := frame.f_lasti))
                if introspections.get(offset) == _TYPE_CALL and "type" not in frame.f_globals:
                    frame.f_globals["type"] = type_of
                    lent.append(frame.f_globals)
            return step

        frame.f_trace_lines, frame.f_trace_opcodes = False, True
        # From Python 3.13 on, the flag takes effect only on a frame that is being traced.
        frame.f_trace = step
        return step

    # Python 3.12 reports instructions only if some frame has asked for them before this.
    sys._getframe().f_trace_opcodes = True
    sys.settrace(call)
    try:
        yield
    finally:
        sys.settrace(None)


def introspection_doubt(trail: Iterable[Instruction]) -> str | None:
    """Why the trail is in doubt, if it calls a built-in such as ``id``, which no trap can catch."""
    for code, steps in groupby(trail, itemgetter(0)):
        if not (introspections := _introspections(code)):
            continue
        for instruction in steps:
            if (name := introspections.get(instruction[1], _TYPE_CALL)) != _TYPE_CALL:
                what = f"it uses {name}(), which may answer otherwise in a real run"
                return placed(what, line_of(instruction))
    return None


@cache
def _introspections(code: CodeType) -> dict[int, str]:
    """The name of each such built-in that the code uses, by the offset of its instruction."""
    found = {}
    for load, then in pairwise(dis.get_instructions(code)):
        if load.opname == "LOAD_GLOBAL" and load.argval in _INTROSPECTING:
            # The lowest bit says that the global is about to be called.
            is_call = load.argval == "type" and (load.arg or 0) & 1
            found[load.offset] = _TYPE_CALL if is_call else load.argval
        elif load.argval == "datetime" and then.argval in ("now", "utcnow"):
            # No trap can be set on a class that is written in C.
            found[load.offset] = "datetime.now"
    return found


def refuse_text() -> None:
    """Allow a number's text only where it goes to a reader, and so into no decision."""
    if frame := users_frame(sys._getframe()):
        line, _, column, _ = [*frame.f_code.co_positions()][frame.f_lasti // 2]
        here = line or 0, column or 0
        if not any(start <= here < end for start, end in _messages(frame.f_code.co_filename)):
            raise Untraceable("it turns a size or an estimate into text")


@cache
def _messages(file: str) -> list[tuple[tuple[int, int], tuple[int, int]]]:
    """Where each message in the file begins and ends."""
    try:
        nodes = list(ast.walk(ast.parse("".join(linecache.getlines(file)))))
    except SyntaxError:
        return []
    calls = _MESSAGE_CALLS - {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    reads_errors = any(isinstance(node, ast.ExceptHandler) and node.name for node in nodes)
    found: list[ast.stmt | ast.expr] = []
    for node in nodes:
        match node:
            case ast.Raise(exc=ast.expr() as text) | ast.Assert(msg=ast.expr() as text):
                if not reads_errors:
                    found.append(text)
            case ast.Expr(ast.Call(ast.Name(name) | ast.Attribute(attr=name), keywords=options)):
                files = {ast.unparse(option.value) for option in options if option.arg == "file"}
                if name in calls and files <= {"sys.stderr", "sys.stdout"}:
                    found.append(node)
    return [((n.lineno, n.col_offset), (n.end_lineno or 0, n.end_col_offset or 0)) for n in found]
