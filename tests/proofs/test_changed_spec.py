"""A copy of the spec with one fault in it is refuted."""

import json
import os
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest

RAISED = " * 100 / 101"
#: The command would also prove all that the claim rests on, which takes most of its time.
REFUTE = """
import sys
from local_z3 import is_refuted
from oske_proofs.catalogue import CLAIMS
print(is_refuted(CLAIMS[sys.argv[1]]))
"""


@pytest.fixture
def python_on_changed(checkout, tmp_path):
    def run(file, old, new, *arguments):
        shutil.copytree(checkout / "spec" / "oske_spec", tmp_path / "oske_spec")
        path = tmp_path / "oske_spec" / file
        source = path.read_text("utf-8")
        assert source.count(old) == 1
        path.write_text(source.replace(old, new), "utf-8")
        folders = [str(tmp_path), *sys.path]
        return subprocess.run(
            [sys.executable, *arguments],
            env={**os.environ, "PYTHONPATH": os.pathsep.join(folders)},
            capture_output=True,
            encoding="utf-8",
        )

    return run


@pytest.fixture
def prove_changed(python_on_changed):
    """What the real command prints."""

    def prove(file, old, new, *arguments):
        done = python_on_changed(file, old, new, "-m", "oske", "prove", *arguments)
        assert done.returncode == 1, done.stderr
        return done.stdout

    return prove


@pytest.fixture
def refutes(python_on_changed):
    def is_refuted(file, old, new, claim):
        done = python_on_changed(file, old, new, "-c", REFUTE, claim)
        assert done.returncode == 0, done.stderr
        return done.stdout == "True\n"

    return is_refuted


def claims(output):
    return {claim["id"]: claim for claim in json.loads(output)["claims"]}


@pytest.mark.slow
def test_an_algorithm_2_that_packs_medium_items_is_refuted(prove_changed):
    old = "if is_medium(plan.target, plan.pivot, load + size):"
    output = prove_changed("algorithms/algorithm_2.py", old, "if False:", "lemma-11")
    assert 'the clause "the load is tiny until a small or large item comes" fails' in output
    assert "algorithm_2.py:" in output
    assert "return fits(load, size)" in output
    assert "size " in output


def test_a_target_above_c_bar_is_refuted(prove_changed):
    old = "target=min(at_p, at_q)"
    found = claims(prove_changed("bounds.py", old, old + " * 101 / 100", "equation-3", "--json"))
    [failure] = found["equation-3"]["failures"]
    assert "c̄ is the smaller of p and q" in failure["reason"]


@pytest.mark.slow
def test_a_scan_that_keeps_the_first_pivot_is_refuted(prove_changed):
    old = "if can_block(plan.target, item):"
    new = "if can_block(plan.target, item) and not exists(plan.pivot):"
    assert "no later item can block" in prove_changed(
        "algorithms/algorithm_2.py", old, new, "lemma-9"
    )


def test_algorithm_3_as_printed_is_refuted(prove_changed):
    old, new = "bool] = swaps,", "bool] = swaps_as_printed,"
    found = claims(prove_changed("algorithms/algorithm_3.py", old, new, "theorem-18", "--json"))
    [failure] = found["theorem-18"]["failures"]
    values = failure["values"]
    assert values["position"] == values["plan.pivot.position"]
    assert Fraction(values["size"]) < Fraction(values["shelf.kept"])


@pytest.mark.slow
def test_the_printed_announcement_of_theorem_16_is_refuted(prove_changed):
    old = "if position < 3 else last_estimate(script, accuracy)"
    new = "if position < 3 else 1 - x + epsilon + script.bounds.delta"
    output = prove_changed("adversaries/theorem_16.py", old, new, "theorem-16")
    assert 'the clause "each size is legal for its estimate" fails' in output


@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "file", "bound"),
    [
        ("theorem-4", "theorem_4.py", "bounds: bounds.p"),
        ("theorem-5", "theorem_5.py", "bounds: bounds.q"),
        ("theorem-6", "theorem_6.py", "bounds: bounds.q"),
        ("theorem-16", "theorem_16.py", "limits: limits.target"),
        ("theorem-17", "theorem_16.py", "limits: limits.target"),
        ("multiplicative-lower", "theorem_16.py", "limits: limits.target"),
    ],
)
def test_each_lower_bound_raised_by_one_percent_is_refuted(refutes, claim, file, bound):
    old = f"bound=lambda {bound}"
    assert refutes(f"adversaries/{file}", old, old + RAISED, claim)


ALGORITHM_2 = "algorithms/algorithm_2.py"
MORE = ", lambda limits: limits.target * 101 / 100, "
#: For each claim that no test above refutes: a file of the spec, a piece of it, and a wrong one.
FAULTS = {
    "equation-2": ("bounds.py", "step * step / 4", "step * step / 3"),
    "theorem-7": ("adversaries/theorem_7.py", "script.epsilon / 2 if", "script.epsilon if"),
    "theorem-8": ("bounds.py", "HALF - delta)", "HALF - delta / 2)"),
    "lemma-12": (
        ALGORITHM_2,
        "return fits(load, size)",
        "return position == 0 and fits(load, size)",
    ),
    "lemma-13": (ALGORITHM_2, "if is_small(plan.target, plan.pivot, load):", "if True:"),
    "lemma-14": ("classes.py", "reaches(total + pivot.low,", "reaches(total,"),
    "theorem-15": ("promises.py", "IRREVOCABLE, ratio", f"IRREVOCABLE{MORE}ratio"),
    "theorem-19": ("promises.py", "GOLDEN, needs", f"GOLDEN{MORE}needs"),
    "multiplicative-upper": ("promises.py", "MULTIPLICATIVE, ratio", f"MULTIPLICATIVE{MORE}ratio"),
    "tight-irrevocable": ("adversaries/theorem_4.py", "bounds: bounds.p", "bounds: 2 * bounds.p"),
    "tight-removal": ("adversaries/theorem_16.py", "limits: limits.target", "limits: 1"),
    "per-item-accuracy": ("per_item.py", "1 - (pivot.high - pivot.low) - target", "1 - target"),
    "planner-guarantee": ("algorithms/planner.py", "then.most - item.most", "then.most"),
    "robust-removal": ("promises.py", "return HALF", "return HALF * 11 / 10"),
}


@pytest.mark.slow
@pytest.mark.parametrize("claim", FAULTS)
def test_each_other_claim_is_refuted_by_some_fault(refutes, claim):
    assert refutes(*FAULTS[claim], claim)


def test_a_change_that_is_no_fault_refutes_nothing(refutes):
    assert not refutes("bounds.py", "HALF - delta)", "-delta + HALF)", "theorem-8")
