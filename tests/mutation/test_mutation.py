import runpy
import sys
from types import SimpleNamespace

import pytest

pytest.importorskip("cosmic_ray", reason="needs the extra oske[mutate]")

from mutation import report
from mutation.checks import PASSED, CheckResult
from mutation.children import forked
from mutation.mutants import mutants_of
from mutation.trial import Footprint, Trial

REFUTED = CheckResult("refuted", "why")
SOURCE = '''"""1 < 2"""
LIMIT = 1


def fits(load, size):
    return max(load, size) <= LIMIT
'''
[MUTANT, *_] = mutants_of("rules.py", SOURCE)


def test_each_mutant_changes_one_token_and_is_named_without_a_line_number():
    names = [mutant.change for mutant in mutants_of("rules.py", SOURCE)]
    assert sorted(names) == [
        "LIMIT: LIMIT = 0",
        "LIMIT: LIMIT = 2",
        "fits: return max(load, size) < LIMIT",
        "fits: return max(load, size) >= LIMIT",
        "fits: return min(load, size) <= LIMIT",
    ]
    assert names == [mutant.change for mutant in mutants_of("rules.py", "\n\n" + SOURCE)]


@pytest.mark.parametrize(
    ("outcome", "listed", "problem"),
    [
        ({"prover": REFUTED}, False, None),
        ({"import": CheckResult("error")}, False, None),
        ({"prover": PASSED, "pins": REFUTED}, False, None),
        ({"prover": PASSED, "pins": PASSED}, True, None),
        ({"prover": PASSED, "pins": PASSED}, False, "is not listed"),
        ({"prover": REFUTED}, True, "does not survive"),
        ({"prover": PASSED, "pins": PASSED, "fuzzer": REFUTED}, True, "FUZZER REFUTES"),
    ],
)
def test_what_fails_the_check(outcome, listed, problem):
    reasons = {str(MUTANT): "a reason"} if listed else {}
    found = list(report.problems({MUTANT: outcome}, [MUTANT], reasons))
    assert [problem in line for line in found] == ([True] if problem else [])


def test_an_entry_for_no_mutant_fails_even_in_a_sample():
    [problem] = report.problems({}, [MUTANT], {"rules.py: gone": "a reason"})
    assert "no such mutant" in problem


def test_a_crash_on_import_counts_for_neither_rate():
    first, second, third, *_ = mutants_of("rules.py", SOURCE)
    outcomes = {
        first: {"import": CheckResult("error")},
        second: {"prover": REFUTED, "fuzzer": PASSED},
        third: {"prover": PASSED, "fuzzer": PASSED, "pins": PASSED},
    }
    text = "\n".join(report.table(outcomes))
    assert "The prover rejects 1 of 2" in text
    assert "The fuzzer rejects 0 of 2" in text


def test_a_child_that_dies_is_an_error_and_no_kill():
    with pytest.raises(ChildProcessError):
        list(forked(sys.exit, [0], 1))


def test_a_call_is_seen_although_the_check_sets_a_trace_function_as_the_kernel_does(tmp_path):
    (tmp_path / "rules.py").write_text(SOURCE)
    fits = runpy.run_path(str(tmp_path / "rules.py"))["fits"]

    def check():
        debugger = sys.gettrace()
        sys.settrace(lambda *_: None)
        fits(0, 0)
        sys.settrace(debugger)
        return PASSED

    bench = SimpleNamespace(root=tmp_path, answers={}, prover=lambda: [("a scenario", check)])
    [footprint] = Trial(bench, ["prover"], None)._baseline("prover").footprints
    assert footprint.calls == {("rules.py", 5)}


def test_a_changed_constant_is_examined_by_the_whole_step_that_uses_its_file(tmp_path):
    trial = Trial(SimpleNamespace(root=tmp_path), ["prover"], None)
    trial.footprints["prover"] = [
        Footprint(0, "claim, step 1, start", set()),
        Footprint(0, "claim, step 1, decide an item", {("oske_spec/rules.py", 5)}),
        Footprint(0, "claim, step 2, start", set()),
    ]
    by_change = {mutant.change: mutant for mutant in mutants_of("rules.py", SOURCE)}

    def examined(change):
        return [each.name for each in trial._affected_checks("prover", by_change[change])]

    assert examined("LIMIT: LIMIT = 0") == ["claim, step 1, start", "claim, step 1, decide an item"]
    assert examined("fits: return max(load, size) < LIMIT") == ["claim, step 1, decide an item"]
