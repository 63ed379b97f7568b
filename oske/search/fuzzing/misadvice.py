"""The planner's shield under arbitrary advice, which takes it where its own adviser never does."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from oske.game.planning import PlannerPlayer
from oske.game.planning.certification import certified_plan
from oske.game.planning.policies import Shield
from oske.search.counterexamples import Counterexample
from oske.search.instance import Instance
from oske.search.judging import Judgement
from oske_spec import games, promises, rules
from oske_spec.algorithms import planner
from oske_spec.driver import Move, play_sizes
from oske_spec.exact import HALF, Real

#: An arbitrary table has this many items, with these sizes and these ends of their corridors.
_ITEMS = 24
_SIZES = [Fraction(tenths, 10) for tenths in (1, 3, 6, 6, 8)]
_LEAST = (0, 0, 0, HALF, 2)
_MOST = (HALF, 1, 1, 2, 2)


def judged(algorithm: str, instance: Instance, own: Judgement) -> Judgement:
    """Judges the planner's first promise, under its own advice and under random advice.

    It gives the first game that breaks the promise, or else ``own``.
    """
    player, sizes = PlannerPlayer(instance.announcement), instance.sizes
    sure, share = player.guarantee.sure or 0, player.guarantee.trusting or 0
    # The draws are a function of the sizes, so that a failure repeats while it is shrunk.
    chance = random.Random(str(sizes))
    runs = {"the planner falls short of its first promise": own.moves}
    if isinstance(shield := player.policy, Shield):
        entries = shield.entries
        moves = _play(entries.aim, list(entries), entry_sizes(shield, sizes), chance)
        reason = "the shield fails under other advice than the planner's own"
        runs[reason] = [moves[entries.of_item(position)] for position in range(len(sizes))]
    for reason, made in runs.items():
        run = Counterexample(
            **vars(instance), moves=made, algorithm=algorithm, reason=reason, optimum=own.optimum
        )
        gain = run.gain
        if not (sure <= gain <= 1 and rules.competitive(gain, own.optimum, share)):
            return Judgement(run, gain, own.optimum, share)
    overfilled = _overfills_on_another_table(algorithm, chance)
    return Judgement(overfilled) if overfilled else own


def _overfills_on_another_table(algorithm: str, chance: random.Random) -> Counterexample | None:
    sizes = chance.choices(_SIZES, k=_ITEMS)
    aim = planner.CorridorAim(target=0, last=_ITEMS - 1)
    moves = _play(aim, _arbitrary_table(aim, sizes, chance), sizes, chance)
    reason = "the shield overfills the knapsack on another table than the planner's own"
    run = Counterexample(sizes, sizes, moves, algorithm=algorithm, reason=reason, delta=Fraction(0))
    return None if rules.fits(run.gain) else run


def advice(chance: random.Random, position: int, entries: int) -> Iterator[planner.Advice]:
    """A few pieces, of which some name an entry that is past or does not exist."""
    for _ in range(chance.choice((0, 1, 1, 2))):
        via = chance.choice((position + 1, entries - 1, chance.randint(position - 1, entries)))
        yield planner.Advice(chance.random() < 0.7, via)


def entry_sizes(shield: Shield, sizes: Sequence[Real]) -> list[Real]:
    """The size of each entry of a shield that starts with the first item."""
    known = {shield.entries.of_item(position): size for position, size in enumerate(sizes)}
    return [known.get(entry, 0) for entry in range(len(shield.entries))]


def _arbitrary_table(
    aim: planner.CorridorAim, sizes: Sequence[Real], chance: random.Random
) -> list[planner.JunctionEntry]:
    """Junctions that lead anywhere. The spec certifies them, since a target of 0 is always reached.

    The proof covers such tables too, and only they make the shield await an item that cannot fit.
    """
    rows: list[dict[str, Any]] = []
    for position, size in enumerate(sizes):
        following = min(position + 1, aim.last)
        rows.append(
            {
                "low": size,
                "high": size,
                # The first corridor must hold the empty knapsack.
                "least": chance.choice(_LEAST) if position else 0,
                "most": chance.choice(_MOST),
                "item": chance.choice((position, following)),
                "then": chance.choice((following, min(position + 2, aim.last))),
                "otherwise": following,
            }
        )

    def number(column: str, position: int) -> Any:
        return rows[position][column]

    return [planner.read_entry(aim, at, partial(number, position=at)) for at in range(len(rows))]


def _play(
    aim: planner.CorridorAim,
    table: list[planner.JunctionEntry],
    sizes: Sequence[Real],
    chance: random.Random,
) -> Sequence[Move]:
    # `decide` is looked up anew, as the runtime does, so that its paths can be counted.
    algorithm = replace(planner.PLANNER, decide=planner.decide)
    plan = certified_plan(promises.PLANNER, aim, table)
    state = games.Play(aim, table, len(table), plan, (), memory=planner.Course())

    def answer(load: Real, position: int, size: Real) -> Move:
        nonlocal state
        for piece in advice(chance, position, len(table)):
            state = games.hear_advice(algorithm, state, piece)
        state = games.play_item(algorithm, games.NO_GHOST, state, size, False)
        return Move(state.load != load)

    return play_sizes(sizes, sizes, answer).moves
