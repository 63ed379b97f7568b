"""Runs ordinary Python on symbolic numbers, and collects a condition for each path.

A comparison gives a real ``bool``. Which one is the tracer's choice, and it runs the code again
until every choice has been made both ways. Terms and formulas are SMT-LIB text.

>>> tracer = Tracer()
>>> tracer.holds(lambda size: 0 <= size <= 1, tracer.real("size"))
'(and (<= 0.0 |size|) (<= |size| 1.0))'
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any, get_args, get_origin, get_type_hints

from oske_spec import games
from oske_spec.exact import HALF, Real, Surd

MAX_BRANCHES = 200
_FRAMEWORK = (str(Path(__file__).parent), games.__file__)
_fields = cache(get_type_hints)


class TraceError(Exception):
    """The code does something that tracing cannot follow exactly."""


def conjunction(*parts: str) -> str:
    return f"(and {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else "true"


def disjunction(*parts: str) -> str:
    return f"(or {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else "false"


def _arithmetic(symbol: str, swap: bool = False) -> Callable[[Term, Any], Term]:
    def apply(self: Term, other: Any) -> Term:
        a, b = (self.tracer.lift(other), self) if swap else (self, self.tracer.lift(other))
        if symbol == "/":
            by_int = type(other) is int and not swap and not self.whole
            return self * Fraction(1, other) if by_int else self.tracer.quotient(a, b)
        return Term(self.tracer, f"({symbol} {a.text} {b.text})", a.whole and b.whole)

    return apply


def _test(symbol: str, swap: bool = False, negate: bool = False) -> Callable[[Term, Any], bool]:
    def compare(self: Term, other: Any) -> bool:
        a, b = (self.tracer.lift(other), self) if swap else (self, self.tracer.lift(other))
        atom, facts = f"({symbol} {a.text} {b.text})", self.tracer.facts
        if a.whole and b.whole and atom not in facts:  # All that a solver knows of whole numbers.
            facts[atom] = f"(or (= {a} {b}) (<= (+ {a} 1.0) {b}) (<= (+ {b} 1.0) {a}))"
        return self.tracer.branch(atom) != negate

    return compare


@dataclass(eq=False, repr=False, slots=True)
class Term:
    """A symbolic real number. It is ``whole`` where the running code would have an ``int``."""

    tracer: Tracer
    text: str
    whole: bool = False

    __add__ = __radd__ = _arithmetic("+")
    __mul__ = __rmul__ = _arithmetic("*")
    __sub__, __rsub__ = _arithmetic("-"), _arithmetic("-", swap=True)
    __truediv__, __rtruediv__ = _arithmetic("/"), _arithmetic("/", swap=True)
    __le__, __gt__ = _test("<="), _test("<=", negate=True)
    __ge__, __lt__ = _test("<=", swap=True), _test("<=", swap=True, negate=True)
    __eq__, __ne__ = _test("="), _test("=", negate=True)

    def __repr__(self) -> str:
        return self.text

    def __bool__(self) -> bool:
        return self != 0

    def __neg__(self) -> Term:
        return 0 - self

    def __abs__(self) -> Term:
        return self if self >= 0 else -self

    def __floor__(self) -> Term:
        fact = f"(and (<= @ {self}) (< {self} (+ @ 1.0)))"
        return self.tracer.define("floor", fact, whole=True)

    def __ceil__(self) -> Term:
        floor = self.__floor__()
        return floor if floor == self else floor + 1

    def __pow__(self, exponent: Any) -> Term:
        if type(exponent) is int and exponent >= 1:
            return self if exponent == 1 else self * self ** (exponent - 1)
        if exponent is not HALF:
            raise TraceError("only sqrt and positive whole powers are exact")
        if self < 0:
            raise ArithmeticError("the square root of a negative number")
        return self.tracer.root(self)


@dataclass
class Run:
    """One path through the code: the choices made, and what was assumed on the way."""

    script: list[bool]
    choices: dict[str, bool] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)
    lines: list[str] | None = None
    result: Any = None

    @property
    def condition(self) -> list[str]:
        return [atom if choice else f"(not {atom})" for atom, choice in self.choices.items()]


class Tracer:
    """The symbols of one scenario, and the paths being followed."""

    def __init__(self) -> None:
        self.sorts: dict[str, type] = {}
        #: Truths that exclude no input, each under the text that makes it relevant.
        self.facts: dict[str, str] = {}
        self._defined: dict[str, Term] = {}
        self._lookups: dict[str, dict[str, Term]] = {}
        self._formulas: dict[tuple[object, str], str] = {}
        self._runs: list[Run] = []

    def _declare(self, name: str, sort: type) -> str:
        if self.sorts.setdefault(f"|{name}|", sort) is not sort:
            raise TraceError(f"{name} has two types")
        return f"|{name}|"

    def real(self, name: str) -> Any:
        return Term(self, self._declare(name, Fraction))

    def whole(self, name: str) -> Any:
        return Term(self, self._declare(name, int), whole=True)

    def any(self, kind: Any, name: str) -> Any:
        """An arbitrary value of a type: ``bool``, ``int``, ``Real``, or a tuple of such."""
        if kind is bool:
            return self.branch(self._declare(name, bool))
        if kind in (int, Real, Fraction):
            return self.whole(name) if kind is int else self.real(name)
        values = [self.any(part, f"{name}.{key}") for key, part in _parts(kind).items()]
        return kind(*values) if hasattr(kind, "_fields") else tuple(values)

    def checked(self, kind: Any, value: Any) -> Any:
        """The value, if it is among those that `any` stands for."""
        if kind in (int, Real, Fraction):
            suits = self.lift(value).whole or kind is not int
        elif kind is bool:
            suits = type(value) is bool
        elif suits := type(value) is (kind if hasattr(kind, "_fields") else tuple):
            for part, inner in zip(_parts(kind).values(), value, strict=True):
                self.checked(part, inner)
        if not suits:
            raise TraceError(f"{value!r} is not of the declared type {kind.__name__}")
        return value

    def lift(self, value: Any) -> Term:
        if isinstance(value, Term) and value.tracer is self:
            return value
        if type(value) is int and value >= 0:
            return Term(self, f"{value}.0", whole=True)
        if isinstance(value, Surd):
            return self.lift(self.root(self.lift(value.radicand)) * value.scale + value.rational)
        if not isinstance(value, int | Fraction):
            raise TraceError(f"{type(value).__name__} {value!r} is not an exact number")
        text = f"{abs(value.numerator)}.0"
        text = text if value.denominator == 1 else f"(/ {text} {value.denominator}.0)"
        return Term(self, f"(- {text})" if value < 0 else text, isinstance(value, int))

    def define(self, name: str, fact: str, whole: bool = False) -> Term:
        """A symbol for the number @ in the fact. Such a number must exist for every input."""
        if fact not in self._defined:
            term = (self.whole if whole else self.real)(f"{name}!{len(self._defined)}")
            self._defined[fact], self.facts[term.text] = term, fact.replace("@", term.text)
        return self._defined[fact]

    def root(self, value: Term) -> Term:
        return self.define("root", f"(or (< {value} 0.0) (and (>= @ 0.0) (= (* @ @) {value})))")

    def quotient(self, top: Term, bottom: Term) -> Term:
        if top.whole and bottom.whole:
            raise TraceError("int / int is a float; use oske_spec.exact.inverse")
        if bottom == 0:
            raise ZeroDivisionError("division by zero")
        return self.define("quotient", f"(or (= {bottom} 0.0) (= (* @ {bottom}) {top}))")

    def lookup(self, name: str, position: Any) -> Any:
        """One entry of an arbitrary sequence of reals: equal positions give equal entries."""
        seen, here = self._lookups.setdefault(name, {}), self.lift(position).text
        if here not in seen:
            entry = self.real(f"{name}[{here.replace('|', '')}]")
            same = [f"(=> (= {here} {there}) (= {entry} {old}))" for there, old in seen.items()]
            seen[here], self.facts[entry.text] = entry, conjunction(*same)
        return seen[here]

    def branch(self, atom: str) -> bool:
        run = self._runs[-1]
        if atom not in run.choices:
            depth = len(run.choices)
            if depth == MAX_BRANCHES:
                raise TraceError(f"a path branches over {MAX_BRANCHES} times; does a loop end?")
            run.choices[atom] = run.script[depth] if depth < len(run.script) else True
            if run.lines is not None:
                run.lines += _source_line()
        return run.choices[atom]

    def explore(self, code: Callable[..., Any], *arguments: Any) -> Iterator[Run]:
        """Every path, depth first. A failed division or root is that path's result."""
        script: list[bool] = []
        while True:
            run = Run(script, lines=None if self._runs else [])
            self._runs.append(run)
            try:
                run.result = code(*arguments)
            except ArithmeticError as error:
                run.result = error
            finally:
                self._runs.pop()
            yield run
            script = list(run.choices.values())
            while script and not script[-1]:
                script.pop()
            if not script:
                return
            script[-1] = False

    def holds(self, predicate: Callable[..., bool], *arguments: Any) -> str:
        """The formula that is true exactly where the predicate returns True."""
        key = predicate, repr(arguments)
        if key not in self._formulas:
            self._formulas[key] = _merged(list(self.explore(predicate, *arguments)))
        return self._formulas[key]

    def assume(self, predicate: Callable[..., bool], *arguments: Any) -> None:
        self._runs[-1].assumptions.append(self.holds(predicate, *arguments))


def _parts(kind: Any) -> dict[Any, Any]:
    if hasattr(kind, "_fields"):
        return {name: _fields(kind).get(name) for name in kind._fields}
    if (get_origin(kind) or kind) is not tuple or ... in get_args(kind):
        raise TraceError(f"state is made of bool, int, Real and fixed tuples of them, not {kind}")
    return dict(enumerate(get_args(kind)))


def _merged(runs: list[Run], depth: int = 0) -> str:
    """The decision tree of a predicate's runs, as one formula."""
    atoms = {tuple(run.choices)[depth : depth + 1] for run in runs}
    if atoms == {()} and len(runs) == 1:
        if not isinstance(result := runs[0].result, bool | ArithmeticError):
            raise TraceError(f"a predicate returned {result!r}, not True or False")
        return "true" if result is True else "false"
    atom = atoms.pop()
    sides = [] if atoms else [list(side) for _, side in groupby(runs, lambda r: r.choices[atom[0]])]
    if len(sides) != 2:
        raise TraceError("a predicate did not behave the same way when run again")
    (test,), (yes, no) = atom, (_merged(side, depth + 1) for side in sides)
    if yes == no:
        return yes
    if yes == "false" or no == "true":
        test, yes, no = f"(not {test})", no, yes
    if no == "false":
        return test if yes == "true" else f"(and {test} {yes})"
    return f"(or {test} {no})" if yes == "true" else f"(ite {test} {yes} {no})"


def _source_line() -> list[str]:
    """The line of the algorithm, adversary or proof that is branching. Used in messages only."""
    frame = sys._getframe()
    found: list[str] = []
    while frame := frame.f_back:  # type: ignore[assignment]
        file = frame.f_code.co_filename
        if frame.f_code.co_name == "explore" or (found and file.startswith(_FRAMEWORK)):
            break
        if not file.startswith(_FRAMEWORK):
            found = [f"{file}:{frame.f_lineno}"]
    return found
