"""The planner's shield under arbitrary advice, which takes it where its own adviser never does."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

from oske.fuzzing.instance import Instance
from oske.planning import PlannerPlayer
from oske.planning.shield import Shield
from oske.players import Move
from oske_spec import games
from oske_spec.algorithms import planner
from oske_spec.exact import Real


def shield_for(instance: Instance) -> Shield | None:
    """None where the planner has no target, or knows every size."""
    keeper = PlannerPlayer(instance.announcement).keeper
    return keeper if isinstance(keeper, Shield) else None


def advice(chance: random.Random, position: int, items: int) -> Iterator[planner.Advice]:
    """Mostly an offer to pack by way of a later item, since a route once taken is kept."""
    for _ in range(chance.choice((0, 1, 1, 2))):
        via = chance.choice((position, items - 1, chance.randint(position - 1, items)))
        yield planner.Advice(chance.random() < 0.8, via)


def play(shield: Shield, sizes: Sequence[Real]) -> list[Move]:
    """The advice is a function of the sizes, so a failure repeats while it is shrunk."""
    chance, items = random.Random(str(sizes)), len(sizes)
    # Looked up anew, as the runtime does, so that its paths can be counted.
    algorithm = replace(planner.PLANNER, decide=planner.decide)
    state = games.Play(shield.aim, shield.routes.entries, items, shield.plan, ghost=())
    state = state._replace(memory=algorithm.memory.start)
    moves = []
    for position, size in enumerate(sizes):
        for piece in advice(chance, position, items):
            state = games.hear_advice(algorithm, state, piece)
        before, state = state, games.play_item(algorithm, games.NO_GHOST, state, size, False)
        moves.append(Move(state.load != before.load))
    return moves
