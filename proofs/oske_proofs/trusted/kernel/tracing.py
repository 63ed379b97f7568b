"""Runs ordinary Python on symbolic numbers, and collects a condition for each path.

A comparison gives a real ``bool``. Which one is the tracer's choice, and it runs the code again
until every choice has been made both ways. Terms and formulas are SMT-LIB text.

>>> tracer = Tracer()
>>> tracer.holds(lambda size: 0 <= size <= 1, tracer.real("size"))
'(and (<= 0.0 |size|) (<= |size| 1.0))'
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from itertools import groupby, islice
from typing import Any

from oske_proofs.trusted.kernel.refusals import TraceError, defined_at, noting_refusals
from oske_proofs.trusted.kernel.symbols import Term, without_float
from oske_proofs.trusted.numbers import meant_fraction
from oske_proofs.trusted.smtlib import numeral
from oske_spec import states
from oske_spec.exact import Surd
from oske_spec.radicals import Radical

MAX_BRANCHES = 200
#: Exceptions that the code would raise on exact numbers too. A path that ends in one must be proved
#: impossible.
FAULTS = (ArithmeticError, AssertionError, LookupError, NotImplementedError, ValueError)


class TooManyBranches(TraceError):
    """A path is too long. This stops all tracing, since the paths might never run out."""


class AnyOf(tuple[Callable[..., bool], ...]):
    """One of these predicates holds. Each is traced alone, so their paths do not multiply."""

    def __call__(self, *arguments: Any) -> bool:
        return any(predicate(*arguments) for predicate in self)


def conjunction(*parts: str) -> str:
    return f"(and {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else "true"


def disjunction(*parts: str) -> str:
    return f"(or {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else "false"


@dataclass
class Run:
    """One path through the code: the choices made, and what was assumed on the way."""

    #: The outcomes that the first comparisons are to have. Later ones are taken as true.
    script: list[bool]
    choices: dict[str, bool] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)
    #: Each comparison that the code made, in order and with repeats.
    asked: list[str] = field(default_factory=list)
    #: The calls that are to be replayed on exact numbers.
    calls: list[Any] = field(default_factory=list)
    #: What the code returned, or the exception that it raised.
    result: Any = None

    @property
    def condition(self) -> list[str]:
        return [atom if choice else f"(not {atom})" for atom, choice in self.choices.items()]


class Tracer:
    """The symbols of one scenario, and the paths being followed."""

    def __init__(self) -> None:
        self.sorts: dict[str, type] = {}
        #: Facts that hold for every input, such as the definition of a root. A question gets a fact
        #: if it contains the fact's key.
        self.facts: dict[str, str] = {}
        #: More such facts. ``links[a][b]`` is added to a question that has both symbols a and b.
        self.links: dict[str, dict[str, str]] = {}
        self._defined: dict[str, Term] = {}
        self._lookups: dict[str, dict[str, Term]] = {}
        self._formulas: dict[tuple[object, ...], tuple[str, list[Run]]] = {}
        self._states: dict[int, tuple[object, Any]] = {}
        self._runs: list[Run] = []
        self._on_branch: Callable[[], None] | None = None

    def _declare(self, name: str, sort: type) -> str:
        if self.sorts.setdefault(f"|{name}|", sort) is not sort:
            raise TraceError(f"{name} has two types")
        return f"|{name}|"

    def real(self, name: str) -> Any:
        return Term(self, self._declare(name, Fraction))

    def whole(self, name: str) -> Any:
        return Term(self, self._declare(name, int), whole=True)

    def any(self, kind: Any, name: str) -> Any:
        """An arbitrary value of a type. Booleans, Enums and None are covered by branching."""
        if kind is bool:
            return self.branch(self._declare(name, bool))
        if kind in (int, *states.REALS):
            return self.whole(name) if kind is int else self.real(name)
        if present := states.optional(kind):
            return None if self.any(bool, f"{name} is None") else self.any(present, name)
        if states.is_enum(kind):
            *first, last = kind
            for number, member in enumerate(first):
                if self.any(bool, f"{name} is member {number}"):
                    return member
            return last
        values = [self.any(part, f"{name}.{key}") for key, part in _parts(kind).items()]
        return states.built(kind if states.is_record(kind) else tuple, values)

    def checked(self, kind: Any, value: Any) -> Any:
        """Returns the value if it has this type, as `any` understands types, or else refuses it."""
        if present := states.optional(kind):
            return value if value is None else self.checked(present, value)
        if kind in (int, *states.REALS):
            suits = self.lift(value).whole or kind is not int
        elif kind is bool or states.is_enum(kind):
            suits = type(value) is kind
        else:
            kinds = _parts(kind).values()
            shape = kind if states.is_record(kind) else tuple
            suits = type(value) is shape and len(list(states.fields(value))) == len(kinds)
            if suits:
                for part, inner in zip(kinds, states.fields(value), strict=True):
                    self.checked(part, inner)
        if not suits:
            is_real = isinstance(value, Term | Fraction)
            given = "a Real" if is_real else f"a {type(value).__name__}"
            advice = "; a first value of Fraction(0) declares a Real" if kind is int else ""
            raise TraceError(f"{given} stands where the declared type is {kind.__name__}{advice}")
        return value

    def lift(self, value: Any) -> Term:
        """The number as a `Term` of this tracer."""
        if type(value) is Term and value.tracer is self:
            return value
        if type(value) is int and value >= 0:
            return Term(self, f"{value}.0", whole=True)
        if type(value) is Surd:
            return self.lift(self.root(self.lift(value.radicand)) * value.scale + value.rational)
        if type(value) is Radical:
            return self.lift(value.folded(self.root, self.lift))
        if type(value) is float:
            fault = "is not exact" if without_float(value) is value else "would round the result"
            meant = meant_fraction(value) or value
            raise TraceError(f'the float {value} {fault}; write Fraction("{meant}")')
        if not isinstance(value, int | Fraction):
            raise TraceError(f"a {type(value).__name__} stands where an exact number is needed")
        return Term(self, numeral(value), isinstance(value, int))

    def define(self, name: str, fact: str, whole: bool = False) -> Term:
        """A new symbol, defined by a fact in which ``@`` stands for it.

        Some number must satisfy the fact for every input, or else the fact would exclude inputs.
        """
        if fact not in self._defined:
            term = (self.whole if whole else self.real)(f"{name}!{len(self._defined)}")
            self._defined[fact], self.facts[term.text] = term, fact.replace("@", term.text)
        return self._defined[fact]

    def floor(self, value: Term) -> Term:
        return self.define("floor", f"(and (<= @ {value}) (< {value} (+ @ 1.0)))", whole=True)

    def root(self, value: Term) -> Term:
        return self.define("root", f"(or (< {value} 0.0) (and (>= @ 0.0) (= (* @ @) {value})))")

    def quotient(self, top: Term, bottom: Term) -> Term:
        return self.define("quotient", f"(or (= {bottom} 0.0) (= (* @ {bottom}) {top}))")

    def lookup(self, name: str, position: Any) -> Any:
        """One entry of an arbitrary sequence of reals: equal positions give equal entries."""
        seen, here = self._lookups.setdefault(name, {}), self.lift(position).text
        if here not in seen:
            entry = self.real(f"{name}[{here.replace('|', '')}]")
            self.links[entry.text] = {
                old.text: f"(=> (= {here} {at}) (= {entry} {old}))" for at, old in seen.items()
            }
            seen[here] = entry
        return seen[here]

    def branch(self, atom: str) -> bool:
        """Chooses the outcome of a comparison. On one path, the same one always gets the same."""
        run = self._runs[-1]
        run.asked.append(atom)
        if atom not in run.choices:
            depth = len(run.choices)
            if depth == MAX_BRANCHES:
                raise TooManyBranches(f"a path branches over {depth} times; does a loop end?")
            run.choices[atom] = run.script[depth] if depth < len(run.script) else True
            if self._on_branch and len(self._runs) == 1:
                self._on_branch()
        return run.choices[atom]

    def _run(self, script: list[bool], code: Callable[..., Any], *arguments: Any) -> Run:
        run = Run(script)
        self._runs.append(run)
        try:
            with noting_refusals() as refusals:
                run.result = code(*arguments)
        except TooManyBranches:
            raise
        except Exception as error:
            run.result = error
        finally:
            self._runs.pop()
        if refusals and not refused(run):
            run.result = refusals[0]
        return run

    def explore(self, code: Callable[..., Any], *arguments: Any) -> Iterator[Run]:
        """Runs the code along every path, depth first.

        An exception is kept as the result of its path, since that path may prove to be impossible.
        """
        script: list[bool] = []
        while True:
            run = self._run(script, code, *arguments)
            yield run
            script = list(run.choices.values())
            while script and not script[-1]:
                script.pop()
            if not script:
                return
            script[-1] = False

    def retrace(self, run: Run, code: Callable[[], Any], on_branch: Callable[[], None]) -> None:
        """Takes a path once more, so that a report can show where it branches."""
        self._on_branch = on_branch
        try:
            self._run(list(run.choices.values()), code)
        finally:
            self._on_branch = None

    def _key_of(self, state: Any) -> object:
        """The state is kept beside its key, so that no other object gets its id."""
        if id(state) not in self._states:
            self._states[id(state)] = _key(state), state
        return self._states[id(state)][0]

    def holds(self, predicate: Callable[..., bool], *arguments: Any) -> str:
        """The formula that is true exactly where the predicate returns True.

        Where the predicate is refused, the caller's path is split off and refused as well.
        """
        if type(predicate) is AnyOf:
            return disjunction(*(self.holds(each, *arguments) for each in predicate))
        key = predicate, *map(self._key_of, arguments)
        if key not in self._formulas:
            runs = list(self.explore(_truth, predicate, *map(states.as_declared, arguments)))
            self._formulas[key] = _merged(runs), list(filter(refused, runs))
        formula, refusals = self._formulas[key]
        for run in refusals:
            if not self._runs or not run.choices or self.branch(conjunction(*run.condition)):
                raise run.result
        return formula

    def assume(self, predicate: Callable[..., bool], *arguments: Any) -> None:
        self._runs[-1].assumptions.append(self.holds(predicate, *arguments))


def failed(run: Run) -> bool:
    return isinstance(run.result, Exception)


def refused(run: Run) -> bool:
    """The path ends in an exception that exact numbers need not raise, so nothing is known."""
    return failed(run) and not isinstance(run.result, FAULTS)


def _truth(predicate: Callable[..., bool], *arguments: Any) -> bool:
    answer = predicate(*arguments)
    if type(answer) is not bool:
        message = "a predicate gave something that is not True or False; is a return missing?"
        raise TraceError(message, defined_at(predicate))
    return answer


def _key(state: Any) -> object:
    """A cache key that is equal only for identical states. It calls no user's ``__eq__``."""
    if type(state) is Term:
        return state.text, state.whole
    if isinstance(state, states.COMPOUND):
        return type(state), *map(_key, states.fields(state))
    return type(state), id(state) if isinstance(state, Enum) else repr(state)


def _parts(kind: Any) -> dict[Any, Any]:
    if (parts := states.parts(kind)) is None:
        raise TraceError(
            "declare each field as bool, int, Real, an Enum, a NamedTuple, a frozen dataclass or "
            f"a fixed tuple, or one of those | None; not as {getattr(kind, '__name__', kind)}"
        )
    return parts


def _merged(runs: list[Run], depth: int = 0) -> str:
    """The decision tree of a predicate's runs, as one formula."""
    if len(runs) == 1 and len(runs[0].choices) == depth:
        return "true" if runs[0].result is True else "false"
    atoms = {next(islice(run.choices, depth, None), "") for run in runs}
    test = atoms.pop()
    sides = [list(side) for _, side in groupby(runs, lambda run: run.choices.get(test))]
    if atoms or len(sides) != 2:
        raise TraceError("a predicate did not behave the same way when run again")
    yes, no = _merged(sides[0], depth + 1), _merged(sides[1], depth + 1)
    if yes == no:
        return yes
    if yes == "false" or no == "true":
        test, yes, no = f"(not {test})", no, yes
    if no == "false":
        return test if yes == "true" else f"(and {test} {yes})"
    return f"(or {test} {no})" if yes == "true" else f"(ite {test} {yes} {no})"
