from fractions import Fraction as F
from itertools import combinations, pairwise
from random import Random

import pytest
from gmpy2 import mpq
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import oske
from oske.game.planning import (
    PlannerPlayer,
    best_target,
    clipped,
    corridors,
    junctions,
    policies,
    targets,
)
from oske.game.planning import player as planning
from oske.game.planning.certification import UncertifiedPlan
from oske.game.planning.targets import best_aim
from oske.offline import Optimum
from oske.values.spans import Span
from oske_proofs.theorems import per_item_accuracy, per_item_game
from oske_spec import bounds, games, promises, rules
from oske_spec.rules import Item

STEPS = 40


def ranges(*ends):
    pairs = [(F(low), F(high)) for low, high in ends]
    return [Item(i, (low + high) / 2, low, high) for i, (low, high) in enumerate(pairs)]


@st.composite
def instances(draw):
    """On a coarse grid, so that loads land on the thresholds; with few sure items, for pivots."""
    number = draw(st.sampled_from([F, mpq]))
    top, widest = draw(st.sampled_from([(4, 4), (16, 16), (14, 26), (40, 8), (40, 44)]))
    items, sizes = [], []
    for position in range(draw(st.integers(1, 8))):
        low = draw(st.integers(-2, top))
        high = max(low, 0) + draw(st.integers(position == 0, widest))
        ends = max(low, 0), min(high, STEPS)
        sizes.append(number(draw(st.sampled_from(ends) | st.integers(*ends)), STEPS))
        items.append(
            Item(position, *(number(n, 2 * STEPS) for n in (low + high, 2 * low, 2 * high)))
        )
    return items, sizes


def best_packing(sizes):
    everything = range(len(sizes))
    packings = (c for count in range(len(sizes) + 1) for c in combinations(everything, count))
    fitting = (c for c in packings if sum(sizes[i] for i in c) <= 1)
    return max(fitting, key=lambda c: sum(sizes[i] for i in c))


def assert_clauses(clauses, state):
    assert [name for name, clause in clauses.items() if not clause(state)] == []


def play(player, sizes):
    load, packed = 0, []
    for position, size in enumerate(sizes):
        if player.move(load, position, size).pack:
            load += size
            packed.append(position)
    return packed


class Scripted:
    def __init__(self, wishes):
        self.wishes = wishes

    def wants(self, load, position, size, sure):
        return self.wishes[position]

    def breakpoints(self, load, position, sure):
        return []

    def expects(self, load, position, sure):
        return load


WISHES = st.lists(st.booleans(), min_size=8, max_size=8)


def assert_kept(promised, load, sizes):
    best = sum(sizes[position] for position in best_packing(sizes))
    assert all(each.sure <= load >= (each.trusting or 0) * best for each in promised)
    assert not any(later.is_below(earlier) for earlier, later in pairwise(promised))


def assert_a_run_keeps_its_promises(items, sizes, adviser):
    player, load = PlannerPlayer(items, adviser), 0
    promised = [player.guarantee]
    for position, size in enumerate(sizes):
        if player.move(load, position, size).pack:
            load += size
        promised.append(player.guarantee)
    assert_kept(promised, load, sizes)


@settings(max_examples=300)
@given(instances(), st.none() | WISHES.map(Scripted))
def test_each_promise_is_kept_and_none_falls_whatever_the_adviser(instance, adviser):
    assert_a_run_keeps_its_promises(*instance, adviser)


@pytest.mark.slow
@pytest.mark.parametrize("short", [False, True])
@settings(max_examples=200)
@given(instances(), WISHES.map(Scripted), st.data())
def test_each_promise_since_the_last_upset_is_kept(short, instance, adviser, data):
    """Also as on a long list: with few corridors, coarse numbers and few plans."""
    items, sizes = instance
    with pytest.MonkeyPatch.context() as patch:
        if not short:
            for name, value in {"_CORRIDORS": 0, "_FEWEST": 2, "_FINEST": 16}.items():
                patch.setattr(corridors, name, value)
            patch.setattr(planning, "_SHORT", -1)
            patch.setattr(planning, "_ALLOWANCE", 0)
        player, load = PlannerPlayer(items, adviser), 0
        promised = [player.guarantee]
        for position in range(len(items)):
            upset = data.draw(st.sampled_from(["", "", "", "move", "size"]))
            if upset == "size":
                sizes[position] = F(data.draw(st.integers(0, STEPS)), STEPS)
            now = load, position, sizes[position]
            pack = player.would_pack(*now)
            if upset == "move" and rules.fits(load, sizes[position]):
                upset = not player.overrule(*now, pack := not pack)
            else:
                assert player.move(*now).pack == pack
            if pack:
                load += sizes[position]
            promised = [*([] if upset else promised), player.guarantee]
    assert_kept(promised, load, sizes)


@settings(max_examples=300)
@given(instances())
def test_algorithm_2_keeps_the_proofs_invariants_at_the_best_target(instance):
    items, sizes = clipped(instance[0]), instance[1]
    aim, algorithm, ghost = best_aim(items), promises.PER_ITEM.algorithm, per_item_accuracy.GHOST
    state = games.Play(aim, items, len(items), algorithm.plan(aim.target, items), ghost.start)
    rival = best_packing(sizes)
    for position, size in enumerate(sizes):
        state = games.play_item(algorithm, ghost, state, size, position in rival)
        assert_clauses(per_item_game.PLAY_CLAUSES, state)
    assert best_target(items) * state.rival <= state.load <= 1


@settings(max_examples=300)
@given(instances())
def test_the_guarantee_is_never_below_c_bar(instance):
    items, _ = instance
    delta = F(str(max(item.high - item.low for item in items))) / 2
    if delta < F(1, 2) and all(item.estimate <= 1 for item in items):
        assert PlannerPlayer(items).guarantee.trusting >= bounds.irrevocable(delta).target


@given(instances(), st.none() | WISHES.map(Scripted))
def test_the_packing_sizes_are_those_at_which_it_packs(instance, adviser):
    items, sizes = instance
    player, load = PlannerPlayer(items, adviser), 0
    for item, size in zip(items, sizes, strict=True):
        spans = player.packing_sizes(load, item.position, max(item.low, 0), item.high)
        ends = [end + F(step, 10**9) for span in spans for end in span[:2] for step in (-1, 0, 1)]
        for probe in [*ends, *(F(n, 2 * STEPS) for n in range(2 * STEPS + 1))]:
            if rules.legal(item, probe):
                packs = player.preview(load, item.position, probe).pack
                assert packs == any(span.holds(probe) for span in spans)
        if player.move(load, item.position, size).pack:
            load += size


def test_the_packing_sizes_have_exact_ends():
    player = PlannerPlayer(ranges(("0.1", "0.8"), ("0.6", "0.7")), Scripted([True]))
    assert player.packing_sizes(0, 0, F("0.1"), F("0.8")) == [
        Span(F("0.1"), F("0.3")),
        Span(F("0.6"), F("0.8")),
    ]


def test_previews_do_not_change_later_decisions():
    random = Random(0)
    items = [rules.additive(i, F(random.randint(5, 30), 100), F(1, 50)) for i in range(200)]
    sizes = [item.estimate for item in items]
    asked = PlannerPlayer(items)
    for position in (150, 3, 70):
        asked.preview(F(position, 200), position, sizes[position])
    assert play(asked, sizes) == play(PlannerPlayer(items), sizes)


def test_small_items_may_be_surer_than_a_large_one():
    items = ranges(*[("0.04", "0.05")] * 20, ("0.7", "0.9"))
    player = PlannerPlayer(items, Scripted([True] * 21))
    assert player.guarantee.sure == F("0.8")
    assert play(player, [item.high for item in items]) == list(range(20))


def test_small_items_that_may_all_vanish_must_leave_room_for_the_sure_item():
    items = ranges(*[("0", "0.05")] * 20, ("0.7", "0.9"))
    player = PlannerPlayer(items, Scripted([True] * 21))
    assert player.preview(F("0.1"), 0, F("0.05")).reason.startswith("the guarantee needs the room")
    assert play(player, [item.high for item in items]) == [0, 1, 20]


def test_an_item_that_cannot_fit_is_ignored():
    player = PlannerPlayer(ranges((2, 3), ("0.6", "0.7")))
    assert play(player, [0, F("0.6")]) == [0, 1]
    assert player.guarantee.trusting == 1


def test_it_does_not_wait_for_an_item_that_may_exceed_the_capacity():
    items = ranges(("0.45", "0.5"), ("0.45", "0.5"), ("0.95", "1.4"))
    assert play(PlannerPlayer(items), [F("0.5"), F("0.5"), 0])[:2] == [0, 1]


def test_without_a_guarantee_it_still_plays():
    player = PlannerPlayer(ranges((0, 1), (0, 1)))
    assert player.guarantee.trusting is None
    assert play(player, [F("0.1"), F("0.85")]) == [0, 1]


def test_huge_ranges_and_no_items_are_no_trouble():
    assert play(PlannerPlayer(ranges((0, 1), (-(10**400), 10**400))), [F("0.9"), 0]) == [0, 1]
    assert PlannerPlayer([]).guarantee.trusting == 1


KNOWN = [F(n, 10) for n in (5, 7, 5, 3)]


def known_player():
    return PlannerPlayer(ranges(*zip(KNOWN, KNOWN, strict=True)))


def test_with_exact_estimates_it_packs_the_optimum():
    player = known_player()
    assert sum(KNOWN[position] for position in play(player, KNOWN)) == 1
    assert player.guarantee.trusting == 1


@pytest.mark.parametrize(
    ("moves", "stands"), [((1, 0, 1, 0), True), ((0, 1, 0, 1), True), ((1, 0, 0, 1), False)]
)
def test_with_exact_estimates_any_optimum_keeps_the_guarantee(moves, stands):
    player, load = known_player(), 0
    for position, (size, packed) in enumerate(zip(KNOWN, moves, strict=True)):
        if player.would_pack(load, position, size) == packed:
            player.move(load, position, size)
        else:
            player.overrule(load, position, size, bool(packed))
        if packed:
            load += size
    assert player.guarantee.trusting == (1 if stands else F("0.8"))


def test_an_unproved_optimum_leaves_the_corridors(monkeypatch):
    monkeypatch.setattr(policies, "solve", lambda sizes: Optimum(F("0.8"), [0, 3], False, F(1)))
    assert known_player().guarantee.sure == 1


def play_budget(estimates, deltas, sizes, capacity):
    """Plays in real units, and checks that the first promise is kept."""
    knapsack = oske.Knapsack(estimates, deltas, capacity)
    promised = knapsack.sure_gain
    for size in sizes:
        knapsack.offer(size)
    assert promised <= knapsack.load <= capacity
    return promised


@st.composite
def budgets_of_fixed_fees(draw):
    """Many equal, exact amounts make many corridors that are single points."""
    fee = draw(st.integers(30, 200))
    amounts = [fee] * draw(st.integers(8, 20))
    amounts += draw(st.lists(st.integers(10, 200), min_size=2, max_size=5))
    amounts += draw(st.lists(st.integers(1000, 4000), min_size=2, max_size=4))
    rows = [(amount, 0, amount) for amount in amounts]
    estimate, error = draw(st.integers(200, 4000)), draw(st.integers(-100, 100))
    rows = draw(st.permutations([*rows, (estimate, 100, estimate + error)]))
    return *zip(*rows, strict=True), draw(st.integers(4200, 9000))


@pytest.mark.parametrize("kept", [corridors._CORRIDORS, 0])
@settings(max_examples=30)
@given(budgets_of_fixed_fees())
def test_a_budget_of_equal_exact_amounts_is_certified_and_kept(kept, budget):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(corridors, "_CORRIDORS", kept)
        assert play_budget(*budget) > 0


def test_a_narrow_corridor_that_holds_the_load_is_never_dropped(monkeypatch):
    """The last two items alone give the best target. The first two add many more corridors."""
    monkeypatch.setattr(corridors, "_CORRIDORS", 0)
    items = ranges(("0.55", "0.55"), ("0.13", "0.13"), ("0.29", "0.29"), ("0.69", "0.71"))
    backward = corridors.BackwardPass(items, 0, 0)
    assert corridors.CorridorMap(backward, backward.best_target(0)).corridor(0, 0)


@pytest.fixture
def faulty_junctions(monkeypatch):
    """Each junction leads straight to the goal, which the spec does not accept."""
    monkeypatch.setattr(junctions.JunctionTable, "_join", lambda self, ways: 0)


@pytest.mark.usefixtures("faulty_junctions")
def test_a_plan_that_fails_its_check_fails_a_test():
    with pytest.raises(UncertifiedPlan):
        PlannerPlayer(ranges(("0.3", "0.4"), ("0.7", "0.9")))


@pytest.mark.usefixtures("faulty_junctions")
@pytest.mark.filterwarnings("ignore:a fault in oske's planner")
@settings(max_examples=100, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(instances(), WISHES.map(Scripted))
def test_a_users_run_keeps_its_promises_although_the_search_is_faulty(instance, adviser):
    assert_a_run_keeps_its_promises(*instance, adviser)


def test_a_target_that_fails_its_check_gives_way_to_the_papers(monkeypatch):
    monkeypatch.setattr(targets, "best_aim", lambda items: targets.Aim(F("0.99"), crowd=0))
    with pytest.warns(UncertifiedPlan, match="does not certify the target 99/100"):
        target = best_target(ranges(("0.1", "0.3"), ("0.4", "0.6")))
    assert target == bounds.irrevocable(F("0.1")).target
