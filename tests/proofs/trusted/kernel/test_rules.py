"""A proof cannot pass by accident: each way of being wrong is rejected."""

import dataclasses
import re
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from local_z3 import is_refuted, refutations

from oske_proofs.catalogue import CLAIMS
from oske_proofs.solvers.team import prove
from oske_proofs.theorems import equations, intervals, lemma_9, theorem_8, theorem_15
from oske_proofs.theorems.algorithm_2_game import GAME, GHOST
from oske_proofs.trusted.kernel import rules
from oske_proofs.trusted.kernel.prover import closure
from oske_proofs.trusted.kernel.rules import (
    Interval,
    Proof,
    competitive,
    consequence,
    invariant,
    tight,
)
from oske_proofs.trusted.kernel.systems import Constants, Playing
from oske_spec import bounds, promises
from oske_spec.algorithms.greedy import GREEDY

pytestmark = pytest.mark.usefixtures("shared_answers")


def verdict(proof):
    return prove([proof])[0]


def reasons(proof):
    found = verdict(proof)
    assert found.status == "refuted"
    return [failure.reason for failure in found.failures]


def test_an_invariant_too_weak_for_the_goal_is_rejected():
    game = Playing(promises.THEOREM_8.algorithm, bounds.SIMPLE)
    weak = invariant("weak", game, {}, [theorem_8.TARGET, theorem_8.SCAN])
    claim = competitive("weak", promises.THEOREM_8, [theorem_8.TARGET, theorem_8.SCAN, weak])
    assert reasons(claim) == ['the clause "the gain is the promised share of the rival\'s" fails']


def test_a_true_invariant_that_is_not_inductive_is_rejected():
    without_the_scan = invariant("weak", GAME, lemma_9.PLAY_CLAUSES, [equations.TARGET])
    assert verdict(without_the_scan).status == "refuted"


def test_contradictory_hypotheses_prove_nothing():
    nowhere = bounds.Setting(bounds.Domain("δ < 0 < δ", lambda d: d < 0 < d), bounds.simple)
    claim = invariant("vacuous", Constants(nowhere), {"absurd": lambda b: b.delta != b.delta})
    assert reasons(claim) == ["the hypotheses contradict each other"]


def test_a_premise_that_no_state_meets_proves_nothing():
    absurd = {"absurd": lambda b: b.p < 0}
    claim = consequence(
        "vacuous", equations.CONSTANTS, absurd, [equations.TARGET], when=lambda b: b.p > 1
    )
    assert reasons(claim) == ["the hypotheses contradict each other"]


def test_a_premise_that_only_half_an_item_meets_proves_nothing():
    def premise(b):
        return 2 * b.floor_k * b.floor_k == 9 * b.floor_k and b.floor_k > 0

    claim = consequence("vacuous", equations.CONSTANTS, {}, [], when=premise)
    assert verdict(claim).status != "proved"


@pytest.mark.parametrize("missing", range(len(intervals.FROM_ZERO)))
def test_a_missing_interval_is_noticed(missing):
    cases = [case for number, case in enumerate(intervals.FROM_ZERO) if number != missing]
    claim = invariant("gap", equations.CONSTANTS, {"p > 0": lambda b: b.p > 0}, intervals=cases)
    assert reasons(claim) == ['the clause "δ lies in one of the intervals" fails']


def test_an_empty_interval_is_noticed():
    cases = [*intervals.FROM_ZERO, Interval("δ = 1", lambda b: b.delta == 1)]
    [failure] = verdict(invariant("empty", equations.CONSTANTS, {}, intervals=cases)).failures
    assert failure.obligation.endswith("a witness for δ = 1")


def test_a_share_above_c_bar_is_refuted():
    promise = replace(promises.THEOREM_15, share=lambda b: b.target * Fraction(101, 100))
    uses = [equations.DEFINITIONS, equations.TARGET, *theorem_15.LEMMAS]
    assert is_refuted(competitive("greedy-claim", promise, uses, GHOST))


def test_lemmas_about_one_algorithm_say_nothing_of_another():
    promise = replace(promises.THEOREM_8, algorithm=GREEDY)
    claim = competitive("borrowed", promise, [theorem_8.TARGET, theorem_8.SCAN, theorem_8.PLAY])
    assert verdict(claim).status == "refuted"


def test_a_lemma_that_trusts_the_estimates_says_nothing_of_wrong_ones():
    promise = replace(promises.THEOREM_8, needs_estimates=False)
    claim = competitive("borrowed", promise, [theorem_8.TARGET, theorem_8.SCAN, theorem_8.PLAY])
    assert verdict(claim).status == "refuted"


def test_an_algorithm_that_overfills_is_refuted():
    reckless = replace(GREEDY, decide=lambda plan, load, position, size: True)
    claim = invariant("reckless", Playing(reckless, bounds.SIMPLE), {})
    assert reasons(claim) == ['the clause "the knapsack never overflows" fails']


def test_a_division_owes_a_denominator_other_than_zero():
    def careless(delta: Fraction) -> bounds.Target:
        return bounds.Target(delta, 1 / (delta - 1))

    claim = invariant("careless", Constants(bounds.Setting(bounds.ANY_DELTA, careless)), {})
    [failure] = verdict(claim).failures
    assert ("division by zero" in failure.reason, failure.values["|delta|"]) == (True, "1.0")


def test_a_claim_that_rests_on_a_false_one_is_not_proved():
    false = invariant("false", equations.CONSTANTS, {"p > 1/4": lambda b: 4 * b.p > 1})
    resting = consequence("resting", equations.CONSTANTS, {"p > 0": lambda b: b.p > 0}, [false])
    assert [each.status for each in prove([false, resting])] == ["refuted", "unknown"]
    assert verdict(resting).status == "unknown"


@pytest.mark.parametrize("missing", ["theorem-4", "theorem-5", "theorem-6"])
def test_tightness_needs_each_lower_bound(missing):
    lowers = [CLAIMS[id] for id in ("theorem-4", "theorem-5", "theorem-6") if id != missing]
    upper, domain = CLAIMS["theorem-15"], bounds.INEXACT_BELOW_HALF
    assert is_refuted(tight("loose", domain, upper, lowers, intervals.ABOVE_ZERO))


def test_tightness_does_not_mix_games():
    with pytest.raises(TypeError, match="same game"):
        tight("mixed", bounds.INEXACT, CLAIMS["theorem-18"], [CLAIMS["multiplicative-lower"]])


def test_a_proof_cannot_be_made_or_altered_by_hand():
    with pytest.raises(TypeError, match="only the kernel"):
        Proof(object(), "mine", "", "", (), ())
    with pytest.raises((TypeError, ValueError), match="seal"):
        replace(equations.TARGET, scenarios=())
    with pytest.raises(dataclasses.FrozenInstanceError):
        equations.TARGET.scenarios = ()


def test_no_theorem_reaches_past_the_rules():
    folder = Path(rules.__file__).parents[2]
    forbidden = re.compile(r"_KERNEL|\.assume\(|__setattr__|\(System\)|kernel\.tracing|solvers\.")
    files = list((folder / "theorems").glob("*.py"))
    assert len(files) > 15
    assert [file.name for file in files if forbidden.search(file.read_text("utf-8"))] == []


def test_theorem_15_rests_on_its_lemmas():
    ids = {proof.id for proof in closure([CLAIMS["theorem-15"]])}
    assert ids >= {"equation-2", "equation-3", *(f"lemma-{n}" for n in (9, 11, 12, 13, 14))}


def test_a_premise_that_divides_by_zero_teaches_nothing_about_that_state():
    game = Playing(GREEDY, bounds.SIMPLE)
    basics = invariant("basics", game, {})
    behind = consequence("behind", game, {}, [basics], when=lambda s: s.rival / s.load > 2)
    false = consequence("false", game, {"never empty": lambda s: s.load > 0}, [basics, behind])
    assert [each.status for each in prove([behind, false])] == ["proved", "refuted"]


def test_tightness_cannot_be_claimed_where_the_bounds_do_not_exist():
    lowers = [CLAIMS[id] for id in ("theorem-4", "theorem-5", "theorem-6")]
    too_wide = bounds.Domain("δ ≠ 0", lambda delta: delta != 0)
    claim = tight("wide", too_wide, CLAIMS["theorem-15"], lowers, intervals.ABOVE_ZERO)
    assert 'the clause "the bounds exist at each δ" fails' in refutations(claim)


def test_a_proviso_shows_in_the_statement_and_rules_out_tightness():
    proviso = promises.Proviso(", on some announcements", lambda limits, plan: True)
    claim = competitive("some", replace(promises.THEOREM_15, provided=proviso), [])
    assert claim.statement.endswith(", on some announcements.")
    with pytest.raises(TypeError, match="unconditional"):
        tight("some", bounds.INEXACT_BELOW_HALF, claim, [CLAIMS["theorem-4"]])
