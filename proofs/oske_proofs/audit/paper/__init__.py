"""The statements, one file for each part of the paper.

To add one, write a `PrintedStatement` whose `FormulaCheck` names the `symbols` that it needs, in
fractions and never floats, and run ``oske audit`` with its id. If it is refuted, add a
`SuspectedError`, list the id under an erratum in `errata`, and write docs/errata.md again.

A language model wrote the transcriptions, the kinds of error and the explanations. The verdicts
are computed.

What counts as a finding:

- An easy case that a proof passes over, only if the proof calls its cases complete, or asserts
  something that fails in that case.
- Where a lower bound says what the optimum consists of, only if that packing does not fit or does
  not show the ratio.
- Never a step that fails only for a large ε, since ε tends to 0. That gets a remark.

For Lemmas 9, 13 and 14, the entry named ``statement`` checks what the lemma is meant to say. Other
entries check its literal wording.
"""

from oske_proofs.audit.paper import (
    algorithm_2,
    equations,
    lemma_11,
    lemmas_13_14,
    optimal_ratio,
    removal_ratio,
    theorem_4,
    theorem_5,
    theorem_6,
    theorem_7,
    theorem_8,
    theorem_16,
    theorem_18,
)

AUTHORS = "Balabán, Gehnen, Lotze, Seesemann and Stocker"
TITLE = "Online Knapsack Problems with Estimates"
#: The text that was transcribed. The version in the proceedings of MFCS 2025 was not compared.
VERSION = "arXiv:2504.21750v1"

PARTS = (
    equations.EQUATION_2,
    equations.EQUATION_3,
    optimal_ratio.PART,
    theorem_4.PART,
    theorem_5.PART,
    theorem_6.PART,
    theorem_7.PART,
    theorem_8.PART,
    algorithm_2.LEMMA_9,
    lemma_11.PART,
    algorithm_2.LEMMA_12,
    lemmas_13_14.LEMMA_13,
    lemmas_13_14.LEMMA_14,
    algorithm_2.THEOREM_15,
    theorem_16.PART,
    removal_ratio.THEOREM_17,
    theorem_18.PART,
    removal_ratio.THEOREM_19,
    removal_ratio.MULTIPLICATIVE_LOWER,
    removal_ratio.MULTIPLICATIVE_UPPER,
    removal_ratio.TIGHT_REMOVAL,
)
