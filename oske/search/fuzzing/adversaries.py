"""Fuzzing the lower bounds: an adversary must play fair and win, whatever the answers."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from hypothesis import assume
from hypothesis import strategies as st

from oske.search.duels import script_with
from oske.search.fuzzing import strategies, thresholds
from oske.search.fuzzing.searching import search
from oske.values.numbers import show
from oske_spec import games, rules
from oske_spec.adversaries import Adversary, Script
from oske_spec.adversaries.roster import ADVERSARIES
from oske_spec.driver import Move, play_duel
from oske_spec.exact import Real

EXAMPLES = 100
_DELTAS = [*(Fraction(count, 100) for count in range(1, 121)), *thresholds.DELTAS]


@dataclass(frozen=True)
class AdversaryResult:
    adversary: str
    examples: int
    #: The game in which it cheated or lost, in words.
    failure: str | None


@cache
def _deltas(adversary: Adversary) -> st.SearchStrategy[Fraction]:
    """Those of the usual δ at which the adversary has a short game."""
    usual = filter(adversary.domain.contains, _DELTAS)
    short = [delta for delta in usual if _is_short(adversary, script_with(adversary, delta))]
    return strategies.one_from(short)


def _is_short(adversary: Adversary, script: Script) -> bool:
    return adversary.count(script) <= strategies.MAX_GAME


@st.composite
def duels(draw: st.DrawFn, adversary: Adversary) -> list[games.DuelState]:
    """Every state of one game against arbitrary legal answers."""
    delta = draw(_deltas(adversary))
    fewest, more = script_with(adversary, delta).steps, draw(st.sampled_from([0, 1, 10, 40, 10**4]))
    if not _is_short(adversary, script := script_with(adversary, delta, fewest + more)):
        script = script_with(adversary, delta, fewest + more % 99)
    assume(games.small_enough(adversary, script))
    count = adversary.count(script)
    # The opening is long and all alike, so one stretch of it is packed. The rest is by coin.
    opening = 0 if adversary.removal else min(script.steps, count - 2)
    first = draw(strategies.one_from(range(opening + 1)))
    stretch = range(first, first + draw(st.sampled_from([0, 1, opening // 8, opening])))
    held: dict[int, Real] = {}

    def answer(load: Real, position: int, size: Real) -> Move:
        removed = [at for at in held if adversary.removal and not draw(st.booleans())]
        load -= sum(held.pop(at) for at in removed)
        wanted = position in stretch if position < opening else draw(st.booleans())
        if pack := wanted and rules.fits(load, size):
            held[position] = size
        return Move(pack, removed)

    states: list[games.DuelState] = []
    _, last = play_duel(adversary, script, answer, watch=states.append)
    return [*states, last]


def _fault(adversary: Adversary, states: list[games.DuelState]) -> str | None:
    if not all(games.plays_fair(adversary, state) for state in states):
        return "reveals a size that its estimate does not allow"
    return None if games.wins(adversary, states[-1]) else "has no packing that shows its bound"


def fuzz_adversary(
    adversary: Adversary, seed: int = 0, examples: int | None = None, shrink: bool = True
) -> AdversaryResult:
    verdicts: list[bool] = []

    def fails(states: list[games.DuelState]) -> bool:
        verdicts.append(_fault(adversary, states) is not None)
        return verdicts[-1]

    found = search(duels(adversary), fails, examples or EXAMPLES, seed, shrink)
    if found is None:
        return AdversaryResult(adversary.name, len(verdicts), None)
    script, loads = found[0].script, dict.fromkeys(show(state.load) for state in found)
    return AdversaryResult(
        adversary.name,
        verdicts.index(True) + 1,
        f"it {_fault(adversary, found)} at δ = {show(script.bounds.delta)} and "
        f"ε = {script.epsilon}, when the load goes through {', '.join(loads)}",
    )


def fuzz_named_adversary(name: str, seed: int, examples: int | None) -> AdversaryResult:
    """Fuzz the adversary with this name.

    For a worker process, which can be sent a name but no function.
    """
    adversary = next(each for each in ADVERSARIES if each.name == name)
    return fuzz_adversary(adversary, seed, examples)
