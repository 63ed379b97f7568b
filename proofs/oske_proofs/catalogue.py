"""Every claim of the project, in the paper's order, by its id."""

from collections.abc import Iterable

from oske_proofs.theorems import (
    chance_and_advice,
    equations,
    lemma_9,
    lemma_11,
    lemma_12,
    lemma_13,
    lemma_14,
    multiplicative,
    per_item_accuracy,
    planner_guarantee,
    robust_removal,
    theorem_4,
    theorem_5,
    theorem_6,
    theorem_7,
    theorem_8,
    theorem_15,
    theorem_16,
    theorem_18,
    theorem_19,
    tightness,
)
from oske_proofs.trusted.kernel.prover import closure
from oske_proofs.trusted.kernel.rules import Proof, together

_HEADLINES = {
    equations.EQUATION_2: "p solves its equation",
    equations.EQUATION_3: "1−p−2δ ≤ p and 1/⌈k⌉ ≤ q",
    theorem_4.THEOREM_4: "every ratio ≥ 1/p",
    theorem_5.THEOREM_5: "every ratio ≥ 1/q",
    theorem_6.THEOREM_6: "every ratio ≥ 1/q",
    theorem_7.THEOREM_7: "no ratio is constant",
    theorem_8.THEOREM_8: "Algorithm 1: ≤ 2/(1−2δ)",
    lemma_9.LEMMA_9: "the two trivial cases",
    lemma_11.LEMMA_11: "a small or large item: c̄",
    lemma_12.LEMMA_12: "no harm after the pivot",
    lemma_13.LEMMA_13: "few non-tiny items: 1/p",
    lemma_14.LEMMA_14: "many non-tiny items: 1/q",
    theorem_15.THEOREM_15: "Algorithm 2: ≤ 1/min(p, q)",
    theorem_16.THEOREM_16: "removal: every ratio ≥ 1/x",
    theorem_16.THEOREM_17: "removal: every ratio ≥ Φ",
    theorem_18.THEOREM_18: "Algorithm 3: ≤ min(1/x, Φ)",
    theorem_19.THEOREM_19: "≤ Φ with no estimates",
    theorem_16.MULTIPLICATIVE_LOWER: "removal: all ≥ min(1/x, Φ)",
    theorem_18.MULTIPLICATIVE_UPPER: "Algorithm 3: ≤ min(1/x, Φ)",
    tightness.TIGHT_IRREVOCABLE: "the bounds meet",
    tightness.TIGHT_REMOVAL: "removal: the bounds meet",
    per_item_accuracy.PER_ITEM_ACCURACY: "a range per item",
    planner_guarantee.PLANNER_GUARANTEE: "the planner, on any advice",
    robust_removal.ROBUST_REMOVAL: "≤ 2 on wrong estimates",
    chance_and_advice.TIGHT_RANDOMISED: "chance: exactly 2",
    chance_and_advice.TIGHT_ADVICE: "advice: exactly 2",
    multiplicative.TIGHT_MULTIPLICATIVE: "multiplicative: exactly 2",
    tightness.TIGHT_EXTRA_CAPACITY: "capacity 1+γ: bounds meet",
}


def _whole(headline: Proof) -> Proof:
    """A claim's main proof, together with its lemmas that only later claims use."""
    reached = closure([headline])
    later = [step for step in _STEPS if step.id == headline.id and step not in reached]
    return together(headline.id, headline, *later)


_STEPS = closure(_HEADLINES)
CLAIMS = {headline.id: _whole(headline) for headline in _HEADLINES}
#: A few words for each claim, for tables. The statement is the claim's own.
GISTS = {proof.id: gist for proof, gist in _HEADLINES.items()}


def with_support(wanted: Iterable[Proof]) -> list[Proof]:
    """The claims, and each claim of the project of which they use a step."""
    chosen = set(wanted := list(wanted))
    while fresh := {CLAIMS[s.id] for s in closure(chosen) if s in _STEPS} - chosen:
        chosen |= fresh
    return [claim for claim in dict.fromkeys([*CLAIMS.values(), *wanted]) if claim in chosen]
