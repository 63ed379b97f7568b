"""Theorem 16, the lower bound 1/x with removal, and its proof."""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction

from oske_proofs.audit.checks import FormulaCheck
from oske_proofs.audit.paper.notation import (
    ANY,
    POSITIVE,
    PRINTED_THRESHOLD,
    UP_TO_THRESHOLD,
    allows,
    near,
)
from oske_proofs.audit.replays import cheats, duel
from oske_proofs.audit.results import Replay
from oske_proofs.audit.statements import PrintedStatement, ProposedRepair, SuspectedError, part
from oske_spec import bounds
from oske_spec.adversaries import Script
from oske_spec.adversaries.theorem_16 import ADVERSARY
from oske_spec.exact import HALF, Real
from oske_spec.rules import fits


def is_small_enough(delta: Real, x: Real, eps: Real) -> bool:
    return eps > 0 and x + 2 * eps <= x + delta and 1 - x - eps >= 1 - x + eps - delta


SMALL_EPS = UP_TO_THRESHOLD.given("ε > 0 meets the two printed conditions", is_small_enough)
TENTH = {"delta": Fraction("0.1"), "eps": Fraction("0.01")}


def printed_estimate(delta: Real, x: Real, eps: Real) -> Real:
    return 1 - x + eps + delta


def least_item(delta: Real, x: Real, eps: Real) -> Real:
    return 1 - x - 2 * delta + eps


def _announce_as_printed(script: Script, position: int) -> Real:
    if position < 3:
        return ADVERSARY.estimate(script, position)
    return printed_estimate(script.bounds.delta, script.level, script.epsilon)


def last_is_illegal(delta: Real, eps: Real, wanted: Collection[int]) -> Replay | None:
    printed = replace(ADVERSARY, name="theorem-16-printed", estimate=_announce_as_printed)
    return cheats(duel(printed, delta, eps, wanted), 3)


def repaired_estimate_allows_all(delta: Real, x: Real, eps: Real) -> bool:
    return allows(1 - x + eps - delta, delta, 1 - x + eps, 1 - x - eps, least_item(delta, x, eps))


def case_1(x: Real, eps: Real) -> bool:
    sizes = x, x + eps, 1 - x + eps
    only_one = not any(fits(sizes[i], sizes[i - 1]) for i in range(3))
    return x > HALF and only_one and max(sizes) == x + eps and fits(x, 1 - x)


def case_2_2(delta: Real, x: Real, eps: Real) -> bool:
    least = least_item(delta, x, eps)
    return least >= 0 and fits(x + 2 * eps, least) and 1 - x + least <= x + 2 * eps + least


def case_2_2_limit(delta: Real, x: Real, eps: Real) -> bool:
    least = least_item(delta, x, eps)
    return near((x + 2 * eps + least) / (1 - x + least), 1 / x, 4 * eps)


LAST_ESTIMATE = ProposedRepair(
    "Announce the last item as 1−x+ε−δ. That allows its size in all three cases.",
    r"x_4' = 1 - x + \varepsilon - \delta",
    FormulaCheck(SMALL_EPS, repaired_estimate_allows_all),
)

PART = part(
    "theorem-16",
    PrintedStatement(
        "range",
        "Theorems 16 and 18; introduction",
        "Some δ > 0 is at most 3/4 − √(5/4), so that these theorems say something.",
        r"0 < \frac{3}{4} - \sqrt{\frac{5}{4}}",
        FormulaCheck(ANY, lambda: PRINTED_THRESHOLD > 0),
        SuspectedError(
            "misprint",
            {},
            "The printed threshold is negative, so the range is empty.",
            ProposedRepair(
                "The root must not cover the 4. The threshold is (3−√5)/4, about 0.191, and up "
                "to it the best ratio is 1/x. The audit judges the proofs on this range.",
                r"0 < \delta \leq \frac{3}{4} - \frac{\sqrt{5}}{4}",
                FormulaCheck(
                    UP_TO_THRESHOLD,
                    lambda delta, x: bounds.removal(delta).target == x,
                    ("tight-removal",),
                ),
            ),
            shows={"3/4 − √(5/4)": lambda: PRINTED_THRESHOLD},
        ),
    ),
    PrintedStatement(
        "statement",
        "Theorem 16; introduction",
        "With removal and up to the repaired threshold, no ratio is below 1/x = (3−2δ)/(2−2δ).",
        r"\mathrm{CR} \geq \frac{1}{x} = \frac{3-2\delta}{2-2\delta}",
        FormulaCheck(
            UP_TO_THRESHOLD,
            lambda delta, x: (
                1 / bounds.removal(delta).target >= 1 / x == (3 - 2 * delta) / (2 - 2 * delta)
            ),
            ("theorem-16", "tight-removal"),
        ),
    ),
    PrintedStatement(
        "epsilon",
        "Theorem 16, proof",
        "Both conditions on ε say that 2ε ≤ δ, so every small ε meets them.",
        r"x + 2\varepsilon \leq x + \delta,\quad"
        r" 1 - x - \varepsilon \geq 1 - x + \varepsilon - \delta",
        FormulaCheck(
            UP_TO_THRESHOLD.given("ε > 0", lambda eps: eps > 0),
            lambda delta, x, eps: is_small_enough(delta, x, eps) == (2 * eps <= delta),
        ),
    ),
    PrintedStatement(
        "first-two-are-legal",
        "Theorem 16, proof",
        "The first two items may be 1−x and x+ε, as announced.",
        r"0 \leq 1 - x,\quad x + \varepsilon \leq 1",
        FormulaCheck(
            SMALL_EPS,
            lambda delta, x, eps: all(allows(size, delta, size) for size in (1 - x, x + eps)),
        ),
    ),
    PrintedStatement(
        "first-two",
        "Theorem 16, proof",
        "The first item, 1−x, fits with neither x+ε nor x+2ε.",
        r"(1 - x) + (x + \varepsilon) > 1",
        FormulaCheck(
            SMALL_EPS, lambda x, eps: not fits(1 - x, x + eps) and not fits(1 - x, x + 2 * eps)
        ),
    ),
    PrintedStatement(
        "case-1-is-legal",
        "Theorem 16, proof, cases 1 and 2",
        "The third item may be x or x+2ε, and the last, announced as 1−x+ε+δ, may be 1−x+ε.",
        r"x + 2\varepsilon \leq x + \delta,\quad 1 - x + \varepsilon \geq x_4' - \delta",
        FormulaCheck(
            SMALL_EPS,
            lambda delta, x, eps: (
                allows(x, delta, x, x + 2 * eps)
                and allows(printed_estimate(delta, x, eps), delta, 1 - x + eps)
            ),
        ),
    ),
    PrintedStatement(
        "case-1",
        "Theorem 16, proof, case 1",
        "x exceeds 0.5, no two of x, x+ε and 1−x+ε fit together, and x+ε is the largest.",
        r"x > 0.5,\quad x + (1 - x + \varepsilon) > 1",
        FormulaCheck(SMALL_EPS, case_1),
    ),
    PrintedStatement(
        "case-2-1-is-legal",
        "Theorem 16, proof, case 2.1",
        "The last item, announced as 1−x+ε+δ, may be 1−x−ε.",
        r"1 - x - \varepsilon \geq (1 - x + \varepsilon + \delta) - \delta",
        FormulaCheck(
            SMALL_EPS,
            lambda delta, x, eps: allows(printed_estimate(delta, x, eps), delta, 1 - x - eps),
        ),
        SuspectedError(
            "gap",
            TENTH,
            "The last item is revealed 2ε below its least size.",
            LAST_ESTIMATE,
            shows={"size": lambda x, eps: 1 - x - eps, "least size": lambda x, eps: 1 - x + eps},
            replay=lambda delta, eps: last_is_illegal(delta, eps, wanted={0, 2}),
        ),
    ),
    PrintedStatement(
        "case-2-1",
        "Theorem 16, proof, case 2.1",
        "1−x−ε is at most x+2ε and does not fit with it, but fills the knapsack with x+ε.",
        r"x + 2\varepsilon \geq 1 - x - \varepsilon,\quad"
        r" (x + \varepsilon) + (1 - x - \varepsilon) = 1",
        FormulaCheck(
            SMALL_EPS,
            lambda x, eps: (
                x + 2 * eps >= 1 - x - eps
                and not fits(x + 2 * eps, 1 - x - eps)
                and (x + eps) + (1 - x - eps) == 1
            ),
        ),
    ),
    PrintedStatement(
        "limits",
        "Theorem 16, proof, cases 1 and 2.1",
        "In both cases the ratio tends to 1/x.",
        r"\frac{1}{x + \varepsilon} \to \frac{1}{x},\quad"
        r" \frac{1}{x + 2\varepsilon} \to \frac{1}{x}",
        FormulaCheck(
            SMALL_EPS,
            lambda x, eps: all(near(1 / (x + j * eps), 1 / x, 6 * eps) for j in (1, 2)),
        ),
    ),
    PrintedStatement(
        "case-2-2-is-legal",
        "Theorem 16, proof, case 2.2",
        "The least size of the last item, announced as 1−x+ε+δ, is y = 1−x−2δ+ε.",
        r"1 - x - 2\delta + \varepsilon = (1 - x + \varepsilon + \delta) - \delta",
        FormulaCheck(
            SMALL_EPS,
            lambda delta, x, eps: (
                least_item(delta, x, eps) == printed_estimate(delta, x, eps) - delta
            ),
        ),
        SuspectedError(
            "gap",
            TENTH,
            "The last item is revealed 2δ below its least size.",
            LAST_ESTIMATE,
            shows={"y": least_item, "least size": lambda x, eps: 1 - x + eps},
            replay=lambda delta, eps: last_is_illegal(delta, eps, wanted={0, 3}),
        ),
    ),
    PrintedStatement(
        "case-2-2",
        "Theorem 16, proof, case 2.2",
        "y is not negative and fits with x+2ε, which is more than the algorithm's 1−x+y.",
        r"y \geq 0,\quad 1 - x + y \leq x + 2\varepsilon + y \leq 1",
        FormulaCheck(SMALL_EPS, case_2_2),
    ),
    PrintedStatement(
        "case-2-2-limit",
        "Theorem 16, proof, case 2.2",
        "The ratio of those two packings tends to 1/x.",
        r"\frac{x + 2\varepsilon + y}{1 - x + y} \to \frac{1}{x}",
        FormulaCheck(SMALL_EPS, case_2_2_limit),
    ),
    PrintedStatement(
        "case-2-2-ratio",
        "Theorem 16, proof, case 2.2",
        "At ε = 0 the ratio is (1−x+y)/(x+y), and that is 1/x.",
        r"\frac{1 - x + y}{x + y} = \frac{1}{x}",
        FormulaCheck(
            UP_TO_THRESHOLD,
            lambda delta, x: (1 - x + (y := least_item(delta, x, 0))) / (x + y) == 1 / x,
        ),
        SuspectedError(
            "misprint",
            {"delta": Fraction("0.1")},
            "The fraction is upside down. It is the gain over the optimum, and equals x.",
            ProposedRepair(
                "Write (x+y)/(1−x+y).",
                r"\frac{x + y}{1 - x + y} = \frac{1}{x}",
                FormulaCheck(
                    UP_TO_THRESHOLD,
                    lambda delta, x: (x + (y := least_item(delta, x, 0))) / (1 - x + y) == 1 / x,
                ),
            ),
            shows={
                "the fraction": lambda delta, x: (1 - x + (y := least_item(delta, x, 0))) / (x + y),
                "1/x": lambda x: 1 / x,
            },
        ),
    ),
    PrintedStatement(
        "reaches-phi",
        "Section 3.1, before Theorem 17",
        "At δ = 3/4 − √(5/4) the bound 1/x equals Φ.",
        r"\frac{1}{x\left(3/4 - \sqrt{5/4}\right)} = \Phi",
        FormulaCheck(ANY, lambda: 1 / bounds.x(PRINTED_THRESHOLD) == bounds.PHI),
        SuspectedError(
            "misprint",
            {},
            "The two numbers differ, because the threshold is misprinted here too.",
            ProposedRepair(
                "1/x equals Φ at δ = (3−√5)/4, and nowhere else.",
                r"\frac{1}{x} = \Phi \Leftrightarrow \delta = \frac{3 - \sqrt{5}}{4}",
                FormulaCheck(
                    POSITIVE.given("δ < 1", lambda delta: delta < 1),
                    lambda delta, x: (1 / x == bounds.PHI) == (delta == bounds.THRESHOLD),
                ),
            ),
            shows={"1/x": lambda: 1 / bounds.x(PRINTED_THRESHOLD), "Φ": lambda: bounds.PHI},
        ),
    ),
)
