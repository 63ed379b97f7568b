"""How inputs are drawn. Chance alone would almost never land on a threshold.

In every choice the first option is the plainest, because shrinking moves toward it.
"""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeVar, cast

from hypothesis import strategies as st

from oske.errors import OskeError
from oske.game.contender import Contender
from oske.game.registry import resolve
from oske.game.user_classes import with_seed
from oske.search import duels
from oske.search.fuzzing import thresholds
from oske.search.instance import Instance
from oske_spec import bounds, rules
from oske_spec.adversaries import Adversary
from oske_spec.exact import HALF, Real
from oske_spec.model import Model

T = TypeVar("T")

MAX_DISTINCT_ITEMS = 8
MAX_RUN = 60
#: The most items in an adversary's game.
MAX_GAME = 120

#: Hypothesis favours larger integers that it finds in the source of loaded modules. With those, a
#: seed's examples would depend on what has been imported, and on where oske is installed.
_MOST_OPTIONS = 100


def one_from(options: Sequence[T]) -> st.SearchStrategy[T]:
    """As ``sampled_from``, but it never draws an integer of `_MOST_OPTIONS` or more."""
    if len(options) <= _MOST_OPTIONS:
        return st.sampled_from(options)
    half = len(options) // 2
    return st.one_of(one_from(options[:half]), one_from(options[half:]))


_PERCENT = one_from([Fraction(count, 100) for count in range(101)])
#: A decimal place, and how many of its units to step aside.
_NUDGE = st.sampled_from([(3, 0), (30, 0), *((p, s) for p in (2, 3, 9, 30) for s in (1, -1))])
#: A place in an estimate's range, from −1 at its low end to 1 at its high end.
_ERROR = st.sampled_from([Fraction(n, 10) for n in (0, 10, -10, 10, -10, 5, -5, 9, -9, 2, -2)])
#: How far from one border toward another. The worst cases are just inside a class.
_INSIDE = st.sampled_from([Fraction(n, 100) for n in (50, 1, 3, 10, 25, 75, 90, 97, 99)])
_KIND = st.sampled_from(["round", "between", "relative"] + ["threshold", "middle", "blocked"] * 2)
_EXCESS = st.sampled_from([Fraction(1, 10**places) for places in (2, 3, 2, 9, 30)] + [Fraction(0)])
_INDEX = st.integers(0, 89)
_COUNT = st.sampled_from([1, 2, 2, 2, 3, 3, 3, 4, 5, MAX_DISTINCT_ITEMS])
_COIN = st.booleans()


def _pick(draw: st.DrawFn, options: list[T] | tuple[T, ...]) -> T:
    """Much quicker than building a strategy for each list."""
    return options[draw(_INDEX) % len(options)]


def deltas(model: Model) -> st.SearchStrategy[Fraction]:
    domain = bounds.INEXACT if model.removal else bounds.INEXACT_BELOW_HALF
    highest = 120 if model.multiplicative and model.removal else 49
    plain = one_from(range(1, highest + 1))
    return st.one_of(
        st.sampled_from([Fraction(n, 100) for n in (10, 5, 15, 20, 2, 30)]),
        plain.map(lambda percent: Fraction(percent, 100)),
        st.sampled_from(list(filter(domain.contains, thresholds.DELTAS))),
    )


class _Row(NamedTuple):
    estimate: Fraction
    size: Fraction
    delta: Fraction


@dataclass
class _Builder:
    """Draws items one at a time, and chooses each size by those drawn before."""

    draw: st.DrawFn
    model: Model
    delta: Fraction
    target: Real
    #: An item that is sure to reach the target ends the game, so most instances should have none.
    modest: bool
    #: With wrong estimates: every estimate is 0, so that the algorithm expects nothing.
    blind: bool
    rows: list[_Row] = field(default_factory=list)
    #: The total of the run of tiny items, if there is one.
    run_total: Fraction = Fraction(0)
    #: How many items at the end may block a greedy packing. Others are placed before them.
    pivots: int = 0

    def _announced(self, row: _Row) -> rules.Item:
        return self.model.accuracy(0, row.estimate, row.delta)

    def point(self, kind: str | None = None) -> Fraction:
        """A size of one of the kinds in `_KIND`, most often on a border that algorithms test."""
        draw, kind = self.draw, kind or self.draw(_KIND)
        marks = thresholds.for_size(self.target, self.delta)
        pivots = self.rows[len(self.rows) - self.pivots :]
        highs = [self._announced(row).high for row in pivots]
        if kind == "round":
            value: Real = draw(_PERCENT)
        elif kind in ("between", "middle") and len(highs) == 2:
            # It is sure to fit beside one of the two, but not beside the other.
            value = 1 - (highs[0] + highs[1]) / 2
        elif kind == "blocked" and self.rows:
            # It just fails to fit beside another item, all of them, or a pivot at its largest.
            sizes = [row.size for row in self.rows]
            others: list[Real] = [*sizes[-3:], sum(sizes), *highs]
            value = 1 - _pick(draw, others) + draw(_EXCESS)
        elif kind in ("between", "middle", "blocked"):
            first = _pick(draw, (self.target, 1 - self.target))
            second = _pick(draw, marks) if kind == "between" else 1 - first
            value = thresholds.beside(first + (second - first) * draw(_INSIDE), 4, 0)
        else:
            if kind == "relative" and self.rows:
                other = _pick(draw, self.rows)
                item = self._announced(other)
                marks = thresholds.against(self.target, other.size, item.low, item.high)
                marks += [mark - self.run_total for mark in marks if self.run_total]
            value = thresholds.beside(_pick(draw, marks), *draw(_NUDGE))
        if self.modest and value > self.target + Fraction(1, 10**6):
            value = thresholds.beside(self.target - (value - self.target) / 2, 3, -1)
        return _as_size(value)

    def row(self, point: Fraction) -> _Row:
        """An item whose range holds the point, often at one end of the range."""
        draw, delta = self.draw, self.delta
        if self.model.per_item:
            delta *= Fraction(_pick(draw, (10, 0, 5, 1, 10)), 10)
        error = draw(_ERROR) * delta
        if self.model.multiplicative:
            row = _Row(point / (1 + error) if error > -1 else point, point, delta)
        else:
            row = _Row(max(point - error, Fraction(0)), point, delta)
        item = self._announced(row)
        size = _as_size(_pick(draw, (point, point, point, item.low, item.high)))
        if self.blind:
            return _Row(Fraction(0), size, delta)
        if self.model.wrong_estimates and draw(_COIN):
            return _Row(_pick(draw, (Fraction(0), Fraction(1), self.point())), size, delta)
        return row._replace(size=size)

    def add(self, rows: list[_Row]) -> None:
        """Put the rows anywhere before the pivots, so that a size may depend on later items."""
        places = len(self.rows) + 1 - self.pivots
        at = places - 1 - self.draw(_INDEX) % places
        self.rows[at:at] = rows

    def add_pivot(self) -> None:
        """A last item that may turn out too small to reach the target, or large enough to block."""
        accuracy = self.model.accuracy
        leeway = self.target - accuracy(0, HALF, self.delta).low
        estimate = _as_size(thresholds.beside(HALF + leeway * self.draw(_ERROR), 6, 0))
        item = accuracy(0, estimate, self.delta)
        size = _as_size(_pick(self.draw, (estimate, item.low, item.high, item.low)))
        self.rows.append(_Row(estimate, size, self.delta))
        self.pivots += 1

    def add_run(self) -> None:
        count = self.draw(st.integers(2, MAX_RUN))
        row = self.row(self.point() / count)
        self.run_total = row.size * count
        self.add([row] * count)


def _as_size(value: Real) -> Fraction:
    return Fraction(cast(Any, min(max(value, 0), 1)))


def _duel(
    opponent: Contender | None, adversary: Adversary, delta: Fraction, steps: int, built_in: str
) -> list[_Row]:
    """What the adversary reveals to the opponent, or else to the built-in of this name."""
    script = duels.script_with(adversary, delta, steps)
    if adversary.count(script) > MAX_GAME:
        return []
    # Hypothesis needs the same game from the same choices, and `random` left as it was.
    chance = random.getstate()
    try:
        game = duels.play(adversary, script, with_seed(opponent or resolve(built_in), 0))
    except OskeError:
        # An opponent that fails is for the test to report, and not for the strategy.
        game = duels.play(adversary, script, resolve("greedy"))
    finally:
        random.setstate(chance)
    return [_Row(*pair, delta) for pair in zip(game.estimates, game.sizes, strict=True)]


def instances(
    accuracies: st.SearchStrategy[Fraction], model: Model, opponent: Contender | None = None
) -> st.SearchStrategy[Instance]:
    # Hypothesis comes back to the same few duels again and again, and they are long.
    duel = lru_cache(256)(partial(_duel, opponent))

    def adversarial_rows(draw: st.DrawFn, delta: Fraction) -> list[_Row]:
        """The items of a duel with a drawn adversary. Empty if that has no short game."""
        if not (able := duels.covering(delta, model)):
            return []
        adversary = _pick(draw, able)
        steps = _pick(draw, (100, 1000, 10**6) if model.removal else (10, 20, 50, 100))
        usual = ("algorithm-3", "golden") if model.removal else ("algorithm-2", "planner")
        built_in = "" if opponent else _pick(draw, ("greedy", *usual))
        return duel(adversary, delta, steps, built_in)

    return _instances(accuracies, model, adversarial_rows)


@st.composite
def _instances(
    draw: st.DrawFn,
    accuracies: st.SearchStrategy[Fraction],
    model: Model,
    adversarial_rows: Callable[[st.DrawFn, Fraction], list[_Row]],
) -> Instance:
    delta = draw(accuracies)
    shape = _pick(draw, (*["items"] * 9, *["clash"] * 3, "run", "run", "game"))
    rows = adversarial_rows(draw, delta) if shape == "game" else []
    if not rows:
        aims = thresholds.targets(delta, model)
        target = _pick(draw, (aims[0], *aims))
        style = _pick(
            draw, ("free", "modest", "pivot", *["modest" if model.removal else "pivot"] * 2)
        )
        blind = model.wrong_estimates and _pick(draw, (False, False, True))
        style = "free" if shape == "clash" and not model.removal else style
        builder = _Builder(draw, model, delta, target, style != "free", blind)
        for _ in range(_pick(draw, (1, 1, 2)) if style == "pivot" else 0):
            builder.add_pivot()
        if shape == "clash":
            # Two items that do not fit together, so that the algorithm must choose.
            for kind in ("middle" if model.removal else "round", "blocked"):
                builder.add([builder.row(builder.point(kind))])
        count = _pick(draw, (0, 0, 1)) if shape == "clash" else draw(_COUNT)
        run_at = draw(_INDEX) % count if shape == "run" else None
        for index in range(count):
            if index == run_at:
                builder.add_run()
            builder.add([builder.row(builder.point())])
        rows = builder.rows
    estimates, sizes, own = zip(*rows, strict=True)
    return Instance(
        estimates, sizes, own if model.per_item else delta, model.removal, model.multiplicative
    )
