"""Equations 2 and 3, and the other facts about k, p, q and c̄ that later proofs need.

Only `DEFINITIONS` and `EQUATION_2` look at how the bounds are computed. From then on the bounds
are any numbers with the proved properties, which keeps square roots out of the obligations.
"""

from oske_proofs.theorems.intervals import FROM_ZERO
from oske_proofs.trusted.kernel.rules import consequence, invariant
from oske_proofs.trusted.kernel.systems import Constants
from oske_spec.bounds import IRREVOCABLE
from oske_spec.exact import HALF, inverse

CONSTANTS = Constants(IRREVOCABLE)

EQUATION_2 = invariant(
    "equation-2",
    CONSTANTS,
    {
        "p is positive": lambda b: b.p > 0,
        "p solves its equation": lambda b: b.floor_k * b.p / (1 - b.p - 2 * b.delta) == 1 / b.p,
    },
    intervals=FROM_ZERO,
    statement="p is positive, and ⌊k⌋·p/(1−p−2δ) = 1/p.",
)

P_POLYNOMIAL = consequence(
    "equation-2",
    CONSTANTS,
    {"⌊k⌋p² + p = 1−2δ": lambda b: b.p > 0 and b.floor_k * b.p * b.p + b.p == 1 - 2 * b.delta},
    uses=[EQUATION_2],
)

DEFINITIONS = invariant(
    "equation-3",
    CONSTANTS,
    {
        "⌊k⌋ is at least 2": lambda b: b.floor_k >= 2,
        "⌊k⌋ ≤ k ≤ ⌈k⌉": lambda b: (
            b.floor_k * (1 - 2 * b.delta) <= 2 <= b.ceil_k * (1 - 2 * b.delta)
        ),
        "⌈k⌉ is ⌊k⌋ or the next": lambda b: b.floor_k <= b.ceil_k <= b.floor_k + 1,
        "q is 1−2δ−1/⌈k⌉": lambda b: b.ceil_k * (1 - 2 * b.delta - b.q) == 1,
        "c̄ is the smaller of p and q": lambda b: b.target == min(b.p, b.q),
    },
    intervals=FROM_ZERO,
)

EQUATION_3 = consequence(
    "equation-3",
    CONSTANTS,
    {
        "1−p−2δ ≤ p": lambda b: 1 - b.p - 2 * b.delta <= b.p,
        "1−q−2δ = 1/⌈k⌉ ≤ q": lambda b: 1 - b.q - 2 * b.delta == inverse(b.ceil_k) <= b.q,
    },
    uses=[DEFINITIONS, P_POLYNOMIAL],
    intervals=FROM_ZERO,
    statement="1−p−2δ ≤ p, and 1−q−2δ = 1/⌈k⌉ ≤ q.",
)

#: Linear facts, so that most obligations about Algorithm 2 stay linear.
TARGET = consequence(
    "equation-3",
    CONSTANTS,
    {
        "c̄ is in (0, 1/2]": lambda b: 0 < b.target <= HALF,
        "c̄ is at most p and q": lambda b: b.target <= b.p <= HALF and b.target <= b.q,
        "μ ≤ ν": lambda b: b.target <= 1 - 2 * b.delta,
        "a large item fits on tiny ones": lambda b: 3 * b.target + 4 * b.delta - 1 <= 1,
    },
    uses=[DEFINITIONS, P_POLYNOMIAL],
    intervals=FROM_ZERO,
)
