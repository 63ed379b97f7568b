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
        (r"\underbrace{m + y}_{\text{all}} \overset{(2)}{\le} 1", "m + y ≤ 1"),
        ("% m + y \\le 2\nm \\le 1 \\\\ % the first item\n y \\le 1", "m ≤ 1 and y ≤ 1"),
        (r"\delta^\frac12 \le y^\half3 \le \delta^{\frac12}", "δ^(1/2) ≤ y^(3/2) ≤ δ^(1/2)"),
        (r"x_\mathrm{l} = x_\text{l} \le x^2_l", "x_l = x_l ≤ x_l^2"),
        (r"\sqrt\frac12 < 1", "sqrt(1/2) < 1"),
        (r"m, y \ge 0", "m ≥ 0 and y ≥ 0"),
        (
            r"m, y, p \in (0, 1] \land \min(m, y) < 1",
            "0 < m ≤ 1 and 0 < y ≤ 1 and 0 < p ≤ 1 and min(m, y) < 1",
        ),
        (r"m \in \{2, 3, y + 1\} \land y > 0", "(m = 2 or m = 3 or m = y + 1) and y > 0"),
        (r"m \notin \left\{0, 1\right\}", "not (m = 0 or m = 1)"),
        (r"y \ge \frac12 \text{load}", "y ≥ (1/2)·load"),
        (r"y \ge m \textsc{load}y", "y ≥ m·load·y"),
        (r"2{m + y} \le -(p - q)", "2m + y ≤ -(p - q)"),
        (r"\half\share \le \both{m}{y} \le \ceil*{\kk} - \last", "c̄/2 ≤ m + y ≤ ⌈k⌉ - 1"),
    ],
)
def test_what_was_understood_is_repeated_and_means_the_same_in_plain_notation(latex, understood):
    assert read(latex).reading.claim == understood
    assert tree(read(latex)) == tree(read(understood))


@pytest.mark.parametrize("word", [r"\quad \text{for }", r"\quad \forall", r"\text{, where }"])
def test_a_trailing_condition_is_a_hypothesis_and_other_prose_is_reported(word):
    reading = read(f"m < 1 {word}" + r" \delta > \frac{1}{12} \text{ as desired.}").reading
    assert (reading.claim, reading.given) == ("m < 1", ("δ > 1/12",))
    assert reading.notes == ("These words were left out: as desired.",)


@pytest.mark.parametrize(
    "remark",
    ["by (3)", "(by Lemma 3.2)", r"by \eqref{eq:load}", "by the Cauchy-Schwarz inequality"],
)
def test_a_cited_reason_is_left_out_with_a_note(remark):
    reading = read(rf"m \le y && \text{{{remark}}}").reading
    assert (reading.claim, reading.notes) == ("m ≤ y", (f"These words were left out: {remark}.",))


def test_a_label_is_left_out_with_a_note():
    notes = read(r"\underbrace{m}_\text{packed} \overset{(2)}{\le} y").reading.notes
    assert notes == ("These words were left out: packed.", "These words were left out: (2).")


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
        (r"m \in {0, 1}", 8, "or a set such as"),
        (r"m \in \{1, \dots, 4\}", 12, "unknown command"),
        (r"0,5 \le m", 2, "decimals take a point"),
        (r"0 \le m, y \le 1", 8, "'and' joins"),
        (r"\delta \le 25%", 14, "percentage"),
        (r"\delta \le 25\%", 15, "write 25% as 0.25"),
        (r"1 \le m % 2", 9, "percentage"),
        (r"y \ge \frac12 \text{OPT}", 21, "unknown name 'OPT'"),
        (r"y \le 1 \text{ my } p", 16, "unknown name 'my'"),
        (r"y \le 1 \text{ from OPT}", 9, "may change the claim"),
        (r"y \le 1 \text{ for even k}", 9, "may change the claim"),
        (r"y \le 1 \text{ by a factor of 2}", 9, "may change the claim"),
        (r"y \le 1 \text{ as long as $m > 0$}", 9, "may change the claim"),
        (r"y \le 1 \text{ by (3) if m > 0}", 9, "may change the claim"),
        (r"y \le 1 \text{ for } m > 0 \\ y \le 0", 31, "may belong to the claim"),
        (r"\overset{\sim}{y} \le 1", 1, "only on a relation"),
        (r"y \overset{m \ge 0}{\le} 1", 14, "makes a statement"),
        (r"\underbrace{m + y}_{\le 1} \le 2", 21, "makes a statement"),
        (r"\underbrace{m + y}^2 \le 2", 1, "exponent"),
        (r"y \le 1 \tag{if $m > 0$}", 20, "makes a statement"),
        (r"y^{(2)} \le 1", 2, "index or an exponent"),
        (r"\mathcal{m} \le 1", 1, "unknown name 'm_cal'"),
        ("y" + "^" * 400 + r"\le 1", 23, "20 levels"),
        (r"m_{i+1} < 1", 2, "subscript"),
        (r"\overline{p+q} < 1", 1, "one name"),
        (r"p < 1 \text{ unless } q < 1", 14, "unknown name 'unless'"),
        (r"p < 1 \text{ by (3) } q < 1", 7, "prose"),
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
COMMANDS += r" \mathrm \mathcal \tag \overset \underbrace \{ \}"
WORDS = [*"{}()[]^_'$&%#|,.<-2 mp\\", *COMMANDS.split(" ")]
texts = st.lists(st.sampled_from(WORDS), max_size=12).map("".join)


@given(texts, texts)
def test_any_latex_is_read_or_refused_at_a_place_in_it(text, macros):
    try:
        position = len(ask(text, NAMES, macros=macros + MACROS).sides) and 1
    except ExpressionError as error:
        position = error.position
    assert 1 <= position <= len(text) + 1
