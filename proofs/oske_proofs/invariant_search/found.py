"""Found invariants as plain data, and the predicates and the Python that they stand for.

The data list the clauses for ``scan`` and for ``play``. A clause is the name of one of the user's
own, or lists comparisons, one of which holds. A comparison is ``[sum, sign, bound]``, where the sum
maps parts of the state to their factors: ``[{"state.rival": "2"}, "<", "1/2"]``.
"""

import operator
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from oske_proofs.invariant_search.problems import PLAY, SCAN
from oske_proofs.trusted.kernel.rules import Proof
from oske_proofs.trusted.kernel.systems import Scanning, World
from oske_proofs.trusted.kernel.tracing import failed
from oske_proofs.trusted.statements.theorems import Invariants, playing
from oske_spec import states
from oske_spec.exact import sqrt
from oske_spec.games import Play, Scan
from oske_spec.promises import Promise

Comparison = tuple[Mapping[str, str], str, str]
Clause = Sequence[Comparison]
Path = tuple[int, ...]

_SIGNS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_MIRRORED = dict(zip(_SIGNS, (">", ">=", "==", "!=", "<=", "<"), strict=True))
#: A constant, which a sum may name as if it were a part.
_ROOT = re.compile(r"sqrt\((\d{1,99})\)")


def _parts(value: Any, name: str, path: Path) -> Iterator[tuple[str, Path, Any]]:
    if not isinstance(value, tuple):
        yield name, path, value
        return
    names = getattr(type(value), "_fields", ())
    for index, field in enumerate(states.fields(value)):
        inner = f"{name}.{names[index]}" if names else f"{name}[{index}]"
        yield from _parts(field, inner, (*path, index))


def parts(state: Scan | Play) -> dict[str, tuple[Path, Any]]:
    """Each field of the state, however deep, by its name in Python."""
    return {name: (path, value) for name, path, value in _parts(state, "state", ())}


def invariants(data: Any, promise: Promise, given: Invariants) -> Invariants:
    """Raises `ValueError` if the data are no invariants of this game."""
    given, clauses = given._replace(rescans=True), {}
    systems = {SCAN: Scanning(promise.algorithm, promise.setting), PLAY: playing(promise, given)}
    for name, system in systems.items():
        runs = (world := World([])).explore(system.any, world)
        state = next(run.result for run in runs if not failed(run))
        paths, own = {part: path for part, (path, _) in parts(state).items()}, getattr(given, name)
        try:
            clauses[name] = {
                f"found {number}": own[each] if type(each) is str else _predicate(each, paths)
                for number, each in enumerate(data[name], 1)
            }
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
            raise ValueError("it holds no invariants of this theorem") from error
    return given._replace(scan=clauses[SCAN], play=clauses[PLAY])


def _predicate(clause: Clause, paths: Mapping[str, Path]) -> Any:
    comparisons = []
    for terms, sign, bound in clause:
        summed, rest = [], _number(bound)
        for name, factor in terms.items():
            if root := _ROOT.fullmatch(name):
                rest = rest - _number(factor) * sqrt(int(root[1]))
            else:
                summed.append((paths[name], _number(factor)))
        comparisons.append((tuple(summed), _SIGNS[sign], rest))
    return partial(_holds, tuple(comparisons))


def _number(text: str) -> Any:
    """A sum of whole numbers must stay whole, for the kernel to know that it is."""
    top, _, bottom = text.partition("/")
    return Fraction(int(top), int(bottom)) if bottom else int(top)


def _holds(comparisons: tuple[Any, ...], state: Scan | Play) -> bool:
    return any(test(_sum(terms, state), bound) for terms, test, bound in comparisons)


def _sum(terms: tuple[tuple[Path, Any], ...], state: Scan | Play) -> Any:
    total: Any = 0
    for path, factor in terms:
        part: Any = state
        for index in path:
            part = part[index]
        total = total + factor * part
    return total


def python(data: Any, proof: Proof) -> list[str]:
    """The lines that state these invariants in a call of ``theorem``."""
    lines, removal = [], isinstance(proof.subject, Promise) and proof.subject.algorithm.removal
    for system, argument in (SCAN, "scan_invariant"), (PLAY, "invariant"):
        entries = [
            f"    # and your own {clause!r}"
            if type(clause) is str
            else f'    "{number}": lambda state: {" or ".join(map(_written, clause)) or False},'
            for number, clause in enumerate(data[system], 1)
        ]
        lines += [f"{argument}={{", *entries, "},"] * bool(entries)
    lines = [line if removal else line.replace(".shelf.kept", ".load") for line in lines]
    return [*lines, "rescans=True,"]


def _written(comparison: Comparison) -> str:
    """
    >>> _written(({"a": "-2", "b": "1"}, "<=", "-1/2")), _written(({"a": "-1"}, "<", "0"))
    ('b + Fraction(1, 2) <= 2 * a', 'a > 0')
    """
    terms, sign, bound = comparison
    signed = [*((name, Fraction(factor)) for name, factor in terms.items()), ("", -Fraction(bound))]
    left, right = ([(name, side * f) for name, f in signed if side * f > 0] for side in (1, -1))
    if not any(name for name, _ in left):
        left, sign, right = right, _MIRRORED[sign], left
    return f"{_side(left)} {sign} {_side(right)}"


def _side(terms: list[tuple[str, Fraction]]) -> str:
    def term(name: str, factor: Fraction) -> str:
        number = f"{factor}" if factor.denominator == 1 else repr(factor)
        return number if not name else name if factor == 1 else f"{number} * {name}"

    return " + ".join(term(*each) for each in terms) or "0"
