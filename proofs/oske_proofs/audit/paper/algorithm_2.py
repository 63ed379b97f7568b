"""Algorithm 2 with its size classes, Lemmas 9 and 12, and Theorem 15."""

from fractions import Fraction

from oske_proofs.audit.checks import FormulaCheck
from oske_proofs.audit.paper.notation import ANY, ITEM, OPEN, PIVOT, as_proved
from oske_proofs.audit.replays import play, ratio_of
from oske_proofs.audit.results import Replay
from oske_proofs.audit.statements import PrintedStatement, ProposedRepair, SuspectedError, part
from oske_spec import classes, rules
from oske_spec.algorithms.algorithm_2 import ALGORITHM_2
from oske_spec.algorithms.greedy import GREEDY
from oske_spec.exact import Real
from oske_spec.promises import THEOREM_15 as PROMISE
from oske_spec.rules import Item, exists, fits

HARMLESS = ITEM.given("y′ ≤ 1−c̄−δ", lambda delta, c, estimate: estimate <= 1 - c - delta)


def lines_1_to_5(delta: Real, c: Real, estimate: Real) -> bool:
    plan = ALGORITHM_2.plan(c, [rules.additive(0, estimate, delta)])
    in_between = 1 - c - delta < estimate < c + delta
    return exists(plan.sure) == (estimate >= c + delta) and exists(plan.pivot) == in_between


def line_13(c: Real, pivot: Item, mu: Real, nu: Real, load: Real, size: Real) -> bool:
    skipped = mu <= load <= nu or nu < size + load < c
    packs = ALGORITHM_2.decide(ALGORITHM_2.plan(c, [pivot]), load, 0, size)
    return bool(packs == (not skipped and fits(load, size)))


def definition_10(c: Real, pivot: Item, mu: Real, nu: Real, load: Real) -> bool:
    tiny, small, medium = 0 <= load < mu, mu <= load <= nu, nu < load < c
    printed = [tiny, small, medium, not (tiny or small or medium)]
    tests = classes.is_tiny, classes.is_small, classes.is_medium, classes.is_large
    return sum(printed) == 1 and printed == [test(c, pivot, load) for test in tests]


def greedy_run(delta: Real, c: Real, other: Real, size: Real) -> Replay:
    return play(GREEDY, c, delta, [other, size], [other, size])


def greedy_ratio(delta: Real, c: Real, other: Real, size: Real) -> Real:
    return ratio_of(greedy_run(delta, c, other, size))


def wording_is_enough(delta: Real, c: Real, other: Real, size: Real) -> bool:
    ratio = greedy_ratio(delta, c, other, size)
    return ratio < c or ratio <= 1 / c


LEMMA_9 = part(
    "lemma-9",
    PrintedStatement(
        "branches",
        "Algorithm 2, lines 1 to 5",
        "The algorithm that oske proves sorts each estimate by the printed bounds.",
        r"y' \geq \bar c + \delta,\quad 1 - \bar c - \delta < y' < \bar c + \delta",
        FormulaCheck(OPEN, lines_1_to_5),
    ),
    PrintedStatement(
        "statement",
        "Lemma 9",
        "In the two easy cases, the gain is at least c̄ times the optimum.",
        r"\mathrm{gain} \geq \bar c \cdot \mathrm{OPT}",
        as_proved("lemma-9"),
    ),
    PrintedStatement(
        "ratio-for-share",
        "Lemma 9, as Theorem 15 uses it",
        "A ratio of at least c̄, which is the wording of the lemma, gives the ratio c.",
        r"\mathrm{CR} \geq \bar c \Rightarrow \mathrm{CR} \leq c",
        FormulaCheck(
            OPEN.given(
                "greedy packs from z and then y ≥ c̄+δ, with exact estimates",
                lambda delta, c, other, size: 0 < other <= 1 and c + delta <= size <= 1,
            ),
            wording_is_enough,
            proves=False,
        ),
        SuspectedError(
            "misprint",
            {"delta": Fraction(1, 6), "other": Fraction("0.1"), "size": 1},
            "By Definition 3 every ratio is at least 1, so the wording is true of any algorithm, "
            "even of this one. Algorithm 2 and the lemma's proof are right.",
            ProposedRepair(
                "Say that the ratio is at most c = 1/c̄, as the proof shows.",
                r"\mathrm{CR} \leq c",
                as_proved("lemma-9"),
            ),
            shows={"ratio": greedy_ratio, "c̄": lambda c: c, "c": lambda c: 1 / c},
            replay=greedy_run,
        ),
    ),
    PrintedStatement(
        "sure-item",
        "Lemma 9, proof",
        "An item announced as c̄+δ or more is at least c̄.",
        r"y' \geq \bar c + \delta \Rightarrow y \geq \bar c",
        FormulaCheck(
            ITEM.given("y′ ≥ c̄+δ", lambda delta, c, estimate: estimate >= c + delta),
            lambda c, size: size >= c,
        ),
    ),
    PrintedStatement(
        "greedy",
        "Lemmas 9 and 12, proofs",
        "An item announced as 1−c̄−δ or less is at most 1−c̄, and only a load above c̄ blocks it.",
        r"y \leq 1 - \bar c,\quad m + y > 1 \Rightarrow m > \bar c",
        FormulaCheck(
            HARMLESS, lambda c, load, size: size <= 1 - c and (fits(load, size) or load > c)
        ),
    ),
)

LEMMA_12 = part(
    "lemma-12",
    PrintedStatement(
        "statement",
        "Lemma 12",
        "If the ratio is at most c up to the pivot x_l, it is at most c on the whole instance.",
        r"\mathrm{CR}(P') \leq c \Rightarrow \mathrm{CR}(P) \leq c",
        as_proved("lemma-12"),
    ),
    PrintedStatement(
        "all-packed",
        "Lemma 12, proof",
        "If all later items are packed, the ratio does not rise.",
        r"\frac{o + s}{m + s} \leq \frac{o}{m}",
        FormulaCheck(
            ANY.given(
                "0 < m ≤ o; s ≥ 0", lambda load, rival, rest: 0 < load <= rival and rest >= 0
            ),
            lambda load, rival, rest: (rival + rest) / (load + rest) <= rival / load,
        ),
    ),
    PrintedStatement(
        "later-items",
        "Lemma 12, proof",
        "An item after the pivot is announced as 1−c̄−δ or less.",
        r"y' \leq 1 - \bar c - \delta",
        FormulaCheck(
            OPEN.given(
                "y′ is below c̄+δ, and not in (1−c̄−δ, c̄+δ)",
                lambda delta, c, estimate: (
                    estimate < c + delta and not 1 - c - delta < estimate < c + delta
                ),
            ),
            lambda delta, c, estimate: estimate <= 1 - c - delta,
        ),
    ),
)

THEOREM_15 = part(
    "theorem-15",
    PrintedStatement(
        "line-13",
        "Algorithm 2, line 13",
        "Before the pivot, the algorithm that oske proves skips exactly what line 13 skips.",
        r"m \in [\mu, \nu] \quad\mathrm{or}\quad y + m \in (\nu, \bar c)",
        FormulaCheck(PIVOT, line_13),
    ),
    PrintedStatement(
        "figure-2",
        "Figure 2",
        "The marks of the figure are in the right order.",
        r"0 < \mu < 1 - \bar c - 2\delta < \nu < \bar c < 1",
        FormulaCheck(PIVOT, lambda delta, c, mu, nu: 0 < mu < 1 - c - 2 * delta < nu < c < 1),
    ),
    PrintedStatement(
        "classes",
        "Definition 10",
        "Each total belongs to exactly one of the four classes, which are the ones that oske uses.",
        r"[0, \mu),\quad [\mu, \nu],\quad (\nu, \bar c),\quad [\bar c, \infty)",
        FormulaCheck(PIVOT.given("m ≥ 0", lambda load: load >= 0), definition_10),
    ),
    PrintedStatement(
        "two-cases",
        "Section 2.2, before Lemma 13",
        "A number of items is at most ⌊k⌋ or at least ⌈k⌉, so Lemmas 13 and 14 leave none out.",
        r"j \leq \lfloor k\rfloor \quad\mathrm{or}\quad j \geq \lceil k\rceil",
        FormulaCheck(OPEN, lambda j, floor_k, ceil_k: j <= floor_k or j >= ceil_k),
    ),
    PrintedStatement(
        "lemmas-suffice",
        "Section 2.2, before Theorem 15",
        "The ratios of Lemmas 13 and 14 are both at most c, as Lemma 12 needs.",
        r"\max\left(\frac{1}{p}, \frac{1}{q}\right) = c",
        FormulaCheck(OPEN, lambda p, q, c: max(1 / p, 1 / q) == 1 / c),
    ),
    PrintedStatement(
        "statement",
        "Theorem 15",
        "Algorithm 2 has the ratio 1/min(p, q).",
        r"\mathrm{CR} = \frac{1}{\min(p,q)}",
        FormulaCheck(
            OPEN,
            lambda limits, p, q: 1 / PROMISE.share(limits) == 1 / min(p, q),
            ("theorem-15", "tight-irrevocable"),
        ),
    ),
)
