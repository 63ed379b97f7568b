"""The mistakes behind the findings, explained and ranked by a language model.

Among those with one verdict, the one that matters most is first. An erratum is shown only if the
audit refutes one of its statements. A POSIX shell takes the commands as they stand.
"""

from oske_proofs.audit.results import Command, Erratum

_THEOREM_6 = '--range "1/12 < delta < 1/6"'
_WITH_A = f'--let "a = 1/3 - 2delta" {_THEOREM_6}'
_PIVOT = (
    '--given "1-cbar-delta < e < cbar+delta" --given "abs(y - e) <= delta"'
    ' --range "0 < delta < 1/6"'
)
_SMALL_EPS = '--given "0 < 2eps <= delta"'
_EVICTED = '--given "z <= 1-x" --given "m <= 1 < m + z"'
_BLOCKED = '--for m,y --given "y <= 0.5 + delta" --given "m + y > 1"'
_BELOW_SURE = '--for y,e --given "e < cbar + delta" --given "abs(y - e) <= delta"'
_LEAST_ITEM = '--let "y = 1 - x - 2delta"'
_PRINTED_3 = "algorithm-3-printed --removal"


def _printed(claim: str, options: str = "", answer: str = "fails at every delta") -> Command:
    return Command("printed", f'oske where "{claim}" {options}'.rstrip(), answer)


def _repaired(claim: str, options: str = "", answer: str = "holds at every delta") -> Command:
    return Command("repaired", f'oske where "{claim}" {options}'.rstrip(), answer)


def _run(algorithm: str, rows: str) -> str:
    """Each row is an estimate and a size."""
    table = "".join(rf"{row}\n" for row in ("estimate,actual", *rows.split()))
    return f'printf "{table}" | oske run - --delta 0.1 --algorithm {algorithm}'


_FALSE = (
    Erratum(
        "line-12",
        "Algorithm 3 keeps the wrong item, and misses its ratio",
        "Algorithm 3, line 12",
        "swap if $y < z$ or $y = x_l > z$",
        "swap if $y < z$ before $x_l$, and if $y > z$ from $x_l$ on",
        r"The test $y < z$ applies to $x_l$ too. At $\delta = 0.1$, exact estimates 0.64 and 0.37 "
        r"give the ratio $64/37$, where Theorem 18 promises $14/9$. Its proof uses the "
        "repaired rule.",
        ("theorem-18/statement", "theorem-18/keeps-the-larger"),
        (
            Command("printed", _run(_PRINTED_3, ".64,.64 .37,.37"), "gain 0.37, ratio 64/37"),
            Command(
                "repaired", _run("algorithm-3 --removal", ".64,.64 .37,.37"), "gain 0.64, ratio 1"
            ),
        ),
        restates=("theorem-18", "multiplicative-upper", "tight-removal", "robust-removal"),
    ),
    Erratum(
        "threshold",
        "The threshold is negative",
        "Theorem 17; also Theorems 16 and 18, nearby text, introduction",
        r"$\frac{3}{4} - \sqrt{\frac{5}{4}} \approx -0.368$",
        r"$\frac{3}{4} - \frac{\sqrt{5}}{4} \approx 0.191$",
        r"The root must not cover the 4. As printed, Theorems 16 and 18 speak of no $\delta$, and "
        r"Theorem 17 claims $\Phi$ where $1/x$ is possible. The proofs are audited as repaired.",
        ("theorem-17/statement", "theorem-16/range", "theorem-16/reaches-phi"),
        (
            _printed("delta <= 3/4 - sqrt(5/4)"),
            _repaired("1/x = phi", answer="holds on {3/4 - sqrt(5)/4}"),
        ),
        restates=("theorem-16", "theorem-17", "theorem-18", "tight-removal"),
    ),
)

_GAPS = (
    Erratum(
        "fourth-estimate",
        "The adversary reveals sizes that its fourth estimate forbids",
        "Theorem 16, proof",
        r"$1 - x + \varepsilon + \delta$",
        r"$1 - x + \varepsilon - \delta$",
        r"The printed estimate allows no size below $1 - x + \varepsilon$, and cases 2.1 and "
        "2.2 both reveal one. The other sign serves all three cases.",
        ("theorem-16/case-2-1-is-legal", "theorem-16/case-2-2-is-legal"),
        (
            _printed("(1-x+eps+delta) - delta <= 1-x-eps", f"--for eps {_SMALL_EPS}"),
            _repaired(
                "abs(y - (1-x+eps-delta)) <= delta",
                f"--for y,eps {_SMALL_EPS}"
                ' --given "y = 1-x+eps or y = 1-x-eps or y = 1-x-2delta+eps"',
            ),
        ),
    ),
    Erratum(
        "counterpart",
        "Two items alone do not show the bound",
        "Theorem 6, case 1.1",
        r"optimum $\frac{1}{3} + \left(\frac{2}{3} - a\right)$",
        r"optimum $a + \frac{1}{3} + \left(\frac{2}{3} - a\right)$",
        r"The two items fill only $1 - a$, which shows less than $1/q$. The optimum can add "
        r"$\varepsilon$-items of total size $a$, since that many have been revealed.",
        ("theorem-6/case-1-1",),
        (
            _printed("(1/3 + (2/3 - a))/(1/3 + a) >= 1/q", _WITH_A),
            _repaired("(a + 1/3 + (2/3 - a))/(1/3 + a) = 1/q", _WITH_A),
        ),
    ),
    Erratum(
        "irrational-delta",
        "The construction needs a rational accuracy",
        "Theorem 6, proof",
        r"$1/\varepsilon$ and $a/\varepsilon$ whole",
        r"$1/\varepsilon$ whole; stop at a load above $a$",
        r"If $1/\varepsilon$ and $a/\varepsilon$ are whole, then $a$ is rational, so no "
        r"$\varepsilon$ qualifies at $\delta = \sqrt{2}/10$. Ask only that $1/\varepsilon$ is "
        r"whole: any load $m$ with $a < m \leq a + \varepsilon$ serves.",
        ("theorem-6/epsilon-exists",),
        (
            _printed("a = 1/3 - sqrt(2)/5", _WITH_A, "holds on {sqrt(2)/10}"),
            _repaired(
                "q < m + 1/3 <= q + eps", f'--for m,eps --given "a < m <= a + eps" {_WITH_A}'
            ),
        ),
    ),
    Erratum(
        "tiny-items",
        "Tiny items can raise the ratio",
        "Lemma 13, proof",
        "assume no tiny items",
        r"$\frac{m + o}{m + x_l} \leq \max\left(1, \frac{o}{x_l}\right)$",
        r"An item's class depends on the load. At $\delta = 0.1$, take sizes 0.04, 0.385, 0.385 "
        "and $x_l = 0.38$, announced as 0.48. Without the tiny first item, the second is small and "
        "gets packed, so the ratio falls. Keep the instance, and drop the tiny load $m$ only from "
        "the bound, with $o$ for the optimum's other items. That is probably what was meant.",
        ("lemma-13/no-tiny-items",),
        (
            Command(
                "printed",
                _run("algorithm-2", ".04,.04 .385,.385 .385,.385 .48,.38"),
                "gain 0.42, ratio 27/14",
            ),
            Command(
                "printed",
                _run("algorithm-2", ".385,.385 .385,.385 .48,.38"),
                "gain 0.765, ratio 154/153",
            ),
            _repaired(
                "(m + o)/(m + y) <= max(1, o/y)",
                '--for m,o,y --given "m >= 0 and o >= 0 and y > 0"',
            ),
        ),
    ),
    Erratum(
        "removal-order",
        "A small item that was removed may fit again",
        "Theorem 18, proof",
        "$m + a > 1$ for each lost $a$",
        "$m + a > 1$ for the last lost $a$",
        "The order of removal is free. To fit 0.5 beside small items 0.01, 0.3 and 0.3, one may "
        "remove 0.01 and then 0.3. That leaves $m = 0.8$, on which the first would fit. The item "
        "that goes last in a step gives $m > x$, as the proof needs.",
        ("theorem-18/evicted-item",),
        (
            _printed("m + a > 1", f'--for m,a,z --given "0 < a <= 1-x" {_EVICTED}'),
            _repaired("m > x", f"--for m,z {_EVICTED}"),
        ),
    ),
    Erratum(
        "all-refused",
        "An easy case is missing",
        "Theorem 6, case 2",
        "one of three is packed",
        r"one is packed, or gain $\leq a < q$",
        "The algorithm may refuse all of the last three items. Its gain is then at most $a$, while "
        r"the $\varepsilon$-items fill the knapsack.",
        ("theorem-6/case-2-end",),
        (_repaired("m < q", f'--for m --given "0 <= m <= a" {_WITH_A}'),),
    ),
    Erratum(
        "early-end",
        "The run may end before the first large item",
        "Theorem 18, proof",
        "a large item is packed",
        r"it is packed, or load $\geq x$ before",
        r"At $\delta = 0.1$, sizes 0.35, 0.35 and 0.9 end the run on line 3. This is harmless, "
        "since the load is at least $x$. Set such runs aside first: the steps on two medium items "
        "and on lost small items pass over them too.",
        ("theorem-18/large-is-packed",),
        (Command("printed", _run(_PRINTED_3, ".35,.35 .35,.35 .9,.9"), "gain 0.7, ratio 9/7"),),
    ),
    Erratum(
        "no-pivot",
        "Line 1 may find no item",
        "Algorithm 3, line 1",
        "$x_l$ exists",
        "$x_l$ exists, or all items are small",
        r"If no estimate exceeds $1 - x - \delta$, then $x_l$ is undefined. This is harmless, "
        "since line 12 is never reached.",
        ("theorem-18/line-1",),
        (
            _printed("e > 1-x-delta", '--for e --given "0 <= e <= 1"'),
            _repaired("y <= 1-x", '--for y,e --given "y - delta <= e <= 1-x-delta"'),
        ),
    ),
)

_MISPRINTS = (
    Erratum(
        "at-least",
        "The ratio is bounded from the wrong side",
        "Lemma 9, Theorem 18",
        r"ratio at least $\bar c$, or $1/x$",
        "ratio at most $c$, or $1/x$",
        r"By Definition 3, a ratio is at least 1 and a smaller one is better. So every algorithm "
        r"has a ratio of at least $\bar c$. The proof of Theorem 18 has the same wording, for an "
        "instance whose ratio may be 1.",
        ("lemma-9/ratio-for-share", "theorem-18/at-least"),
        (
            _printed("cbar < 1", answer="holds at every delta"),
            Command("printed", _run(_PRINTED_3, ".7,.7"), "gain 0.7, ratio 1"),
        ),
        restates=("lemma-9", "theorem-18"),
    ),
    Erratum(
        "hypotheses",
        "Two lemmas assert what they mean to assume",
        "Lemmas 13 and 14",
        "no item is small or large",
        "if no item before $x_l$ is",
        "The position of $x_l$ and the number of non-tiny items in an optimum are worded as "
        "conclusions, but are conditions. And $x_l$ itself may be small or large, so only the "
        "items before it should be asked to be tiny or medium. It is never tiny, and always fits.",
        ("lemma-13/hypothesis", "lemma-14/condition"),
        (
            _printed("y > 1 - (e + delta)", f"--for y,e {_PIVOT}"),
            _repaired(
                "mu <= m + y <= 1",
                f'--for m,y,e --let "mu = cbar - (e - delta)" --given "0 <= m < mu" {_PIVOT}',
            ),
        ),
        restates=("lemma-13", "lemma-14"),
    ),
    Erratum(
        "no-use",
        "The estimates are useless above the threshold, not below it",
        "Before Theorem 19",
        r"$\delta \leq$ threshold",
        r"$\delta \geq$ threshold",
        r"Below the threshold, the estimates allow the ratio $1/x < \Phi$. The introduction has "
        "the inequality the right way round.",
        ("theorem-19/no-use",),
        (_repaired("1/x >= phi", answer="holds on [3/4 - sqrt(5)/4, 1/2)"),),
    ),
    Erratum(
        "upside-down",
        "A ratio is upside down",
        "Theorem 16, case 2.2",
        r"$\frac{1 - x + y}{x + y}$",
        r"$\frac{x + y}{1 - x + y}$",
        "The printed fraction is the gain over the optimum. It equals $x$, not $1/x$.",
        ("theorem-16/case-2-2-ratio",),
        (
            _printed("(1-x+y)/(x+y) = 1/x", _LEAST_ITEM),
            _repaired("(x+y)/(1-x+y) = 1/x", _LEAST_ITEM),
        ),
    ),
    Erratum(
        "gap-or-load",
        "The bound is on the load, not on the gap",
        "Theorem 8, proof",
        r"gap $\leq 0.5 - \delta$",
        r"load $> 0.5 - \delta$",
        r"At $\delta = 0.3$, a load of 0.3 blocks an item of 0.75. The free space, 0.7, and the "
        "loss, 0.45, both exceed 0.2.",
        ("theorem-8/gap",),
        (_printed("1 - m <= 0.5 - delta", _BLOCKED), _repaired("m > 0.5 - delta", _BLOCKED)),
    ),
    Erratum(
        "missing-prime",
        "The size stands for the estimate",
        "Lemma 11, proof",
        r"$y < \bar c + \delta$",
        r"$y' < \bar c + \delta$",
        r"Lemma 9 bounds the estimate, and the size may be $\delta$ more. The next line already "
        r"uses the right bound, $\bar c + 2\delta$.",
        ("lemma-11/size-of-large",),
        (_printed("y < cbar + delta", _BELOW_SURE), _repaired("y < cbar + 2delta", _BELOW_SURE)),
    ),
    Erratum(
        "ratio-as-load",
        "The ratio stands for the load",
        "Before Lemma 14",
        r"load $\geq 1/q$",
        r"load $\geq q$",
        "The knapsack holds less than $1/q$.",
        ("lemma-14/filled",),
        (_printed("1/q <= 1"), _repaired("q <= 1")),
    ),
    Erratum(
        "two-meanings",
        "One letter names two amounts",
        "Theorem 6, case 2",
        r"$y = a + \varepsilon$, $y \leq a$",
        r"$y = a + \varepsilon$, $m \leq a$",
        "From the second use on, $y$ means the load. Give the load a name of its own, such as $m$.",
        ("theorem-6/two-meanings-of-y",),
        (_printed("y <= a", f'--for y,eps --given "eps > 0 and y = a + eps" {_WITH_A}'),),
    ),
    Erratum(
        "one-third",
        "A fraction bar is too long",
        "After Theorem 6",
        r"$\frac{1}{3 + \delta}$",
        r"$\frac{1}{3} + \delta$",
        r"The printed estimate is itself below $1/3$. The proof announces $1/3 + \delta$.",
        ("theorem-6/estimate-in-remark",),
        (_printed("1/(3 + delta) - delta >= 1/3"), _repaired("(1/3 + delta) - delta >= 1/3")),
    ),
    Erratum(
        "end-point",
        "The range includes a division by zero",
        "Equation 3",
        r"$0 \leq \delta \leq 0.5$",
        r"$0 \leq \delta < 0.5$",
        r"At $\delta = 0.5$ there is no $k$, and so no $p$ or $q$. No proof uses the inequalities "
        "there.",
        ("equation-3/range",),
        (_printed("1 - p - 2delta <= p", '--range "0 <= delta <= 0.5"', "holds on [0, 1/2)"),),
        restates=("equation-3",),
    ),
)

ERRATA = (*_FALSE, *_GAPS, *_MISPRINTS)
