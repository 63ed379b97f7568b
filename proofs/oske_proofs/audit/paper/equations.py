"""Equations 1 to 3, and Figure 1."""

from fractions import Fraction
from math import ceil, floor

from oske_proofs.audit.checks import FormulaCheck, SymbolRange
from oske_proofs.audit.paper.notation import FROM_ZERO, OPEN
from oske_proofs.audit.statements import PrintedStatement, ProposedRepair, SuspectedError, part
from oske_spec.exact import HALF, Real, inverse, sqrt


def equation_1(delta: Real, floor_k: int, ceil_k: int, p: Real, q: Real) -> bool:
    k = 2 / (1 - 2 * delta)
    if (floor(k), ceil(k)) != (floor_k, ceil_k):
        return False
    root = sqrt(inverse(4 * floor_k**2) + (1 - 2 * delta) / floor_k)
    return p == -HALF / floor_k + root and q == 1 - 2 * delta - inverse(ceil_k)


def figure_1(delta: Real, floor_k: int, ceil_k: int, p: Real, q: Real) -> bool:
    k = 1 / (HALF - delta)
    if (floor(k), ceil(k)) != (floor_k, ceil_k):
        return False
    step = inverse(floor_k)
    by_q = 1 / (1 - 2 * delta - inverse(ceil_k))
    by_p = 1 / (-HALF * step + sqrt(step * step / 4 + (1 - 2 * delta) / floor_k))
    return by_q == 1 / q and by_p == 1 / p


def equation_3(delta: Real, p: Real, q: Real, ceil_k: int) -> bool:
    return 1 - p - 2 * delta <= p and 1 - q - 2 * delta == inverse(ceil_k) <= q


EQUATION_2 = part(
    "equation-2",
    PrintedStatement(
        "definitions",
        "Equation 1, and the introduction",
        "The printed p and q are defined, and are the ones that oske uses.",
        r"p = -\frac{0.5}{\lfloor k\rfloor} + \sqrt{\frac{1}{4\lfloor k\rfloor^2}"
        r" + \frac{1-2\delta}{\lfloor k\rfloor}},\quad q = 1-2\delta-\frac{1}{\lceil k\rceil}",
        FormulaCheck(OPEN, equation_1),
    ),
    PrintedStatement(
        "figure-1",
        "Figure 1",
        "The two expressions whose maximum the figure plots are 1/q and 1/p.",
        r"\max\left(\frac{1}{q}, \frac{1}{p}\right)",
        FormulaCheck(
            SymbolRange("0 ≤ δ ≤ 0.4", lambda delta: 0 <= delta <= Fraction("0.4")), figure_1
        ),
    ),
    PrintedStatement(
        "solves",
        "Equation 2",
        "p is positive and solves ⌊k⌋·p/(1−p−2δ) = 1/p.",
        r"\lfloor k\rfloor\cdot\frac{p}{1-p-2\delta} = \frac{1}{p}",
        FormulaCheck(
            OPEN, lambda delta, p, floor_k: p > 0 and floor_k * p / (1 - p - 2 * delta) == 1 / p
        ),
    ),
    PrintedStatement(
        "unique",
        "Equation 2",
        "The equation has no other positive solution.",
        r"y > 0,\ \lfloor k\rfloor\cdot\frac{y}{1-y-2\delta} = \frac{1}{y} \Rightarrow y = p",
        FormulaCheck(
            OPEN.given(
                "y > 0 is a solution",
                lambda size, delta, floor_k: (
                    size > 0 and floor_k * size / (1 - size - 2 * delta) == 1 / size
                ),
            ),
            lambda size, p: size == p,
        ),
    ),
)

EQUATION_3 = part(
    "equation-3",
    PrintedStatement(
        "range",
        "Equation 3",
        "Both inequalities hold on the closed range from δ = 0 to δ = 0.5.",
        r"1-p-2\delta \leq p,\quad 1-q-2\delta = \frac{1}{\lceil k\rceil} \leq q",
        FormulaCheck(SymbolRange("0 ≤ δ ≤ 1/2", lambda delta: 0 <= delta <= HALF), equation_3),
        SuspectedError(
            "misprint",
            {"delta": HALF},
            "At the right end k = 2/(1−2δ) divides by zero, so p and q do not exist.",
            ProposedRepair(
                "Leave out δ = 1/2. No proof uses the inequalities there.",
                r"0 \leq \delta < \frac{1}{2}",
                FormulaCheck(FROM_ZERO, equation_3),
            ),
            shows={"1−2δ": lambda delta: 1 - 2 * delta},
        ),
    ),
    PrintedStatement(
        "p",
        "Equation 3",
        "Wherever p exists, it is at least 1−p−2δ.",
        r"1-p-2\delta \leq p",
        FormulaCheck(FROM_ZERO, lambda delta, p: 1 - p - 2 * delta <= p),
    ),
    PrintedStatement(
        "q",
        "Equation 3",
        "Wherever q exists, 1−q−2δ equals 1/⌈k⌉ and is at most q.",
        r"1-q-2\delta = \frac{1}{\lceil k\rceil} \leq q",
        FormulaCheck(FROM_ZERO, lambda delta, q, ceil_k: 1 - q - 2 * delta == inverse(ceil_k) <= q),
    ),
)
