import math
import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

import oske
from oske.offline import deadline, sampling, scaling, solve

TWELFTHS = [Fraction(k, 12) for k in range(30)]
SIZES = st.lists(st.builds(Fraction, st.integers(0, 20), st.integers(1, 40)), max_size=11)
CAPACITIES = st.builds(Fraction, st.integers(0, 30), st.integers(1, 12))


def best_fill(sizes, capacity):
    sums = {0}
    for size in sizes:
        sums |= {load + size for load in sums if load + size <= capacity}
    return max(sums)


def assert_sound(best, sizes, capacity):
    assert best.packed == sorted(set(best.packed))
    assert type(best.total) is type(best.upper_bound) is Fraction
    assert type(best.total.numerator) is int
    assert sum(mpq(sizes[position]) for position in best.packed) == best.total
    assert best.total <= best.upper_bound <= capacity
    assert best.proved == (best.total == best.upper_bound)


def uniform(count, low, high):
    draw = random.Random(count)
    return [draw.randint(low, high) for _ in range(count)]


@pytest.fixture
def ticking(monkeypatch):
    """A clock that moves on by one second whenever it is read. It counts the readings."""
    readings = []
    monkeypatch.setattr(deadline, "monotonic", lambda: readings.append(0) or len(readings))
    return readings


@pytest.mark.parametrize("kind", [Fraction, mpq])
@given(SIZES, CAPACITIES)
def test_the_optimum_is_that_of_brute_force(kind, sizes, capacity):
    best = solve([kind(size) for size in sizes], kind(capacity))
    assert_sound(best, sizes, capacity)
    assert best.proved
    assert best.total == best_fill(sizes, capacity)


@given(st.lists(st.integers(0, 60), max_size=20), st.integers(0, 400), st.integers(1, 6))
def test_whole_sizes_with_a_common_divisor_match_brute_force(sizes, capacity, divisor):
    sizes = [divisor * size for size in sizes]
    best = oske.optimum(sizes, capacity)
    assert_sound(best, sizes, capacity)
    assert best.upper_bound == best.total == best_fill(sizes, capacity)


@given(st.lists(st.sampled_from(TWELFTHS), min_size=8, max_size=30), CAPACITIES)
def test_sampling_changes_no_optimum(sizes, capacity):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sampling, "_BLOCK", 2)
        best = solve(sizes, capacity)
    assert_sound(best, sizes, capacity)
    assert best.upper_bound == best.total == best_fill(sizes, capacity)


@given(SIZES, CAPACITIES, st.sampled_from([7, 1000]))
def test_rounded_sizes_never_overfill_or_give_a_false_proof(sizes, capacity, steps):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scaling, "_LONGEST_BITS", 0)
        patch.setattr(scaling, "_ROUNDED_CAPACITY", steps)
        best = solve(sizes, capacity)
    assert_sound(best, sizes, capacity)
    assert best.total <= best_fill(sizes, capacity) <= best.upper_bound


@pytest.mark.parametrize("largest", [10**4, 10**7, 10**12, 10**25])
def test_a_stop_at_any_moment_brackets_the_optimum(ticking, largest):
    sizes = uniform(25, largest // 2, largest)
    capacity = sum(sizes) // 2
    optimum = solve(sizes, capacity, math.inf).total
    for limit in range(0, len(ticking), len(ticking) // 20 + 1):
        best = solve(sizes, capacity, limit)
        assert_sound(best, sizes, capacity)
        assert best.total <= optimum <= best.upper_bound


@pytest.mark.parametrize(
    "sizes",
    [
        uniform(80, 1, 10**30),
        uniform(300, 1, 10**999),
        [Fraction(1, k) for k in range(1000, 4000)],
        [Fraction(10**96, k) for k in uniform(600, 10**98, 10**99)],
    ],
    ids=["30 digits", "1000 digits", "many denominators", "long denominators"],
)
def test_a_hard_instance_stops_with_a_good_packing_and_a_bound(ticking, sizes):
    capacity = int(sum(sizes[:40])) + 1
    best = oske.optimum(sizes, capacity, time_limit=300)
    assert len(ticking) < 310
    assert not best.proved
    assert best.total > capacity * Fraction(999, 1000)
    assert_sound(best, sizes, capacity)


@pytest.mark.parametrize(("count", "largest"), [(34, 10**12), (28, 10**30), (60, 10**9)])
def test_a_planted_packing_is_found(count, largest):
    sizes = uniform(count, 1, largest)
    best = oske.optimum(sizes, sum(sizes[::2]), time_limit=None)
    assert best.total == sum(sizes[::2])
    assert_sound(best, sizes, best.total)


def test_a_long_list_is_filled_without_reading_most_of_it():
    class Counting(list):
        read = 0

        def __iter__(self):
            for size in super().__iter__():
                self.read += 1
                yield size

        def __getitem__(self, position):
            self.read += 1
            return super().__getitem__(position)

    sizes = Counting(mpq(size, 10**6) for size in uniform(100_000, 10**5, 6 * 10**5))
    best = solve(sizes)
    assert sizes.read < 2000
    assert best.total == 1
    assert_sound(best, sizes, 1)


@pytest.mark.parametrize(
    ("sizes", "capacity", "total"),
    [
        ([2 * size for size in uniform(5000, 1, 10**9)], 10**12 + 1, 10**12),
        ([100 * size for size in uniform(5000, 1, 10**6)] + [7], 10**10 + 50, 10**10 + 7),
        ([1000 * 1001 + j for j in range(1, 1001)], 499 * 1001000 + 499500, 499 * 1001000 + 374749),
        ([10**12 + 1] * 5000 + [10**12 + 10**6] * 5000, 10**14 + 10**7, 10**14 + 9 * 10**6 + 91),
    ],
    ids=["common divisor", "nearly common divisor", "Avis", "repeated sizes"],
)
def test_structure_proves_a_packing_that_is_not_full(sizes, capacity, total):
    best = oske.optimum(sizes, capacity, time_limit=60)
    assert (best.total, best.proved) == (total, True)
    assert_sound(best, sizes, capacity)


def test_long_denominators_that_all_fit_are_proved():
    sizes = [Fraction(1, k) for k in uniform(600, 10**98, 10**99)]
    best = oske.optimum([*sizes, 2], time_limit=None)
    assert (best.packed, best.proved) == (list(range(600)), True)


@pytest.mark.parametrize(
    ("sizes", "capacity", "total", "packed"),
    [
        ([], 1, 0, []),
        ([1, 2], 0, 0, []),
        ([2, 1], 1, 1, [1]),
        ([0, 0.25, 0], 1, Fraction(1, 4), [0, 1, 2]),
        ([0.1, 0.25, 0.2], 0.3, Fraction(3, 10), [0, 2]),
        (["1/3", Decimal("0.7"), Fraction(2, 3)], "1", 1, [0, 2]),
        (np.array([2**62, 3, 2**62]), 2**63, 2**63, [0, 2]),
        (iter([np.float32(0.4), 0.5, 0.6]), 1, 1, [0, 2]),
        (["0.5", "0.500000000000000000000000000001"], 1, Fraction(1, 2) + Fraction(1, 10**30), [1]),
    ],
)
def test_users_numbers_are_read_exactly(sizes, capacity, total, packed):
    assert oske.optimum(sizes, capacity) == oske.Optimum(total, packed, True, total)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, -2],), r"sizes\[1\] must not be negative"),
        (([math.nan],), "not a finite number"),
        (([1, True],), "must be a number"),
        (([10**3000],), "digits"),
        (("123",), "list of numbers"),
        (({1, 2},), "list of numbers"),
        ((5,), "list of numbers"),
        ((np.array(5),), "list of numbers"),
        (([1], -1), "capacity must not be negative"),
        (([1], 1, -1), "time_limit must not be negative"),
        (([1], 1, math.nan), "time_limit is not a finite number"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(oske.InputError, match=message):
        oske.optimum(*arguments)


def test_a_small_instance_does_not_load_numpy():
    code = (
        "import oske, sys; oske.optimum([1 / k for k in range(3, 23)]); "
        "sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
