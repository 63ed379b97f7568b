import pytest

from oske.inequalities import ExpressionError, decide
from oske.inequalities.expression import NAMES
from oske.inequalities.reading.question import ask


def test_a_definition_may_give_a_name_of_the_paper_a_new_meaning():
    found = decide("q = 1 - 2delta - 1/k", let=["k = ceil(k)"], seconds=None)
    assert (found.verdict, found.understood.let) == ("always", ("k = ceil(k)",))


def test_a_definition_that_is_not_used_plays_no_part():
    assert decide("delta > 0", let=["a = 1/0"], seconds=None).verdict == "always"


def test_each_meaning_of_c_that_is_used_is_named():
    plain, latex = (ask(text).reading.notes[0] for text in ("c > 2", "$c > 2$"))
    assert "min(p, q). The paper's c is its inverse" in plain
    assert "the ratio" in latex
    assert ask("$c > 2$", given=["c > 0"]).reading.notes[:2] == (plain, latex)
    assert ask("c > 2delta", ["c"]).reading.notes == ()


def test_a_name_of_the_paper_is_shown_with_its_meaning_and_how_to_change_it():
    assert ask(r"\frac{k-1}{k} \ge \frac12", given=[r"k \ge 1"]).reading.notes == (
        "As in the paper, k = 2/(1 - 2δ).",
        'For another meaning, declare the name: --for k or --let "k = ...".',
    )
    assert ask("k > 2", let=["k = ceil(k)"]).reading.notes == ("As in the paper, k = 2/(1 - 2δ).",)


@pytest.mark.parametrize("name", sorted({*NAMES, "cbar"} - {"delta", "c"}))
def test_the_meaning_that_is_shown_is_the_one_that_is_used(name):
    equation = ask(f"{name} > 0").reading.notes[0].removeprefix("As in the paper, ")[:-1]
    assert ask(equation).reading.notes[0] == ask(f"{name} > 0").reading.notes[0]
    assert decide(equation, seconds=None).verdict == "always"


MACROS = r"""
\newcommand{\opt}{\textsc{Opt}\xspace} \newcommand{\cost}[1]{\mathrm{cost}\left(#1\right)}
\DeclareMathOperator*{\alg}{ALG}
"""


@pytest.mark.parametrize(
    ("declared", "used", "shown"),
    [
        ("OPT", r"\text{OPT}", "OPT"),
        (r"\xi_\mathrm{c}", r"\xi_{\mathrm c}", "ξ_c"),
        (r"\mathrm{OPT}(I)", r"\operatorname{OPT}\big( I \big)", "OPT(I)"),
        (r"\textsc{Opt}", r"\opt", "Opt"),
        (r"\opt(I)", r"\mbox{\sc Opt}(I)", "Opt(I)"),
        (r"\alg_\varepsilon", r"{\rm ALG}_{\epsilon}", "ALG_epsilon"),
        (r"\cost{S, T}", "cost(S,T)", "cost(S,T)"),
        (r"\textsc{First-Fit}", r"\text{First-Fit}", "FirstFit"),
        (r"x_i^*", r"x^{\ast}_{i}", "x_i^*"),
        (r"y^{(1)}", r"y^{(1)}", "y^((1))"),
        (r"s_{i+1}", r"s_{i + 1}", "s_(i+1)"),
        (r"w_{i,j}", r"w_{i, j}", "w_(i,j)"),
        (r"v_{\max}", r"v_\max", "v_max"),
        (r"\mathbb{E}[X]", r"\mathbb E\left[X\right]", "E_bb[X]"),
        (r"\hat v_\ell", r"\widehat{v}_{\ell}", "v̂_ell"),
        (r"\underline{s}", r"\underline s", "s_underline"),
        (r"p(\delta)", r"p(\delta)", "p(δ)"),
    ],
)
def test_a_declared_name_is_read_in_each_of_its_spellings(declared, used, shown):
    question = ask(rf"2{used} \le z", [f"{declared}, z"], macros=MACROS)
    assert question.variables == (declared, "z")
    assert question.reading.claim.replace("·", "") == f"2{shown} ≤ z"
    assert question.reading.notes == ()
    assert ask(f"2*{shown} <= z", [shown, "z"]).expression == question.expression


def test_names_that_differ_in_an_index_or_an_alphabet_are_different_variables():
    names = r"w, w(S), w(T), w^*, w_{i+1}, w_{i-1}, \mathcal{w}"
    question = ask(names.replace(",", " <"), [names])
    steps = [question.expression.steps[position] for position in question.sides.values()]
    assert [(step.operation, step.constant) for step in steps] == [
        ("variable", index) for index in range(7)
    ]


def test_a_compound_name_is_found_after_a_factor_of_one_letter():
    assert ask(r"ab(a + 1) \le aw^*", ["a, b, b(a+1), w^*"]).reading.claim == "a·b(a+1) ≤ a·w^*"


def test_a_compound_name_can_be_defined():
    assert decide("f(2) = 2delta", let=["f(2) = delta + delta"], seconds=None).verdict == "always"


@pytest.mark.parametrize(
    ("claim", "variables", "given", "verdict"),
    [
        (r"y \ge \frac12 \text{OPT}", "y,OPT", ["y = 1", "OPT = 3"], "never"),
        (r"a + b \ge 0", "a,b", [r"a, b \ge 0"], "always"),
        (r"a - b \ge 0", "a,b", [r"a, b \ge 0"], "never"),
        (r"(i - 3)^3 = i - 3", "i", [r"i \in \{2,3,4\}"], "always"),
        (r"i \ne 4", "i", [r"i \in \{2,3,4\}"], "never"),
    ],
)
def test_the_question_that_was_written_is_the_one_that_is_answered(
    claim, variables, given, verdict
):
    assert decide(claim, variables=[variables], given=given, seconds=None).verdict == verdict


DOUBLINGS = ["a0 = delta", *(f"a{n + 1} = a{n}*a{n}" for n in range(12))]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"variables": ["m, delta"]}, "--for, position 1: the name δ is taken"),
        ({"variables": ["eps, ε"]}, "--for, position 1: the name ε is taken"),
        ({"variables": ["min"]}, "--for, position 1: expected a name"),
        ({"variables": ["m^2"]}, "--for, position 2: list only names"),
        ({"variables": ["w(S)"], "given": ["w(T) > 0"]}, "--given, position 1: unknown name 'w'"),
        ({"variables": ["m>0"]}, "--for, position 2: list only names"),
        ({"variables": [f"m{n}" for n in range(51)]}, "--for, position 1: the limit is 50"),
        ({"given": ["p < y"]}, "--given, position 5: unknown name 'y'.*--for"),
        ({"given": ["p"]}, "--given, position 2: expected a comparison"),
        ({"variables": ["e"], "given": ["2e-1 > 0"]}, "--given, position 1: .*two ways"),
        ({"let": ["a + 1"]}, "--let, position 1: write NAME = TEXT"),
        ({"let": ["a = a + 1"]}, "--let, position 5: unknown name 'a'"),
        ({"let": DOUBLINGS}, "--let, position 10: the limit is 2000"),
        ({"let": ["a = p^8", "b = a^8"]}, "--let, position 6: the limit is 50"),
    ],
)
def test_a_refusal_names_the_flag(options, message):
    with pytest.raises(ExpressionError, match=message):
        ask("p > 0", **options)
