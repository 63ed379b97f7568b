"""Plays one instance on the real runtime, and judges the run by the spec's predicates."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, cast

from oske.errors import AlgorithmError, InputError
from oske.game.contender import Contender
from oske.game.ratios import best_possible, ratio_of_share
from oske.game.statements import GameTerms
from oske.game.user_classes import sides_of
from oske.search.counterexamples import Counterexample
from oske.search.instance import Instance
from oske.values.numbers import exact, quoted, show
from oske_spec import bounds, rules
from oske_spec.driver import Move
from oske_spec.exact import Real, Surd, inverse
from oske_spec.model import Model
from oske_spec.radicals import Radical

ASK_FOR_RATIO = "so give the ratio to keep, with --ratio (ratio=)"

_HAIR = Fraction(1, 10**14)


def read_ratio(ratio: object, delta: Fraction) -> Real:
    """A number, or a term as ``oske where`` reads it.

    >>> print(read_ratio("2/(1-2delta)", Fraction(1, 10)), read_ratio(1.5, Fraction(0)))
    5/2 3/2
    """
    try:
        value: Real = ratio if isinstance(ratio, Surd | Radical) else exact(ratio, "the ratio")
    except InputError:
        if not isinstance(ratio, str):
            raise
        value = _term(ratio, delta)
    if value < 1:
        is_term = any(map(str.isalpha, str(ratio)))
        here = f", which is {show(value)} at δ = {show(delta)}" if is_term else ""
        raise InputError(f"a ratio is optimum / gain, so at least 1, not {quoted(ratio)}{here}")
    return value


@lru_cache(1024)
def _term(text: str, delta: Fraction) -> Real:
    from oske.inequalities import ExpressionError, value_at

    try:
        return value_at(text, delta)
    except ExpressionError as error:
        raise InputError(f"the ratio {quoted(text)}: {error.cause}") from None


class Judgement(NamedTuple):
    counterexample: Counterexample | None
    gain: Fraction = Fraction(0)
    optimum: Fraction = Fraction(0)
    #: The share of the optimum that was due.
    share: Real = 0
    #: Where the game passed: the moves of its first side.
    moves: Sequence[Move] = ()


@dataclass(frozen=True)
class Judge:
    #: As the user named it.
    algorithm: str
    contender: Contender
    model: Model
    #: For `read_ratio`. If None, what is proved or stated of it, or else the best possible.
    ratio: object

    def terms(self, delta: Fraction) -> GameTerms:
        return self.contender.statement.terms(delta, self.model)

    def fair(self, instance: Instance) -> bool:
        items, sizes = instance.announcement, instance.sizes
        if not all(map(rules.is_size, sizes)):
            return False
        in_range = self.model.wrong_estimates or all(map(rules.in_range, items, sizes))
        return in_range and all(map(self.terms(max(instance.deltas)).allows, items, sizes))

    def share(self, delta: Fraction, guarantee: Real | None = None) -> Real:
        if self.ratio is not None:
            return inverse(read_ratio(self.ratio, delta))
        if guarantee is not None:
            return guarantee
        if self.model.wrong_estimates:
            return bounds.GOLDEN_SHARE if self.model.removal else 0
        if (stated := self.terms(delta).share) is not None:
            return stated
        try:
            return best_possible(delta, self.model).share
        except InputError:
            unknown = f"no best ratio is known for {self.model} at δ = {show(delta)}"
            raise InputError(f"{unknown}, {ASK_FOR_RATIO}") from None

    def __call__(self, instance: Instance) -> Judgement:
        from oske.offline import solve

        delta, sides, runs = max(instance.deltas), sides_of(self.contender), []
        terms = self.terms(delta)
        for number, side in enumerate(sides):
            name = f"{self.algorithm},side={number}" if len(sides) > 1 else self.algorithm
            run, guarantee = _played(name, side, instance, terms.capacity)
            if run.reason:
                return Judgement(run)
            runs.append(run)
        gain = cast(Fraction, terms.gain([run.gain for run in runs]))
        share, optimum = self.share(delta, guarantee), solve(instance.sizes, Fraction(1)).total
        if rules.competitive(gain, optimum, share):
            return Judgement(None, gain, optimum, share, runs[0].moves)
        reason = f"the ratio is above {show(ratio_of_share(share))}"
        if len(runs) > 1:
            gains = ", ".join(show(run.gain) for run in runs)
            reason += f": the sides gain {gains}, which counts as {show(gain)}"
        if gain and rules.competitive(gain + _HAIR, optimum, share):
            reason += (
                ", but only by as little as a float constant is off; "
                "a slightly larger --ratio shows whether there is more"
            )
        # Show the best side whose own gain is at most that of the whole mixture.
        shown = max((run for run in runs if run.gain <= gain), key=lambda run: run.gain)
        return Judgement(replace(shown, reason=reason, optimum=optimum), gain, optimum, share)


def _played(
    name: str, contender: Contender, instance: Instance, capacity: Real
) -> tuple[Counterexample, Real | None]:
    """The run, which has a reason only if it broke a rule, and the algorithm's guarantee."""
    moves: list[Move] = []
    run = Counterexample(algorithm=name, reason="", **vars(instance), moves=moves)
    try:
        knapsack = instance.knapsack(contender)
        for size in instance.sizes:
            decision = knapsack.offer(size)
            moves.append(Move(decision.pack, tuple(decision.remove)))
    except AlgorithmError as error:
        return replace(run, reason=str(error)), None
    # The gain is added up afresh, so that the runtime's own bookkeeping is tested too.
    if (gain := run.gain) != knapsack.load or gain > capacity or run.packed != knapsack.packed:
        reason = f"the load is {show(knapsack.load)}, and its items add up to {show(gain)}"
        return replace(run, reason=reason), None
    return run, knapsack.guarantee
