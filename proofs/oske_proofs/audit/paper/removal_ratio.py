"""The best ratio with removal: Theorems 17 and 19, section 3.3 and the closing remarks.

Section 3.3 does not define its model. The audit takes (1−δ)y′ ≤ y ≤ (1+δ)y′.
"""

from fractions import Fraction

from oske_proofs.audit.checks import FormulaCheck, SymbolRange
from oske_proofs.audit.paper.notation import (
    FROM_THRESHOLD,
    POSITIVE,
    PRINTED_THRESHOLD,
    UP_TO_THRESHOLD,
    allows,
)
from oske_proofs.audit.statements import PrintedStatement, ProposedRepair, SuspectedError, part
from oske_spec import bounds, promises
from oske_spec.bounds import PHI
from oske_spec.exact import Real, sqrt

TIGHT = ("tight-removal",)
UP_TO_ONE = SymbolRange("0 < δ ≤ 1", lambda delta: 0 < delta <= 1)
TENTH = {"delta": Fraction("0.1")}


def best_ratio(delta: Real) -> Real:
    return 1 / bounds.removal(delta).target


def best_multiplicative_ratio(delta: Real) -> Real:
    return 1 / bounds.removal_multiplicative(delta).target


def printed_x(delta: Real) -> Real:
    return (sqrt(delta * delta + 10 * delta + 9) + delta - 3) / (4 * delta)


def estimates_are_of_no_use(delta: Real) -> bool:
    """To an algorithm that ignores the estimates every δ is the same, so its ratio is Φ at best."""
    return best_ratio(delta) == PHI


THEOREM_17 = part(
    "theorem-17",
    PrintedStatement(
        "statement",
        "Theorem 17; introduction",
        "Above δ = 3/4 − √(5/4), no algorithm with removal has a ratio below Φ.",
        r"\mathrm{CR} \geq \Phi",
        FormulaCheck(
            SymbolRange(
                "δ > 3/4 − √(5/4), δ > 0", lambda delta: delta > PRINTED_THRESHOLD and delta > 0
            ),
            lambda delta: best_ratio(delta) >= PHI,
            TIGHT,
        ),
        SuspectedError(
            "false",
            TENTH,
            "The printed threshold is negative, so it admits this δ, where the repaired "
            "Algorithm 3 beats Φ.",
            ProposedRepair(
                "Use the threshold (3−√5)/4.",
                r"\delta > \frac{3}{4} - \frac{\sqrt{5}}{4}",
                FormulaCheck(FROM_THRESHOLD, lambda delta: best_ratio(delta) >= PHI, TIGHT),
            ),
            shows={"best ratio": best_ratio, "Φ": lambda: PHI},
        ),
    ),
    PrintedStatement(
        "carries-over",
        "Theorem 17",
        "The bound at the threshold carries over, since a larger δ allows every size that a "
        "smaller one does.",
        r"|y - y'| \leq \delta \leq \delta' \Rightarrow |y - y'| \leq \delta'",
        FormulaCheck(
            POSITIVE.given(
                "δ′ ≥ δ; y is legal for y′ at δ",
                lambda delta, later_delta, estimate, size: (
                    later_delta >= delta and allows(estimate, delta, size)
                ),
            ),
            lambda later_delta, estimate, size: allows(estimate, later_delta, size),
        ),
        remark=r"The step that is left to the reader holds: a larger $\delta$ allows every size "
        "that a smaller one does.",
    ),
)

THEOREM_19 = part(
    "theorem-19",
    PrintedStatement(
        "no-use",
        "Section 3.2, before Theorem 19",
        "Up to the threshold, taken as repaired, an optimal algorithm can ignore the estimates.",
        r"\delta \leq \frac{3 - \sqrt{5}}{4} \Rightarrow \mathrm{CR} = \Phi",
        FormulaCheck(UP_TO_THRESHOLD, estimates_are_of_no_use, TIGHT),
        SuspectedError(
            "misprint",
            TENTH,
            "Here the estimates allow a better ratio than Φ, which is the best without them.",
            ProposedRepair(
                "Reverse the inequality, as the introduction has it: the estimates are of no use "
                "from the threshold on.",
                r"\delta \geq \frac{3 - \sqrt{5}}{4} \Rightarrow \mathrm{CR} = \Phi",
                FormulaCheck(FROM_THRESHOLD, estimates_are_of_no_use, TIGHT),
            ),
            shows={"best ratio": best_ratio, "Φ": lambda: PHI},
        ),
    ),
    PrintedStatement(
        "statement",
        "Theorem 19; introduction",
        "With removal, some algorithm has the ratio Φ at every δ.",
        r"\mathrm{CR} \leq \Phi",
        FormulaCheck(
            POSITIVE,
            lambda delta: 1 / promises.THEOREM_19.share(bounds.golden(delta)) <= PHI,
            ("theorem-19",),
            refutes=False,
        ),
    ),
)

MULTIPLICATIVE_LOWER = part(
    "multiplicative-lower",
    PrintedStatement(
        "x",
        "Section 3.3",
        "The printed x is the one that oske uses, and solves 2δx² + (3−δ)x = 2.",
        r"x = \frac{\sqrt{\delta^2 + 10\delta + 9} + \delta - 3}{4\delta}",
        FormulaCheck(
            POSITIVE,
            lambda delta: (
                (x := printed_x(delta)) == bounds.x_multiplicative(delta)
                and 2 * delta * x * x + (3 - delta) * x == 2
            ),
        ),
    ),
    PrintedStatement(
        "statement",
        "Section 3.3",
        "With multiplicative accuracy, no algorithm has a ratio below 1/x until that reaches Φ.",
        r"\mathrm{CR} \geq \frac{1}{x}",
        FormulaCheck(
            UP_TO_ONE,
            lambda delta: best_multiplicative_ratio(delta) >= 1 / printed_x(delta),
            ("multiplicative-lower", *TIGHT),
        ),
    ),
    PrintedStatement(
        "reaches-phi",
        "Section 3.3",
        "1/x reaches Φ, namely at δ = 1, and from there on the best ratio is Φ.",
        r"\frac{1}{x} \geq \Phi \Leftrightarrow \delta \geq 1",
        FormulaCheck(
            POSITIVE,
            lambda delta: (
                (1 / printed_x(delta) >= PHI)
                == (delta >= 1)
                == (best_multiplicative_ratio(delta) == PHI)
            ),
            TIGHT,
        ),
    ),
)

MULTIPLICATIVE_UPPER = part(
    "multiplicative-upper",
    PrintedStatement(
        "statement",
        "Section 3.3",
        "With multiplicative accuracy, some algorithm has the ratio 1/x until that reaches Φ.",
        r"\mathrm{CR} \leq \frac{1}{x}",
        FormulaCheck(
            UP_TO_ONE,
            lambda delta: best_multiplicative_ratio(delta) <= 1 / printed_x(delta),
            ("multiplicative-upper", *TIGHT),
        ),
    ),
)

TIGHT_REMOVAL = part(
    "tight-removal",
    PrintedStatement(
        "every-delta",
        "Section 4; abstract",
        "With removal the bounds meet at every δ: at 1/x while that is below Φ, and then at Φ.",
        r"\mathrm{CR} = \min\left(\frac{3-2\delta}{2-2\delta}, \Phi\right)",
        FormulaCheck(
            POSITIVE,
            lambda delta: (
                best_ratio(delta) == (min(1 / bounds.x(delta), PHI) if delta < 1 else PHI)
            ),
            TIGHT,
        ),
    ),
    PrintedStatement(
        "additive-is-harder",
        "Section 4",
        "With removal, additive errors cost at least as much as multiplicative ones of the same δ.",
        r"\mathrm{CR}_{\mathrm{add}} \geq \mathrm{CR}_{\mathrm{mult}}",
        FormulaCheck(
            POSITIVE, lambda delta: best_ratio(delta) >= best_multiplicative_ratio(delta), TIGHT
        ),
    ),
)
