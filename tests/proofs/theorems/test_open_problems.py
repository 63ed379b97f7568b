"""The claims on the paper's open problems: played on exact numbers, and with false twins."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import ceil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from oske_proofs.catalogue import CLAIMS
from oske_proofs.solvers.team import prove
from oske_proofs.theorems import chance_and_advice, multiplicative
from oske_proofs.theorems.extra_capacity import late_bait, thirds, upper_bound
from oske_proofs.trusted.kernel.families import Forking
from oske_proofs.trusted.kernel.prover import closure
from oske_proofs.trusted.kernel.rules import competitive, forces_on_average, invariant, tight
from oske_proofs.trusted.kernel.systems import Constants, Duelling, Playing, Scanning, Scripting
from oske_spec import bounds, families, games, promises, rules
from oske_spec.adversaries import three_halves
from oske_spec.adversaries.falling_items import FAMILY, size
from oske_spec.adversaries.roster import AGAINST_EXTRA_CAPACITY
from oske_spec.exact import HALF

pytestmark = pytest.mark.usefixtures("shared_answers")

IDS = "tight-randomised", "tight-advice", "tight-multiplicative", "tight-extra-capacity"
HAIR = Fraction(1, 1000)
PROMISES = [
    promises.RANDOM_BIT,
    promises.ADVICE_BIT,
    promises.LARGEST_ITEM,
    promises.EXTRA_CAPACITY,
]

PROVED = defaultdict(dict)
for proof in closure(CLAIMS[id] for id in IDS):
    for system, clauses in proof.gives:
        PROVED[system] |= {clause: name for name, clause in clauses.items()}


def check(system, state):
    for clause, name in PROVED.get(system, {}).items():
        assert clause(state), name


def some_bounds(setting):
    deltas = [Fraction(1, n) for n in (10, 7, 6, 8, 20, 3)]
    points = [(delta,) for delta in deltas]
    if "gamma" in Constants(setting).parameters():
        shares = [Fraction(tenths, 10) for tenths in (5, 0, 2, 6, 8, 12)]
        points = [(delta, share * delta) for delta in deltas for share in shares]
    inside = [point for point in points if setting.domain.contains(*point)]
    return st.sampled_from([setting.bounds(*point) for point in inside])


def shortest_script(adversary, limits):
    script = adversary.script(limits, ceil(1 / adversary.largest_epsilon(limits)))
    assert games.small_enough(adversary, script)
    check(Constants(adversary.setting), limits)
    check(Scripting(adversary), script)
    return script


def packings(sizes):
    positions = range(len(sizes))
    subsets = (each for count in range(len(sizes) + 1) for each in combinations(positions, count))
    return [each for each in subsets if rules.fits(sum(sizes[at] for at in each))]


def opening(promise, limits, items):
    algorithm = promise.algorithm.given(limits)
    plan, capacity = algorithm.plan(limits.target, items), promise.setting.capacity(limits)
    state = games.Play(limits, items, len(items), plan, (), capacity=capacity)
    if promise is promises.LARGEST_ITEM:
        state = state._replace(scanned=algorithm.begin(limits.target))
    return state.with_sides([games.Side(memory=side.memory.start) for side in algorithm.sides])


#: Most of what can go wrong happens to items between 1/3 and 2/3.
ESTIMATES = st.sampled_from([Fraction(n, 100) for n in (*range(34, 62, 2), 0, 3, 5, 10, 25, 30)])
ERRORS = st.sampled_from([0, 1, HALF])


@pytest.mark.parametrize("promise", PROMISES, ids=lambda promise: promise.text[:40])
@settings(max_examples=60)
@given(data=st.data(), rows=st.lists(st.tuples(ESTIMATES, ERRORS), min_size=1, max_size=5))
def test_an_algorithm_keeps_its_invariants_and_its_promise(promise, data, rows):
    setting, limits = promise.setting, data.draw(some_bounds(promise.setting))
    items = [setting.accuracy(at, row[0], limits.delta) for at, row in enumerate(rows)]
    sizes = [max(item.low + (item.high - item.low) * rows[item.position][1], 0) for item in items]
    algorithm, start = promise.algorithm.given(limits), opening(promise, limits, items)
    for probe in range(-1, len(items)):
        scan = games.Scan(limits, items, len(items), len(items), start.plan, probe)
        check(Scanning(promise.algorithm, setting), scan)

    rescans = start.scanned is not None
    game = Playing(promise.algorithm, setting, games.NO_GHOST, promise.needs_estimates, rescans)
    assert game in PROVED
    rivals = packings(sizes)
    best = max(rivals, key=lambda rival: sum(sizes[at] for at in rival))
    for rival in (best, data.draw(st.sampled_from(rivals))):
        state = start
        for position, each in enumerate(sizes):
            state = games.play_item(algorithm, games.NO_GHOST, state, each, position in rival)
            check(game, state)
        gain = promise.gain([side.load for side in state.sides])
        assert rules.competitive(gain, state.rival, promise.share(limits))


@pytest.mark.parametrize(
    "adversary", [*AGAINST_EXTRA_CAPACITY, three_halves.ADVERSARY], ids=lambda each: each.name
)
@settings(max_examples=15)
@given(data=st.data(), first=st.booleans(), last=st.tuples(*[st.booleans()] * 3))
def test_an_adversary_plays_fair_and_wins_against_any_answers(adversary, data, first, last):
    limits = data.draw(some_bounds(adversary.setting))
    script, capacity = shortest_script(adversary, limits), adversary.setting.capacity(limits)
    count = adversary.count(script)
    bait = data.draw(st.sampled_from([0, 1, 2, count // 8, count]))
    wishes = [first, *(at < bait for at in range(count))][: count - 3] + list(last)
    state = games.opening(adversary, script)
    assert Duelling(adversary) in PROVED
    for wish in wishes:
        assert games.plays_fair(adversary, state)
        each = games.next_size(adversary, state)
        packed = wish and rules.fits(state.load, each, capacity)
        state = games.answer(adversary, state, packed, state.load + each if packed else state.load)
        check(Duelling(adversary), state)
    assert state.position == count
    assert games.wins(adversary, state)


@settings(max_examples=40)
@given(limits=some_bounds(FAMILY.setting), chance=st.randoms(use_true_random=True))
def test_a_deterministic_algorithm_wins_at_most_one_game_of_the_family(limits, chance):
    script = shortest_script(FAMILY, limits)
    wishes = defaultdict(lambda: chance.random() < 0.3)
    loads = []
    for game in range(script.steps):
        seen, history = (), [0]
        for position in range(FAMILY.count(script)):
            assert families.is_fair(FAMILY, script, position, game)
            seen += (each := size(script, position, game),)
            packed = wishes[seen] and rules.fits(history[-1], each)
            history.append(history[-1] + each if packed else history[-1])
        loads.append(history)
    ends = [families.Branch(game, history[-1]) for game, history in enumerate(loads)]
    assert sum(not families.is_lost(FAMILY, script, end) for end in ends) <= 1

    two = sorted(chance.sample(range(script.steps), 2))
    assert Forking(FAMILY) in PROVED
    for position in range(FAMILY.count(script) + 1):
        branches = (families.Branch(game, loads[game][position]) for game in two)
        check(Forking(FAMILY), families.Fork(script, *branches, position))


def test_the_family_can_be_won_once():
    script = FAMILY.script(FAMILY.setting.bounds(HALF), 4)
    assert not families.is_lost(FAMILY, script, families.Branch(game=2, load=1))


def test_the_best_share_with_extra_capacity_is_the_papers_without_it():
    for delta in (Fraction(1, 20), Fraction(1, 10), Fraction(1, 7), Fraction(1, 6)):
        assert bounds.roomy(delta, Fraction(0)).target == bounds.irrevocable(delta).target


def failures(claim):
    """Those of the claim's own steps, once it is clear that the claim is not proved."""
    [verdict] = prove([claim], jobs=1)
    assert verdict.status == "refuted"
    return " ".join(f"{each.obligation}: {each.reason}" for each in verdict.failures)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"bound": lambda limits: HALF - HAIR}, "loses one of any two games"),
        ({"removal": True}, 'the clause "lost" fails'),
    ],
)
def test_the_family_forces_no_less_than_half_and_nothing_with_removal(change, fault):
    family = replace(FAMILY, **change)
    known = [invariant("twin", Scripting(family), chance_and_advice.STEP)]
    clauses = {"lost": chance_and_advice.one_game_is_lost}
    known.append(invariant("twin", Forking(family), clauses, known))
    assert fault in failures(forces_on_average("twin", family, known))


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"shared": lambda script, game: game + 2}, "agree on the items that they share"),
        ({"packing": lambda script, game: (game + 1, game + 1)}, "names distinct items"),
        ({"packing": lambda script, game: (game, game + 2)}, "names distinct items"),
        ({"domain": bounds.ANY_DELTA}, "some ε is small enough"),
        ({"largest_epsilon": lambda limits: Fraction(1, 4)}, "legal for its estimate"),
    ],
)
def test_each_demand_on_a_family_is_checked(change, fault):
    family = replace(FAMILY, **change)
    script = invariant("twin", Scripting(family), chance_and_advice.STEP)
    assert fault in failures(forces_on_average("twin", family, [script]))


def test_the_family_itself_meets_those_demands():
    faults = failures(forces_on_average("twin", FAMILY, [chance_and_advice.SCRIPT]))
    assert faults.count("the clause") == faults.count("loses one of any two games") == 1


@pytest.mark.parametrize(
    ("promise", "uses", "rescans"),
    [
        (promises.RANDOM_BIT, [chance_and_advice.PLAY], False),
        (promises.ADVICE_BIT, [chance_and_advice.PLAY], False),
        (promises.LARGEST_ITEM, [multiplicative.SCAN, multiplicative.PLAY], True),
        (promises.EXTRA_CAPACITY, upper_bound.KNOWN, False),
    ],
    ids=IDS,
)
def test_no_algorithm_is_proved_to_gain_more(promise, uses, rescans):
    greedier = replace(promise, share=lambda limits: promise.share(limits) + HAIR)
    assert "the promised share" in failures(competitive("twin", greedier, uses, rescans=rescans))


def test_a_lower_bound_counts_only_for_the_extra_capacity_of_its_own_domain():
    """At δ = 1/10 and γ = 1/12 the formula of the thirds has no proof behind it."""
    promise = replace(promises.EXTRA_CAPACITY, share=lambda limits: limits.q)
    corner = bounds.Domain(
        "δ = 1/10", lambda delta, gamma: delta == Fraction(1, 10) and gamma == Fraction(1, 12)
    )
    claim = tight("twin", corner, competitive("other", promise, []), [thirds.THIRDS])
    assert "a lower bound meets the upper one" in failures(claim)


def test_bounds_for_different_capacities_cannot_meet():
    with pytest.raises(TypeError, match="same game"):
        tight("twin", bounds.LITTLE_ROOM, CLAIMS["theorem-15"], [late_bait.LATE_BAIT])
