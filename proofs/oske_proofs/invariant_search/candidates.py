"""The comparisons that an invariant may be made of, read off the steps of the game."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import chain, combinations, product
from typing import NamedTuple

import z3

from oske_proofs.invariant_search.clauses import Clauses, Rule
from oske_proofs.invariant_search.problems import (
    ESTIMATE,
    GUESS,
    PLAY,
    POSITION,
    RIVAL,
    SCANNED,
    SIZE,
    is_constant,
)
from oske_proofs.invariant_search.sums import Formula, Sum, comparisons_in, difference, subterms

#: Each subset of the goal's terms is a candidate, if it has no more than this many.
_MOST_GOAL_TERMS = 4


class Candidates(NamedTuple):
    """Each sum is compared with 0. A lemma says that a few tests imply one comparison."""

    tests: list[Sum]
    #: These include the tests. The simplest come first.
    conclusions: list[Sum]


def candidates(clauses: Clauses) -> Candidates:
    source = _Source(clauses)
    tests = _distinct(source.tests())
    return Candidates(tests, _distinct(chain(tests, source.conclusions())))


def _distinct(sums: Iterable[Sum]) -> list[Sum]:
    """One of each set of multiples, with the shortest first. Plain numbers are left out."""
    normal = dict.fromkeys(each.normal() for each in sums if each.terms)
    return sorted(normal, key=lambda each: len(each.terms))


class _Source:
    """Reads the steps of the play, and proposes sums from what their code compares and stores.

    A step's symbols are parts of the state, or else *inputs*, such as the size of the item. A lemma
    cannot name an input.
    """

    def __init__(self, clauses: Clauses) -> None:
        self._names = list(clauses.variables[PLAY])
        self._whole = [name for name in self._names if name in clauses.whole]
        self._flags = [name for name in self._names if z3.is_bool(clauses.variables[PLAY][name])]
        self._reals = [name for name in self._names if name not in self._whole + self._flags]
        #: The left side less the right, for each comparison that the code makes.
        self._compared: list[Sum] = []
        #: Each part with each value that a step may give it.
        self._updates: list[tuple[str, Sum]] = []
        #: The terms of the goal, under the keys of `Step.shows`.
        self._goal: dict[str, Sum] = {}
        for rule in clauses.rules:
            if rule.playing:
                self._read(rule)

    def _read(self, rule: Rule) -> None:
        """Notes what one step compares, what it stores and what it demands at the end."""
        parts = _parts_by_symbol(rule, self._names)
        self._goal |= {key: Sum.of(term).replaced(parts) for key, term in _linear(rule.shows)}
        if not rule.after:
            return
        for comparison in comparisons_in(*rule.after.values, rule.given):
            compared = difference(comparison).replaced(parts)
            if not set(compared.names) & set(self._whole):
                self._compared.append(compared)
        for name, value in zip(self._names, rule.after.values, strict=True):
            if name in self._reals:
                self._updates += [(name, each.replaced(parts)) for each in _branches(value)]

    def _inputs(self, each: Sum) -> list[str]:
        return [name for name in each.names if name not in self._names]

    def _changing(self) -> list[Sum]:
        """The real-valued parts that a move can change."""
        return [Sum.variable(name) for name in self._reals if not is_constant(name)]

    def _gain(self) -> Sum:
        return self._goal.get("gain", Sum())

    def _surplus(self) -> Sum:
        """The gain less the share. Once it is ≥ 0 the goal is met, as no rival exceeds 1."""
        return self._gain() - self._goal.get("share", Sum())

    def tests(self) -> Iterator[Sum]:
        """What the code asks of the state itself, the order of positions, and who is ahead."""
        yield from (each for each in self._compared if not self._inputs(each))
        yield from (Sum.variable(name) - Sum((), Fraction(1)) for name in self._flags)
        if self._whole != [POSITION]:
            whole = list(map(Sum.variable, self._whole))
            yield from whole
            yield from (one - two for one, two in combinations(whole, 2))
        yield self._surplus()
        rival = Sum.variable(RIVAL)
        for part in self._changing():
            if not part.names[0].startswith(SCANNED):
                yield from (part, rival - part)
        for total in self._total_sizes():
            yield from (self._gain() - total, rival - total, rival - self._gain() - total)

    def conclusions(self) -> Iterator[Sum]:
        """The order of the parts, the code's comparisons, and bounds on the rival and the gain."""
        parts = list(map(Sum.variable, self._reals))
        thresholds = list(dict.fromkeys(self._thresholds()))
        yield from parts
        yield from (one - two for one, two in combinations(parts, 2))
        yield from (part - limit for part in self._changing() for limit in thresholds)
        recorded = [Sum.variable(name) - value for name, value in self._updates]
        for each in dict.fromkeys(self._compared + recorded):
            for instance in self._instances(each):
                yield from (instance, _of_the_guess(instance, self._names))
        yield from self._room_in_sums()
        amounts = [part for part in parts if part.names != [RIVAL]] + list(self._total_sizes())
        for one, two in combinations(amounts + thresholds, 2):
            yield Sum.variable(RIVAL) - one - two
        surplus = self._surplus()
        for amount in amounts:
            yield surplus + amount
            yield from (self._gain() - total - amount for total in self._total_sizes())
        if len(surplus.terms) <= _MOST_GOAL_TERMS:
            for count in range(len(surplus.terms)):
                yield from (
                    Sum(terms, surplus.constant) for terms in combinations(surplus.terms, count)
                )

    def _size_ends(self) -> list[Sum]:
        """The least and the greatest size of an item, from its estimate."""
        ranges = [each for each in self._compared if _varying(each) == {SIZE, ESTIMATE}]
        return list(dict.fromkeys(each.solved_for(SIZE) for each in ranges))

    def _thresholds(self) -> Iterator[Sum]:
        """The sizes at which the code changes its course."""
        for each in dict.fromkeys(self._compared):
            if _varying(each) == {SIZE}:
                yield each.solved_for(SIZE)
            elif _varying(each) == {ESTIMATE}:
                estimate = {ESTIMATE: each.solved_for(ESTIMATE)}
                yield from (end.replaced(estimate) for end in self._size_ends())
        if "share" in self._goal and not self._inputs(self._goal["share"]):
            yield self._goal["share"]

    def _running_sums(self) -> list[tuple[str, Sum]]:
        """Each part of the scan that adds up estimates, with what one item adds to it."""
        growths = [(name, value - Sum.variable(name)) for name, value in self._updates]
        return [
            (name, growth)
            for name, growth in dict.fromkeys(growths)
            if name.startswith(SCANNED) and _varying(growth) == {ESTIMATE}
        ]

    def _total_sizes(self) -> Iterator[Sum]:
        """A running sum, scaled to grow with the least or the greatest size of its items."""
        for (name, growth), end in product(self._running_sums(), self._size_ends()):
            size_per_estimate = dict(end.terms)[ESTIMATE]
            growth_per_estimate = dict(growth.terms)[ESTIMATE]
            yield Sum.variable(name) * (size_per_estimate / growth_per_estimate)

    def _estimates(self) -> list[Sum]:
        """The estimates of earlier items, as far as the state has them on record."""
        estimates = []
        for name, value in self._updates:
            if _varying(value) == {ESTIMATE}:
                estimate = (value - Sum.variable(name)).solved_for(ESTIMATE)
                estimates += [estimate, _of_the_guess(estimate, self._names)]
        return list(dict.fromkeys(estimates))

    def _instances(self, each: Sum) -> Iterator[Sum]:
        """What a comparison says once each input is replaced by something in the state."""
        sizes = [Sum.variable(name) for name in self._reals if not name.startswith(SCANNED)]
        choices = {ESTIMATE: self._estimates(), SIZE: [Sum(), *sizes]}
        inputs = self._inputs(each)
        for values in product(*(choices.get(name, []) for name in inputs)):
            yield each.replaced(dict(zip(inputs, values, strict=True)))

    def _room_in_sums(self) -> Iterator[Sum]:
        """A running sum must leave room for one or two items of the plan that are to come."""
        estimates = [each for each in self._estimates() if not _varying(each)]
        for name, growth in self._running_sums():
            room = _of_the_guess(Sum.variable(name), self._names) - Sum.variable(name)
            growths = [growth.replaced({ESTIMATE: each}) for each in estimates]
            for added in chain(combinations(growths, 1), combinations(growths, 2)):
                yield room - sum(added, Sum())


def _varying(each: Sum) -> set[str]:
    """The parts and inputs of the sum that can change during a game."""
    return {name for name in each.names if not is_constant(name)}


def _of_the_guess(each: Sum, names: list[str]) -> Sum:
    """The sum, with each field of the scan so far replaced by that field of the final plan."""
    twins = {name: name.replace(SCANNED, GUESS, 1) for name in each.names}
    return each.replaced({old: Sum.variable(new) for old, new in twins.items() if new in names})


def _linear(terms: dict[str, Formula]) -> list[tuple[str, Formula]]:
    """The entries whose term has no if-then-else in it."""
    return [(key, term) for key, term in terms.items() if not any(map(_is_if, subterms(term)))]


def _is_if(term: Formula) -> bool:
    return bool(z3.is_app_of(term, z3.Z3_OP_ITE))


def _branches(value: Formula) -> Iterator[Sum]:
    """Each sum that a nest of if-then-else terms can come to."""
    seen, waiting = set(), [value]
    while waiting:
        if (term := waiting.pop()).get_id() in seen:
            continue
        seen.add(term.get_id())
        if _is_if(term):
            waiting += term.children()[1:]
        elif z3.is_arith(term) and _linear({"": term}):
            yield Sum.of(term)


def _parts_by_symbol(rule: Rule, names: list[str]) -> dict[str, Sum]:
    """Each symbol of the step that the state before it fixes, such as a root in the share."""
    assert rule.playing
    parts = {
        branch.names[0]: Sum.variable(name)
        for name, value in zip(names, rule.playing.values, strict=True)
        for branch in _branches(value)
        if branch.names and branch == Sum.variable(branch.names[0])
    }
    for equation in comparisons_in(*filter(z3.is_eq, rule.given.children())):
        zero = difference(equation).replaced(parts)
        unknown = [name for name in zero.names if name not in names]
        if z3.is_eq(equation) and len(unknown) == 1:
            parts[unknown[0]] = zero.solved_for(unknown[0])
    return parts
