"""Found invariants as Python that a person can read, and paste into the theorem."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm
from typing import Any

from oske_proofs.invariant_search.parts import IS_NONE, parts, systems
from oske_proofs.invariant_search.problems import (
    BOUNDS,
    IF_POSSIBLE,
    NEGATED,
    PLAY,
    POSSIBLE,
    SCAN,
    SCANNED,
    SIGNS,
    Comparison,
    is_constant,
)
from oske_proofs.trusted.statements.theorems import Theorem

_WIDTH = 80
_MIRRORED = {"<": ">", "<=": ">=", "==": "==", "!=": "!=", ">=": "<=", ">": "<"}
#: A line may break before each of these.
_BREAK = re.compile(r" (?=(?:[+<>]|[<>=!]=) )")


def python(data: Any, theorem: Theorem) -> list[str]:
    """The lines that state these invariants in a call of ``theorem``."""
    writer = _Writer(theorem)
    data = {key: _with_equations(clauses) for key, clauses in data.items()}
    lines = []
    if data.get(POSSIBLE):
        lines += ["# Above the theorem: whether the guessed plan can still come true."]
        lines += [*writer.possible(data[POSSIBLE]), "", "# In the call of theorem:"]
    guarded = [(clause, True) for clause in data.get(IF_POSSIBLE, ())]
    for argument, clauses in (
        ("scan_invariant", [(clause, False) for clause in data[SCAN]]),
        ("invariant", [(clause, False) for clause in data[PLAY]] + guarded),
    ):
        if clauses:
            lines.append(f"{argument}={{")
            for number, (clause, if_possible) in enumerate(clauses, 1):
                lines += writer.entry(number, clause, if_possible)
            lines.append("},")
    return [*lines, "rescans=True,"]


def _with_equations(clauses: Sequence[Any]) -> list[Any]:
    """Two clauses that differ only in ≤ and ≥ between the same two sides become one."""
    merged: list[Any] = []
    for clause in clauses:
        for number, earlier in enumerate(merged):
            if equation := _equation(earlier, clause):
                merged[number] = equation
                break
        else:
            merged.append(clause)
    return merged


def _equation(one: Any, other: Any) -> list[Comparison] | None:
    """The one clause that says what these two do, if they differ only in a ≤ against a ≥."""
    if isinstance(one, str) or isinstance(other, str) or len(one) != len(other):
        return None
    shared = [each for each in one if each in other]
    differing = [each for each in [*one, *other] if each not in shared]
    if len(differing) != 2:
        return None
    (terms, sign, bound), (other_terms, other_sign, other_bound) = differing
    if (terms, bound) == (other_terms, other_bound) and {sign, other_sign} == {"<=", ">="}:
        return [*shared, (terms, "==", bound)]
    return None


class _Writer:
    """Writes clauses in the names that the user's theorem knows.

    In its methods, ``asked`` are the parameters that the lambda takes as arguments of its own.
    """

    def __init__(self, theorem: Theorem) -> None:
        self._removal = theorem.removal
        self._parameters = list(theorem.scope.ranges)
        self._state = "state" if "s" in self._parameters else "s"
        self._parts = {
            name: part
            for system in systems(theorem.promise, theorem.given).values()
            for name, part in parts(system).items()
        }

    def possible(self, clauses: Sequence[Sequence[Comparison]]) -> Iterator[str]:
        """The lines of a function that returns False as soon as one of the clauses fails."""
        yield f"def possible({self._state}):"
        for clause in clauses:
            tests = [self._comparison(_negated(each), asked=()) for each in clause] or ["True"]
            if len(line := f"    if {' and '.join(tests)}:") <= _WIDTH:
                yield line
            else:
                yield from ["    if (", *_wrapped(_joined("", tests)), "    ):"]
            yield "        return False"
        yield "    return True"

    def entry(self, number: int, clause: Any, if_possible: bool) -> list[str]:
        """A clause as an implication: its main comparison holds if all the others fail."""
        if isinstance(clause, str):
            return [f"    # and your own {clause!r}"]
        names = {name for terms, _, _ in clause for name in terms}
        asked = [each for each in self._parameters if f"{BOUNDS}.{each}" in names]
        ordered = sorted(clause, key=_weight)
        pieces = [self._comparison(ordered.pop(), asked) if ordered else "False"]
        conditions = [self._comparison(_negated(each), asked) for each in ordered]
        if if_possible:
            conditions.append(f"possible({self._state})")
        if conditions:
            pieces += [*_joined("if ", conditions), "else True"]
        head = f'    "{number}": lambda {", ".join([self._state, *asked])}:'
        if len(line := f"{head} {' '.join(pieces)},") <= _WIDTH:
            return [line]
        return [f"{head} (", *_wrapped(pieces), "    ),"]

    def _comparison(self, comparison: Comparison, asked: Sequence[str]) -> str:
        """The comparison as Python, with the terms moved so that each factor is positive.

        It is scaled to whole numbers, so that the user need not import ``Fraction``.
        """
        terms, sign, bound = comparison
        factors = {name: Fraction(factor) for name, factor in terms.items()}
        first = next(iter(factors), "")
        if len(factors) == 1 and first in self._parts and self._parts[first].is_flag:
            flag = self._name(first, asked)
            if SIGNS[sign](factors[first], Fraction(bound)):
                return flag
            return flag.replace(" is ", " is not ") if flag.endswith(IS_NONE) else f"not {flag}"
        # The bound joins the sum as a term with the empty name.
        factors = _with_loads(factors, self._removal) | {"": -Fraction(bound)}
        scale = lcm(*(factor.denominator for factor in factors.values()))
        left = {name: scale * factor for name, factor in factors.items() if factor > 0}
        right = {name: -scale * factor for name, factor in factors.items() if factor < 0}
        if max(map(_rank, left), default=0) < max(map(_rank, right), default=0):
            left, sign, right = right, _MIRRORED[sign], left
        return f"{self._sum(left, asked)} {sign} {self._sum(right, asked)}"

    def _sum(self, factors: dict[str, Fraction], asked: Sequence[str]) -> str:
        terms = []
        for name in sorted(factors, key=_rank, reverse=True):
            if not name:
                terms.append(str(factors[name]))
            elif factors[name] == 1:
                terms.append(self._name(name, asked))
            else:
                terms.append(f"{factors[name]} * {self._name(name, asked)}")
        return " + ".join(terms) or "0"

    def _name(self, name: str, asked: Sequence[str]) -> str:
        """The Python for a part. A field of something that may be None reads as 0 or False then."""
        if name.removeprefix(f"{BOUNDS}.") in asked:
            return name.removeprefix(f"{BOUNDS}.")
        optional = [each.removesuffix(IS_NONE) for each in self._parts if each.endswith(IS_NONE)]
        holders = [each for each in optional if re.match(rf"{re.escape(each)}($|[.\[])", name)]
        if holders:
            absent = " or ".join(holder + IS_NONE for holder in sorted(holders, key=len))
            is_flag = name in self._parts and self._parts[name].is_flag
            name = f"({False if is_flag else 0} if {absent} else {name})"
        name = re.sub(r"state\.others\[(\d+)\]", lambda m: f"state.sides[{int(m[1]) + 1}]", name)
        return re.sub(r"(?<![\w.])state\b", self._state, name)


def _negated(comparison: Comparison) -> Comparison:
    terms, sign, bound = comparison
    return terms, NEGATED[sign], bound


def _with_loads(factors: dict[str, Fraction], removal: bool) -> dict[str, Fraction]:
    """The two piles of a shelf are called its load, where they count alike."""
    factors = dict(factors)
    for kept in [name for name in factors if name.endswith(".shelf.kept")]:
        side = kept.removesuffix(".shelf.kept")
        if not removal or factors.get(f"{side}.shelf.fillers") == factors[kept]:
            factors.pop(f"{side}.shelf.fillers", None)
            factors[f"{side}.load"] = factors.pop(kept)
    return factors


def _rank(name: str) -> int:
    """The higher its rank, the further left a part is written: a load first, a number last."""
    if not name:
        return 0
    if is_constant(name):
        return 1
    if name.endswith("position"):
        return 2
    if name.startswith(SCANNED):
        return 3
    return 5 if name.endswith((".load", ".kept", ".fillers")) else 4


def _weight(comparison: Comparison) -> tuple[int, int]:
    """The heaviest comparison of a clause is written as its conclusion, the rest as conditions."""
    terms, _, _ = comparison
    return max(map(_rank, terms), default=0), len(terms)


def _joined(first: str, conditions: list[str]) -> list[str]:
    return [first + conditions[0], *(f"and {each}" for each in conditions[1:])]


def _wrapped(pieces: list[str]) -> Iterator[str]:
    """One piece to a line, inside brackets."""
    for piece in pieces:
        first, *words = _BREAK.split(piece)
        line = " " * 8 + first
        for word in words:
            if len(f"{line} {word}") <= _WIDTH:
                line += f" {word}"
            else:
                yield line
                line = " " * 12 + word
        yield line
