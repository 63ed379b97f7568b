"""Every clause that a proof gives is true of the states of real runs.

The clauses are the proofs' own, found through the catalogue. A new proof is tested unasked.
"""

import inspect
import random
from collections import defaultdict
from fractions import Fraction

import pytest
from hypothesis import assume, given, seed, settings
from hypothesis import strategies as st

import oske
from oske import strategies
from oske.game.planning import clipped
from oske.game.planning.corridors import BackwardPass, CorridorMap
from oske.game.planning.policies import GreedyPolicy, Shield
from oske.game.planning.targets import best_aim
from oske.search.fuzzing import adversaries, misadvice
from oske_proofs.catalogue import CLAIMS
from oske_proofs.solvers.team import prove
from oske_proofs.theorems import algorithm_2_game, equations, lemma_9, lemma_11, lemma_14
from oske_proofs.trusted.kernel.prover import closure
from oske_proofs.trusted.kernel.rules import invariant
from oske_proofs.trusted.kernel.systems import Constants, Duelling, Playing, Scanning, Scripting
from oske_spec import games, per_item, promises, rules, shelf

pytestmark = pytest.mark.usefixtures("shared_answers")

#: These have games that the runtime does not play. `theorems/test_open_problems.py` plays them.
ELSEWHERE = ("tight-randomised", "tight-advice", "tight-multiplicative", "tight-extra-capacity")

KNOWN = defaultdict(dict)
for proof in closure(claim for id, claim in CLAIMS.items() if id not in ELSEWHERE):
    for system, clauses in proof.gives:
        KNOWN[system] |= {clause: f"{proof.id}: {name}" for name, clause in clauses.items()}


#: No run can meet the premise of Lemma 14, as the last test proves.
NEVER_MET = lemma_14.many_non_tiny


def systems(kind, keep=lambda system: True):
    def name(system):
        if hasattr(system, "adversary"):
            return system.adversary.name
        player = getattr(system, "algorithm", None)
        wrong = "" if getattr(system, "estimates_hold", True) else ", wrong estimates"
        return f"{player.name if player else 'bounds'}, {system.setting.bounds.__name__}{wrong}"

    found = [system for system in KNOWN if isinstance(system, kind) and keep(system)]
    assert found
    return pytest.mark.parametrize("system", found, ids=name)


class Checker:
    """Asserts a system's clauses, and notes whose premise has yet to be met."""

    def __init__(self, system):
        self.clauses = KNOWN[system]
        # The rule `consequence` gives "if when(state), then ...", which is empty if never met.
        premises = {
            (name, inspect.getclosurevars(clause).nonlocals.get("when"))
            for clause, name in self.clauses.items()
            if inspect.isfunction(clause)
        }
        self.unmet = {(name, when) for name, when in premises if when and when is not NEVER_MET}

    def __call__(self, state):
        for clause, name in self.clauses.items():
            assert clause(state), name
        self.unmet = {(name, when) for name, when in self.unmet if not when(state)}


def explore(strategy, test, check, examples):
    """Runs the test, and then on other examples for as long as a premise has not been met."""
    for number in range(30):
        run = settings(max_examples=examples)(given(strategy)(lambda value: test(value)))
        seed(number)(run)()
        if not check.unmet:
            return
    pytest.fail(f"no run met the premise of {sorted(name for name, _ in check.unmet)}")


def instances(system):
    """With the choice of rivals, and of advice, as a seeded generator."""
    setting = system.setting
    drawn = strategies.instances(
        removal=system.algorithm.removal,
        multiplicative=setting.accuracy is rules.multiplicative,
        wrong_estimates=not getattr(system, "estimates_hold", True),
        per_item=setting.ranges is not None,
    )
    return st.tuples(drawn, st.integers(0, 999).map(random.Random))


KEEPERS = promises.PLANNER.algorithm, promises.GREEDY_PER_ITEM.algorithm


def kept(system, instance):
    """The aim, the entries and their sizes in one of the planner's games."""
    backward = BackwardPass(clipped(instance.announcement), 0, 0)
    if system.algorithm is promises.GREEDY_PER_ITEM.algorithm:
        greedy = GreedyPolicy(backward, skipped=0)
        return greedy.aim, greedy.entries, [0, *instance.sizes]
    shield = Shield.certified(CorridorMap(backward, backward.best_target(0) or 0), 0, 0)
    return shield.entries.aim, shield.entries, misadvice.entry_sizes(shield, instance.sizes)


def announced(system, instance):
    """The bounds and the items that the runtime gives this algorithm."""
    setting, items = system.setting, instance.announcement
    if setting.ranges is None:
        assume(all(rules.fits(item.low) for item in items))
        return setting.bounds(instance.delta), items
    if setting is per_item.NARROW_RANGES:
        return setting.bounds(max(instance.delta)), items
    if system.algorithm in KEEPERS:
        return kept(system, instance)[:2]
    return best_aim(clipped(items)), clipped(items)


def rivals(sizes, chance):
    """The optimum, the smallest items that are not tiny, and some that fit."""
    yield set(oske.optimum(sizes).packed)
    by_size = sorted(range(len(sizes)), key=lambda at: (sizes[at] < Fraction(1, 20), sizes[at]))
    for order in (by_size, chance.sample(by_size, chance.randint(0, len(sizes)))):
        taken, total = set(), 0
        for position in order:
            if rules.fits(total, sizes[position]):
                taken.add(position)
                total += sizes[position]
        yield taken


def start(system, limits, items):
    plan = system.algorithm.plan(limits.target, items)
    state = games.Play(limits, items, len(items), plan, system.ghost.start)
    return state._replace(memory=system.algorithm.memory.start)


@systems(Constants)
def test_the_bounds_have_their_proved_properties(system):
    check, domain = Checker(system), system.setting.domain
    deltas = (st.just(Fraction(0)) | strategies.deltas(removal=True, multiplicative=True)).filter(
        domain.contains
    )
    explore(deltas, lambda delta: check(system.setting.bounds(delta)), check, 60)


@systems(Scanning)
def test_each_scan_keeps_its_invariants_for_every_probe(system):
    check = Checker(system)

    def test(drawn):
        instance, chance = drawn
        limits, items = announced(system, instance)
        states = [
            games.Scan(limits, items, len(items), 0, system.algorithm.begin(limits.target), 0)
        ]
        for _ in items:
            states.append(games.scan_item(system.algorithm, states[-1]))
        for state in states:
            probes = range(-1, len(items) + 1)
            for probe in probes if len(items) < 10 else chance.sample(probes, 2):
                check(state._replace(probe=probe))
        assert states[-1].plan == system.algorithm.plan(limits.target, items)

    explore(instances(system), test, check, 30)


@pytest.mark.slow
@systems(Playing, lambda system: system.algorithm not in KEEPERS)
def test_the_knapsack_keeps_the_invariants_after_each_item(system):
    check, algorithm = Checker(system), system.algorithm

    def test(drawn):
        instance, chance = drawn
        state = start(system, *announced(system, instance))
        taken = list(rivals(instance.sizes, chance))
        states, knapsack = [state] * len(taken), instance.knapsack(algorithm.name)
        check(state)
        for position, size in enumerate(instance.sizes):
            decision = knapsack.offer(size)
            for number, (state, rival) in enumerate(zip(states, taken, strict=True)):
                assert games.awaits_item(state)
                check(
                    state := games.play_item(
                        algorithm, system.ghost, state, size, position in rival
                    )
                )
                # The fillers that the runtime evicted, newest first. The kept item is no filler.
                for gone in (instance.sizes[at] for at in reversed(decision.remove)):
                    if shelf.overfull(state.shelf) and games.may_evict(state, gone):
                        check(state := games.evict_filler(state, gone))
                assert state.load == knapsack.load == decision.load
                states[number] = state
        assert all(map(games.finished, states))

    explore(instances(system), test, check, 60)


@systems(Playing, lambda system: system.algorithm in KEEPERS)
def test_the_planners_games_keep_the_invariants_under_any_advice(system):
    check, algorithm = Checker(system), system.algorithm

    def test(drawn):
        instance, chance = drawn
        aim, entries, sizes = kept(system, instance)
        state, rival = start(system, aim, entries), next(rivals(sizes, chance))
        for position, size in enumerate(sizes):
            for piece in misadvice.advice(chance, position, state.items):
                check(state := games.hear_advice(algorithm, state, piece))
            check(state := games.play_item(algorithm, system.ghost, state, size, position in rival))

    explore(instances(system), test, check, 100)


@systems(Scripting | Duelling)
def test_each_adversary_keeps_its_invariants_against_any_answers(system):
    check = Checker(system)

    def test(states):
        for state in states if isinstance(system, Duelling) else [states[0].script]:
            check(state)

    explore(
        adversaries.duels(system.adversary), test, check, 40 if isinstance(system, Duelling) else 15
    )


def test_every_system_and_every_lemma_of_algorithm_2_is_covered():
    assert all(isinstance(s, Constants | Scanning | Playing | Scripting | Duelling) for s in KNOWN)
    premises = {name.partition(":")[0] for system in KNOWN for name, _ in Checker(system).unmet}
    assert premises >= {"lemma-9", "lemma-11", "lemma-12", "lemma-13", "theorem-15"}


@pytest.mark.slow
def test_no_run_meets_the_premise_of_lemma_14():
    """Each non-tiny item is larger than 1 − 2δ − c̄ ≥ 1/⌈k⌉, so ⌈k⌉ of them never fit."""

    def medium_items_are_above_the_leeway(state):
        notes, limits = state.ghost, state.bounds
        if notes.lucky or not algorithm_2_game.before_pivot(state):
            return True
        least = notes.non_tiny * (1 - 2 * limits.delta - limits.target)
        return (
            notes.non_tiny >= 0
            and least <= notes.medium <= state.rival
            and (notes.non_tiny == 0 or least < notes.medium)
        )

    clauses = {
        "medium items are above the leeway": medium_items_are_above_the_leeway,
        "the premise is not met": lambda state: not NEVER_MET(state),
    }
    uses = [equations.DEFINITIONS, equations.TARGET, lemma_9.SCAN, lemma_11.PLAY]
    [verdict] = prove([invariant("never", algorithm_2_game.GAME, clauses, uses)], jobs=1)
    assert verdict.status == "proved", verdict.failures
