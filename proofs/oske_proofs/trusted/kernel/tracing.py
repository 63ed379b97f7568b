"""Runs ordinary Python on symbolic numbers, and collects a condition for each path.

A comparison gives a real ``bool``. Which one is the tracer's choice, and it runs the code again
until every choice has been made both ways. Terms and formulas are SMT-LIB text.

>>> tracer = Tracer()
>>> tracer.holds(lambda size: 0 <= size <= 1, tracer.real("size"))
'(and (<= 0.0 |size|) (<= |size| 1.0))'
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby
from typing import Any, NoReturn

from oske_proofs.trusted.kernel.places import TraceError, branching_line, defined_at
from oske_spec import states
from oske_spec.exact import Surd, sqrt
from oske_spec.radicals import Radical

MAX_BRANCHES = 200
#: What real numbers would raise too. A path that ends so must be proved impossible.
FAULTS = (ArithmeticError, AssertionError, ValueError)


class AnyOf(tuple[Callable[..., bool], ...]):
    """One of these predicates holds. Each is traced alone, so their paths do not multiply."""

    def __call__(self, *arguments: Any) -> bool:
        return any(predicate(*arguments) for predicate in self)


def conjunction(*parts: str) -> str:
    return f"(and {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else "true"


def disjunction(*parts: str) -> str:
    return f"(or {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else "false"


def _arithmetic(symbol: str, swap: bool = False) -> Callable[[Term, Any], Term]:
    def apply(self: Term, other: Any) -> Term:
        a, b = (self.tracer.lift(other), self) if swap else (self, self.tracer.lift(other))
        if symbol == "/":
            by_int = type(other) is int and not swap and not self.whole
            return self * Fraction(1, other) if by_int else _divided(a, b)
        return Term(self.tracer, f"({symbol} {a.text} {b.text})", a.whole and b.whole)

    return apply


def _divided(top: Term, bottom: Term) -> Term:
    if top.whole and bottom.whole:
        raise TraceError("int / int is a float; write a / Fraction(2), or a * Fraction(1) / b")
    if bottom == 0:
        raise ZeroDivisionError("division by zero")
    return top.tracer.quotient(top, bottom)


def _test(symbol: str, swap: bool = False, negate: bool = False) -> Callable[[Term, Any], bool]:
    def compare(self: Term, other: Any) -> bool:
        a, b = (self.tracer.lift(other), self) if swap else (self, self.tracer.lift(other))
        atom, facts = f"({symbol} {a.text} {b.text})", self.tracer.facts
        if a.whole and b.whole and atom not in facts:  # All that a solver knows of whole numbers.
            facts[atom] = f"(or (= {a} {b}) (<= (+ {a} 1.0) {b}) (<= (+ {b} 1.0) {a}))"
        return self.tracer.branch(atom) != negate

    return compare


def _refusal(what: str, instead: str) -> Callable[..., NoReturn]:
    def refuse(*_: Any) -> NoReturn:
        raise TraceError(f"{what} cannot be followed exactly; {instead}")

    return refuse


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
    __float__ = _refusal("a float", "use Fraction, and sqrt from oske.proofkit for math.sqrt")
    __int__ = __trunc__ = __round__ = _refusal("int or round", "use math.floor or math.ceil")
    __floordiv__ = __rfloordiv__ = _refusal("a // b", "write math.floor(a / Fraction(b))")
    __mod__ = __rmod__ = _refusal("a % b", "write a - b * math.floor(a / Fraction(b))")
    __hash__ = _refusal("a number in a set or as a key", "use a tuple, or compare with ==")
    __index__ = _refusal("a count or index that varies", "compare it with each case")

    def __repr__(self) -> str:
        return self.text

    def __format__(self, form: str) -> str:
        return self.text

    def __bool__(self) -> bool:
        return self != 0

    def __neg__(self) -> Term:
        return 0 - self

    def __abs__(self) -> Term:
        return self if self >= 0 else -self

    def __floor__(self) -> Term:
        return self.tracer.floor(self)

    def __ceil__(self) -> Term:
        floor = self.__floor__()
        return floor if floor == self else floor + 1

    def __pow__(self, exponent: Any) -> Term:
        if type(exponent) is int and exponent >= 1:
            return self if exponent == 1 else self * self ** (exponent - 1)
        if sys._getframe(1).f_code is not sqrt.__code__:
            raise TraceError("only sqrt from oske.proofkit and positive whole powers are exact")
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
    #: Each atom that was asked about, also where it had been decided before.
    asked: list[str] = field(default_factory=list)
    #: The calls that are to be replayed on exact numbers.
    calls: list[Any] = field(default_factory=list)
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
        #: The same, each under two symbols that must both occur.
        self.links: dict[str, dict[str, str]] = {}
        self._defined: dict[str, Term] = {}
        self._lookups: dict[str, dict[str, Term]] = {}
        self._formulas: dict[tuple[object, ...], str] = {}
        self._states: dict[int, tuple[Any, str, Any]] = {}
        self._runs: list[Run] = []
        #: The lists and dicts that the code can reach, and must not change.
        self.held: Sequence[Any] = ()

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
        if kind in (int, *states.REALS):
            return self.whole(name) if kind is int else self.real(name)
        values = [self.any(part, f"{name}.{key}") for key, part in _parts(kind).items()]
        return tuple.__new__(kind if states.is_record(kind) else tuple, values)

    def checked(self, kind: Any, value: Any) -> Any:
        """The value, if it is among those that `any` stands for."""
        if kind in (int, *states.REALS):
            suits = self.lift(value).whole or kind is not int
        elif kind is bool:
            suits = type(value) is bool
        else:
            kinds, shape = _parts(kind).values(), kind if states.is_record(kind) else tuple
            if suits := type(value) is shape and tuple.__len__(value) == len(kinds):
                for part, inner in zip(kinds, states.fields(value), strict=True):
                    self.checked(part, inner)
        if not suits:
            given = "a Real" if isinstance(value, Term) else f"a {type(value).__name__}"
            raise TraceError(f"{given} stands where the declared type is {kind.__name__}")
        return value

    def lift(self, value: Any) -> Term:
        if type(value) is Term and value.tracer is self:
            return value
        if type(value) is int and value >= 0:
            return Term(self, f"{value}.0", whole=True)
        if type(value) is Surd:
            return self.lift(self.root(self.lift(value.radicand)) * value.scale + value.rational)
        if type(value) is Radical:
            return self.lift(value.folded(self.root, self.lift))
        if type(value) is float:
            raise TraceError(f'the float {value} is not exact; write Fraction("{value}")')
        if not isinstance(value, int | Fraction):
            raise TraceError(f"a {type(value).__name__} stands where an exact number is needed")
        text = f"{abs(value.numerator)}.0"
        text = text if value.denominator == 1 else f"(/ {text} {value.denominator}.0)"
        return Term(self, f"(- {text})" if value < 0 else text, isinstance(value, int))

    def define(self, name: str, fact: str, whole: bool = False) -> Term:
        """A symbol for the number @ in the fact. Such a number must exist for every input."""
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
        (run := self._runs[-1]).asked.append(atom)
        if atom not in run.choices:
            depth = len(run.choices)
            if depth == MAX_BRANCHES:
                raise TraceError(f"a path branches over {MAX_BRANCHES} times; does a loop end?")
            run.choices[atom] = run.script[depth] if depth < len(run.script) else True
            if run.lines is not None:
                run.lines += branching_line()
        return run.choices[atom]

    def explore(self, code: Callable[..., Any], *arguments: Any) -> Iterator[Run]:
        """Every path, depth first. A fault is that path's result."""
        script: list[bool] = []
        while True:
            run = Run(script, lines=None if self._runs else [])
            self._runs.append(run)
            try:
                run.result = code(*arguments)
            except FAULTS as error:
                run.result = error
            finally:
                self._runs.pop()
            self.check_purity()
            yield run
            script = list(run.choices.values())
            while script and not script[-1]:
                script.pop()
            if not script:
                return
            script[-1] = False

    def check_purity(self) -> None:
        for each in self.held:
            each.check()

    def _settled(self, state: Any) -> tuple[Any, str, Any]:
        """The state as declared, a text that only its leaves decide, and itself to keep its id."""
        if id(state) not in self._states:
            declared = states.as_declared(state)
            self._states[id(state)] = declared, repr(states.leaves(declared)), state
        return self._states[id(state)]

    def holds(self, predicate: Callable[..., bool], *arguments: Any) -> str:
        """The formula that is true exactly where the predicate returns True."""
        if type(predicate) is AnyOf:
            return disjunction(*(self.holds(each, *arguments) for each in predicate))
        given = [self._settled(argument) for argument in arguments]
        key = predicate, *(text for _, text, _ in given)
        if key not in self._formulas:
            runs = list(self.explore(predicate, *(state for state, _, _ in given)))
            if any(type(run.result) is not bool and not failed(run) for run in runs):
                message = (
                    "a predicate gave something that is not True or False; is a return missing?"
                )
                raise TraceError(message, defined_at(predicate))
            self._formulas[key] = _merged(runs)
        return self._formulas[key]

    def assume(self, predicate: Callable[..., bool], *arguments: Any) -> None:
        self._runs[-1].assumptions.append(self.holds(predicate, *arguments))


def failed(run: Run) -> bool:
    return isinstance(run.result, FAULTS)


def _parts(kind: Any) -> dict[Any, Any]:
    if (parts := states.parts(kind)) is None:
        name = getattr(kind, "__name__", kind)
        raise TraceError(f"declare each field as bool, int, Real or a tuple of them, not {name}")
    return parts


def _merged(runs: list[Run], depth: int = 0) -> str:
    """The decision tree of a predicate's runs, as one formula."""
    atoms = {tuple(run.choices)[depth : depth + 1] for run in runs}
    if atoms == {()} and len(runs) == 1:
        return "true" if runs[0].result is True else "false"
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
