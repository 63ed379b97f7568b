"""Each method on its own, against a plain listing of all subset sums."""

import math
from itertools import combinations

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from oske.offline import bit_sets, bounds, differencing, few_items, sum_tables
from oske.offline.deadline import Deadline
from oske.offline.incumbent import Incumbent
from oske.offline.search import search

NEVER = Deadline(math.inf)


@st.composite
def instances(draw, largest=(5, 100, 10**6, 2**61, 10**30), least=1):
    top = draw(st.sampled_from(largest))
    random = draw(st.randoms(use_true_random=True))
    low = draw(st.sampled_from([least, top // 2]))
    weights = [random.randint(low, top) for _ in range(draw(st.integers(1, 12)))]
    exact = sum(weight for weight in weights if random.random() < 0.5)
    anywhere = random.randint(0, sum(weights) + 1)
    return weights, draw(st.sampled_from([anywhere, exact, max(0, exact - 1)]))


def best_fill(weights, capacity):
    sums = {0}
    for weight in weights:
        sums |= {load + weight for load in sums if load + weight <= capacity}
    return max(sums)


def load_of(weights, packed):
    assert len(set(packed)) == len(packed)
    return sum(weights[item] for item in packed)


@pytest.mark.parametrize("stored", [0, 300, 2**28])
@given(instances(largest=(5, 100, 10**6)))
def test_bit_sets_are_exact_however_few_layers_are_stored(stored, instance):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bit_sets, "_STORED_BITS", stored)
        assert load_of(instance[0], bit_sets.fullest(*instance, NEVER)) == best_fill(*instance)


@given(instances(least=0))
def test_listing_both_halves_is_exact(instance):
    assert load_of(instance[0], few_items.fullest(*instance)) == best_fill(*instance)


@given(instances())
def test_the_fullest_pair_is_found(instance):
    weights, capacity = sorted(instance[0]), instance[1]
    expected = max((a + b for a, b in combinations(weights, 2) if a + b <= capacity), default=0)
    assert load_of(weights, few_items.fullest_pair(weights, capacity, NEVER)) == expected


@pytest.mark.parametrize("entries", [1, 4, 16, 1024])
@given(instances(least=0), st.booleans(), st.booleans())
def test_tables_of_any_size_are_exact(entries, instance, head_start, mixed):
    weights, capacity = instance
    best = Incumbent(weights, capacity)
    for count in range(len(weights) + 1 if head_start else 0):
        best.offer(list(range(count)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sum_tables, "_SLICE", 3)
        patch.setattr(sum_tables, "_FEW", 0 if mixed else 100)
        sum_tables.improve(best, entries, NEVER)
    assert best.bound == best.total == load_of(weights, best.packed) == best_fill(*instance)


@given(instances(), st.integers(1, 3))
def test_tables_claim_no_proof_when_their_probes_run_out(instance, probes):
    best = Incumbent(*instance)
    sum_tables.improve(best, 2, NEVER, probes)
    assert best.total == load_of(instance[0], best.packed) <= best_fill(*instance) <= best.bound


@given(instances(), st.integers(1, 8))
def test_a_residues_packing_leaves_the_same_room_when_expanded(instance, count):
    weights, capacity = instance
    residue = differencing.residues(weights, capacity, {count}, NEVER).get(count)
    assume(residue)
    assert len(residue.weights) == count
    for packed in ([], few_items.fullest(residue.weights, residue.capacity)):
        room = residue.capacity - load_of(residue.weights, packed)
        assert capacity - load_of(weights, residue.expand(packed)) == room


@given(instances(largest=(5, 100)), st.integers(2, 30), st.lists(st.integers(1, 99), max_size=3))
def test_the_bound_from_remainders_cuts_off_no_packing(instance, divisor, exceptions):
    weights = [weight * divisor for weight in instance[0]] + exceptions
    capacity = instance[1] * divisor + divisor // 2
    assert best_fill(weights, capacity) <= bounds.by_remainders(weights, capacity) <= capacity


@given(instances(), st.integers(1, 4), st.sampled_from([None, 1, 2, 4]))
def test_the_search_brackets_the_optimum_and_meets_it_at_full_effort(instance, copies, effort):
    capacity = instance[1]
    weights = [weight for weight in instance[0] + instance[0][:2] * copies if weight <= capacity]
    best = search(weights, capacity, NEVER, effort)
    assert best.total == load_of(weights, best.packed) <= best_fill(weights, capacity) <= best.bound
    assert best.proved or effort
