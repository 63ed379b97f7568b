"""Beyond the paper: with a range per item, Algorithm 2 reaches any certified target.

And c̄ at the largest δ is always certified, so the best such target is never below it.
"""

from oske_proofs.theorems.equations import CONSTANTS, DEFINITIONS, P_POLYNOMIAL, TARGET
from oske_proofs.theorems.per_item_game import (
    PLAY_CLAUSES,
    SCAN_CLAUSES,
    Skipped,
    conclude,
    note_skipped,
)
from oske_proofs.trusted.kernel.rules import consequence, invariant, together
from oske_proofs.trusted.kernel.systems import Playing, Scanning
from oske_spec.bounds import Bounds
from oske_spec.exact import Real
from oske_spec.games import Ghost, Scan
from oske_spec.per_item import NARROW_RANGES, certified, worst_case
from oske_spec.promises import PER_ITEM as PROMISE
from oske_spec.rules import exists

ID = "per-item-accuracy"

GHOST = Ghost(Skipped(), note_skipped)

SCAN = invariant(ID, Scanning(PROMISE.algorithm, PROMISE.setting), SCAN_CLAUSES)

PLAY = invariant(ID, Playing(PROMISE.algorithm, PROMISE.setting, GHOST), PLAY_CLAUSES, uses=[SCAN])

SHARE = conclude(ID, PROMISE, GHOST, [SCAN, PLAY])


def least_leeway(bounds: Bounds) -> Real:
    """The leeway of a pivot whose range has the full width 2δ."""
    return 1 - 2 * bounds.delta - bounds.target


LEEWAY = consequence(
    ID,
    CONSTANTS,
    {
        "by p, the leeway pays for ⌊k⌋ items": lambda b: (
            b.floor_k * b.target * b.target <= least_leeway(b)
        ),
        "by q, no more of them fit": lambda b: (b.floor_k + 1) * least_leeway(b) >= 1,
    },
    uses=[DEFINITIONS, P_POLYNOMIAL, TARGET],
)


def is_narrow(state: Scan) -> bool:
    """The pivot's range is at most 2δ wide. With no sure item, no item can exceed c̄ + 2δ."""
    (target, sure, pivot), highest = state.plan
    width = 2 * state.bounds.delta
    if exists(pivot) and not 1 - target < pivot.high <= pivot.low + width:
        return False
    return bool(target == state.bounds.target and (exists(sure) or highest <= target + width))


NARROW = Scanning(PROMISE.algorithm, NARROW_RANGES)

NARROW_SCAN = invariant(
    ID, NARROW, {"the pivot is narrow, and no item far above the target": is_narrow}, uses=[TARGET]
)

AT_LEAST_THE_WORST_CASE = consequence(
    ID,
    NARROW,
    {"c̄ is certified": lambda state: certified(worst_case(state.bounds), state.plan)},
    uses=[DEFINITIONS, TARGET, LEEWAY, NARROW_SCAN],
    statement="If no range is wider than 2δ, then c̄ is certified.",
)

PER_ITEM_ACCURACY = together(ID, SHARE, AT_LEAST_THE_WORST_CASE)
