"""Against chance and advice: items fall towards 1/2, and only one of them gets a partner.

All are announced as 1/2. Game j shows the falling items up to the jth, then the item that fills
the knapsack together with that one, and then items that fit with nothing. An algorithm has room for
one falling item, and must choose it before it knows the game. They fall by the level, ε².

Böckenhauer, Komm, Královič and Rossmanith use falling items like these without estimates, in "The
online knapsack problem: Advice and randomization", Theoretical Computer Science 527, 2014.
"""

from fractions import Fraction

from oske_spec.adversaries import Family, Script
from oske_spec.bounds import INEXACT, ONE_BIT
from oske_spec.exact import HALF, Real, inverse


def too_large(script: Script) -> Real:
    return HALF + script.epsilon


def falling(script: Script, position: int) -> Real:
    return too_large(script) - (position + 1) * script.level


def size(script: Script, position: int, game: int) -> Real:
    if position <= game:
        return falling(script, position)
    return 1 - falling(script, game) if position <= game + 1 else too_large(script)


FAMILY = Family(
    name="falling-items",
    setting=ONE_BIT,
    domain=INEXACT,
    bound=lambda bounds: HALF,
    ratio="2",
    slack=1,
    largest_epsilon=lambda bounds: min(bounds.delta, Fraction(1, 4)),
    level=lambda bounds, steps: inverse(steps) * inverse(steps),
    count=lambda script: script.steps + 1,
    estimate=lambda script, position: HALF,
    size=size,
    shared=lambda script, game: game + 1,
    packing=lambda script, game: (game, game + 1),
)
