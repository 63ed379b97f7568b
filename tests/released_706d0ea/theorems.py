"""A user's file as the release took it, with each kind of statement. Never change it."""

from fractions import Fraction

from oske.proofkit import Order, algorithm, fits, lower_bound, theorem

HALF = Fraction(1, 2)


def greedy(plan, load, position, size):
    return fits(load, size)


def late(plan, load, position, size, seen):
    return not fits(seen, size) and fits(load, size), seen + size


def trade(plan, shelf, position, size):
    return Order(pack=shelf.load < HALF, drop_kept=shelf.load < HALF <= size)


def reveal(position, load, gamma, epsilon):
    if position == 0:
        return gamma + epsilon
    return 1 if load > 0 else 0


Small = theorem(
    "small",
    decide=greedy,
    parameters={"beta": (0, 1)},
    assume=lambda item, size, beta: size <= beta,
    share=lambda delta, beta: 1 - beta,
)

Coin = theorem(
    "coin", random=[(HALF, greedy), (HALF, algorithm(late, memory=Fraction(0)))], share=HALF
)

Trade = theorem("trade", decide=trade, share=HALF, removal=True)

Roomy = theorem(
    "roomy",
    decide=lambda plan, load, position, size, capacity: load + size <= capacity,
    capacity=2,
    share=1,
    multiplicative=True,
    invariant={"all or enough": lambda state: state.load >= state.rival or state.load >= 1},
)

TwoItems = lower_bound(
    "two-items",
    items=2,
    estimate=lambda position: HALF,
    reveal=reveal,
    parameters={"gamma": (0, "9/10")},
    capacity=lambda gamma: 1 + gamma,
    share=lambda delta, gamma: gamma,
    delta_from="1/2",
)
