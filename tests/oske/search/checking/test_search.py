import functools
import math
import subprocess
import sys
import threading
from fractions import Fraction

import pytest

import oske


@pytest.mark.slow
@pytest.mark.parametrize(
    ("algorithm", "delta", "options"),
    [
        ("algorithm-1", "0.1", {"ratio": "2/(1-2delta)"}),
        ("algorithm-1", "10%", {"ratio": "2.6", "multiplicative": True}),
        ("algorithm-2", "0.1", {}),
        ("algorithm-3", "0.1", {"removal": True}),
        ("algorithm-3", "10%", {"removal": True, "multiplicative": True}),
        ("golden", "0.3", {"removal": True, "ratio": "phi"}),
    ],
)
def test_a_proved_algorithm_has_no_counterexample(algorithm, delta, options):
    result = oske.check(algorithm, delta, max_items=3, **options)
    assert (result.verdict, result.items_searched, result.reason) == ("no-counterexample", 3, None)


def test_the_example_class_keeps_the_best_ratio_and_no_better(checkout):
    example = f"{checkout}/examples/algorithm_2_class.py:Algorithm2"
    assert oske.check(example, "0.1", max_items=3).verdict == "no-counterexample"
    just_below = oske.ratio("0.1") - Fraction(1, 10**15)
    found = oske.check(example, "0.1", just_below, max_items=3).counterexample
    assert just_below < found.ratio <= oske.ratio("0.1")
    assert "as little as a float constant is off" in found.reason


def test_a_window_of_width_1e_9_is_found(check_mine):
    result = check_mine("if 0.314159 < size < 0.314159001:\n    return False")
    (size,) = result.counterexample.sizes
    assert 0.314159 < size < 0.314159001
    assert size.denominator <= 10**10
    assert result.counterexample.estimates[0].denominator <= 10


def test_a_fault_that_needs_three_items_is_found_with_three_round_ones(check_mine):
    result = check_mine("if self.position == 2:\n    return False", max_items=5, jobs=2)
    found = result.counterexample
    assert (result.verdict, result.items_searched, len(found.sizes)) == ("refuted", 2, 3)
    assert all(10 % number.denominator == 0 for number in [*found.sizes, *found.estimates])


def test_ordinary_python_is_followed(check_mine):
    body = """\
assert isinstance(size, Fraction), f"got {size}"
print("offered", size, type(self.packed).__name__)
logging.getLogger().error("offered %s", size)
ranked = sorted(copy.deepcopy(self.estimates))
assert ranked[0] == min(ranked) and ranked[-1] == max(-math.inf, *ranked)
assert abs(Fraction(size) - self.estimates[self.position]) <= 0.1
assert 0 <= size**2 <= size and Fraction(size, 2) * 2 == size and twice(1) == 2
assert numpy.array([size, size]).sum() == numpy.int64(2) * size"""
    top = "import copy, functools, logging, numpy\ntwice = functools.cache(lambda n: 2 * n)"
    result = check_mine(body, top)
    assert (result.verdict, result.reason, result.float_line) == ("no-counterexample", None, None)


@pytest.mark.parametrize(
    ("skips", "size"),
    [
        ("size * size == Fraction(9, 100)", "0.3"),
        ("size and 1 / size == 7", "1/7"),
        ("int(size * 4) == 2 and size % Fraction(1, 4) == Fraction(1, 50)", "0.52"),
        ("1 - size * 0.5 == 0.875", "0.25"),
    ],
)
def test_a_single_faulty_size_is_found(check_mine, skips, size):
    assert check_mine(f"if {skips}:\n    return False").counterexample.sizes == [Fraction(size)]


@pytest.mark.parametrize(
    ("body", "items", "reason"),
    [
        ("return True", 2, "illegal move at step 2 (position 1): it packs an item that does not"),
        ("1 / (size - Fraction(1, 3))", 1, "step 1 (position 0): ZeroDivisionError"),
        ("return oske.Move(False, [0])", 1, "it removes an item, which needs --removal"),
        ("if size == Fraction(1, 3):\n    return size", 1, "decide must return True, False"),
    ],
)
def test_an_illegal_move_or_an_exception_is_a_counterexample(check_mine, body, items, reason):
    found = check_mine(body, "import oske").counterexample
    assert len(found.sizes) == items
    assert reason in found.reason


def test_a_class_may_remove_items():
    class Swap:
        """Ratio 2: an item that does not fit replaces a smaller load."""

        def __init__(self, estimates, delta):
            self.held, self.position = {}, -1

        def decide(self, size):
            self.position += 1
            load, remove = sum(self.held.values()), []
            if load + size > 1:
                if size <= load:
                    return False
                remove, self.held = list(self.held), {}
            self.held[self.position] = size
            return oske.Move(True, remove)

    assert oske.check(Swap, "0.1", 2, removal=True).verdict == "no-counterexample"
    assert oske.check(Swap, "0.1", "1.99", removal=True).counterexample.ratio > Fraction("1.99")


@pytest.mark.parametrize(
    "body",
    ["assert 0.5 * size <= size", "if 0 < size < 1e-30 and size + 1.0 > 1:\n    return False"],
)
def test_float_arithmetic_is_never_cleared(check_mine, body):
    result = check_mine(body)
    assert (result.verdict, result.items_searched) == ("unknown", 0)
    assert "line 13: it does float arithmetic" in result.reason
    assert result.float_line.endswith("mine.py, line 13")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("sqrt(size - Fraction(1, 2))", "no real square root"),
        ("if int(size * sqrt(2)) == 0: return False", "the ratio is above"),
        ("(1 + size * sqrt(2)) ** 2.0", "TypeError"),
        ("if +sqrt(2) // (size + 1) == 0: return False", "the ratio is above"),
        ("Fraction(size + sqrt(2))", "TypeError"),
        ("if isinstance(size * 0.5, float): return False", "the ratio is above"),
        ("if not isinstance(size * sqrt(2), Fraction): return False", "the ratio is above"),
        ("if type(size) is Fraction: return False", "the ratio is above"),
        ("if size + 1.0 == 1 and size: return False", None),
    ],
)
def test_what_only_exact_numbers_show_is_not_cleared(check_mine, body, reason):
    result = check_mine(body, "from oske.proofkit import sqrt", max_items=1)
    assert result.verdict == ("refuted" if reason else "unknown")
    assert reason is None or reason in result.counterexample.reason


def test_a_fault_at_an_irrational_size_is_unknown(check_mine):
    result = check_mine("if 2 * size * size == 1:\n    return False", max_items=1)
    assert (result.verdict, result.items_searched) == ("unknown", 0)


@pytest.mark.slow
def test_the_time_limit_tells_how_far_the_search_got():
    seen = []
    result = oske.check(
        "algorithm-2", "0.15", max_items=30, time_limit=4, progress=lambda n, _: seen.append(n)
    )
    assert result.verdict == "unknown"
    assert "time limit of 4 s" in result.reason
    assert result.items_searched == seen[-1] - 1


def test_the_planner_is_left_to_its_proof():
    result = oske.check("planner", "0.1")
    assert result.verdict == "unknown"
    assert "oske prove planner-guarantee" in result.reason


def test_a_built_in_is_not_cleared_by_another_variant_than_runs():
    assert oske.check("algorithm-2", "10%", "2.5", multiplicative=True).verdict == "unknown"


def test_a_class_defined_in_a_function_is_checked():
    limit = functools.cache(lambda: Fraction(3, 4))

    class Local:
        def __init__(self, estimates, delta):
            pass

        def decide(self, size):
            return size != limit()

    result = oske.check(Local, "0.1", jobs=1)
    assert (result.verdict, result.reason) == ("refuted", None)
    assert result.counterexample.sizes == [Fraction(3, 4)]
    Local.lock = threading.Lock()
    with pytest.raises(oske.InputError, match="cannot be sent to a worker"):
        oske.check(Local, "0.1")


def test_a_class_given_as_an_object_keeps_its_file_and_may_print():
    class Local:
        def __init__(self, estimates, delta):
            pass

        def decide(self, size):
            print(size)
            return math.sqrt(size) < 2

    reason = oske.check(Local, "0.1", max_items=1).reason
    assert f"{__file__}, line {Local.decide.__code__.co_firstlineno + 2}: " in reason
    assert "into a float" in reason


def test_a_script_needs_no_main_guard(mine, tmp_path):
    mine()
    with (script := tmp_path / "mine.py").open("a") as file:
        file.write("import multiprocessing, oske\nmultiprocessing.set_start_method('spawn')\n")
        file.write("print(oske.check(Mine, 0.1, 2.5, max_items=2).verdict)\n")
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=100)
    assert (done.stdout, done.stderr) == ("no-counterexample\n", "")


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("greedy", "0.5"), {}, "unbounded, so give the ratio"),
        (("greedy", "15%"), {"multiplicative": True}, "no best ratio is known.*--ratio"),
        (("greedy", "0.1", "0.5"), {}, "at least 1"),
        (("greedy", "0.1", "q"), {}, "at least 1, not 'q', which is 7/15"),
        (("greedy", "0.5", "2/(1-2delta)"), {}, "the ratio '2/"),
        (("greedy", "0.1", 2, 0), {}, "number of items must be above 0"),
        (("greedy", "0.1"), {"jobs": 1.5}, "must be whole"),
        (("algorithm-3", "0.1"), {"jobs": 1}, "needs --removal"),
        (("missing.py:Mine", "0.1"), {"jobs": 1}, "cannot read missing.py"),
    ],
)
def test_bad_input_is_refused(arguments, options, message):
    with pytest.raises(oske.InputError, match=message):
        oske.check(*arguments, **options)


def test_instances_that_differ_in_which_slot_is_filled_are_both_played():
    class Slotted:
        __slots__ = ("broken", "sound")

        def __init__(self, estimates, delta):
            if estimates[0] < Fraction(9, 10):
                self.sound = True
            else:
                self.broken = True

        def decide(self, size):
            return hasattr(self, "sound")

    assert oske.check(Slotted, "0.1", 2, max_items=1, jobs=1).verdict == "refuted"
