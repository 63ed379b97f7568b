"""Theorem 4, the lower bound 1/p, and its proof."""

from math import floor

from oske_proofs.audit.checks import FormulaCheck
from oske_proofs.audit.paper.notation import OPEN, allows, near
from oske_proofs.audit.statements import PrintedStatement, part
from oske_spec.exact import HALF, Real, inverse
from oske_spec.rules import fits

SMALL_EPS = OPEN.given("0 < ε < min(p, δ)", lambda delta, p, eps: 0 < eps < min(p, delta))


def has_an_epsilon(delta: Real, p: Real) -> bool:
    return 0 < inverse(floor(1 / min(p, delta)) + 1) < min(p, delta)


def middle_items_show_p(delta: Real, p: Real, floor_k: int, eps: Real) -> bool:
    return near((eps + 1 - 2 * delta - p) / (floor_k * p), p, eps / p)


PART = part(
    "theorem-4",
    PrintedStatement(
        "statement",
        "Theorem 4",
        "No algorithm has a ratio below 1/p.",
        r"\mathrm{CR} \geq \frac{1}{p}",
        FormulaCheck(OPEN, lambda c, p: 1 / c >= 1 / p, ("theorem-4", "tight-irrevocable")),
    ),
    PrintedStatement(
        "epsilon",
        "Theorem 4, proof",
        "Some ε below p and δ is 1 over a whole number.",
        r"0 < \frac{1}{\lfloor 1/\min(p,\delta)\rfloor + 1} < \min(p,\delta)",
        FormulaCheck(OPEN, has_an_epsilon, refutes=False),
    ),
    PrintedStatement(
        "bait",
        "Theorem 4, proof, case 1",
        "An item announced as ε may be ε or 0.",
        r"\varepsilon - \delta \leq 0",
        FormulaCheck(SMALL_EPS, lambda delta, eps: allows(eps, delta, eps, 0)),
    ),
    PrintedStatement(
        "p-is-legal",
        "Theorem 4, proof, case 1",
        "p+δ is at least 1/2, and an item announced as 1/2 may be p.",
        r"p + \delta \geq \frac{1}{2}",
        FormulaCheck(OPEN, lambda delta, p: p + delta >= HALF and allows(HALF, delta, p)),
    ),
    PrintedStatement(
        "counterpart-is-legal",
        "Theorem 4, proof, case 1.1",
        "The items announced as 1/2, and the last one, announced as 1−p−δ, may all be 1−p.",
        r"1-p \leq \frac{1}{2} + \delta,\quad 1-p \leq (1-p-\delta) + \delta",
        FormulaCheck(
            OPEN,
            lambda delta, p: allows(HALF, delta, 1 - p) and allows(1 - p - delta, delta, 1 - p),
        ),
    ),
    PrintedStatement(
        "case-1-1",
        "Theorem 4, proof, case 1.1",
        "On top of ε and p, 1−p does not fit; p and 1−p do. The ratio tends to 1/p.",
        r"\varepsilon + p + (1-p) > 1,\quad \frac{p + (1-p)}{p+\varepsilon} \to \frac{1}{p}",
        FormulaCheck(
            SMALL_EPS,
            lambda p, eps: (
                not fits(eps + p, 1 - p)
                and fits(p, 1 - p)
                and near((p + (1 - p)) / (p + eps), 1 / p, eps / (p * p))
            ),
        ),
    ),
    PrintedStatement(
        "last-is-legal",
        "Theorem 4, proof, case 1.2",
        "The last item may be 1−p−2δ, which is at most p.",
        r"0 \leq 1-p-2\delta \leq p",
        FormulaCheck(
            OPEN,
            lambda delta, p: (
                allows(1 - p - delta, delta, 1 - p - 2 * delta) and 1 - p - 2 * delta <= p
            ),
        ),
    ),
    PrintedStatement(
        "middle-items-fit",
        "Theorem 4, proof, case 1.2",
        "All ⌊k⌋ items of size p fit together.",
        r"\lfloor k\rfloor\, p \leq 1",
        FormulaCheck(OPEN, lambda floor_k, p: fits(floor_k * p)),
    ),
    PrintedStatement(
        "middle-items-leave-room",
        "Section 2.1, before Theorem 4",
        "In case 1.2 the optimum can be short of a full knapsack: ⌊k⌋·p is, unless k is whole.",
        r"\lfloor k\rfloor\, p < 1 \Leftrightarrow \lfloor k\rfloor < \lceil k\rceil",
        FormulaCheck(OPEN, lambda floor_k, ceil_k, p: (floor_k * p < 1) == (floor_k < ceil_k)),
    ),
    PrintedStatement(
        "case-1-2",
        "Theorem 4, proof, case 1.2",
        "Against those items, the share of ε and the last item tends to p.",
        r"\frac{\varepsilon + 1-2\delta-p}{\lfloor k\rfloor\, p} \to p",
        FormulaCheck(SMALL_EPS, middle_items_show_p),
    ),
    PrintedStatement(
        "bait-fills",
        "Theorems 4 and 5, proofs, case 2",
        "The first item and the 1/ε − 1 after it fill the knapsack exactly.",
        r"\varepsilon + \left(\frac{1}{\varepsilon} - 1\right)\varepsilon = 1",
        FormulaCheck(SMALL_EPS, lambda eps: eps + (1 / eps - 1) * eps == 1),
    ),
    PrintedStatement(
        "case-2",
        "Theorem 4, proof, case 2",
        "An item announced as 1/2 may be p+ε, and 1−p does not fit on top of it.",
        r"p + \varepsilon \leq \frac{1}{2} + \delta,\quad (p+\varepsilon) + (1-p) > 1",
        FormulaCheck(
            SMALL_EPS,
            lambda delta, p, eps: allows(HALF, delta, p + eps) and not fits(p + eps, 1 - p),
        ),
    ),
    PrintedStatement(
        "case-2-end",
        "Theorem 4, proof, case 2",
        "With the last item alone against a full knapsack, the ratio is at least 1/p.",
        r"\frac{1}{1-2\delta-p} \geq \frac{1}{p}",
        FormulaCheck(OPEN, lambda delta, p: 1 / (1 - 2 * delta - p) >= 1 / p),
    ),
)
