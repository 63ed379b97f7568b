"""Each traced call of a user's function is made again on exact numbers.

It must give the same result. This tests the tracer and the reader on the code at hand, and no
proof rests on it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from oske_proofs.trusted.kernel.refusals import TraceError, blaming, defined_at
from oske_proofs.trusted.kernel.symbols import ROOTS, Term, is_number
from oske_proofs.trusted.kernel.tracing import Tracer
from oske_proofs.trusted.smtlib import rational_in
from oske_spec import states
from oske_spec.bounds import Setting
from oske_spec.exact import Real

#: Stands for a number in a solver's model that is no fraction.
_IRRATIONAL = object()

#: What was looked up in an announcement: its name, the position and the value.
Entry = tuple[str, Term, Term]


class ArbitraryAnnouncement:
    """A symbolic announcement of any length. ``number(name, position)`` gives its numbers."""

    def __init__(self, setting: Setting[Any], bounds: Any, number: Callable[..., Real]) -> None:
        self.setting, self.given, self.number = setting, bounds, number

    def __getitem__(self, position: int) -> Any:
        return self.setting.item(self.given, position, partial(self.number, position=position))

    def __iter__(self) -> Any:
        raise TraceError("the announcement has any length; speak of the item at state.probe")

    def __repr__(self) -> str:
        return "announcement"


class Recorder(Tracer):
    """A tracer that notes the calls which are to be replayed."""

    def __init__(self) -> None:
        super().__init__()
        self._read: list[Entry] = []

    def lookup(self, name: str, position: Any) -> Any:
        self._read.append((name, self.lift(position), entry := super().lookup(name, position)))
        return entry

    def watch(self, function: Callable[..., Any], kind: Any = None) -> Callable[..., Any]:
        """Wraps a function, to check each result against ``kind`` and to note each call."""
        if type(function) is partial and not function.keywords:  # Its arguments may be symbols.
            return partial(self.watch(function.func, kind), *function.args)

        def watched(*arguments: Any) -> Any:
            run, arguments = self._runs[-1], states.as_declared(arguments)
            start, self._read = len(run.asked), []
            with blaming(function):
                result = function(*arguments)
                # None is refused even if the type allows it, because a game takes a plan of None to
                # mean that there is no rescan.
                if result is None:
                    raise TraceError(
                        "this function gives None; is a return missing? Only a field may be None"
                    )
                if kind is not None:
                    self.checked(kind, result)
            if defined_at(function):
                path = {atom: run.choices[atom] for atom in run.asked[start:]}
                run.calls.append(Call(self, function, arguments, result, path, self._read[:]))
            return states.as_declared(result, kind)

        return watched


@dataclass(frozen=True)
class Call:
    """One traced call of a user's function, with the choices that were made inside it."""

    tracer: Tracer
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    result: Any
    path: dict[str, bool]
    entries: list[Entry]

    @cached_property
    def _terms(self) -> list[Term]:
        """Each number that the call is given or gives, and each that it looks up."""
        leaves = states.leaves((self.arguments, self.result))
        for announcement in [leaf for leaf in leaves if type(leaf) is ArbitraryAnnouncement]:
            leaves += states.leaves((announcement.given, tuple(self.entries)))
        return list({leaf.text: leaf for leaf in leaves if type(leaf) is Term}.values())

    @property
    def question(self) -> list[str]:
        """Assertions for inputs that take this path. ``value!N`` names the Nth of `_terms`."""
        path = [atom if choice else f"(not {atom})" for atom, choice in self.path.items()]
        names = (self.tracer.real(f"value!{number}") for number, _ in enumerate(self._terms))
        return path + [f"(= {name} {term})" for name, term in zip(names, self._terms, strict=True)]

    def replay(self, model: dict[str, str]) -> None:
        texts = (model.get(f"|value!{number}|", "") for number, _ in enumerate(self._terms))
        values = {t.text: rational_in(text) for t, text in zip(self._terms, texts, strict=True)}

        def exact(leaf: Any) -> Any:
            if type(leaf) is ArbitraryAnnouncement:
                table = {(name, exact(at)): exact(entry) for name, at, entry in self.entries}
                given = states.mapped(exact, leaf.given)
                return ArbitraryAnnouncement(
                    leaf.setting, given, lambda name, position: table[name, position]
                )
            if type(leaf) is not Term:
                return leaf
            value = values[leaf.text]
            if value is None:
                return _IRRATIONAL
            return int(value) if leaf.whole else value

        results = {leaf.text for leaf in states.leaves(self.result) if type(leaf) is Term}
        inputs = {leaf.text for leaf in states.leaves(self.arguments) if type(leaf) is Term}
        if any(values[text] is None for text in values.keys() - (results - inputs)):
            return  # The solver's input is irrational, and a game shows fractions only.
        place = defined_at(self.function)
        try:
            result = self.function(*states.mapped(exact, self.arguments))
        except Exception as error:
            raise TraceError(f"on exact numbers it raises {error!r}", place) from error
        found, expected = states.leaves(result), states.leaves(states.mapped(exact, self.result))
        if len(found) != len(expected) or not all(map(_agree, found, expected)):
            message = "on exact numbers it does not do what it did on symbols; keep to arithmetic"
            raise TraceError(message, place)


def _agree(result: Any, expected: Any) -> bool:
    if expected is _IRRATIONAL:
        return isinstance(result, ROOTS)
    if is_number(expected):
        return type(result) is not float and bool(result == expected)
    # Text and other objects count only as true or false.
    return result is expected or (type(result) is type(expected) and bool(result) == bool(expected))
