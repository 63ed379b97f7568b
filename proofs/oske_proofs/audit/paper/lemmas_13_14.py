"""Lemmas 13 and 14, on instances of tiny and medium items, and their proofs."""

from fractions import Fraction

from oske_proofs.audit.checks import FormulaCheck
from oske_proofs.audit.paper.notation import OPEN, REVEALED_PIVOT, as_proved
from oske_proofs.audit.replays import play, ratio_of
from oske_proofs.audit.results import Replay
from oske_proofs.audit.statements import PrintedStatement, ProposedRepair, SuspectedError, part
from oske_spec.algorithms.algorithm_2 import ALGORITHM_2
from oske_spec.classes import is_medium, is_tiny
from oske_spec.exact import Real, inverse
from oske_spec.rules import Item, fits, legal

TINY_LOAD = REVEALED_PIVOT.given("0 ≤ m < μ", lambda mu, load: 0 <= load < mu)
MEDIUM = TINY_LOAD.given("y is medium", lambda c, nu, load, size: nu < load + size < c)

SMALL_PIVOT = {
    "delta": Fraction("0.1"),
    "pivot_estimate": Fraction("0.48"),
    "pivot_size": Fraction("0.38"),
}


def pivot_is_tiny_or_medium(c: Real, pivot: Item, load: Real, pivot_size: Real) -> bool:
    return is_tiny(c, pivot, load + pivot_size) or is_medium(c, pivot, load + pivot_size)


def pivot_alone(delta: Real, c: Real, pivot_estimate: Real, pivot_size: Real) -> Replay:
    return play(ALGORITHM_2, c, delta, [pivot_estimate], [pivot_size])


def has_enough_items(
    delta: Real, c: Real, ceil_k: int, pivot_estimate: Real, pivot_size: Real
) -> bool:
    return len(pivot_alone(delta, c, pivot_estimate, pivot_size).sizes) >= ceil_k


def with_tiny_item(
    delta: Real, c: Real, load: Real, size: Real, pivot_estimate: Real, pivot_size: Real
) -> Replay:
    """A tiny item of size m, two items of size y, and the pivot."""
    before = [load, size, size]
    return play(ALGORITHM_2, c, delta, [*before, pivot_estimate], [*before, pivot_size])


def ratio_with(
    delta: Real, c: Real, load: Real, size: Real, pivot_estimate: Real, pivot_size: Real
) -> Real:
    return ratio_of(with_tiny_item(delta, c, load, size, pivot_estimate, pivot_size))


def ratio_without(delta: Real, c: Real, size: Real, pivot_estimate: Real, pivot_size: Real) -> Real:
    return ratio_with(delta, c, 0, size, pivot_estimate, pivot_size)


def tiny_item_helps(
    delta: Real, c: Real, load: Real, size: Real, pivot_estimate: Real, pivot_size: Real
) -> bool:
    rest = size, pivot_estimate, pivot_size
    return ratio_with(delta, c, load, *rest) <= ratio_without(delta, c, *rest)


def reaches_q(
    delta: Real, q: Real, ceil_k: int, nu: Real, load: Real, pivot_estimate: Real, pivot_size: Real
) -> bool:
    step = inverse(ceil_k)
    least = (nu - step) + (pivot_estimate - delta)
    return step + load > nu and load + pivot_size >= least == 1 - 2 * delta - step == q


def pivot_is_no_pivot(delta: Real, c: Real, q: Real, ceil_k: int, pivot_estimate: Real) -> bool:
    step = inverse(ceil_k)
    return (
        pivot_estimate
        <= step + delta
        == 1 - (1 - 2 * delta - step) - delta
        == 1 - q - delta
        <= 1 - c - delta
    )


LEMMA_13 = part(
    "lemma-13",
    PrintedStatement(
        "hypothesis",
        "Lemmas 13 and 14",
        "Their hypothesis that no item is small or large, with no exception for the pivot, "
        "covers the instances that Lemma 11 leaves.",
        r"m + x_l \in [0, \mu) \cup (\nu, \bar c)",
        FormulaCheck(TINY_LOAD, pivot_is_tiny_or_medium),
        SuspectedError(
            "misprint",
            SMALL_PIVOT,
            "The pivot is the only item and is small, so as printed no lemma covers the instance.",
            ProposedRepair(
                "Ask only that no item before the pivot is small or large, as the text before "
                "the lemmas does. The pivot is never tiny, and always fits.",
                r"\mu \leq m + x_l \leq 1",
                FormulaCheck(
                    TINY_LOAD,
                    lambda mu, load, pivot_size: mu <= load + pivot_size <= 1,
                    ("lemma-13", "lemma-14"),
                ),
            ),
            shows={"μ": lambda mu: mu, "ν": lambda nu: nu},
            replay=pivot_alone,
        ),
    ),
    PrintedStatement(
        "statement",
        "Lemma 13",
        "If an optimal packing has at most ⌊k⌋ non-tiny items, the ratio is at most 1/p.",
        r"\frac{\mathrm{OPT}}{\mathrm{gain}} \leq \frac{1}{p}",
        as_proved("lemma-13"),
    ),
    PrintedStatement(
        "pivot-is-packed",
        "Lemma 13, proof",
        "The pivot fits on the tiny items.",
        r"m + x_l \leq 1",
        FormulaCheck(TINY_LOAD, lambda load, pivot_size: fits(load, pivot_size)),
    ),
    PrintedStatement(
        "no-tiny-items",
        "Lemma 13, proof",
        "Tiny items can be left out of the instance, because they only lower the ratio.",
        r"\mathrm{ratio}(m, y, y, x_l) \leq \mathrm{ratio}(y, y, x_l)",
        FormulaCheck(MEDIUM, tiny_item_helps, proves=False),
        SuspectedError(
            "gap",
            {**SMALL_PIVOT, "load": Fraction("0.04"), "size": Fraction("0.385")},
            "An item's class depends on the load. Without the tiny item m, the medium item y is "
            "small and gets packed, so here the tiny item raises the ratio.",
            ProposedRepair(
                "Keep the instance, and drop the tiny items only from the bound on the ratio, "
                "with o for the optimum's other items. That is probably what was meant.",
                r"\frac{m + o}{m + x_l} \leq \max\left(1, \frac{o}{x_l}\right)",
                FormulaCheck(
                    TINY_LOAD.given("o ≥ 0", lambda rival: rival >= 0),
                    lambda load, rival, pivot_size: (
                        (load + rival) / (load + pivot_size) <= max(1, rival / pivot_size)
                    ),
                ),
            ),
            shows={"ratio with m": ratio_with, "ratio without": ratio_without},
            replay=with_tiny_item,
        ),
    ),
    PrintedStatement(
        "least-pivot",
        "Lemma 13, proof",
        "The pivot is at least 1−c̄−2δ.",
        r"x_l \geq 1 - \bar c - 2\delta",
        FormulaCheck(REVEALED_PIVOT, lambda delta, c, pivot_size: pivot_size >= 1 - c - 2 * delta),
    ),
    PrintedStatement(
        "shrink-the-pivot",
        "Lemma 13, proof",
        "Taking the pivot to be 1−c̄−2δ does not lower the ratio, be it in the optimum or not.",
        r"\frac{o}{x_l} \leq \frac{o}{1 - \bar c - 2\delta},\quad"
        r" \frac{o + x_l}{x_l} \leq \frac{o + 1 - \bar c - 2\delta}{1 - \bar c - 2\delta}",
        FormulaCheck(
            REVEALED_PIVOT.given("o ≥ 0", lambda rival: rival >= 0),
            lambda delta, c, rival, pivot_size: (
                rival / pivot_size <= rival / (least := 1 - c - 2 * delta)
                and (rival + pivot_size) / pivot_size <= (rival + least) / least
            ),
        ),
    ),
    PrintedStatement(
        "items-are-below-c",
        "Lemma 13, proof",
        "That pivot, and every medium item, is at most c̄.",
        r"1 - \bar c - 2\delta \leq \bar c,\quad y \leq \bar c",
        FormulaCheck(MEDIUM, lambda delta, c, size: 1 - c - 2 * delta <= c and size <= c),
    ),
    PrintedStatement(
        "ratio",
        "Lemma 13, proof",
        "⌊k⌋ items of size c̄ against that pivot give a ratio of at most 1/p.",
        r"\frac{\lfloor k\rfloor\bar c}{1 - \bar c - 2\delta}"
        r" \leq \frac{\lfloor k\rfloor p}{1 - p - 2\delta} = \frac{1}{p}",
        FormulaCheck(
            OPEN,
            lambda delta, c, p, floor_k: (
                floor_k * c / (1 - c - 2 * delta) <= floor_k * p / (1 - p - 2 * delta) == 1 / p
            ),
        ),
    ),
)

LEMMA_14 = part(
    "lemma-14",
    PrintedStatement(
        "filled",
        "Section 2.2, before Lemma 14",
        "In the other case the load reaches 1/q, so 1/q fits in the knapsack.",
        r"\frac{1}{q} \leq \mathrm{gain} \leq 1",
        FormulaCheck(OPEN, lambda q: fits(1 / q)),
        SuspectedError(
            "misprint",
            {"delta": Fraction("0.15")},
            "1/q is the ratio, and more than the knapsack holds.",
            ProposedRepair(
                "Write q for 1/q.",
                r"q \leq \mathrm{gain} \leq 1",
                FormulaCheck(OPEN, lambda q: fits(q), ("lemma-14",)),
            ),
            shows={"1/q": lambda q: 1 / q},
        ),
    ),
    PrintedStatement(
        "condition",
        "Lemma 14",
        "With no small or large item, some optimal packing has at least ⌈k⌉ non-tiny items.",
        r"j \geq \lceil k\rceil",
        FormulaCheck(
            REVEALED_PIVOT.given(
                "x_l is medium, and the only item", lambda c, nu, pivot_size: nu < pivot_size < c
            ),
            has_enough_items,
            proves=False,
        ),
        SuspectedError(
            "misprint",
            {**SMALL_PIVOT, "pivot_size": Fraction("0.425")},
            "There is only one item. The sentence asserts what it means to assume, and so does "
            "that of Lemma 13.",
            ProposedRepair(
                "In both lemmas, make the position of x_l and the number of items conditions.",
                r"j \geq \lceil k\rceil \Rightarrow \mathrm{CR} \leq \frac{1}{q}",
                as_proved("lemma-14"),
            ),
            shows={"⌈k⌉": lambda ceil_k: ceil_k},
            replay=pivot_alone,
        ),
    ),
    PrintedStatement(
        "statement",
        "Lemma 14",
        "If an optimal packing has at least ⌈k⌉ non-tiny items, the ratio is at most 1/q.",
        r"\frac{\mathrm{OPT}}{\mathrm{gain}} \leq \frac{1}{q}",
        as_proved("lemma-14"),
    ),
    PrintedStatement(
        "pigeonhole",
        "Lemma 14, proof",
        "The smallest of ⌈k⌉ or more items that fit together is at most 1/⌈k⌉.",
        r"j \geq \lceil k\rceil,\ j\,y \leq 1 \Rightarrow y \leq \frac{1}{\lceil k\rceil}",
        FormulaCheck(
            OPEN.given(
                "j ≥ ⌈k⌉ items of at least y fit",
                lambda ceil_k, j, size: j >= ceil_k and fits(j * size),
            ),
            lambda ceil_k, size: size <= inverse(ceil_k),
        ),
    ),
    PrintedStatement(
        "reaches-q",
        "Lemma 14, proof",
        "If a medium item is that small, the load and the pivot together reach q.",
        r"m + x_l \geq \left(\nu - \frac{1}{\lceil k\rceil}\right) + (x_l' - \delta)"
        r" = 1 - 2\delta - \frac{1}{\lceil k\rceil} = q",
        FormulaCheck(
            REVEALED_PIVOT.given(
                "y ≤ 1/⌈k⌉ is medium",
                lambda c, nu, ceil_k, load, size: size <= inverse(ceil_k) and nu < load + size < c,
            ),
            reaches_q,
        ),
    ),
    PrintedStatement(
        "pivot-is-larger",
        "Lemma 14, proof",
        "If the pivot were that small, its estimate would be too small for a pivot.",
        r"x_l' \leq \frac{1}{\lceil k\rceil} + \delta = 1 - q - \delta \leq 1 - \bar c - \delta",
        FormulaCheck(
            OPEN.given(
                "x_l ≤ 1/⌈k⌉ is legal for x_l′",
                lambda pivot, pivot_size, ceil_k: (
                    legal(pivot, pivot_size) and pivot_size <= inverse(ceil_k)
                ),
            ),
            pivot_is_no_pivot,
        ),
    ),
    PrintedStatement(
        "never-applies",
        "Lemma 14",
        "On a tiny load every medium item exceeds 1/⌈k⌉ too, so the lemma's case never occurs.",
        r"y > \nu - \mu = 1 - 2\delta - \bar c \geq \frac{1}{\lceil k\rceil}",
        FormulaCheck(
            MEDIUM,
            lambda delta, c, mu, nu, ceil_k, size: (
                size > nu - mu == 1 - 2 * delta - c >= inverse(ceil_k)
            ),
        ),
        remark=r"Its case never occurs: the pivot $x_l$ and every medium item before it exceed "
        r"$1/\lceil k\rceil$, so $\lceil k\rceil$ of them do not fit together.",
    ),
)
