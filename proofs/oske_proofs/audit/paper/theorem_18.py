"""Algorithm 3, Theorem 18 and its proof. The steps are checked on the algorithm as printed."""

from fractions import Fraction
from typing import Any

from oske_proofs.audit.checks import FormulaCheck, SymbolRange
from oske_proofs.audit.paper.notation import UP_TO_THRESHOLD, allows
from oske_proofs.audit.replays import play, ratio_of
from oske_proofs.audit.results import Replay
from oske_proofs.audit.statements import PrintedStatement, ProposedRepair, SuspectedError, part
from oske_spec import bounds, rules
from oske_spec.algorithms import Algorithm
from oske_spec.algorithms.algorithm_3 import ALGORITHM_3, RemovalPlan
from oske_spec.algorithms.algorithm_3 import ALGORITHM_3_PRINTED as PRINTED
from oske_spec.exact import HALF, Real
from oske_spec.promises import THEOREM_18
from oske_spec.rules import exists, fits
from oske_spec.shelf import Shelf, carry_out

#: Theorem 18, unlike Theorem 16, admits δ = 0.
MEANT = SymbolRange("0 ≤ δ ≤ (3−√5)/4", lambda delta: 0 <= delta <= bounds.THRESHOLD)
#: Positions of an item, in the plan of `after`.
BEFORE_PIVOT, AT_PIVOT = 0, 1


def is_medium(x: Real, size: Real) -> bool:
    return 1 - x < size < x


# In the formulas, ``size`` is the paper's y, the item on offer. ``other`` is z, the medium item in
# the knapsack, and ``rest`` is s, the total of the small items there.
TWO_MEDIUM = MEANT.given(
    "z and y are medium; z and small items of total s make less than x",
    lambda x, other, size, rest: (
        is_medium(x, other) and is_medium(x, size) and 0 <= rest < x - other
    ),
)
CLASH = TWO_MEDIUM.given("z + y > 1", lambda other, size: not fits(other, size))
ANY_PIVOT = MEANT.given(
    "x_l is legal for x_l′ > 1−x−δ; s ≥ 0",
    lambda delta, x, pivot, pivot_size, rest: (
        pivot.estimate > 1 - x - delta and rules.legal(pivot, pivot_size) and rest >= 0
    ),
)
LARGE = MEANT.given(
    "y is large; the load is s ≥ 0 in small items and z ≥ 0 in others",
    lambda x, size, rest, other: x <= size <= 1 and rest >= 0 and other >= 0 and fits(rest, other),
)
REPAIRED_LINE_12 = r"y < z \ \mathrm{before}\ x_l, \qquad y > z \ \mathrm{from}\ x_l\ \mathrm{on}"
#: Two medium items that do not fit together. Line 12 as printed keeps the smaller, second one.
LARGER_FIRST = {"delta": Fraction("0.1"), "other": Fraction("0.64"), "size": Fraction("0.37")}


def after(algorithm: Algorithm[Any], x: Real, shelf: Shelf, position: int, size: Real) -> Shelf:
    """The piles after one step of the real algorithm, before any small item is evicted."""
    plan = RemovalPlan(x, rules.NO_ITEM._replace(position=AT_PIVOT))
    return carry_out(shelf, algorithm.decide(plan, shelf, position, size), size)


def keeps_the_larger(algorithm: Algorithm[Any]) -> FormulaCheck:
    return FormulaCheck(
        CLASH,
        lambda x, other, size, rest: (
            after(algorithm, x, Shelf(rest, other), AT_PIVOT, size).kept == max(other, size)
        ),
    )


def two_items(delta: Real, x: Real, other: Real, size: Real) -> Replay:
    return play(PRINTED, x, delta, [other, size], [other, size])


def one_item(delta: Real, x: Real, size: Real) -> Replay:
    return play(PRINTED, x, delta, [size], [size])


def ratio_of_one(delta: Real, x: Real, size: Real) -> Real:
    return ratio_of(one_item(delta, x, size))


def is_packed(x: Real, rest: Real, other: Real, size: Real) -> bool:
    return bool(PRINTED.decide(PRINTED.begin(x), Shelf(rest, other), 0, size).pack)


def ends_early(delta: Real, x: Real, rest: Real, size: Real) -> Replay | None:
    """Two small items make up s, and the large item y comes too late."""
    sizes = [rest / 2, rest / 2, size]
    run = play(PRINTED, x, delta, sizes, sizes)
    return run if run.packed == (0, 1) else None


def lines_3_to_12(x: Real, rest: Real, other: Real, size: Real, j: int) -> bool:
    """The spec's step leaves the same piles as the pseudocode, which is written out here."""
    if rest + other >= x:
        printed = Shelf(rest, other)
    elif size >= x:
        printed = Shelf(0, size)
    elif size <= 1 - x:
        printed = Shelf(rest + size if rest + other + size <= 1 else rest, other)
    elif other == 0:
        printed = Shelf(rest, size)
    elif size + other <= 1:
        printed = Shelf(0, other + size)
    elif size < other or (j == AT_PIVOT and size > other):
        printed = Shelf(rest, size)
    else:
        printed = Shelf(rest, other)
    return after(PRINTED, x, Shelf(rest, other), j, size) == printed


def small_pivot_joins(x: Real, rest: Real, other: Real, pivot_size: Real) -> bool:
    """A small pivot is packed beside the medium item, which lies between 1 − x and x."""
    load = after(PRINTED, x, Shelf(rest, other), AT_PIVOT, pivot_size).load
    return pivot_size + (1 - x) + rest <= load <= pivot_size + x + rest


def line_1(delta: Real, x: Real, estimate: Real) -> bool:
    """Whether line 1 finds a pivot, when the only item has this estimate."""
    return exists(PRINTED.plan(x, [rules.additive(0, estimate, delta)]).pivot)


def evicts_two(delta: Real, x: Real, size: Real, other: Real, load: Real) -> Replay | None:
    """The small item y goes first, then z, before a medium item of 1/2 fits."""
    # The newest small item is evicted first.
    sizes = [load - HALF, other, size, HALF]
    run = play(PRINTED, x, delta, sizes, sizes)
    return run if run.packed == (0, 3) else None


def small_pivot_ratio(delta: Real, x: Real, pivot_size: Real, rest: Real) -> bool:
    """The ratio is no larger than with the least pivot and no other small items."""
    least = 1 - x - 2 * delta
    ratio = (pivot_size + x + rest) / (pivot_size + (1 - x) + rest)
    return ratio <= (x + least) / (1 - x + least)


def has_ratio_one_over_x(delta: Real, x: Real) -> bool:
    return THEOREM_18.share(THEOREM_18.setting.bounds(delta)) == x


REPAIRED_RATIO = FormulaCheck(MEANT, has_ratio_one_over_x, ("theorem-18",))

PART = part(
    "theorem-18",
    PrintedStatement(
        "line-1",
        "Algorithm 3, line 1",
        "Line 1 defines x_l for every instance: some item is announced above 1−x−δ.",
        r"x_l' > 1 - x - \delta",
        FormulaCheck(
            MEANT.given("one item, with y′ ≥ 0", lambda estimate: estimate >= 0),
            line_1,
            proves=False,
        ),
        SuspectedError(
            "gap",
            {"delta": Fraction("0.1"), "estimate": Fraction("0.2")},
            "No item qualifies, so x_l is undefined. This is harmless: line 12 is never reached.",
            ProposedRepair(
                "If there is no such item, do without x_l: all items are then small.",
                r"y' \leq 1 - x - \delta \Rightarrow y \leq 1 - x",
                FormulaCheck(
                    MEANT.given(
                        "y is legal for y′",
                        lambda delta, estimate, size: allows(estimate, delta, size),
                    ),
                    lambda delta, x, estimate, size: line_1(delta, x, estimate) or size <= 1 - x,
                ),
            ),
            shows={"1−x−δ": lambda delta, x: 1 - x - delta},
            replay=lambda delta, x, estimate: one_item(delta, x, estimate),
        ),
    ),
    PrintedStatement(
        "lines-3-to-12",
        "Algorithm 3, lines 3 to 12",
        "The classes are in order, and algorithm-3-printed treats each item as these lines do.",
        r"1 - x < x,\quad y < z \ \mathrm{or}\ y = x_l > z",
        FormulaCheck(
            MEANT,
            lambda x, rest, other, size, j: 1 - x < x and lines_3_to_12(x, rest, other, size, j),
        ),
    ),
    PrintedStatement(
        "line-10",
        "Section 3.2, after Algorithm 3",
        "Two medium items that fit together end the run, so there is never a choice of z.",
        r"y + z \geq x",
        FormulaCheck(
            TWO_MEDIUM.given("z + y ≤ 1", lambda other, size: fits(other, size)),
            lambda x, other, size, estimate: (
                not PRINTED.decide(PRINTED.begin(x), Shelf(0, other + size), 0, estimate).pack
            ),
        ),
    ),
    PrintedStatement(
        "statement",
        "Theorem 18",
        "Algorithm 3, as printed, has the ratio 1/x.",
        r"\mathrm{CR} \leq \frac{1}{x}",
        FormulaCheck(
            MEANT.given(
                "two items, z and y, with exact estimates",
                lambda other, size: 0 < other <= 1 and 0 < size <= 1,
            ),
            lambda delta, x, other, size: ratio_of(two_items(delta, x, other, size)) <= 1 / x,
            proves=False,
        ),
        SuspectedError(
            "false",
            LARGER_FIRST,
            "Line 12 trades the first item for the smaller second one, although that is the last.",
            ProposedRepair(
                "In line 12, keep the smaller medium item before x_l, the larger from x_l on. "
                "The proof assumes this rule, and the theorem holds for the changed algorithm.",
                REPAIRED_LINE_12,
                REPAIRED_RATIO,
            ),
            shows={
                "ratio": lambda delta, x, other, size: ratio_of(two_items(delta, x, other, size)),
                "1/x": lambda x: 1 / x,
            },
            replay=two_items,
        ),
    ),
    PrintedStatement(
        "at-least",
        "Theorem 18, proof",
        "On an instance with a large item, the ratio is at least 1/x.",
        r"\frac{\mathrm{OPT}}{\mathrm{gain}} \geq \frac{1}{x}",
        FormulaCheck(
            MEANT.given("one large item y, with an exact estimate", lambda x, size: x <= size <= 1),
            lambda delta, x, size: ratio_of_one(delta, x, size) >= 1 / x,
            proves=False,
        ),
        SuspectedError(
            "misprint",
            {"delta": Fraction("0.1"), "size": Fraction("0.7")},
            "The packing is optimal, and by Definition 3 a better ratio is a smaller one. The "
            "theorem has the same wording, which bounds the ratio from the wrong side.",
            ProposedRepair(
                "In both places, say that the ratio is at most 1/x. For the theorem this needs "
                "the repair of line 12.",
                r"\mathrm{CR} \leq \frac{1}{x}",
                REPAIRED_RATIO,
            ),
            shows={"ratio": ratio_of_one, "1/x": lambda x: 1 / x},
            replay=one_item,
        ),
    ),
    PrintedStatement(
        "large-is-packed",
        "Theorem 18, proof",
        "The first large item is packed, on line 4.",
        r"y \geq x \Rightarrow \mathrm{gain} = y",
        FormulaCheck(LARGE, is_packed),
        SuspectedError(
            "gap",
            {"delta": Fraction("0.1"), "rest": Fraction("0.7"), "size": Fraction("0.9")},
            "The run has already ended on line 3. This is harmless, since the load is at least x. "
            "The steps on two medium items and on lost small items pass over the same case.",
            ProposedRepair(
                "First set aside the runs in which the load reaches x.",
                r"m < x \leq y \Rightarrow \mathrm{gain} = y",
                FormulaCheck(
                    LARGE.given("s + z < x", lambda x, rest, other: rest + other < x), is_packed
                ),
            ),
            shows={"x": lambda x: x},
            replay=ends_early,
        ),
    ),
    PrintedStatement(
        "large-item",
        "Theorem 18, proof",
        "After a large item, the load is at least x.",
        r"y \geq x \Rightarrow \mathrm{gain} \geq x",
        FormulaCheck(
            MEANT.given("y ≥ x", lambda x, size: size >= x),
            lambda x, rest, other, size: after(PRINTED, x, Shelf(rest, other), 0, size).load >= x,
        ),
    ),
    PrintedStatement(
        "keeps-the-smallest",
        "Theorem 18, proof",
        "Before x_l, of two medium items that do not fit together, the smaller stays.",
        r"z \leftarrow \min(z, y)",
        FormulaCheck(
            CLASH,
            lambda x, other, size, rest: (
                after(PRINTED, x, Shelf(rest, other), BEFORE_PIVOT, size).kept == min(other, size)
            ),
        ),
    ),
    PrintedStatement(
        "pair-is-found",
        "Theorem 18, proof",
        "If y fits with some earlier medium item, it fits with the smallest, and both are packed.",
        r"z \leq y_1,\ y_1 + y \leq 1 \Rightarrow z + y \leq 1",
        FormulaCheck(
            TWO_MEDIUM.given(
                "y fits with an item o ≥ z",
                lambda other, rival, size: other <= rival and fits(rival, size),
            ),
            lambda x, other, size, rest, j: (
                after(PRINTED, x, Shelf(rest, other), j, size) == Shelf(0, other + size)
            ),
        ),
    ),
    PrintedStatement(
        "pair-is-enough",
        "Theorem 18, proof",
        "For δ > 0, 2(1−x) exceeds x.",
        r"2(1 - x) > x",
        FormulaCheck(UP_TO_THRESHOLD, lambda x: 2 * (1 - x) > x),
    ),
    PrintedStatement(
        "evicted-item",
        "Theorem 18, proof",
        "Any small item y that is discarded would not fit on the load m at the end of that step.",
        r"m + y > 1",
        FormulaCheck(
            MEANT.given(
                "y is small; it and then a small z are evicted, and m + z > 1",
                lambda x, load, size, other: (
                    0 < size <= 1 - x and other <= 1 - x and fits(load) and not fits(load, other)
                ),
            ),
            lambda load, size: load + size > 1,
            proves=False,
        ),
        SuspectedError(
            "gap",
            {
                "delta": Fraction("0.1"),
                "size": Fraction("0.01"),
                "other": Fraction("0.3"),
                "load": Fraction("0.8"),
            },
            "The order of removal is free. Here y goes first, and after z has gone it would fit.",
            ProposedRepair(
                "Argue with the last small item that is removed in the step.",
                r"m + z > 1,\ z \leq 1 - x \Rightarrow m > x",
                FormulaCheck(
                    MEANT.given(
                        "z is small, and the knapsack was overfull until z went",
                        lambda x, load, other: other <= 1 - x and not fits(load, other),
                    ),
                    lambda x, load: load > x,
                ),
            ),
            replay=evicts_two,
        ),
    ),
    PrintedStatement(
        "small-item-left-out",
        "Theorem 18, proof",
        "If a small item y does not fit on the load m, then m exceeds x.",
        r"m > 1 - y \geq 1 - (1 - x) = x",
        FormulaCheck(
            MEANT.given("y ≤ 1−x; m + y > 1", lambda x, load, size: 1 - load < size <= 1 - x),
            lambda x, load, size: load > 1 - size >= 1 - (1 - x) == x,
        ),
    ),
    PrintedStatement(
        "after-the-pivot",
        "Theorem 18, proof",
        "No item after x_l is medium.",
        r"y' \leq 1 - x - \delta \Rightarrow y \leq 1 - x",
        FormulaCheck(
            MEANT.given(
                "y is legal for y′ ≤ 1−x−δ",
                lambda delta, x, estimate, size: (
                    estimate <= 1 - x - delta and allows(estimate, delta, size)
                ),
            ),
            lambda x, size: not is_medium(x, size),
        ),
    ),
    PrintedStatement(
        "least-pivot",
        "Theorem 18, proof",
        "x_l is at least 1−x−2δ.",
        r"x_l \geq 1 - x - \delta - \delta",
        FormulaCheck(ANY_PIVOT, lambda delta, x, pivot_size: pivot_size >= 1 - x - delta - delta),
    ),
    PrintedStatement(
        "small-pivot-joins",
        "Theorem 18, proof",
        "A small x_l is packed beside the medium item, for a load between x_l+(1−x)+s and x_l+x+s.",
        r"x_l + (1-x) + s \leq x_l + z + s \leq x_l + x + s",
        FormulaCheck(
            MEANT.given(
                "x_l is small; z is medium; z and small items of total s make less than x",
                lambda x, pivot_size, other, rest: (
                    0 <= pivot_size <= 1 - x and is_medium(x, other) and 0 <= rest < x - other
                ),
            ),
            small_pivot_joins,
        ),
    ),
    PrintedStatement(
        "small-pivot",
        "Theorem 18, proof",
        "With a small x_l, the ratio is largest for the least x_l and no other small items.",
        r"\frac{x_l + x + s}{x_l + (1-x) + s} \leq \frac{x + 1-x-2\delta}{1-x + 1-x-2\delta}",
        FormulaCheck(ANY_PIVOT, small_pivot_ratio),
    ),
    PrintedStatement(
        "balance",
        "Theorem 18, proof",
        "That largest ratio is 1/x.",
        r"\frac{x + 1-x-2\delta}{1-x + 1-x-2\delta} = \frac{1}{x}",
        FormulaCheck(
            MEANT, lambda delta, x: (x + 1 - x - 2 * delta) / (1 - x + 1 - x - 2 * delta) == 1 / x
        ),
    ),
    PrintedStatement(
        "keeps-the-larger",
        "Theorem 18, proof",
        "If x_l is a medium item y that does not fit with the packed one, the larger stays.",
        r"z \leftarrow \max(z, y)",
        keeps_the_larger(PRINTED),
        SuspectedError(
            "false",
            LARGER_FIRST,
            "The test y < z in line 12 applies to x_l too, so the smaller item stays.",
            ProposedRepair(
                "Apply that test only before x_l. This is the repair that Theorem 18 needs.",
                REPAIRED_LINE_12,
                keeps_the_larger(ALGORITHM_3),
            ),
            replay=two_items,
        ),
    ),
    PrintedStatement(
        "medium-pivot",
        "Theorem 18, proof",
        "The larger of the two exceeds 0.5, which bounds the ratio by x/0.5.",
        r"\max(z, y) > 0.5,\quad \frac{x + s}{0.5 + s} \leq \frac{x}{0.5}",
        FormulaCheck(
            CLASH,
            lambda x, other, size, rest: (
                max(other, size) > HALF and (x + rest) / (HALF + rest) <= x / HALF
            ),
        ),
    ),
    PrintedStatement(
        "half-is-enough",
        "Theorem 18, proof",
        "x/0.5 is below 1/x.",
        r"\frac{x}{0.5} < \frac{1}{x}",
        FormulaCheck(MEANT, lambda x: x / HALF < 1 / x),
    ),
)
