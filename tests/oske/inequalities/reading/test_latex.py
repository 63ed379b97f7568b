import pytest
from hypothesis import given
from hypothesis import strategies as st

from oske.inequalities import ExpressionError
from oske.inequalities.reading.question import ask

NAMES = ["m, y, x_l, x_l', eps, load"]
MACROS = r"""
\newcommand{\share}{\overline{c}}  % \newcommand{\share}{0}
\newcommand*\half[1]{\frac{#1}{2}}
\def\both#1#2{#1 + #2}
\newcommand{\symbol}[2]{\newcommand{#1}{\ensuremath{#2}\xspace}}
\symbol{\kk}{k}
\providecommand{\kk}{0}
\DeclarePairedDelimiter{\ceil}{\lceil}{\rceil}
\newcommand{\optional}[1][2]{#1}
\newcommand{\loops}{\loops}
\def\ping{\pong} \def\pong{1 + \ping}
\def\twice#1{#1#1}
\def\deeper{{\deeper}}
\def\spawns{\def\other{}\spawns\spawns} \spawns
\newcommand{\last}{1}
"""


def read(text):
    return ask(text, NAMES, macros=MACROS)


def tree(question):
    trees = []
    for operation, inputs, constant in question.expression.steps:
        trees.append((operation, constant, *(trees[position] for position in inputs)))
    return trees[question.claim]


@pytest.mark.parametrize(
    ("latex", "understood"),
    [
        (r"$\frac{kp}{1-p} \leq \tfrac1p$.", "k·p/(1 - p) ≤ 1/p"),
        (r"\frac12 m \ge \frac{1}{2 m}", "(1/2)·m ≥ 1/(2m)"),
        (r"\sqrt{\frac54} \ne \sqrt[3]{m}\sqrt2", "sqrt(5/4) ≠ m^(1/3)·sqrt(2)"),
        (r"\left\lceil \frac{2}{1-2\delta} \right\rceil^{-1} < q", "⌈2/(1 - 2δ)⌉^(-1) < q"),
        (r"\overline{c} = \bar c = 1/c", "c̄ = c̄ = 1/ratio"),
        (r"x'_l = x_{l}' = x_{\text{l}}^{\prime} > x_ly", "x_l' = x_l' = x_l' > x_l·y"),
        (r"\varepsilon = \epsilon < \Phi \cdot \mathrm{load}", "ε = ε < Φ·load"),
        (r"k\Big[1 - 2\delta\Big] = k(1-2\delta)", "k·(1 - 2δ) = k·(1 - 2δ)"),
        (r"\min\{p, q\} \le 2\left|m - y\right|", "min(p, q) ≤ 2abs(m - y)"),
        (r"m \in (0, p] \land y \notin [0, 1)", "0 < m ≤ p and not (0 ≤ y < 1)"),
        (r"m > 0 \implies y > 0 \Rightarrow q > 0", "(m > 0 ⇒ y > 0) and (y > 0 ⇒ q > 0)"),
        (r"\begin{align*} m &\le y \label{a} \\[2pt] &= p \\ &+ q. \end{align*}", "m ≤ y = p + q"),
        (r"m &\le y && \text{by (3)} \\ p &\le q", "m ≤ y and p ≤ q"),
        (r"m \le y, \quad p \le q \text{ or } q < 0", "m ≤ y and p ≤ q or q < 0"),
        (r"m &\le y \\ &\quad - p \le q", "m ≤ y - p ≤ q"),
        (r"\underbrace{m + y}_{\text{all}} \overset{(2)}{\le} 1 % + 1", "m + y ≤ 1"),
        (r"2{m + y} \le -(p - q)", "2m + y ≤ -(p - q)"),
        (r"\half\share \le \both{m}{y} \le \ceil*{\kk} - \last", "c̄/2 ≤ m + y ≤ ⌈k⌉ - 1"),
    ],
)
def test_what_was_understood_is_repeated_and_means_the_same_in_plain_notation(latex, understood):
    assert read(latex).reading.claim == understood
    assert tree(read(latex)) == tree(read(understood))


@pytest.mark.parametrize("word", [r"\quad \text{for }", r"\text{, where }"])
def test_a_trailing_condition_is_a_hypothesis_and_other_prose_is_reported(word):
    reading = read(f"m < 1 {word}" + r" \delta > \frac{1}{12} \text{ as desired.}").reading
    assert (reading.claim, reading.given) == ("m < 1", ("δ > 1/12",))
    assert reading.notes == ("These words were left out: as desired.",)


@pytest.mark.parametrize(
    ("text", "position", "cause"),
    [
        (r"p \approx q", 3, r"unknown command \\approx"),
        (r"\p < 1", 1, "unknown command"),
        (r"\input{other} < 1", 1, "unknown command"),
        (r"\frac{p < 1", 6, "never closed"),
        (r"p < \frac{1}", 5, "lacks an argument"),
        (r"p < \frac{1,2}{3}", 12, "unexpected ','"),
        (r"p < 2\frac12", 6, "mixed number"),
        (r"p < 1/{2k}", 9, "two ways"),
        (r"$p^23 < 1$", 5, "unexpected '3'"),
        (r"p(\frac16) < 1", 2, "takes no argument"),
        (r"m \in \{0, 1\}", 7, "expected"),
        (r"m_{i+1} < 1", 2, "subscript"),
        (r"\overline{p+q} < 1", 1, "one name"),
        (r"p < 1 \text{ unless } q < 1", 7, "prose"),
        (r"m \le y \\ -p \le q", 12, "start anew"),
        (r"p = \begin{cases} 1 \end{cases}", 5, "environment cases"),
        (r"\optional < 1", 1, "not a simple macro"),
        (r"p < \loops", 5, "call itself"),
        (r"p < \ping", 5, "call itself"),
        (r"p < \deeper", 5, "20 levels"),
        (r"p < \twice\twice", 11, "2000 characters"),
        (r"p < " + r"\twice{" * 12 + "1" + "}" * 12, 54, "2000 characters"),
        (r"p \le 1" + r"\," * 250, 501, "500 characters"),
        ("{" * 21 + "p" + "}" * 21 + " < 1", 22, "20 levels"),
        (r"\frac1{" * 21 + "p" + "}" * 21 + " < 1", 146, "20 levels"),
        (r"\left(" * 21 + "p" + r"\right)" * 21 + " < 1", 127, "20 levels"),
        (r"p^{51} < 1", 2, "limit is 50"),
    ],
)
def test_a_refusal_names_the_position_and_the_cause(text, position, cause):
    with pytest.raises(ExpressionError, match=cause) as refusal:
        read(text)
    assert refusal.value.position == position


COMMANDS = r"\frac \sqrt \\ \le \in \text \bar \left \begin \half \twice \prime \min \delta \def"
WORDS = [*"{}()[]^_'$&%#|,.<-2 mp\\", *COMMANDS.split(" ")]
texts = st.lists(st.sampled_from(WORDS), max_size=12).map("".join)


@given(texts, texts)
def test_any_latex_is_read_or_refused_at_a_place_in_it(text, macros):
    try:
        position = len(ask(text, NAMES, macros=macros + MACROS).sides) and 1
    except ExpressionError as error:
        position = error.position
    assert 1 <= position <= len(text) + 1
