"""Found invariants as plain data, and the predicates that they stand for.

The data list the clauses for ``scan`` and for ``play``. A clause is the name of one of the user's
own, or lists comparisons, one of which holds. A comparison is ``[sum, sign, bound]``, where the sum
maps parts of the state to their factors: ``[{"state.rival": "2"}, "<", "1/2"]``.

There may be two more lists for the play. The clauses of ``if_possible`` hold wherever all those of
``possible`` do, which say that the guessed plan can still come true.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from oske_proofs.invariant_search.parts import StatePart, parts, systems
from oske_proofs.invariant_search.problems import (
    IF_POSSIBLE,
    PLAY,
    POSSIBLE,
    SCAN,
    SIGNS,
    Comparison,
)
from oske_proofs.trusted.kernel.tracing import AnyOf
from oske_proofs.trusted.statements.theorems import Invariants
from oske_spec.exact import sqrt
from oske_spec.promises import Promise

Predicate = Callable[..., bool]

#: A constant, which a sum may name as if it were a part.
_ROOT = re.compile(r"sqrt\((\d{1,99})\)")


def invariants(data: Any, promise: Promise, given: Invariants) -> Invariants:
    """The predicates that the data stand for.

    Raises `ValueError` if the data are no invariants of this game.
    """
    named = {name: parts(system) for name, system in systems(promise, given).items()}

    def predicates(clauses: Sequence[Any], system: str) -> list[Predicate]:
        own = getattr(given, system)
        return [own[c] if type(c) is str else _predicate(c, named[system]) for c in clauses]

    try:
        scan, play = predicates(data[SCAN], SCAN), predicates(data[PLAY], PLAY)
        impossible = [partial(_fails, each) for each in predicates(data.get(POSSIBLE, ()), PLAY)]
        play += [AnyOf([*impossible, each]) for each in predicates(data.get(IF_POSSIBLE, ()), PLAY)]
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise ValueError("it holds no invariants of this theorem") from error
    return given._replace(scan=_numbered(scan), play=_numbered(play), rescans=True)


def _numbered(predicates: list[Predicate]) -> dict[str, Predicate]:
    return {f"found {number}": each for number, each in enumerate(predicates, 1)}


def _predicate(clause: Sequence[Comparison], named: Mapping[str, StatePart]) -> Predicate:
    """The test that one of the clause's comparisons holds. Roots move into the bound."""
    comparisons = []
    for terms, sign, bound in clause:
        summed, rest = [], _number(bound)
        for name, factor in terms.items():
            if root := _ROOT.fullmatch(name):
                rest = rest - _number(factor) * sqrt(int(root[1]))
            else:
                summed.append((named[name], _number(factor)))
        comparisons.append((tuple(summed), SIGNS[sign], rest))
    return partial(_holds, tuple(comparisons))


def _number(text: str) -> Any:
    """A sum of whole numbers must stay whole, for the kernel to know that it is."""
    top, _, bottom = text.partition("/")
    return Fraction(int(top), int(bottom)) if bottom else int(top)


def _holds(comparisons: tuple[Any, ...], state: Any) -> bool:
    return any(
        test(sum(factor * part.of(state) for part, factor in terms), bound)
        for terms, test, bound in comparisons
    )


def _fails(predicate: Predicate, state: Any) -> bool:
    return not predicate(state)
