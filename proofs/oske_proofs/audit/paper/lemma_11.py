"""Lemma 11, on small and large items before the pivot, and its proof."""

from fractions import Fraction

from oske_proofs.audit.checks import FormulaCheck
from oske_proofs.audit.paper.notation import OPEN, PIVOT, REVEALED_PIVOT, allows, as_proved
from oske_proofs.audit.replays import play
from oske_proofs.audit.results import Replay
from oske_proofs.audit.statements import PrintedStatement, ProposedRepair, SuspectedError, part
from oske_spec.algorithms.algorithm_2 import ALGORITHM_2
from oske_spec.exact import HALF, Real, inverse
from oske_spec.rules import Item, fits

ARRIVAL = PIVOT.given(
    "0 ≤ m < μ; y is legal for y′ < c̄+δ",
    lambda delta, c, mu, load, estimate, size: (
        0 <= load < mu and estimate < c + delta and allows(estimate, delta, size)
    ),
)
LARGE = ARRIVAL.given("y is large", lambda c, load, size: load + size >= c)
AFTER_SMALL = REVEALED_PIVOT.given(
    "μ ≤ m+y ≤ ν", lambda mu, nu, load, size: mu <= load + size <= nu
)


def packs(c: Real, pivot: Item, load: Real, size: Real) -> bool:
    """What the real Algorithm 2 does with an item before the pivot."""
    return bool(ALGORITHM_2.decide(ALGORITHM_2.plan(c, [pivot]), load, 0, size))


def stays_tiny(c: Real, pivot: Item, mu: Real, load: Real, size: Real) -> bool:
    return packs(c, pivot, load, size) == (load + size < mu)


def pivot_fits(
    delta: Real, nu: Real, load: Real, size: Real, pivot_estimate: Real, pivot_size: Real
) -> bool:
    return load + size + pivot_size <= load + (nu - load) + (pivot_estimate + delta) == 1


def pivot_completes(
    delta: Real, c: Real, mu: Real, load: Real, size: Real, pivot_estimate: Real, pivot_size: Real
) -> bool:
    return load + size + pivot_size >= load + (mu - load) + (pivot_estimate - delta) == c


def chain(
    delta: Real, c: Real, q: Real, mu: Real, load: Real, size: Real, pivot_estimate: Real
) -> bool:
    return (
        load + size
        <= mu + (c + 2 * delta)
        == 2 * c - pivot_estimate + 3 * delta
        <= 2 * c - (1 - delta - c) + 3 * delta
        == 3 * c + 4 * delta - 1
        <= 3 * q + 4 * delta - 1
    )


def chain_end(delta: Real, q: Real, ceil_k: int) -> bool:
    expanded = 2 - 2 * delta - 3 * inverse(ceil_k)
    return 3 * q + 4 * delta - 1 == expanded <= 2 - 2 * delta - (1 - 2 * delta) == 1


def large_item_comes(
    delta: Real, c: Real, estimate: Real, size: Real, pivot_estimate: Real
) -> Replay | None:
    run = play(ALGORITHM_2, c, delta, [estimate, pivot_estimate], [size, pivot_estimate])
    return run if 0 in run.packed else None


PART = part(
    "lemma-11",
    PrintedStatement(
        "statement",
        "Lemma 11",
        "After a small or large item before the pivot, the load reaches c̄.",
        r"\mathrm{gain} \geq \bar c",
        as_proved("lemma-11"),
    ),
    PrintedStatement(
        "only-tiny",
        "Lemma 11, proof",
        "Until then tiny items are packed and medium ones skipped, so the load stays below μ.",
        r"m < \mu",
        FormulaCheck(
            ARRIVAL.given(
                "y is tiny or medium",
                lambda c, mu, nu, load, size: load + size < mu or nu < load + size < c,
            ),
            stays_tiny,
        ),
    ),
    PrintedStatement(
        "small-is-packed",
        "Lemma 11, proof",
        "A small item is packed, and after it nothing is until the pivot.",
        r"m + y \in [\mu, \nu]",
        FormulaCheck(
            ARRIVAL.given("y is small", lambda mu, nu, load, size: mu <= load + size <= nu),
            lambda c, pivot, load, size, other: (
                packs(c, pivot, load, size) and not packs(c, pivot, load + size, other)
            ),
        ),
    ),
    PrintedStatement(
        "pivot-fits",
        "Lemma 11, proof",
        "After a small item, the pivot fits.",
        r"m + y + x_l \leq m + (\nu - m) + (x_l' + \delta) = 1",
        FormulaCheck(AFTER_SMALL, pivot_fits),
    ),
    PrintedStatement(
        "pivot-completes",
        "Lemma 11, proof",
        "After a small item, the pivot lifts the load to c̄.",
        r"m + y + x_l \geq m + (\mu - m) + (x_l' - \delta) = \bar c",
        FormulaCheck(AFTER_SMALL, pivot_completes),
    ),
    PrintedStatement(
        "size-of-large",
        "Lemma 11, proof",
        "Outside the cases of Lemma 9, a large item is below c̄+δ.",
        r"y < \bar c + \delta",
        FormulaCheck(LARGE, lambda delta, c, size: size < c + delta),
        SuspectedError(
            "misprint",
            {
                "delta": Fraction("0.1"),
                "estimate": HALF,
                "size": Fraction("0.6"),
                "pivot_estimate": HALF,
            },
            "Lemma 9 bounds the estimate. The size may be δ more.",
            ProposedRepair(
                "Write y′ for y. The next line already uses the right bound on the size.",
                r"y' < \bar c + \delta,\quad y < \bar c + 2\delta",
                FormulaCheck(LARGE, lambda delta, c, size: size < c + 2 * delta),
            ),
            shows={"c̄+δ": lambda delta, c: c + delta},
            replay=large_item_comes,
        ),
    ),
    PrintedStatement(
        "chain",
        "Lemma 11, proof",
        "A large item brings the load to at most 3q+4δ−1.",
        r"m + y \leq \mu + \bar c + 2\delta = 2\bar c - x_l' + 3\delta"
        r" \leq 3\bar c + 4\delta - 1 \leq 3q + 4\delta - 1",
        FormulaCheck(LARGE, chain),
    ),
    PrintedStatement(
        "chain-end",
        "Lemma 11, proof",
        "3q+4δ−1 is at most 1.",
        r"3q + 4\delta - 1 = 2 - 2\delta - \frac{3}{\lceil k\rceil}"
        r" \leq 2 - 2\delta - (1 - 2\delta) = 1",
        FormulaCheck(OPEN, chain_end),
    ),
    PrintedStatement(
        "large-is-packed",
        "Lemma 11, proof",
        "A large item fits, and is packed.",
        r"\bar c \leq m + y \leq 1",
        FormulaCheck(
            LARGE, lambda c, pivot, load, size: fits(load, size) and packs(c, pivot, load, size)
        ),
    ),
)
