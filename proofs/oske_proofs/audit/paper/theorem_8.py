"""Algorithm 1, Theorem 8 and its proof."""

from fractions import Fraction

from oske_proofs.audit.checks import FormulaCheck
from oske_proofs.audit.paper.notation import ITEM, OPEN
from oske_proofs.audit.replays import play
from oske_proofs.audit.results import Replay
from oske_proofs.audit.statements import PrintedStatement, ProposedRepair, SuspectedError, part
from oske_spec import bounds, rules
from oske_spec.algorithms.algorithm_1 import ALGORITHM_1
from oske_spec.exact import HALF, Real
from oske_spec.promises import THEOREM_8

GREEDY_ITEM = ITEM.given("y′ < 0.5", lambda estimate: estimate < HALF)
BLOCKED = GREEDY_ITEM.given(
    "y does not fit on the load m",
    lambda load, size: rules.is_size(load) and not rules.fits(load, size),
)


def waits_from_one_half(delta: Real, estimate: Real) -> bool:
    plan = ALGORITHM_1.plan(bounds.simple(delta).target, [rules.additive(0, estimate, delta)])
    return rules.exists(plan.sure) == (estimate >= HALF)


def leaves_more_room(delta: Real, load: Real, estimate: Real, size: Real) -> Replay | None:
    """A real game of two items that shows the free space, or None if the second is packed."""
    run = play(ALGORITHM_1, bounds.simple(delta).target, delta, [load, estimate], [load, size])
    return run if run.gain == load else None


PART = part(
    "theorem-8",
    PrintedStatement(
        "test",
        "Algorithm 1",
        "The algorithm that oske proves waits for an item exactly if its estimate is 0.5 or more.",
        r"y' \geq 0.5",
        FormulaCheck(OPEN, waits_from_one_half),
    ),
    PrintedStatement(
        "optimal-at-whole-k",
        "Section 2.2, after Algorithm 1",
        "At δ = 1/2 − 1/k with a whole k ≥ 3, the ratio of Algorithm 1 is the best possible.",
        r"\frac{2}{1-2\delta} = \frac{1}{\min(p,q)}",
        FormulaCheck(
            OPEN.given(
                "k is whole and at least 3",
                lambda delta, floor_k: floor_k >= 3 and floor_k * (HALF - delta) == 1,
            ),
            lambda delta, c: 2 / (1 - 2 * delta) == 1 / c,
            ("theorem-8", "tight-irrevocable"),
        ),
    ),
    PrintedStatement(
        "statement",
        "Theorem 8",
        "Algorithm 1 has a ratio of at most 2/(1−2δ).",
        r"\mathrm{CR} \leq \frac{2}{1-2\delta}",
        FormulaCheck(
            OPEN,
            lambda delta: 1 / THEOREM_8.share(bounds.simple(delta)) <= 2 / (1 - 2 * delta),
            ("theorem-8",),
            refutes=False,
        ),
    ),
    PrintedStatement(
        "sure-item",
        "Theorem 8, proof",
        "An item announced as 0.5 or more gains at least 0.5−δ, which gives the ratio.",
        r"y \geq 0.5 - \delta,\quad \frac{1}{0.5-\delta} = \frac{2}{1-2\delta}",
        FormulaCheck(
            ITEM.given("y′ ≥ 0.5", lambda estimate: estimate >= HALF),
            lambda delta, size: size >= HALF - delta and 1 / (HALF - delta) == 2 / (1 - 2 * delta),
        ),
    ),
    PrintedStatement(
        "greedy-item",
        "Theorem 8, proof",
        "Every other item is at most 0.5+δ.",
        r"y \leq 0.5 + \delta",
        FormulaCheck(GREEDY_ITEM, lambda delta, size: size <= HALF + delta),
    ),
    PrintedStatement(
        "gap",
        "Theorem 8, proof",
        "If such an item does not fit, what is left unfilled is at most 0.5−δ.",
        r"1 - m \leq 1 - (0.5 + \delta) = 0.5 - \delta",
        FormulaCheck(BLOCKED, lambda delta, load: 1 - load <= 1 - (HALF + delta)),
        SuspectedError(
            "misprint",
            {
                "delta": Fraction("0.3"),
                "load": Fraction("0.3"),
                "estimate": Fraction("0.45"),
                "size": Fraction("0.75"),
            },
            "Both the free space and the loss against the optimum exceed 0.5−δ.",
            ProposedRepair(
                "It is the load that 0.5−δ bounds, and from below.",
                r"m > 1 - (0.5 + \delta) = 0.5 - \delta",
                FormulaCheck(
                    BLOCKED, lambda delta, load: load > 1 - (HALF + delta) == HALF - delta
                ),
            ),
            shows={
                "free space": lambda load: 1 - load,
                "loss": lambda load, size: size - load,
                "0.5−δ": lambda delta: HALF - delta,
            },
            replay=leaves_more_room,
        ),
    ),
)
