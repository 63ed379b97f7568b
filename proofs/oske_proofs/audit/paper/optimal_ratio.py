"""What the introduction and the running text of section 2 say about 1/min(p, q)."""

from fractions import Fraction

from oske_proofs.audit.checks import FormulaCheck, SymbolRange
from oske_proofs.audit.paper.notation import OPEN, rounds_to
from oske_proofs.audit.statements import PrintedStatement, part
from oske_spec import bounds, rules
from oske_spec.exact import HALF, Real, sqrt
from oske_spec.promises import THEOREM_15

TIGHT = ("tight-irrevocable",)

SIXTH = Fraction(1, 6)
FIRST_CROSSOVER = (4 - sqrt(6)) / 12
SECOND_CROSSOVER = (9 - 2 * sqrt(3)) / 24

WHOLE_K = OPEN.given("k is whole", lambda floor_k, ceil_k: floor_k == ceil_k)
AFTER_THEOREM_4 = "Section 2.1, before Theorem 5"
AFTER_THEOREM_5 = "Section 2.1, before Theorem 6"


def falls(later_delta: Real, floor_k: int, c: Real) -> bool:
    """The share is lower at the later δ. There k has the same floor and is not whole."""
    return min(bounds.p(later_delta, floor_k), bounds.q(later_delta, floor_k + 1)) < c


def jumps_cancel(delta: Real, floor_k: int, p: Real, q: Real, c: Real) -> bool:
    from_below = min(bounds.p(delta, floor_k - 1), q)
    from_above = min(p, bounds.q(delta, floor_k + 1))
    return from_below == c == from_above


def alternate(delta: Real, floor_k: int, p: Real, q: Real) -> bool:
    return p < q if (floor_k + HALF) * (1 - 2 * delta) == 2 else q < p


def ranges_cover(delta: Real) -> bool:
    return Fraction(3, 16) < delta < HALF or Fraction(1, 12) < delta < SIXTH


PART = part(
    "tight-irrevocable",
    PrintedStatement(
        "ratio",
        "Introduction; section 2; section 4",
        "Without removal, the best possible ratio is 1/min(p, q).",
        r"\mathrm{CR} = \frac{1}{\min(p,q)}",
        FormulaCheck(OPEN, lambda limits, p, q: THEOREM_15.share(limits) == min(p, q), TIGHT),
    ),
    PrintedStatement(
        "at-least-2",
        "Section 2, opening",
        "The best ratio is never below 2.",
        r"\frac{1}{\min(p,q)} \geq 2",
        FormulaCheck(OPEN, lambda c: 1 / c >= 2, TIGHT),
    ),
    PrintedStatement(
        "rises",
        "Section 2, opening",
        "The best ratio rises strictly with δ while ⌊k⌋ stays the same.",
        r"\delta < \delta' \Rightarrow \frac{1}{\bar c(\delta)} < \frac{1}{\bar c(\delta')}",
        FormulaCheck(
            OPEN.given(
                "δ < δ′ < 1/2, with the same ⌊k⌋",
                lambda delta, later_delta, floor_k: (
                    delta < later_delta and (floor_k + 1) * (1 - 2 * later_delta) > 2
                ),
            ),
            falls,
            TIGHT,
        ),
    ),
    PrintedStatement(
        "rises-across",
        "Section 2, opening",
        "It also rises from each ⌊k⌋ to the next, and without bound, since it lies between them.",
        r"\lfloor k\rfloor \leq \frac{1}{\bar c} < \lfloor k\rfloor + 1",
        FormulaCheck(OPEN, lambda floor_k, c: floor_k <= 1 / c < floor_k + 1, TIGHT, refutes=False),
    ),
    PrintedStatement(
        "p-jumps",
        "Section 2.1, opening",
        "p jumps wherever k is whole: its limit from the left, with ⌊k⌋ one less, is larger.",
        r"\lim_{t\to\delta^-} p(t) > p(\delta)",
        FormulaCheck(WHOLE_K, lambda delta, floor_k, p: bounds.p(delta, floor_k - 1) > p),
    ),
    PrintedStatement(
        "q-jumps",
        "Section 2.1, opening",
        "q jumps wherever k is whole: its limit from the right, with ⌈k⌉ one more, is larger.",
        r"\lim_{t\to\delta^+} q(t) > q(\delta)",
        FormulaCheck(WHOLE_K, lambda delta, ceil_k, q: bounds.q(delta, ceil_k + 1) > q),
    ),
    PrintedStatement(
        "no-jump",
        "Figure 1",
        "The ratio itself is one unbroken curve: at each jump the other bound is the smaller.",
        r"\lim_{t\to\delta^-} \bar c(t) = \bar c(\delta) = \lim_{t\to\delta^+} \bar c(t)",
        FormulaCheck(WHOLE_K, jumps_cancel),
    ),
    PrintedStatement(
        "alternate",
        "Section 2.1, opening",
        "The bounds take turns for ever: between any two whole k, each is somewhere the smaller.",
        r"k = \lfloor k\rfloor + \frac{1}{2} \Rightarrow p < q,\quad"
        r" k = \lfloor k\rfloor + \frac{7}{8} \Rightarrow q < p",
        FormulaCheck(
            OPEN.given(
                "k − ⌊k⌋ is 1/2 or 7/8",
                lambda delta, floor_k: 2 / (1 - 2 * delta) - floor_k in (HALF, Fraction(7, 8)),
            ),
            alternate,
            refutes=False,
        ),
    ),
    PrintedStatement(
        "second-crossover",
        AFTER_THEOREM_4,
        "q exceeds p between 1/6 and (9−2√3)/24.",
        r"q > p",
        FormulaCheck(
            SymbolRange("1/6 < δ < (9−2√3)/24", lambda delta: SIXTH < delta < SECOND_CROSSOVER),
            lambda p, q: q > p,
        ),
    ),
    PrintedStatement(
        "second-crossover-is-sharp",
        AFTER_THEOREM_4,
        "(9−2√3)/24 is about 0.23, and p and q meet there and at 1/6.",
        r"p = q,\quad \frac{9-2\sqrt{3}}{24} \approx 0.23",
        FormulaCheck(
            SymbolRange(
                "δ = 1/6 or δ = (9−2√3)/24", lambda delta: delta in (SIXTH, SECOND_CROSSOVER)
            ),
            lambda p, q: p == q and rounds_to(SECOND_CROSSOVER, "0.23"),
        ),
    ),
    PrintedStatement(
        "below-3-16",
        AFTER_THEOREM_4,
        "3/16 lies between 1/6 and 0.23, so from 1/6 to 3/16 Theorem 4 is all that is needed.",
        r"\frac{1}{6} \leq \frac{3}{16} \leq 0.23,\quad p \leq q",
        FormulaCheck(
            SymbolRange("1/6 ≤ δ ≤ 3/16", lambda delta: SIXTH <= delta <= Fraction(3, 16)),
            lambda p, q: SIXTH <= Fraction(3, 16) <= Fraction("0.23") and p <= q,
        ),
    ),
    PrintedStatement(
        "first-crossover",
        AFTER_THEOREM_5,
        "q exceeds p below (4−√6)/12.",
        r"q > p",
        FormulaCheck(
            SymbolRange("0 < δ < (4−√6)/12", lambda delta: 0 < delta < FIRST_CROSSOVER),
            lambda p, q: q > p,
        ),
    ),
    PrintedStatement(
        "first-crossover-is-sharp",
        AFTER_THEOREM_5,
        "(4−√6)/12 is about 0.129, which is above 1/12, and p and q meet there.",
        r"p = q,\quad \frac{4-\sqrt{6}}{12} \approx 0.129 > \frac{1}{12}",
        FormulaCheck(
            SymbolRange("δ = (4−√6)/12", lambda delta: delta == FIRST_CROSSOVER),
            lambda delta, p, q: (
                p == q and rounds_to(delta, "0.129") and Fraction(1, 12) < Fraction("0.129")
            ),
        ),
    ),
    PrintedStatement(
        "ranges-cover",
        "Section 2.1, opening",
        "Wherever q is the smaller bound, the printed range of Theorem 5 or 6 applies.",
        r"\frac{1}{12} < \delta < \frac{1}{6} \quad\mathrm{or}"
        r"\quad \frac{3}{16} < \delta < \frac{1}{2}",
        FormulaCheck(OPEN.given("q < p", lambda p, q: q < p), ranges_cover),
    ),
    PrintedStatement(
        "no-zero-items",
        "Section 1.2; section 4",
        "With multiplicative accuracy, an item that can be positive cannot turn out to be 0.",
        r"(1+\delta)y' > 0 \Rightarrow (1-\delta)y' > 0",
        FormulaCheck(
            SymbolRange("0 ≤ δ < 1", lambda delta: 0 <= delta < 1).given(
                "the item can be positive",
                lambda delta, estimate: rules.multiplicative(0, estimate, delta).high > 0,
            ),
            lambda delta, estimate: not rules.legal(rules.multiplicative(0, estimate, delta), 0),
        ),
    ),
)
