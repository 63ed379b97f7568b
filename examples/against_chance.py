"""Without estimates, neither chance nor a fixed number of advice bits beats the ratio 2.

From δ = 1/2 on, an estimate of 1/2 allows every size. Game j shows items that fall towards 1/2, up
to the jth, then the item that fills the knapsack together with that one, and then empty items.

The idea is from Böckenhauer, Komm, Královič and Rossmanith, "The online knapsack problem: Advice
and randomization", Theoretical Computer Science 527, 2014.

    oske prove examples/against_chance.py
"""

from fractions import Fraction

from oske.proofkit import Branch, Fork, Real, family_bound

HALF = Fraction(1, 2)


def falling(position: int, epsilon: Real) -> Real:
    return HALF + epsilon - position * epsilon * epsilon


def size(position: int, game: int, epsilon: Real) -> Real:
    if position <= game:
        return falling(position, epsilon)
    return 1 - falling(game, epsilon) if position == game + 1 else 0


def cannot_win(state: Fork, branch: Branch) -> bool:
    """The algorithm holds one item at most, and the partner will not join it."""
    epsilon = state.script.epsilon
    if branch.load > HALF + epsilon:
        return False
    if state.position > branch.game + 1:
        return True
    missed_its_item = state.position > branch.game and branch.load == 0
    return missed_its_item or branch.load > falling(branch.game, epsilon)


def one_game_is_lost(state: Fork) -> bool:
    if state.position <= state.earlier.game:
        return state.earlier.load == 0 or cannot_win(state, state.earlier)
    return cannot_win(state, state.earlier) or cannot_win(state, state.later)


Falling = family_bound(
    "against-chance",
    items=lambda steps: steps + 1,
    estimate=lambda position: HALF,
    size=size,
    shared=lambda game: game + 1,
    packing=lambda game: (game, game + 1),
    invariant={"one of the two games is lost": one_game_is_lost},
    share=HALF,
    delta_from=HALF,
)
