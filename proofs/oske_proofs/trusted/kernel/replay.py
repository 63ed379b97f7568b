"""Each traced call of an algorithm or adversary is made again on exact numbers.

It must run through the same lines to the same result. This tests the tracer and the guard on
the code at hand, and no proof rests on it.
"""

import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import takewhile
from types import FrameType
from typing import Any

from oske_proofs.trusted.kernel.places import (
    TraceError,
    blaming,
    defined_at,
    is_library,
    is_under_proof,
)
from oske_proofs.trusted.kernel.tracing import Term, Tracer
from oske_spec import states
from oske_spec.bounds import Setting
from oske_spec.exact import Real, Surd
from oske_spec.radicals import Radical

_RATIONAL = re.compile(r"[-/() ]*([\d.]+)(?: ([\d.]+))?\)*")


#: What was looked up in an announcement: its name, the position and the value.
Entry = tuple[str, Term, Term]


class Announcement:
    """Any estimates at all. ``number(name, position)`` gives what is announced."""

    def __init__(self, setting: Setting[Any], bounds: Any, number: Callable[..., Real]) -> None:
        self.setting, self.given, self.number = setting, bounds, number

    def __getitem__(self, position: int) -> Any:
        return self.setting.item(self.given, position, partial(self.number, position=position))

    def __iter__(self) -> Any:
        raise TraceError("the announcement has any length; speak of the item at state.probe")

    def __repr__(self) -> str:
        return "announcement"


def _followed(function: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[Any, list[Any]]:
    """The result of a call, and the lines that it ran through."""
    lines = []

    def follow(frame: FrameType, event: str, _: Any) -> Any:
        if not is_under_proof(frame.f_code.co_filename):
            return None
        if event == "line":
            lines.append((frame.f_code.co_filename, frame.f_lineno))
        return follow

    debugger = sys.gettrace()
    sys.settrace(follow)
    try:
        return function(*arguments), lines
    finally:
        sys.settrace(debugger)


class Recorder(Tracer):
    """A tracer that notes the calls which are to be replayed."""

    def __init__(self) -> None:
        super().__init__()
        self._read: list[Entry] = []

    def lookup(self, name: str, position: Any) -> Any:
        self._read.append((name, self.lift(position), entry := super().lookup(name, position)))
        return entry

    def watch(self, function: Callable[..., Any], kind: Any = None) -> Callable[..., Any]:
        """The function, whose result must be of this type."""
        if type(function) is partial and not function.keywords:  # Its arguments may be symbols.
            return partial(self.watch(function.func, kind), *function.args)

        def watched(*arguments: Any) -> Any:
            run, arguments = self._runs[-1], states.as_declared(arguments)
            start, self._read = len(run.asked), []
            with blaming(function):
                result, lines = _followed(function, arguments)
                if result is None:
                    raise TraceError("this function ends without a result; is a return missing?")
                if kind is not None:
                    self.checked(kind, result)
            self.check_purity()
            path = {atom: run.choices[atom] for atom in run.asked[start:]}
            # The spec's defaults, such as a capacity of 1, compute nothing.
            if (
                path
                or len(lines) > 1
                or not all(is_library(file) for file, _ in lines)
                or type(result) is Term
            ):
                run.calls.append(
                    Call(self, function, arguments, result, lines, path, self._read[:])
                )
            return states.as_declared(result, kind)

        return watched


@dataclass(frozen=True)
class Call:
    tracer: Tracer
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    result: Any
    lines: list[tuple[str, int]]
    path: dict[str, bool]
    entries: list[Entry]

    @cached_property
    def _terms(self) -> list[Term]:
        """Each number that the call is given or gives, and each that it looks up."""
        leaves = states.leaves((self.arguments, self.result))
        for announcement in [leaf for leaf in leaves if type(leaf) is Announcement]:
            leaves += states.leaves((announcement.given, tuple(self.entries)))
        return list({leaf.text: leaf for leaf in leaves if type(leaf) is Term}.values())

    @property
    def question(self) -> list[str]:
        """Its values take the call's path, and the symbol ``value!N`` has the Nth term's."""
        path = [atom if choice else f"(not {atom})" for atom, choice in self.path.items()]
        names = (self.tracer.real(f"value!{number}") for number, _ in enumerate(self._terms))
        return path + [f"(= {name} {term})" for name, term in zip(names, self._terms, strict=True)]

    def replay(self, model: dict[str, str]) -> None:
        texts = (model.get(f"|value!{number}|", "") for number, _ in enumerate(self._terms))
        values = {t.text: rational_in(text) for t, text in zip(self._terms, texts, strict=True)}

        def exact(leaf: Any) -> Any:
            if type(leaf) is Announcement:
                table = {(name, exact(at)): exact(entry) for name, at, entry in self.entries}
                given = states.mapped(exact, leaf.given)
                return Announcement(
                    leaf.setting, given, lambda name, position: table[name, position]
                )
            if type(leaf) is not Term:
                return leaf
            value = values[leaf.text]
            return int(value) if leaf.whole and value is not None else value

        results = {leaf.text for leaf in states.leaves(self.result) if type(leaf) is Term}
        inputs = {leaf.text for leaf in states.leaves(self.arguments) if type(leaf) is Term}
        if any(values[text] is None for text in values.keys() - (results - inputs)):
            return  # The solver's input is irrational, and a game shows fractions only.
        with blaming(self.function):
            try:
                result, lines = _followed(self.function, states.mapped(exact, self.arguments))
            except Exception as error:
                raise TraceError(f"on exact numbers it raises {error!r}") from error
        expected = states.leaves(states.mapped(exact, self.result))
        if lines != self.lines or not _agree(states.leaves(result), expected):
            shared = takewhile(
                lambda pair: pair[0] == pair[1], zip(self.lines, lines, strict=False)
            )
            theirs = [f"{file}:{line}" for (file, line), _ in shared if not is_library(file)]
            message = "on exact numbers it does not do what it did on symbols; keep to arithmetic"
            raise TraceError(message, theirs[-1] if theirs else defined_at(self.function))


@cache
def rational_in(text: str) -> Fraction | None:
    """The number in a solver's model, or None if it is irrational.

    >>> rational_in("(- (/ 1.0 8.0))"), rational_in("(root-obj (+ (^ x 2) (- 2)) 1)")
    (Fraction(-1, 8), None)
    """
    if not (match := _RATIONAL.fullmatch(text)):
        return None
    return Fraction(match[1]) / Fraction(match[2] or 1) * (-1 if "-" in text else 1)


def _agree(results: list[Any], expected: list[Any]) -> bool:
    return len(results) == len(expected) and all(
        isinstance(result, Surd | Radical)
        if wanted is None
        else result == wanted and type(result) is not float
        for result, wanted in zip(results, expected, strict=True)
    )
