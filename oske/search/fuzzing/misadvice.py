"""The planner's shield under arbitrary advice, which takes it where its own adviser never does."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from oske.game.planning import PlannerPlayer
from oske.game.planning.policies import Shield
from oske.game.players import Move
from oske.search.counterexamples import Counterexample
from oske.search.instance import Instance
from oske.search.judging import Judgement
from oske_spec import games, rules
from oske_spec.algorithms import planner
from oske_spec.exact import Real


def judged(algorithm: str, instance: Instance, own: Judgement) -> Judgement:
    """A run that falls short of what was promised at the start, or else the planner's own."""
    player, sizes = PlannerPlayer(instance.announcement), instance.sizes
    promised, load, moves = player.guarantee, Fraction(0), []
    shield = player.policy if isinstance(player.policy, Shield) else None
    for position, size in enumerate(sizes):
        moves.append(move := player.move(load, position, size))
        load += size * move.pack
    runs = {"the planner falls short of its first promise": moves}
    if shield:
        runs["the shield fails under other advice than the planner's own"] = _play(shield, sizes)
    for reason, moves in runs.items():
        run = Counterexample(algorithm, reason, **vars(instance), moves=moves, optimum=own.optimum)
        share, sure = promised.trusting or 0, promised.sure or 0
        if not (sure <= run.gain <= 1 and rules.competitive(run.gain, own.optimum, share)):
            return Judgement(run, run.gain, own.optimum, share)
    return own


def advice(chance: random.Random, position: int, entries: int) -> Iterator[planner.Advice]:
    """A few pieces, of which some name an entry that is past or does not exist."""
    for _ in range(chance.choice((0, 1, 1, 2))):
        via = chance.choice((position + 1, entries - 1, chance.randint(position - 1, entries)))
        yield planner.Advice(chance.random() < 0.7, via)


def entry_sizes(shield: Shield, sizes: Sequence[Real]) -> list[Real]:
    """The size of each entry of a shield that starts with the first item."""
    known = {shield.entries.of_item(position): size for position, size in enumerate(sizes)}
    return [known.get(entry, 0) for entry in range(len(shield.entries))]


def _play(shield: Shield, sizes: Sequence[Real]) -> list[Move]:
    """The advice is a function of the sizes, so a failure repeats while it is shrunk."""
    # Looked up anew, as the runtime does, so that its paths can be counted.
    algorithm = replace(planner.PLANNER, decide=planner.decide)
    chance, entries, moves = random.Random(str(sizes)), shield.entries, []
    state = games.Play(entries.aim, entries, len(entries), shield.plan, (), memory=planner.Course())
    for position, size in enumerate(entry_sizes(shield, sizes)):
        for piece in advice(chance, position, len(entries)):
            state = games.hear_advice(algorithm, state, piece)
        before, state = state, games.play_item(algorithm, games.NO_GHOST, state, size, False)
        moves.append(Move(state.load != before.load))
    return [moves[entries.of_item(position)] for position in range(len(sizes))]
