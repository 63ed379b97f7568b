"""Theorem 7, that no ratio is possible from δ = 1/2 on, and the classical example behind it."""

from oske_proofs.audit.checks import FormulaCheck, SymbolRange
from oske_proofs.audit.paper.notation import ANY, allows
from oske_proofs.audit.statements import PrintedStatement, part
from oske_spec.adversaries.theorem_7 import ADVERSARY
from oske_spec.exact import HALF, Real
from oske_spec.rules import fits

PRINTED = SymbolRange("δ ≥ 0.5", lambda delta: delta >= HALF)
#: The proof bounds ε only from below, but it is an item's size, so Definition 1 gives ε ≤ 1.
ANY_EPS = PRINTED.given("0 < ε ≤ 1", lambda eps: 0 < eps <= 1)


def is_hopeless(delta: Real) -> bool:
    limits = ADVERSARY.setting.bounds(delta)
    return ADVERSARY.domain.contains(delta) and ADVERSARY.bound(limits) == 0


PART = part(
    "theorem-7",
    PrintedStatement(
        "no-estimates",
        "Introduction",
        "Without estimates, a tiny item blocks one of size 1, at a cost above any ratio R.",
        r"\varepsilon + 1 > 1,\quad \frac{1}{\varepsilon} > R",
        FormulaCheck(
            ANY.given("R ≥ 1; 0 < ε < 1/R", lambda ratio, eps: ratio >= 1 and 0 < eps < 1 / ratio),
            lambda ratio, eps: not fits(eps, 1) and 1 / eps > ratio,
        ),
    ),
    PrintedStatement(
        "statement",
        "Theorem 7; introduction",
        "No algorithm has a constant ratio.",
        r"\mathrm{CR} = \infty",
        FormulaCheck(PRINTED, is_hopeless, ("theorem-7",), refutes=False),
    ),
    PrintedStatement(
        "sizes-are-legal",
        "Theorem 7, proof",
        "An item announced as 0.5 may be ε, 0 or 1−ε/2.",
        r"0.5 - \delta \leq 0,\quad 1 \leq 0.5 + \delta",
        FormulaCheck(ANY_EPS, lambda delta, eps: allows(HALF, delta, eps, 0, 1 - eps / 2)),
    ),
    PrintedStatement(
        "blocked",
        "Theorem 7, proof",
        "The second item fits alone but not on the first, and the ratio grows without bound.",
        r"\varepsilon + 1 - \frac{\varepsilon}{2} > 1,\quad"
        r" \frac{1 - \varepsilon/2}{\varepsilon} \geq \frac{1}{2\varepsilon}",
        FormulaCheck(
            ANY_EPS,
            lambda eps: (
                fits(1 - eps / 2)
                and not fits(eps, 1 - eps / 2)
                and (1 - eps / 2) / eps >= 1 / (2 * eps)
            ),
        ),
    ),
)
