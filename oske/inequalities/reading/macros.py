"""TeX's tokens and arguments, and the simple macros of a file. Expanding one only copies text."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from oske.inequalities.reading.tokens import MAX_DEPTH, ExpressionError

#: What the macros in one text may expand to, in tokens, and what those in a file may.
MAX_EXPANSION = 2000
_MAX_IN_FILE = 200_000

_ATOM = re.compile(r"%.*|\\\\\*?(?:\[-?[0-9.]+[a-z]{2}\])?|\\[A-Za-z@]+|\\?[\s\S]")
_PAIR = r"\DeclarePairedDelimiter"
_OPERATOR = r"\DeclareMathOperator"
_DEFINERS = {
    r"\newcommand",
    r"\renewcommand",
    r"\providecommand",
    r"\DeclareRobustCommand",
    r"\def",
    _PAIR,
    _OPERATOR,
}


class Atom(NamedTuple):
    """A command or one character. One from a macro has the ``start`` of the outermost call."""

    text: str
    start: int
    #: How many macros deep it lies.
    depth: int = 0

    def error(self, cause: str) -> ExpressionError:
        return ExpressionError(cause, self.start + 1)


class Macro(NamedTuple):
    """``body`` is None if it is not simple: it has optional or delimited arguments."""

    arguments: int
    body: tuple[str, ...] | None


def atoms(text: str) -> list[Atom]:
    """The commands and characters of a text, without its comments."""
    return [Atom(match[0], match.start()) for match in _ATOM.finditer(text) if match[0][0] != "%"]


class Stream:
    """Atoms, read from the front."""

    def __init__(self, content: Iterable[Atom]) -> None:
        #: In reverse, so that taking the next atom and putting some back are both quick.
        self.rest = list(content)[::-1]

    def take(self, *texts: str) -> Atom | None:
        """The next atom that is not a space, if it is one of these."""
        self._skip_spaces()
        return self.rest.pop() if self.rest and self.rest[-1].text in texts else None

    def argument(self, user: Atom) -> list[Atom]:
        """What a pair of braces holds, or else one atom."""
        if opener := self.take("{"):
            return self.until("}", opener)
        if not self.rest or self.rest[-1].text in ("}", "$", "&"):
            raise user.error(f"{user.text} lacks an argument")
        return [self.rest.pop()]

    def until(self, closer: str, opener: Atom) -> list[Atom]:
        content: list[Atom] = []
        depth = 0
        while self.rest:
            atom = self.rest.pop()
            if atom.text == closer and not depth:
                return content
            if atom.text == "{":
                depth += 1
            elif atom.text == "}":
                depth -= 1
            content.append(atom)
        raise opener.error(f"this {opener.text} is never closed")

    def expand(self, call: Atom, macro: Macro, room: int) -> int:
        """Put the macro's body in the place of its arguments. Gives the room that is left."""
        if macro.body is None:
            raise call.error(f"{call.text} is not a simple macro: its arguments are not all plain")
        if call.depth >= MAX_DEPTH:
            cause = f"the limit is {MAX_DEPTH} levels of macros; does {call.text} call itself?"
            raise call.error(cause)
        if macro.arguments:
            self.take("*")
        arguments = {str(n + 1): self.argument(call) for n in range(macro.arguments)}
        expansion: list[Atom] = []
        body = iter(macro.body)
        for text in body:
            if text == "#" and (text := next(body, "#")) in arguments:
                expansion += arguments[text]
            else:
                expansion.append(Atom(text, call.start, call.depth + 1))
            if len(expansion) >= room:
                raise call.error(
                    f"the limit is {MAX_EXPANSION} characters and commands from macros"
                )
        self.rest += expansion[::-1]
        return room - len(expansion) - 1

    def _skip_spaces(self) -> None:
        while self.rest and self.rest[-1].text.isspace():
            self.rest.pop()


def spelled(content: Iterable[Atom]) -> str:
    return "".join(atom.text for atom in content).strip()


def read_macros(text: str) -> dict[str, Macro]:
    r"""The macros that a LaTeX file defines, also through a macro of its own.

    What cannot be read is passed over, since a claim needs few of a paper's macros.

    >>> read_macros(r"\def\name#1#2{\newcommand{#1}{#2}} \name{\load}{m}")["\\load"]
    Macro(arguments=0, body=('m',))
    """
    macros: dict[str, Macro] = {}
    defining: dict[str, Macro] = {}
    stream, room = Stream(atoms(text)), _MAX_IN_FILE
    while stream.rest:
        atom = stream.rest.pop()
        with suppress(ExpressionError):
            if atom.text in _DEFINERS:
                name, macro = _definition(atom, stream)
                if atom.text != r"\providecommand" or name not in macros:
                    macros[name] = macro
                    defining.pop(name, None)
                    if _DEFINERS.intersection(macro.body or ()):
                        defining[name] = macro
            elif atom.text in defining and room > 0:
                # Charge the largest expansion first and refund the rest, so that a call which fails
                # counts against the limit too.
                room -= MAX_EXPANSION
                room += stream.expand(atom, defining[atom.text], MAX_EXPANSION)
    return macros


def _definition(definer: Atom, stream: Stream) -> tuple[str, Macro]:
    stream.take("*")
    name = spelled(stream.argument(definer))
    if definer.text == _PAIR:
        left, right = ([atom.text for atom in stream.argument(definer)] for _ in range(2))
        return name, Macro(1, (*left, "#", "1", *right))
    if definer.text == _OPERATOR:
        letters = [atom.text for atom in stream.argument(definer)]
        return name, Macro(0, (r"\operatorname", "{", *letters, "}"))
    if definer.text == r"\def":
        pattern = spelled(stream.until("{", definer))
        count, body = len(pattern) // 2, stream.until("}", definer)
        is_simple = pattern == "#1#2#3#4#5#6#7#8#9"[: 2 * count]
    else:
        options = []
        while opener := stream.take("["):
            options.append(spelled(stream.until("]", opener)))
        is_simple = re.fullmatch("[0-9]?", ",".join(options)) is not None
        count = int(options[0] or 0) if options and is_simple else 0
        body = stream.argument(definer)
    return name, Macro(count, tuple(atom.text for atom in body) if is_simple else None)
