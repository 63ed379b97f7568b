"""A table of states against comparisons, from which the shortest clause that fits is read.

A literal is one comparison, known by its number. Sets of literals and of states are the bits of an
int, since a search for a clause intersects very many of them.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import lcm
from typing import Any

import numpy as np

from oske_proofs.invariant_search.problems import SIGNS, Comparison, Sample
from oske_proofs.invariant_search.sums import Sum

Bits = int

#: The strict ones come first, and so are preferred: they exclude more.
_SIGNS = "<", ">", "<=", ">="
#: Which signs hold where a sum is below, at or above 0, as a hexadecimal digit with one bit for
#: each sign. Below 0, for example, < and <= hold, which are bits 0 and 2 and so make 5.
_BELOW, _AT, _ABOVE = "5", "c", "a"
#: The states of real games come as floats, and are compared to this many decimal places. That is
#: safe, since they only suggest lemmas.
_DIGITS = 9


def members(bits: Bits) -> Iterator[int]:
    """The numbers of the bits that are set, in rising order."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def _packed(truths: Any) -> list[Bits]:
    """Each row of a matrix of truth values as an int, with the first column as its lowest bit."""
    rows = np.packbits(truths, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


class Examples:
    """The known states, each as the set of literals that hold in it.

    Literal 4n + i compares the nth sum with 0, by the ith sign.
    """

    def __init__(self, sums: list[Sum], tests: set[Sum], states: Sequence[Sample]) -> None:
        self._sums = sums
        # Whole numbers are exact, and far quicker than fractions.
        whole = [each * each.constant.denominator for each in sums]
        self._integers = [
            ([(name, int(factor)) for name, factor in each.terms], int(each.constant))
            for each in whole
        ]
        #: The literals that may stand in a clause beside its one conclusion.
        self.tests = sum(0b1111 << 4 * n for n, each in enumerate(sums) if each in tests)
        names = sorted({name for each in sums for name in each.names})
        values = np.array([[state.get(name, 0) for name in names] for state in states], float)
        factors = np.array([[dict(s.terms).get(name, 0) for s in sums] for name in names], float)
        totals = values.reshape(len(states), len(names)) @ factors.reshape(len(names), len(sums))
        totals += np.array([each.constant for each in sums], float)
        below, above = totals < -(10**-_DIGITS), totals > 10**-_DIGITS
        truths = np.stack([below, above, ~above, ~below], axis=2).reshape(
            len(states), 4 * len(sums)
        )
        distinct = {row: number for number, row in enumerate(_packed(truths))}
        self._states = list(distinct)
        #: For each literal, the states in which it is false.
        self._fails = _packed(~truths[list(distinct.values())].T)

    def comparison(self, literal: int) -> Comparison:
        number, sign = divmod(literal, len(_SIGNS))
        return self._sums[number].compared(_SIGNS[sign])

    def truths(self, state: Mapping[str, Fraction]) -> Bits:
        """The literals that hold in the state."""
        scale = lcm(*(value.denominator for value in state.values()))
        scaled = {name: int(value * scale) for name, value in state.items()}
        digits = []
        for terms, constant in self._integers:
            total = constant * scale
            for name, factor in terms:
                total += factor * scaled[name]
            digits.append(_BELOW if total < 0 else _ABOVE if total > 0 else _AT)
        return int("0" + "".join(reversed(digits)), 16)

    def _false(self, truths: Bits) -> Bits:
        return ~truths & ((1 << len(self._fails)) - 1)

    def add(self, truths: Bits) -> None:
        """Counts one more state as known, given the literals that hold in it."""
        bit = 1 << len(self._states)
        self._states.append(truths)
        for literal in members(self._false(truths)):
            self._fails[literal] |= bit

    def excluding(self, truths: Bits, most_tests: int) -> list[int] | None:
        """A shortest clause that holds in each known state, and not in this one."""
        false, every = self._false(truths), (1 << len(self._states)) - 1
        # In some known states all these tests fail too. The conclusion must hold in each of those.
        alike = every
        for test in members(false & self.tests):
            alike &= self._fails[test]
        conclusions = sum(1 << each for each in members(false) if not alike & self._fails[each])
        for count in range(most_tests + 1):
            if clause := self._covering(every, conclusions, false & self.tests, count):
                return clause
        return None

    def _covering(self, states: Bits, conclusions: Bits, tests: Bits, count: int) -> list[int]:
        """One conclusion and up to ``count`` tests, of which one holds in each of the states."""
        while conclusions:
            simplest = next(members(conclusions))
            if not (missed := states & self._fails[simplest]):
                return [simplest]
            # Either one of the tests holds in this state, or the conclusion must.
            truths = self._states[missed.bit_length() - 1]
            for test in members(truths & tests if count else 0):
                tests ^= 1 << test
                rest = self._covering(states & self._fails[test], conclusions, tests, count - 1)
                if rest:
                    return [test, *rest]
            conclusions &= truths
        return []


def holds(comparison: Comparison, state: Sample) -> bool:
    terms, sign, bound = comparison
    total = sum(int(factor) * state.get(name, 0) for name, factor in terms.items())
    return bool(SIGNS[sign](round(total - float(Fraction(bound)), _DIGITS), 0))
