"""With capacity 1 + γ, no algorithm gains more than γ + a, where 2a(a + γ) + a = 1 + γ − 2δ.

This is the adversary of Theorem 4 in "Online Knapsack Problems with Estimates", MFCS 2025, whose
bait now goes on until the extra room is used up. With γ = 0, a is the paper's p for ⌊k⌋ = 2.

    oske prove examples/more_room/lower.py
"""

from fractions import Fraction

from oske.proofkit import DuelState, Real, lower_bound, sqrt


def level(delta: Real, gamma: Real) -> Real:
    odd = 1 + 2 * gamma
    return (sqrt(odd * odd + 8 * (1 + gamma - 2 * delta)) - odd) / 4


def estimate(position: int, steps: int, epsilon: Real, delta: Real, gamma: Real) -> Real:
    if position < steps:
        return epsilon
    a = level(delta, gamma)
    return a + delta if position < steps + 2 else 1 - a - delta


def reveal(position: int, load: Real, steps: int, epsilon: Real, delta: Real, gamma: Real) -> Real:
    """Bait, two middle items, and a last one. Whatever is packed, no later item fits on it."""
    if position < steps:
        return epsilon if load <= gamma else 0
    a = level(delta, gamma)
    if load > gamma + epsilon:
        return 1 - a
    if position < steps + 2:
        return a if load > gamma else a + gamma + epsilon - load
    return 1 - a - 2 * delta


def one_item_at_most(state: DuelState, delta: Real, gamma: Real) -> bool:
    (_, steps, epsilon, _), position, load, (bait, middle, pair) = state
    a = level(delta, gamma)
    if position <= steps:
        all_offered = load <= gamma and bait == position * epsilon
        return (
            middle == pair == 0 and load >= 0 and (all_offered or gamma < load <= gamma + epsilon)
        )
    if position > steps + 2:
        return True
    if load <= gamma:
        return load >= 0 and bait == 1
    if load <= gamma + epsilon:
        return pair == 0 and middle == (position - steps) * a
    return a + gamma < load <= a + gamma + epsilon and (bait == 1 or pair == a)


Bait = lower_bound(
    "roomy-lower",
    items=lambda steps: steps + 3,
    estimate=estimate,
    reveal=reveal,
    packings=[
        lambda position, packed, steps: position < steps,
        lambda position, packed, steps: steps <= position < steps + 2,
        lambda position, packed, steps: position >= steps + 2 or (position >= steps and packed),
    ],
    invariant={"it packs bait, and one item at most": one_item_at_most},
    parameters={"gamma": (0, "1/10")},
    capacity=lambda gamma: 1 + gamma,
    share=lambda delta, gamma: gamma + level(delta, gamma),
    delta_from=Fraction(1, 16),
    delta_below=Fraction(1, 3),
)
