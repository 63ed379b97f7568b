"""Theorem 5, the lower bound 1/q for large δ, and its proof."""

from fractions import Fraction

from oske_proofs.audit.checks import FormulaCheck, SymbolRange
from oske_proofs.audit.paper.notation import (
    BAIT_REMARK,
    OPEN,
    allows,
    bait_vanishes_up_to_delta,
    near,
)
from oske_proofs.audit.statements import PrintedStatement, part
from oske_spec.exact import HALF, Real, inverse
from oske_spec.rules import fits

PRINTED = SymbolRange("3/16 < δ < 1/2", lambda delta: Fraction(3, 16) < delta < HALF)
POSITIVE_EPS = PRINTED.given("ε > 0", lambda eps: eps > 0)


def case_1_1(ceil_k: int, eps: Real) -> bool:
    """The last item fits on a middle item, but not on that and the bait. The ratio nears ⌈k⌉."""
    item = inverse(ceil_k)
    blocked = not fits(eps + item, 1 - item) and fits(item, 1 - item)
    return blocked and near(1 / (item + eps), ceil_k, eps * ceil_k**2)


PART = part(
    "theorem-5",
    PrintedStatement(
        "statement",
        "Theorem 5",
        "No algorithm has a ratio below 1/q.",
        r"\mathrm{CR} \geq \frac{1}{q}",
        FormulaCheck(PRINTED, lambda c, q: 1 / c >= 1 / q, ("theorem-5", "tight-irrevocable")),
    ),
    PrintedStatement(
        "starts-at-1-6",
        "Section 2.1, opening",
        "An item announced as δ may be both 0 and 1/⌈k⌉ exactly from δ = 1/6 on.",
        r"\frac{1}{\lceil k\rceil} \leq 2\delta \Leftrightarrow \delta \geq \frac{1}{6}",
        FormulaCheck(
            OPEN,
            lambda delta, ceil_k: (
                allows(delta, delta, 0, inverse(ceil_k)) == (delta >= Fraction(1, 6))
            ),
        ),
    ),
    PrintedStatement(
        "epsilon",
        "Theorem 5, proof, case 1",
        "An item announced as ε may be 0 once ε is small enough, namely at most δ.",
        r"\varepsilon - \delta \leq 0 \Leftrightarrow \varepsilon \leq \delta",
        FormulaCheck(POSITIVE_EPS, bait_vanishes_up_to_delta),
        remark=BAIT_REMARK,
    ),
    PrintedStatement(
        "two-delta",
        "Theorem 5, proof, case 1",
        "From δ = 3/16 on, 2δ is at least q.",
        r"2\delta \geq q",
        FormulaCheck(
            SymbolRange("3/16 ≤ δ < 1/2", lambda delta: Fraction(3, 16) <= delta < HALF),
            lambda delta, q: 2 * delta >= q,
        ),
    ),
    PrintedStatement(
        "middle-is-legal",
        "Theorem 5, proof, case 1",
        "If 2δ ≥ q, an item announced as δ may be 1/⌈k⌉, or 0.",
        r"\frac{1}{\lceil k\rceil} \leq q \leq 2\delta",
        FormulaCheck(
            OPEN.given("2δ ≥ q", lambda delta, q: 2 * delta >= q),
            lambda delta, ceil_k: allows(delta, delta, inverse(ceil_k), 0),
        ),
    ),
    PrintedStatement(
        "last-is-legal",
        "Theorem 5, proof, cases 1.1, 1.2 and 2",
        "The last item, announced as q+δ, may be q or 1−1/⌈k⌉, which equals q+2δ.",
        r"1 - \frac{1}{\lceil k\rceil} = q + 2\delta",
        FormulaCheck(
            PRINTED,
            lambda delta, q, ceil_k: (
                1 - inverse(ceil_k) == q + 2 * delta
                and allows(q + delta, delta, q, 1 - inverse(ceil_k))
            ),
        ),
    ),
    PrintedStatement(
        "case-1-1",
        "Theorem 5, proof, case 1.1",
        "After ε and 1/⌈k⌉ the last item does not fit, and the ratio tends to ⌈k⌉.",
        r"\frac{1}{1/\lceil k\rceil + \varepsilon} \to \lceil k\rceil",
        FormulaCheck(POSITIVE_EPS, case_1_1),
    ),
    PrintedStatement(
        "k-is-enough",
        "Theorem 5, proof, case 1.1",
        "⌈k⌉ is at least 1/q.",
        r"\lceil k\rceil \geq \frac{1}{q}",
        FormulaCheck(PRINTED, lambda ceil_k, q: ceil_k >= 1 / q),
    ),
    PrintedStatement(
        "case-1-2",
        "Theorem 5, proof, cases 1.2 and 2",
        "Against ⌈k⌉ items of size 1/⌈k⌉, the ratio of ε and the last item tends to 1/q.",
        r"\frac{\lceil k\rceil \cdot 1/\lceil k\rceil}{q + \varepsilon} \to \frac{1}{q}",
        FormulaCheck(
            POSITIVE_EPS,
            lambda ceil_k, q, eps: near(ceil_k * inverse(ceil_k) / (q + eps), 1 / q, eps / (q * q)),
        ),
    ),
    PrintedStatement(
        "fails-below-1-6",
        "Section 2.1, before Theorem 6",
        "Below δ = 1/6 the construction needs the sizes 0 and 1/3, and no estimate allows both.",
        r"\frac{1}{\lceil k\rceil} = \frac{1}{3} > 2\delta",
        FormulaCheck(
            SymbolRange("0 < δ < 1/6", lambda delta: 0 < delta < Fraction(1, 6)),
            lambda delta, ceil_k, estimate: (
                ceil_k == 3 and not allows(estimate, delta, 0, Fraction(1, 3))
            ),
        ),
    ),
)
