"""The symbols that a transcribed formula may use, on symbolic and on exact numbers alike.

A formula is a function whose parameters are named after symbols. This module only looks the names
up: the values are the kernel's terms in a proof, and exact numbers in a witness.

>>> from fractions import Fraction
>>> evaluate(lambda q, delta: q + 2 * delta, exactly({"delta": Fraction(1, 5)}))
Fraction(3, 4)
"""

from collections.abc import Callable, Mapping
from functools import cache
from inspect import signature
from typing import Any, NamedTuple

from oske_spec import bounds, rules
from oske_spec.adversaries import theorem_6
from oske_spec.exact import Real

Formula = Callable[..., Any]
Known = Mapping[str, Any]


class Variables(NamedTuple):
    """What a statement is quantified over."""

    #: Two accuracies, and the adversary's small number.
    delta: Real = 0
    later_delta: Real = 0
    eps: Real = 0
    #: Whole numbers.
    steps: int = 0
    j: int = 0
    #: What the algorithm has packed, and what some other packing has.
    load: Real = 0
    rival: Real = 0
    #: The item at hand, and another.
    estimate: Real = 0
    size: Real = 0
    other: Real = 0
    pivot_estimate: Real = 0
    pivot_size: Real = 0
    #: A total of further items.
    rest: Real = 0
    #: A competitive ratio.
    ratio: Real = 0


#: How a witness names the variables.
LABELS = {
    "delta": "δ",
    "later_delta": "δ′",
    "eps": "ε",
    "steps": "1/ε",
    "load": "m",
    "rival": "o",
    "estimate": "y′",
    "size": "y",
    "other": "z",
    "pivot_estimate": "x_l′",
    "pivot_size": "x_l",
    "rest": "s",
}

#: Symbols that are computed from the variables. ``c`` is the paper's c̄. The pivot is at position 1.
DERIVED: dict[str, Formula] = {
    "limits": lambda delta: bounds.irrevocable(delta),
    "floor_k": lambda limits: limits.floor_k,
    "ceil_k": lambda limits: limits.ceil_k,
    "p": lambda limits: limits.p,
    "q": lambda limits: limits.q,
    "c": lambda limits: limits.target,
    "a": lambda delta: theorem_6.THIRD - 2 * delta,
    "pivot": lambda pivot_estimate, delta: rules.additive(1, pivot_estimate, delta),
    "mu": lambda c, pivot_estimate, delta: c - (pivot_estimate - delta),
    "nu": lambda pivot_estimate, delta: 1 - (pivot_estimate + delta),
    "x": lambda delta: bounds.x(delta),
}


@cache
def _parameters(formula: Formula) -> tuple[str, ...]:
    return tuple(signature(formula).parameters)


def symbols_of(formula: Formula) -> set[str]:
    """The symbols that a formula names, and all that these are derived from."""
    names = set(_parameters(formula))
    if unknown := names - DERIVED.keys() - set(Variables._fields):
        raise NameError(f"a formula uses {unknown.pop()!r}, which is no symbol of the audit")
    return names.union(*(symbols_of(DERIVED[name]) for name in names & DERIVED.keys()))


@cache
def on_values(formula: Formula) -> Callable[[Known], Any]:
    """The formula as a function of one mapping from names to values.

    The parameters are looked up here, in advance, as the kernel cannot trace `signature`.
    """
    arguments = tuple(map(_look_up, _parameters(formula)))
    return lambda known: formula(*(argument(known) for argument in arguments))


def _look_up(name: str) -> Callable[[Known], Any]:
    if name not in DERIVED:
        return lambda known: known[name]
    derive = on_values(DERIVED[name])
    return lambda known: known[name] if name in known else derive(known)


def evaluate(formula: Formula, known: Known) -> Any:
    return on_values(formula)(known)


def exactly(values: Known) -> dict[str, Any]:
    """A value for every variable. Those not given are 0."""
    variables = Variables(**values)._asdict()
    for name, value in variables.items():
        whole = Variables.__annotations__[name] is int
        if isinstance(value, float) or (whole and not isinstance(value, int)):
            raise TypeError(f"{name} cannot be {value!r}")
    return variables
