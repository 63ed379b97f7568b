"""Every claim of the project, in the paper's order, by its id."""

from collections.abc import Iterable

from oske_proofs.kernel.prover import closure
from oske_proofs.kernel.rules import Proof, together
from oske_proofs.theorems import (
    equations,
    lemma_9,
    lemma_11,
    lemma_12,
    lemma_13,
    lemma_14,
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

_HEADLINES = (
    equations.EQUATION_2,
    equations.EQUATION_3,
    theorem_4.THEOREM_4,
    theorem_5.THEOREM_5,
    theorem_6.THEOREM_6,
    theorem_7.THEOREM_7,
    theorem_8.THEOREM_8,
    lemma_9.LEMMA_9,
    lemma_11.LEMMA_11,
    lemma_12.LEMMA_12,
    lemma_13.LEMMA_13,
    lemma_14.LEMMA_14,
    theorem_15.THEOREM_15,
    theorem_16.THEOREM_16,
    theorem_16.THEOREM_17,
    theorem_18.THEOREM_18,
    theorem_19.THEOREM_19,
    theorem_16.MULTIPLICATIVE_LOWER,
    theorem_18.MULTIPLICATIVE_UPPER,
    tightness.TIGHT_IRREVOCABLE,
    tightness.TIGHT_REMOVAL,
    robust_removal.ROBUST_REMOVAL,
)


def claims_of(proofs: Iterable[Proof]) -> dict[str, Proof]:
    """One claim for each id among the proofs: all the steps that carry that id."""
    proofs = list(proofs)
    steps = closure(proofs)
    claims = {}
    for id in dict.fromkeys(proof.id for proof in proofs):
        own = [step for step in steps if step.id == id]
        inner = {used for step in own for used in closure(step.uses)}
        claims[id] = together(id, *(step for step in own if step not in inner))
    return claims


CLAIMS = claims_of(_HEADLINES)


def with_support(wanted: Iterable[Proof]) -> list[Proof]:
    """The claims, and each claim of the project of which they use a step."""
    chosen = set(wanted := list(wanted))
    while fresh := {CLAIMS[s.id] for s in closure(chosen) if s in _STEPS} - chosen:
        chosen |= fresh
    return [claim for claim in dict.fromkeys([*CLAIMS.values(), *wanted]) if claim in chosen]


_STEPS = frozenset(closure(CLAIMS.values()))
