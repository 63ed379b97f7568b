"""Z3 on one unfolded game, and the linear programs that improve what it finds."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from itertools import count
from math import ceil
from typing import NamedTuple

from oske_proofs.adversary_search.constraints import (
    Beaten,
    Constraint,
    Positive,
    Values,
    picked,
    smtlib,
)
from oske_proofs.adversary_search.unfolding import Unfolded
from oske_proofs.solvers.drivers import z3_session
from oske_proofs.trusted.smtlib import evaluate, parse

#: A linear program that reaches this ratio counts as one with no finite ratio.
BOUNDLESS = Fraction(10**30)


class Candidate(NamedTuple):
    """By the solver's word, the adversary at this point forces more than the ratio."""

    ratio: Fraction
    values: Values


@cache
def _option_names() -> set[str]:
    """Z3's global options. Older releases have fewer, and refuse the others."""
    import z3

    context = z3.main_ctx()
    options = z3.ParamDescrsRef(z3.Z3_get_global_param_descrs(context.ref()), context)
    return {options.get_name(number) for number in range(len(options))}


class Session:
    """A solver with the constraints that were added so far."""

    def __init__(self, variables: Iterable[str], seed: int = 0) -> None:
        self._variables = list(variables)
        self._z3 = z3_session(seed)
        # Z3 would otherwise swallow Ctrl-C, and only give up the question at hand.
        if "ctrl_c" in _option_names():
            self._z3("(set-option :ctrl_c false)")
        self._z3("(set-logic QF_LRA)")
        self._z3("".join(f"(declare-const {name} Real)" for name in self._variables))
        #: The latest point that met all that was asked.
        self.values: Values = {}

    def add(self, constraints: Iterable[Constraint], ratio: Fraction | None = None) -> None:
        self._z3("".join(f"(assert {smtlib(each, ratio)})" for each in constraints))

    def check(self) -> bool | None:
        """Whether the constraints can be met, or None if the solver gave up."""
        status = self._z3("(check-sat)")
        if status == "sat":
            pairs = parse(self._z3(f"(get-value ({' '.join(self._variables)}))"))
            numbers = (evaluate(pair[1]) for pair in pairs)
            self.values = dict(zip(self._variables, numbers, strict=True))
        return {"sat": True, "unsat": False}.get(status)

    def admits(self, constraints: Iterable[Constraint]) -> bool:
        """Whether the constraints could be met. All stays as it was."""
        self._z3("(push)")
        self.add(constraints)
        return self._z3("(check-sat)(pop)") == "sat"

    def attempt(self, constraints: Iterable[Constraint]) -> bool:
        """Add the constraints if they can be met, and otherwise leave all as it was."""
        self._z3("(push)")
        self.add(constraints)
        if not (met := bool(self.check())):
            self._z3("(pop)")
        return met


def adversary_above(unfolded: Unfolded, ratio: Fraction, seed: int = 0) -> Candidate | bool | None:
    """An adversary that forces more than the ratio. False if none does, None if Z3 gave up.

    A fresh solver simplifies the whole formula first. That gains more than old lemmas would.
    """
    session = Session(unfolded.variables, seed)
    session.add([unfolded.constraint], ratio)
    return session.check() and Candidate(ratio, session.values)


def linear_program(unfolded: Unfolded, candidate: Candidate) -> tuple[Session, list[Beaten]]:
    """The candidate's choices as a session, and its tests that depend on the ratio."""
    parts = picked(unfolded.constraint, candidate.values, candidate.ratio)
    session = Session(unfolded.variables)
    session.add(part for part in parts if isinstance(part, Positive))
    session.values = candidate.values
    return session, [part for part in parts if isinstance(part, Beaten)]


def improved(unfolded: Unfolded, candidate: Candidate, precision: Fraction) -> Candidate:
    """The highest ratio that the same choices reach, to within a share ``precision``."""
    session, beaten = linear_program(unfolded, candidate)
    low, high = candidate.ratio, BOUNDLESS
    if session.attempt(test.at(high) for test in beaten):
        return Candidate(high, session.values)
    while high > low * (1 + precision):
        top = min(high, 4 * low + 1)
        ratio = roundest((3 * low + 2 * top) / 5, (2 * low + 3 * top) / 5)
        if session.attempt(test.at(ratio) for test in beaten):
            low = ratio
        else:
            high = ratio
    return Candidate(low, session.values)


def roundest(low: Fraction, high: Fraction) -> Fraction:
    """The lowest of the shortest decimals from ``low`` to ``high``.

    >>> float(roundest(Fraction(2, 3), Fraction(7, 10))), float(roundest(Fraction(1, 3), 0.35))
    (0.7, 0.34)
    """
    numbers = (Fraction(ceil(low * 10**places), 10**places) for places in count())
    return next(number for number in numbers if number <= high)
