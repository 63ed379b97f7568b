"""Theorem 15: Algorithm 2 has ratio 1/min(p, q). It follows from the five lemmas."""

from oske_proofs.theorems import lemma_12
from oske_proofs.theorems.algorithm_2_game import GHOST
from oske_proofs.theorems.equations import DEFINITIONS, TARGET
from oske_proofs.theorems.intervals import FROM_ZERO
from oske_proofs.theorems.lemma_9 import LEMMA_9, SCAN
from oske_proofs.theorems.lemma_11 import LEMMA_11
from oske_proofs.theorems.lemma_13 import LEMMA_13
from oske_proofs.theorems.lemma_14 import LEMMA_14
from oske_proofs.trusted.kernel.rules import competitive, invariant, together
from oske_proofs.trusted.kernel.systems import Playing
from oske_spec.promises import THEOREM_15 as PROMISE

ID = "theorem-15"

LEMMAS = [SCAN, LEMMA_9, LEMMA_11, lemma_12.PLAY, lemma_12.LEMMA_12, LEMMA_13, LEMMA_14]

RATIO = competitive(ID, PROMISE, [DEFINITIONS, TARGET, *LEMMAS], GHOST, FROM_ZERO)

SAFE_ON_WRONG_ESTIMATES = invariant(
    ID, Playing(PROMISE.algorithm, PROMISE.setting, estimates_hold=False), {}
)

THEOREM_15 = together(ID, RATIO, SAFE_ON_WRONG_ESTIMATES)
