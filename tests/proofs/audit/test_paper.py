import inspect
from fractions import Fraction
from importlib import import_module

import pytest
import sympy

from oske.inequalities import decide
from oske_proofs.audit.judging import judge
from oske_proofs.audit.paper import PARTS, optimal_ratio
from oske_proofs.audit.statements import StatementGroup
from oske_spec import bounds

#: The statement, the file, the text to change, what it becomes, and the verdict that follows.
CHANGES = [
    ("equation-2/solves", "equations", "p / (1 - p - 2 *", "p / (1 - p - 3 *", "false"),
    ("equation-3/range", "equations", "0 <= delta <= HALF", "0 <= delta < HALF", "holds"),
    ("tight-irrevocable/at-least-2", "optimal_ratio", "1 / c >= 2", "1 / c >= 3", "false"),
    ("tight-irrevocable/first-crossover", "optimal_ratio", "sqrt(6)", "sqrt(5)", "false"),
    ("tight-irrevocable/second-crossover", "optimal_ratio", "3)) / 24", "3)) / 23", "false"),
    ("tight-irrevocable/ranges-cover", "optimal_ratio", "(1, 12) <", "(1, 7) <", "false"),
    ("theorem-5/two-delta", "theorem_5", "(3, 16) <= delta", "(3, 17) <= delta", "false"),
    ("theorem-6/gain-is-q", "theorem_6", "< Fraction(1, 6))", "< Fraction(1, 5))", "false"),
    ("theorem-7/sizes-are-legal", "theorem_7", "delta >= HALF", "delta >= HALF / 2", "false"),
    ("lemma-11/size-of-large", "lemma_11", "size < c + delta", "size < c + 2 * delta", "holds"),
    ("lemma-11/chain-end", "lemma_11", "3 * inverse", "2 * inverse", "false"),
    (
        "theorem-16/reaches-phi",
        "theorem_16",
        "x(PRINTED_THRESHOLD)",
        "x(bounds.THRESHOLD)",
        "holds",
    ),
    ("theorem-18/keeps-the-larger", "theorem_18", "ALGORITHM_3_PRINTED", "ALGORITHM_3", "holds"),
    ("theorem-18/lines-3-to-12", "theorem_18", "ALGORITHM_3_PRINTED", "ALGORITHM_3", "false"),
    ("theorem-18/at-least", "theorem_18", "size) >= 1 / x", "size) <= 1 / x", "undecided"),
    ("theorem-18/half-is-enough", "theorem_18", "x / HALF < 1", "x / HALF**2 < 1", "false"),
    ("multiplicative-lower/x", "removal_ratio", "10 * delta", "11 * delta", "false"),
]


def only(id, parts):
    return [
        StatementGroup(part.claim, (each,))
        for part in parts
        for each in part.statements
        if part.id_of(each) == id
    ]


@pytest.fixture(scope="module")
def verdicts(tmp_path_factory):
    """Each change's verdict before and after, from one run of the prover."""
    parts = []
    for id, file, old, new, _ in CHANGES:
        source = inspect.getsource(import_module(f"oske_proofs.audit.paper.{file}"))
        assert old in source
        path = tmp_path_factory.mktemp("changed") / f"{file}.py"
        path.write_text(source.replace(old, new), "utf-8")
        exec(compile(path.read_bytes(), path, "exec"), changed := {"__name__": file})
        parts += only(id, PARTS) + only(
            id, [v for v in changed.values() if isinstance(v, StatementGroup)]
        )
    results = judge(parts).statements
    return {
        before.id: (before.verdict, after.verdict)
        for before, after in zip(results[::2], results[1::2], strict=True)
    }


@pytest.mark.slow
@pytest.mark.parametrize(("id", "verdict"), [(change[0], change[-1]) for change in CHANGES])
def test_changing_a_transcribed_constant_changes_the_verdict(verdicts, id, verdict):
    before, after = verdicts[id]
    assert before != after == verdict


def test_ids_are_unique():
    ids = [part.id_of(each) for part in PARTS for each in part.statements]
    assert len(set(ids)) == len(ids) >= 80


@pytest.mark.slow
def test_every_formula_can_be_typeset():
    parser = pytest.importorskip("matplotlib.mathtext").MathTextParser("path")
    for each in (each for part in PARTS for each in part.statements):
        for formula in [each.formula, *([each.suspected.repair.formula] if each.suspected else [])]:
            assert parser.parse(f"${formula}$").width > 0


@pytest.mark.parametrize(
    ("floor_k", "printed"),
    [(2, optimal_ratio.FIRST_CROSSOVER), (3, optimal_ratio.SECOND_CROSSOVER)],
)
def test_sympy_derives_the_printed_crossovers(floor_k, printed):
    delta, whole = sympy.Symbol("delta", real=True), sympy.Integer(floor_k)
    roots = sympy.solve(bounds.p(delta, whole) - bounds.q(delta, whole + 1), delta)
    assert any(sympy.simplify(root - sympy.sympify(str(printed))) == 0 for root in roots)


def test_where_agrees_on_the_crossovers_and_the_alternation():
    answer = decide("p <= q", seconds=None)
    first, second = answer.holds[:2]
    assert sympy.sympify(first.end).equals(sympy.sympify(str(optimal_ratio.FIRST_CROSSOVER)))
    assert sympy.sympify(second.end).equals(sympy.sympify(str(optimal_ratio.SECOND_CROSSOVER)))
    assert (second.start, answer.alternates_from) == (Fraction(1, 6), 2)
