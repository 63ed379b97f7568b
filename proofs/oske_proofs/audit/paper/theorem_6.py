"""Theorem 6, the lower bound 1/q for small δ, and its proof."""

from dataclasses import replace
from fractions import Fraction
from math import floor

from oske_proofs.audit.checks import FormulaCheck, SymbolRange
from oske_proofs.audit.paper.notation import ANY, BAIT_REMARK, allows, bait_vanishes_up_to_delta
from oske_proofs.audit.replays import duel
from oske_proofs.audit.results import Replay
from oske_proofs.audit.statements import PrintedStatement, ProposedRepair, SuspectedError, part
from oske_spec.adversaries import Script, Takes
from oske_spec.adversaries.bait import is_bait
from oske_spec.adversaries.theorem_6 import ADVERSARY, THIRD
from oske_spec.exact import HALF, Real, Surd, inverse, sqrt
from oske_spec.rules import fits

PRINTED = SymbolRange("1/12 < δ < 1/6", lambda delta: Fraction(1, 12) < delta < Fraction(1, 6))
ANY_EPS = PRINTED.given(
    "1/ε and j = a/ε are whole",
    lambda a, eps, steps, j: steps >= 1 and steps * eps == 1 and j * eps == a,
)
POSITIVE_EPS = PRINTED.given("ε > 0", lambda eps: eps > 0)
SHORT_OF_BAIT = POSITIVE_EPS.given("0 ≤ m ≤ a", lambda load, a: 0 <= load <= a)
ABOVE = SymbolRange("1/6 < δ < 1/2", lambda delta: Fraction(1, 6) < delta < HALF)

SMALL_EPS = {"delta": Fraction(1, 9), "eps": Fraction(1, 18), "steps": 18, "j": 2}


def has_an_epsilon(a: Real) -> bool:
    """1/ε and a/ε can both be whole only if a is rational; then ε = 1/denominator will do."""
    return not isinstance(a, Surd)


def stops_just_above_a(a: Real, eps: Real) -> bool:
    return a < (floor(a / eps) + 1) * eps <= a + eps


def chain_ends_for_small_eps(delta: Real, a: Real, load: Real, eps: Real) -> bool:
    largest = 4 * delta - THIRD
    chain_ends = 2 * THIRD - 2 * delta + eps <= THIRD + 2 * delta
    is_legal = allows(THIRD + delta, delta, THIRD + (a - load) + eps)
    return largest > 0 and chain_ends == (eps <= largest) and (is_legal or not chain_ends)


def _takes_as_printed(script: Script, position: int, packed: bool) -> Takes:
    bait, thirds, pair = ADVERSARY.takes(script, position, packed)
    return bait, thirds, pair and not is_bait(script, position)


def pair_falls_short(delta: Real, eps: Real) -> Replay | None:
    bout = duel(replace(ADVERSARY, name="theorem-6-printed", takes=_takes_as_printed), delta, eps)
    return None if bout.won or bout.illegal else bout.replay


def all_refused(delta: Real, eps: Real) -> Replay | None:
    bout = duel(ADVERSARY, delta, eps, wanted=())
    return None if bout.illegal or bout.replay.packed else bout.replay


def second_item_fits(delta: Real, ceil_k: int, size: Real) -> bool:
    step = inverse(ceil_k)
    return step - 2 * delta < 0 and fits(step, size)


def works_with_another_a(delta: Real, q: Real, ceil_k: int, load: Real, eps: Real) -> bool:
    """The steps of the proof, with 1/⌈k⌉ for 1/3 and q − 1/⌈k⌉ for a."""
    step = inverse(ceil_k)
    a, blocker = q - step, step + 2 * delta
    case_1 = a + step + blocker == 1 and not fits(a + eps + step, blocker)
    case_2 = load > a or allows(step + delta, delta, step + (a - load) + eps)
    return 0 <= a < delta and allows(step + delta, delta, step, blocker) and case_1 and case_2


PART = part(
    "theorem-6",
    PrintedStatement(
        "statement",
        "Theorem 6",
        "No algorithm has a ratio below 1/q.",
        r"\mathrm{CR} \geq \frac{1}{q}",
        FormulaCheck(PRINTED, lambda c, q: 1 / c >= 1 / q, ("theorem-6", "tight-irrevocable")),
    ),
    PrintedStatement(
        "epsilon-exists",
        "Theorem 6, proof",
        "With a = 1/3 − 2δ, some ε makes both 1/ε and a/ε whole.",
        r"\frac{1}{\varepsilon} \in \mathbb{N},\quad \frac{a}{\varepsilon} \in \mathbb{N}",
        FormulaCheck(PRINTED, has_an_epsilon, proves=False),
        SuspectedError(
            "gap",
            {"delta": sqrt(2) / 10},
            "Here a is irrational, so it is no quotient of two whole numbers, and no ε qualifies.",
            ProposedRepair(
                "Ask only that 1/ε is whole, and stop the ε-items once the load exceeds a.",
                r"a < \left(\lfloor a/\varepsilon\rfloor + 1\right)\varepsilon"
                r" \leq a + \varepsilon",
                FormulaCheck(POSITIVE_EPS, stops_just_above_a),
            ),
            shows={"a": lambda a: a},
        ),
    ),
    PrintedStatement(
        "bait",
        "Theorem 6, proof, case 1",
        "An item announced as ε may be 0 once ε is small enough, namely at most δ.",
        r"\varepsilon - \delta \leq 0 \Leftrightarrow \varepsilon \leq \delta",
        FormulaCheck(POSITIVE_EPS, bait_vanishes_up_to_delta),
        remark=BAIT_REMARK,
    ),
    PrintedStatement(
        "thirds-are-legal",
        "Theorem 6, proof, cases 1 and 1.1",
        "An item announced as 1/3+δ may be 1/3 or 2/3−a, which equals 1/3+2δ.",
        r"\frac{2}{3} - a = \frac{1}{3} + 2\delta",
        FormulaCheck(
            PRINTED,
            lambda delta, a: (
                2 * THIRD - a == THIRD + 2 * delta
                and allows(THIRD + delta, delta, THIRD, 2 * THIRD - a)
            ),
        ),
    ),
    PrintedStatement(
        "blocked",
        "Theorem 6, proof, case 1.1",
        "On top of a+ε and 1/3, an item of 2/3−a does not fit.",
        r"(a + \varepsilon) + \frac{1}{3} + \left(\frac{2}{3} - a\right) > 1",
        FormulaCheck(POSITIVE_EPS, lambda a, eps: not fits(a + eps + THIRD, 2 * THIRD - a)),
    ),
    PrintedStatement(
        "gain-is-q",
        "Theorem 6, proof, cases 1.1 and 1.2",
        "The algorithm's gain tends to 1/3+a, which equals 2/3−2δ and q.",
        r"\frac{1}{3} + a = \frac{2}{3} - 2\delta = q",
        FormulaCheck(PRINTED, lambda delta, a, q: THIRD + a == 2 * THIRD - 2 * delta == q),
    ),
    PrintedStatement(
        "case-1-1",
        "Theorem 6, proof, case 1.1",
        "A packing of 1/3 and one item of 2/3−a shows the ratio 1/q, as ε tends to 0.",
        r"\frac{1/3 + (2/3 - a)}{1/3 + a} = \frac{1}{q}",
        FormulaCheck(ANY_EPS, lambda a, q: (THIRD + (2 * THIRD - a)) / (THIRD + a) == 1 / q),
        SuspectedError(
            "gap",
            SMALL_EPS,
            "The two items fill only 1−a of the knapsack, so they show a ratio below 1/q. The "
            "optimum is 1 all the same.",
            ProposedRepair(
                "Add ε-items of total size a to that packing. The algorithm has been shown enough.",
                r"\frac{a + 1/3 + (2/3 - a)}{1/3 + a} = \frac{1}{q}",
                FormulaCheck(
                    PRINTED,
                    lambda a, q: (
                        fits(full := a + THIRD + (2 * THIRD - a)) and full / (THIRD + a) == 1 / q
                    ),
                ),
            ),
            shows={
                "the two items": lambda a: 1 - a,
                "ratio shown": lambda a: (1 - a) / (THIRD + a),
                "1/q": lambda q: 1 / q,
            },
            replay=pair_falls_short,
        ),
    ),
    PrintedStatement(
        "case-1-2",
        "Theorem 6, proof, case 1.2",
        "Three items of 1/3 fit, and show the ratio 1/q as ε tends to 0.",
        r"\frac{3 \cdot 1/3}{1/3 + a} = \frac{1}{q}",
        FormulaCheck(PRINTED, lambda a, q: fits(3 * THIRD) and 3 * THIRD / (THIRD + a) == 1 / q),
    ),
    PrintedStatement(
        "two-meanings-of-y",
        "Theorem 6, proof, case 2",
        "The amount y, which the proof has defined as a+ε, is at most a.",
        r"y = a + \varepsilon,\quad y \leq a",
        FormulaCheck(ANY_EPS, lambda a, eps: a + eps <= a),
        SuspectedError(
            "misprint",
            SMALL_EPS,
            "From here on y means the load, which is another number than a+ε.",
            ProposedRepair(
                "Give the load its own name, m. A multiple of ε below a+ε is at most a.",
                r"m < a + \varepsilon \Rightarrow m \leq a",
                FormulaCheck(
                    ANY.given(
                        "a and m are whole multiples of ε > 0, and m < a+ε",
                        lambda a, eps, j, steps, load: (
                            eps > 0 and j * eps == a and steps * eps == load < a + eps
                        ),
                    ),
                    lambda load, a, steps, j: steps <= j and load <= a,
                ),
            ),
            shows={"a": lambda a: a, "a+ε": lambda a, eps: a + eps},
        ),
    ),
    PrintedStatement(
        "chain-start",
        "Theorem 6, proof, case 2",
        "With the load m, the next size lies between 1/3+ε and 2/3−2δ+ε.",
        r"\frac{1}{3} + \varepsilon \leq \frac{1}{3} + (a-m) + \varepsilon"
        r" \leq \frac{1}{3} + a + \varepsilon = \frac{2}{3} - 2\delta + \varepsilon",
        FormulaCheck(
            SHORT_OF_BAIT,
            lambda delta, a, load, eps: (
                THIRD + eps
                <= THIRD + (a - load) + eps
                <= THIRD + a + eps
                == 2 * THIRD - 2 * delta + eps
            ),
        ),
    ),
    PrintedStatement(
        "chain-end",
        "Theorem 6, proof, case 2",
        "That size is at most 1/3+2δ, and so legal, once ε is at most 4δ − 1/3, which is positive.",
        r"\frac{2}{3} - 2\delta + \varepsilon \leq \frac{1}{3} + 2\delta",
        FormulaCheck(SHORT_OF_BAIT, chain_ends_for_small_eps),
        remark=r"The last inequality needs $\varepsilon \leq 4\delta - 1/3$. "
        r"That holds in the limit, since $\delta > 1/12$.",
    ),
    PrintedStatement(
        "case-2",
        "Theorem 6, proof, case 2",
        "Packing such an item gives the load of case 1.1, which is q+ε.",
        r"m + \frac{1}{3} + (a-m) + \varepsilon = q + \varepsilon",
        FormulaCheck(
            SHORT_OF_BAIT, lambda a, q, load, eps: load + THIRD + (a - load) + eps == q + eps
        ),
    ),
    PrintedStatement(
        "case-2-end",
        "Theorem 6, proof, case 2",
        "The cases are complete, so in case 2 the algorithm packs one of the last three items.",
        r"\mathrm{gain} > m",
        FormulaCheck(
            SHORT_OF_BAIT.given(
                "it packs one of them or none",
                lambda a, load, eps, size: size in (0, THIRD + (a - load) + eps),
            ),
            lambda load, size: load + size > load,
        ),
        SuspectedError(
            "gap",
            {"delta": Fraction(1, 9), "eps": Fraction(1, 18), "load": 0},
            "An algorithm may refuse all three, and the proof ends without this easy case.",
            ProposedRepair(
                "Add the case: the gain is then at most a, and the ε-items fill the knapsack.",
                r"m \leq a < q",
                FormulaCheck(SHORT_OF_BAIT, lambda load, a, q: load <= a < q),
            ),
            replay=all_refused,
        ),
    ),
    PrintedStatement(
        "estimate-in-remark",
        "Section 2.1, after Theorem 6",
        "The last three items are announced as 1/(3+δ), and so are at least 1/3.",
        r"\frac{1}{3+\delta} - \delta \geq \frac{1}{3}",
        FormulaCheck(PRINTED, lambda delta: inverse(3 + delta) - delta >= THIRD),
        SuspectedError(
            "misprint",
            {"delta": Fraction(1, 9)},
            "That estimate is itself below 1/3. The proof announces 1/3+δ.",
            ProposedRepair(
                "Write 1/3+δ.",
                r"\left(\frac{1}{3} + \delta\right) - \delta \geq \frac{1}{3}",
                FormulaCheck(
                    PRINTED.given(
                        "y is legal for 1/3+δ",
                        lambda delta, size: allows(THIRD + delta, delta, size),
                    ),
                    lambda size: size >= THIRD,
                ),
            ),
            shows={"1/(3+δ)": lambda delta: inverse(3 + delta)},
        ),
    ),
    PrintedStatement(
        "fails-above-1-6",
        "Section 2.1, after Theorem 6",
        "For larger δ the construction breaks down: the amount a to be packed is negative.",
        r"a = \frac{1}{3} - 2\delta < 0",
        FormulaCheck(SymbolRange("δ > 1/6", lambda delta: delta > Fraction(1, 6)), lambda a: a < 0),
    ),
    PrintedStatement(
        "fails-with-k",
        "Section 2.1, after Theorem 6",
        "With ⌈k⌉ for 3 throughout, a is still negative, and no size blocks a second item.",
        r"\frac{1}{\lceil k\rceil} - 2\delta < 0,\quad"
        r" \frac{1}{\lceil k\rceil} + \left(\frac{1}{\lceil k\rceil} + 2\delta\right) \leq 1",
        FormulaCheck(
            ABOVE.given(
                "y is legal for 1/⌈k⌉+δ",
                lambda delta, ceil_k, size: allows(inverse(ceil_k) + delta, delta, size),
            ),
            second_item_fits,
        ),
    ),
    PrintedStatement(
        "works-with-another-a",
        "Section 2.1, after Theorem 6",
        "With ⌈k⌉ items and a = q − 1/⌈k⌉, the sizes are legal and block above δ = 1/6 too.",
        r"a = q - \frac{1}{\lceil k\rceil} \geq 0,\quad"
        r" a + \frac{1}{\lceil k\rceil} + \left(\frac{1}{\lceil k\rceil} + 2\delta\right) = 1",
        FormulaCheck(
            ABOVE.given(
                "0 < ε ≤ δ; m ≥ 0", lambda delta, eps, load: 0 < eps <= delta and load >= 0
            ),
            works_with_another_a,
        ),
        remark=r"Above $\delta = 1/6$ the construction fails, as the paper says, if $a$ becomes "
        r"$1/\lceil k\rceil - 2\delta$. With $a = q - 1/\lceil k\rceil$, the proof's inequalities "
        r"hold for all $\delta < 1/2$.",
    ),
)
