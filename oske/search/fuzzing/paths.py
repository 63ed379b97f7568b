"""The paths of a spec algorithm's ``decide``: which can occur, and how often each was taken.

A path is known by the outcomes of its comparisons. The same wrapper notes them on the kernel's
symbolic numbers and on the runtime's exact ones, so the two lists cannot drift apart.
"""

import linecache
import operator
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, partialmethod
from itertools import cycle, groupby, islice
from types import CodeType
from typing import Any, NamedTuple, Self
from unittest.mock import patch

from oske.game.contender import Contender
from oske_proofs.solvers.team import Solvers
from oske_proofs.trusted.kernel.obligations import smtlib
from oske_proofs.trusted.kernel.prover import closure
from oske_proofs.trusted.kernel.systems import Playing, World
from oske_spec import games, rules
from oske_spec.algorithms import Algorithm, planner
from oske_spec.model import Model
from oske_spec.promises import Promise
from oske_spec.shelf import Order


class _Test(NamedTuple):
    """A comparison: the instruction that asked for it, and its outcome."""

    code: CodeType
    instruction: int
    outcome: bool


class Route(NamedTuple):
    tests: tuple[_Test, ...]
    move: bool | Order


@dataclass(frozen=True)
class CountedPath:
    """One path of ``decide``, and how many items took it."""

    #: The comparisons on the way, in the source's words, each with its outcome.
    tests: tuple[tuple[str, bool], ...]
    move: str
    count: int


@dataclass(frozen=True, eq=False, slots=True)
class _Watched:
    """A number of any kind that notes each comparison."""

    value: Any
    tests: list[_Test]

    def _apply(self, operation: Callable[..., Any], *others: Any, swap: bool = False) -> Any:
        values = [each.value if isinstance(each, _Watched) else each for each in (self, *others)]
        result = operation(*(values[::-1] if swap else values))
        if not isinstance(result, bool):
            return _Watched(result, self.tests)
        frame = sys._getframe(1)
        # "fits(load, size)" says more than the comparison inside it.
        while frame.f_back and frame.f_code.co_filename == rules.__file__:
            frame = frame.f_back
        self.tests.append(_Test(frame.f_code, frame.f_lasti, result))
        return result

    __add__ = __radd__ = partialmethod(_apply, operator.add)
    __mul__ = __rmul__ = partialmethod(_apply, operator.mul)
    __sub__ = partialmethod(_apply, operator.sub)
    __rsub__ = partialmethod(_apply, operator.sub, swap=True)
    __truediv__ = partialmethod(_apply, operator.truediv)
    __rtruediv__ = partialmethod(_apply, operator.truediv, swap=True)
    __neg__, __bool__ = partialmethod(_apply, operator.neg), partialmethod(_apply, bool)
    __lt__, __le__ = partialmethod(_apply, operator.lt), partialmethod(_apply, operator.le)
    __gt__, __ge__ = partialmethod(_apply, operator.gt), partialmethod(_apply, operator.ge)
    __eq__, __ne__ = partialmethod(_apply, operator.eq), partialmethod(_apply, operator.ne)


@dataclass(frozen=True)
class _WatchedItems:
    items: Any
    tests: list[_Test]

    def __getitem__(self, position: _Watched) -> Any:
        return _watched(self.items[position.value], self.tests)


def _watched(value: Any, tests: list[_Test]) -> Any:
    if hasattr(value, "_fields"):
        return type(value)(*(_watched(part, tests) for part in value))
    return (_WatchedItems if hasattr(value, "__getitem__") else _Watched)(value, tests)


def route(decide: Callable[..., Any], *arguments: Any) -> Route:
    tests: list[_Test] = []
    move = decide(*(_watched(argument, tests) for argument in arguments))
    move = move if isinstance(move, Order) else bool(move)
    return Route(tuple(tests), move)


def possible_routes(promise: Promise, delta: Fraction | None) -> list[Route]:
    """The paths that the solver cannot rule out, given all that is proved about the game."""
    from oske_proofs.catalogue import CLAIMS

    algorithm, setting = promise.algorithm, promise.setting
    known = [given for proof in closure(CLAIMS.values()) for given in proof.gives]
    world, wanted = World(known), (algorithm, setting, promise.needs_estimates)
    game = next(
        system
        for system, _ in known
        if isinstance(system, Playing)
        and (system.algorithm, system.setting, system.estimates_hold) == wanted
    )

    def at_delta(limits: Any) -> bool:
        return delta is None or bool(limits == setting.bounds(delta))

    def is_offered(state: games.Play, size: Any) -> bool:
        item = state.announcement[state.position]
        fair = rules.legal(item, size) if promise.needs_estimates else rules.is_size(size)
        due = games.awaits_item(state) and promise.provided(state.bounds, state.plan)
        # The proofs allow a negative estimate, but the runtime does not.
        return fair and due and getattr(item, "estimate", 0) >= 0

    def step() -> Route:
        state, size = game.reached(world), world.real("size")
        world.assume(at_delta, state.bounds)
        world.assume(is_offered, state, size)
        view = algorithm.memory.view(state.plan, state.memory, state.announcement, state.position)
        held = state.shelf if algorithm.removal else state.load
        return route(algorithm.decide, view, held, state.position, size)

    routes: dict[Route, None] = {}
    with Solvers() as solvers:
        for run in world.explore(step):
            question = smtlib(world, run.assumptions + run.condition)
            if run.result not in routes and solvers.decide(question).status != "unsat":
                routes[run.result] = None
    return list(routes)


def _promise_for(contender: Contender, model: Model, delta: Fraction | None) -> Promise | None:
    """The promise whose proof says which paths this model's instances can take, if there is one."""
    on_ranges = contender.on_ranges
    if model.per_item or (model.multiplicative and on_ranges):
        # A proof about ranges covers all δ at once, so it cannot say what one δ rules out.
        any_ranges = delta is None and not (model.removal or model.wrong_estimates)
        return on_ranges if any_ranges else None
    wanted = contender.algorithm, model.accuracy, not model.wrong_estimates
    for promise in contender.promises:
        if (promise.algorithm, promise.setting.accuracy, promise.needs_estimates) == wanted:
            return promise
    return None


@dataclass
class PathCounter:
    """Counts the paths that a built-in algorithm takes in the real runtime."""

    #: Empty where no proof says which paths can occur.
    possible: list[Route] = field(default_factory=list)
    taken: Counter[Route] = field(default_factory=Counter)

    @classmethod
    def expecting(cls, contender: Contender, model: Model, delta: Fraction | None) -> Self:
        promise = _promise_for(contender, model, delta)
        return cls(possible_routes(promise, delta) if promise else [])

    def _counting(self, decide: Callable[..., Any]) -> Callable[..., Any]:
        def counted(*arguments: Any) -> Any:
            self.taken[route(decide, *arguments)] += 1
            return decide(*arguments)

        return counted

    @contextmanager
    def watching(self, contender: Contender) -> Iterator[Contender]:
        """The contender, with each call of its ``decide`` counted."""
        if contender.algorithm is None:
            # The shield calls the spec by name, also to try out advice.
            with patch.object(planner, "decide", self._counting(planner.decide)):
                yield contender
            return

        @cache
        def watched(algorithm: Algorithm[Any]) -> Algorithm[Any]:
            return replace(algorithm, decide=self._counting(algorithm.decide))

        def moved(promise: Promise) -> Promise:
            return replace(promise, algorithm=watched(promise.algorithm))

        yield replace(
            contender,
            algorithm=watched(contender.algorithm),
            promises=tuple(map(moved, contender.promises)),
            on_ranges=contender.on_ranges and moved(contender.on_ranges),
        )

    def paths(self) -> list[CountedPath]:
        return [
            CountedPath(tuple(_in_words(each.tests)), _move_text(each.move), self.taken[each])
            for each in dict.fromkeys([*self.possible, *self.taken])
        ]


def _in_words(tests: Iterable[_Test]) -> Iterator[tuple[str, bool]]:
    for text, same in groupby(tests, _source):
        # Both halves of a <= b <= c have the whole chain as their source.
        chain = re.fullmatch(r"(.+ <=? )(.+)( <=? .+)", text)
        texts = (chain[1] + chain[2], chain[2] + chain[3]) if chain else (text,)
        yield from zip(cycle(texts), (test.outcome for test in same))


def _source(test: _Test) -> str:
    positions = islice(test.code.co_positions(), test.instruction // 2, None)
    line, last_line, start, end = next(positions)
    text = linecache.getline(test.code.co_filename, line or 0).encode()
    expression = text[start : end if line == last_line else None].decode().strip()
    return re.sub(r"^(if )?(not )?|:$|\b(view|plan)\.", "", expression)


def _move_text(move: bool | Order) -> str:
    order = move if isinstance(move, Order) else Order(move)
    action = "pack" if order.pack else "skip"
    piles = {"fillers": order.drop_fillers, "kept": order.drop_kept}
    dropped = [pile for pile, is_dropped in piles.items() if is_dropped]
    return f"{action}, drop {' and '.join(dropped)}" if dropped else action
