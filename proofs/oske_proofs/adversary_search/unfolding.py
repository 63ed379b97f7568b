"""Unfolds a game into one constraint: some adversary of this shape beats every algorithm.

Each estimate is a variable, and so is the size after each sequence of moves. The game's own
functions are traced on those variables.

Bait is one move with two outcomes. Either it stops once the algorithm has taken u of it, or the
algorithm takes some y from 0 to u, and the optimum is 1. In the second case every test must hold
both at y = 0 and at y = u, each with sizes of its own. All tests are linear, so the sizes in
between serve for each y in between.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from typing import Any, NamedTuple

from oske_proofs.adversary_search.constraints import (
    FALSE,
    TRUE,
    AllOf,
    Beaten,
    Constraint,
    History,
    all_of,
    equal,
    minus,
    one_of,
    positive,
    variable,
)
from oske_proofs.trusted.adversaries.trees import Arena, item_name
from oske_proofs.trusted.checker.formulas import parse, polynomial, read_polynomial
from oske_proofs.trusted.checker.polynomials import Polynomial, constant, scale
from oske_proofs.trusted.kernel.refusals import TraceError
from oske_proofs.trusted.kernel.tracing import Run, Tracer, failed, refused
from oske_spec import rules
from oske_spec.game_rules import GameRules, Offer

#: The most tests in one constraint. A solver has no hope with more.
MAX_TESTS = 30_000
_TINY = Fraction(1, 1000)


class TooManyItems(Exception):
    """The game unfolds into more than `MAX_TESTS` tests."""


class Shape(NamedTuple):
    items: int
    #: The number of items that come before the bait, or None if there is no bait.
    bait: int | None = None


@dataclass(frozen=True)
class Unfolded:
    """The constraint, and the variables that an adversary is read from."""

    arena: Arena
    shape: Shape
    constraint: Constraint
    variables: list[str]
    estimates: list[str]
    values: list[str]
    #: One variable; or two, for y = 0 and y = u, where the bait has not stopped.
    sizes: dict[History, tuple[str, ...]]
    #: The u of each bait.
    stops: dict[History, str]


class _Point(NamedTuple):
    """A point in the game, but for the algorithm's state."""

    history: History = ()
    offers: tuple[Offer, ...] = ()
    #: The u of the bait, once that has come.
    stop: str | None = None

    @property
    def is_running(self) -> bool:
        """The bait has come and never stopped."""
        return False in self.history


def packing_move(game: GameRules) -> str | None:
    """The move that packs bait, if tiny items can only be packed or skipped, and add up.

    That is tried at the start and after one item. The checker has the last word.
    """
    third = Fraction(1, 3)
    later = [after for _, after in game.moves(game.start, Offer(item_name(0), third, third))]
    moves = {_packing_move(game, state) for state in [game.start, *later]}
    return moves.pop() if len(moves) == 1 else None


def _packing_move(game: GameRules, state: Any) -> str | None:
    def changes(before: Any, size: Fraction) -> dict[str, Any]:
        moves = game.moves(before, Offer("bait", size, size))
        return {move: after for move, after in moves if after != before}

    once = changes(state, _TINY)
    if len(once) != 1 or changes(state, Fraction(0)):
        return None
    [(move, loaded)] = once.items()
    adds_up = changes(loaded, _TINY) == changes(state, 2 * _TINY)
    return move if adds_up and game.gain(loaded) - game.gain(state) == _TINY else None


def unfold(
    game: GameRules, arena: Arena, shape: Shape, estimates: Sequence[Fraction] = ()
) -> Unfolded:
    """The constraint that some adversary of this shape beats every algorithm.

    With ``estimates`` the announcement is that one. Raises `TooManyItems`.
    """
    _require_few_games(game, shape.items)
    return _Unfolding(game, arena, shape).unfolded(estimates)


def _require_few_games(game: GameRules, items: int) -> None:
    """Counts the sequences of moves on plain numbers, which is far quicker than tracing them."""
    states = [game.start]
    for position in range(items):
        offer = Offer(item_name(position), _TINY, _TINY)
        further = (after for state in states for _, after in game.moves(state, offer))
        # Each sequence takes at least this many tests: two on its last move, and two on its gain.
        states = list(islice(further, MAX_TESTS // 4 + 1))
        if len(states) > MAX_TESTS // 4:
            raise TooManyItems


class _Unfolding:
    def __init__(self, game: GameRules, arena: Arena, shape: Shape) -> None:
        self._game, self._arena, self._shape = game, arena, shape
        self._tracer = Tracer()
        self._packing = None if shape.bait is None else packing_move(game)
        positions = range(shape.items)
        self._estimates = [] if arena.model.no_estimates else [f"estimate{n}" for n in positions]
        self._values = [f"value{n}" for n in positions] if arena.model.profits else []
        self._sizes: dict[History, tuple[str, ...]] = {}
        self._stops: dict[History, str] = {}
        self._rivals: dict[tuple[object, ...], tuple[Polynomial, Constraint]] = {}
        #: What holds whichever way the game goes.
        self._always: list[Constraint] = []
        #: For y = u, what stands in place of each y and of each size that depends on one.
        self._far: dict[str, str] = {}
        self._loads: set[str] = set()
        self._tests = 0

    def unfolded(self, given: Sequence[Fraction]) -> Unfolded:
        estimates = [self._tracer.real(name).text for name in self._estimates]
        values = [self._tracer.real(name).text for name in self._values]
        for name, estimate in zip(estimates, given, strict=False):
            self._always.append(equal(variable(name), constant(estimate)))
        # A larger estimate would only narrow the range, and values count only relative to others.
        for name in [*estimates[len(given) :], *values]:
            self._always.append(_between_0_and_1(name))
        wins = self._wins(self._game.start, _Point())
        if self._tracer.facts.keys() & self._tracer.sorts.keys():
            raise TraceError("the game is not linear: it rounds, divides by a size or takes a root")
        return Unfolded(
            self._arena,
            self._shape,
            all_of([*self._always, wins]),
            list(self._tracer.sorts),
            estimates,
            values,
            self._sizes,
            self._stops,
        )

    def _wins(self, state: Any, point: _Point) -> Constraint:
        count, ways = len(point.offers), []
        is_bait_due = count == self._shape.bait and point.stop is None
        if count == self._shape.items or (point.history and not self._arena.is_announced):
            ways.append(self._ends(state, point))
        if count < self._shape.items:
            goes_on = self._lures(state, point) if is_bait_due else self._reveals(state, point)
            ways.append(AllOf((goes_on,), mark=point.history))
        return one_of(ways)

    def _lures(self, state: Any, point: _Point) -> Constraint:
        self._stops.setdefault(point.history, "")
        number = list(self._stops).index(point.history)
        stop, load = self._tracer.real(f"stop{number}"), self._tracer.real(f"load{number}")
        self._stops[point.history] = self._far[load.text] = stop.text
        self._loads.add(load.text)
        self._always.append(_between_0_and_1(stop.text))
        stopped, running = (
            self._after_bait(
                state, taken, _Point((*point.history, outcome), point.offers, stop.text)
            )
            for taken, outcome in ((stop, True), (load, False))
        )
        if not point.offers:
            return all_of([positive(variable(stop.text), strict=True), stopped, running])
        # Later bait may be of use after one move only. After the others it is all empty.
        is_empty = positive(scale(variable(stop.text), -1))
        return all_of([stopped, one_of([is_empty, running])])

    def _after_bait(self, state: Any, taken: Any, point: _Point) -> Constraint:
        """The bait that was packed counts as one item of its total size."""
        return one_of(
            all_of([path, self._wins(after, point)])
            for path, listed in self._paths(self._game.moves, state, Offer("bait", taken, taken))
            for move, after in listed
            if move == self._packing
        )

    def _reveals(self, state: Any, point: _Point) -> Constraint:
        offer, ways = self._offer(point), []
        for path, listed in self._paths(self._game.moves, state, offer):
            if len({move for move, _ in listed}) < len(listed):
                raise TraceError(f"two moves on {offer.name} have the same name")
            parts = [path]
            for move, after in listed:
                further = _Point((*point.history, move), (*point.offers, offer), point.stop)
                is_barred = self._where(False, self._game.allowed, after)
                parts.append(one_of([is_barred, self._wins(after, further)]))
            ways.append(all_of(parts))
        return one_of(ways)

    def _offer(self, point: _Point) -> Offer:
        history, position, tracer = point.history, len(point.offers), self._tracer
        if history not in self._sizes:
            size = tracer.real(f"size{len(self._sizes)}")
            self._sizes[history] = (size.text,)
            if point.is_running:
                self._far[size.text] = tracer.real(f"far{len(self._sizes)}").text
                self._sizes[history] += (self._far[size.text],)
            estimate = tracer.real(self._estimates[position]) if self._estimates else None
            self._always.append(self._where(True, self._arena.legal, estimate, size))
        size = tracer.real(self._sizes[history][0].strip("|"))
        value = tracer.real(self._values[position]) if self._values else size
        return Offer(item_name(position), size, value)

    def _ends(self, state: Any, point: _Point) -> Constraint:
        rival, packs = (constant(1), TRUE) if point.is_running else self._rival(point)
        ways = []
        for path, listed in self._paths(self._game.endings, state):
            parts = [path]
            for ending in listed:
                low = one_of(
                    all_of([condition, self._is_beaten(gain, rival)])
                    for condition, gain in self._paths(self._game.gain, ending)
                )
                # A state that a move has led to is known to be allowed.
                if ending is not state:
                    low = one_of([self._where(False, self._game.allowed, ending), low])
                parts.append(low)
            ways.append(all_of(parts))
        return all_of([packs, one_of(ways)])

    def _is_beaten(self, gain: Any, rival: Polynomial) -> Constraint:
        return all_of(Beaten(end, rival) for end in self._at_both_ends(self._term(gain)))

    def _rival(self, point: _Point) -> tuple[Polynomial, Constraint]:
        """A variable for the optimum, and the constraint that some packing is worth that much."""
        offers = point.offers
        key = point.stop, *(str(offer.size) for offer in offers)
        if key not in self._rivals:
            rival = variable(self._tracer.real(f"rival{len(self._rivals)}").text)
            self._always.append(positive(rival, strict=True))
            if not self._values:
                # Bait needs this. Elsewhere it follows, but the solver is far quicker for knowing.
                self._always.append(positive(minus(constant(1), rival)))
            # The bait fills any gap, as far as it goes.
            wanted = minus(rival, variable(point.stop)) if point.stop else rival
            self._rivals[key] = rival, self._packs(offers, wanted)
        return self._rivals[key]

    def _packs(self, offers: Sequence[Offer], wanted: Polynomial) -> Constraint:
        """Each item is taken or not. A list of all subsets slows the solver several times."""
        choices, load, worth = [], 0, 0
        for position, offer in enumerate(offers):
            size = value = self._tracer.real(f"taken{len(self._rivals)}.{position}")
            pairs = [(size, offer.size)]
            if self._values:
                value = self._tracer.real(f"worth{len(self._rivals)}.{position}")
                pairs.append((value, offer.value))
            whole = all_of(equal(self._term(part), self._term(full)) for part, full in pairs)
            nothing = all_of(equal(self._term(part), {}) for part, _ in pairs)
            choices.append(one_of([whole, nothing]))
            load, worth = load + size, worth + value
        fits = self._where(True, rules.fits, load) if offers else TRUE
        return all_of([*choices, fits, positive(minus(self._term(worth), wanted))])

    def _where(self, answer: bool, predicate: Callable[..., bool], *arguments: Any) -> Constraint:
        paths = self._paths(predicate, *arguments)
        return one_of(path if bool(result) == answer else FALSE for path, result in paths)

    def _paths(self, code: Callable[..., Any], *arguments: Any) -> Iterator[tuple[Constraint, Any]]:
        """The condition and result of each path. The adversary keeps off those with a fault."""
        runs: list[Run] = []
        for run in self._tracer.explore(code, *arguments):
            self._count()
            if refused(run):
                raise run.result
            runs.append(run)
        if all(map(failed, runs)):
            raise runs[0].result
        for run in runs:
            if not failed(run):
                tests = (self._test(atom, choice) for atom, choice in run.choices.items())
                yield all_of(tests), run.result

    def _test(self, atom: str, choice: bool) -> Constraint:
        [(relation, left, right)] = parse(atom)
        ends = self._at_both_ends(_linear(polynomial(("-", right, left))))
        if not choice:
            above = all_of(positive(scale(end, -1), strict=True) for end in ends)
            below = all_of(positive(end, strict=True) for end in ends)
            return above if relation == "<=" else one_of([above, below])
        return all_of(positive(end) if relation == "<=" else equal(end, {}) for end in ends)

    def _at_both_ends(self, term: Polynomial) -> list[Polynomial]:
        if not any(name in self._far for names in term for name in names):
            return [term]
        near = {names: factor for names, factor in term.items() if self._loads.isdisjoint(names)}
        far = {
            tuple(self._far.get(name, name) for name in names): factor
            for names, factor in term.items()
        }
        return [near, far]

    def _term(self, number: Any) -> Polynomial:
        self._count()
        return _linear(read_polynomial(self._tracer.lift(number).text))

    def _count(self) -> None:
        self._tests += 1
        if self._tests > MAX_TESTS:
            raise TooManyItems


def _linear(term: Polynomial) -> Polynomial:
    if any(len(names) > 1 for names in term):
        raise TraceError("the game is not linear: it multiplies two sizes or values")
    return term


def _between_0_and_1(name: str) -> Constraint:
    return all_of([positive(variable(name)), positive(minus(constant(1), variable(name)))])
