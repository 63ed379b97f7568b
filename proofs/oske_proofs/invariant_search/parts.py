"""Names the parts of a state. Each is a number or a truth value, under its name in Python.

An Enum has one truth value for each member, and whatever may be None has one for that. A part
that a state lacks, such as a field of what is None, counts as 0.
"""

from collections.abc import Iterator
from enum import Enum
from fractions import Fraction
from typing import Any, NamedTuple

from oske_proofs.invariant_search.problems import PLAY, SCAN
from oske_proofs.trusted.kernel.symbols import Term
from oske_proofs.trusted.kernel.systems import Scanning, System, World
from oske_proofs.trusted.kernel.tracing import failed
from oske_proofs.trusted.statements.theorems import Invariants, playing
from oske_spec import states
from oske_spec.exact import Surd
from oske_spec.promises import Promise
from oske_spec.radicals import Radical

IS_NONE = " is None"


class StatePart(NamedTuple):
    #: The number of the field to take, at each depth.
    path: tuple[int, ...]
    is_flag: bool
    #: If this holds a value, the part is the truth value of "the field is that value".
    tests_for: tuple[Enum | None, ...] = ()

    def of(self, state: Any) -> Any:
        for index in self.path:
            if state is None:
                return False if self.is_flag else 0
            state = list(states.fields(state))[index]
        if self.tests_for:
            return state is self.tests_for[0]
        if state is None:
            return False if self.is_flag else 0
        return state


def _named(value: Any, name: str, path: tuple[int, ...]) -> Iterator[tuple[str, StatePart]]:
    """Each part within a value, under the Python expression that reads it."""
    if isinstance(value, states.COMPOUND):
        names = states.field_names(type(value))
        for index, field in enumerate(states.fields(value)):
            inner = f"{name}.{names[index]}" if names else f"{name}[{index}]"
            yield from _named(field, inner, (*path, index))
    elif value is None:
        yield name + IS_NONE, StatePart(path, True, (None,))
    elif isinstance(value, Enum):
        yield f'{name}.name == "{value.name}"', StatePart(path, True, (value,))
    elif isinstance(value, Term | int | Fraction | Surd | Radical):
        yield name, StatePart(path, isinstance(value, bool))


def systems(promise: Promise, given: Invariants) -> dict[str, System]:
    """The systems of the scan and the play. The search always proves with ``rescans``."""
    return {
        SCAN: Scanning(promise.algorithm, promise.setting),
        PLAY: playing(promise, given._replace(rescans=True)),
    }


def parts(system: System) -> dict[str, StatePart]:
    """All that a state of this system can have."""
    world = World([])
    arbitrary = [run.result for run in world.explore(system.any, world) if not failed(run)]
    return {name: part for state in arbitrary for name, part in _named(state, "state", ())}
