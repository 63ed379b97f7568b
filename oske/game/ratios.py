"""Competitive ratios: the best possible at a δ, and that of one run."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from oske.errors import InputError
from oske.values.models import read_model
from oske.values.numbers import positive, read_delta
from oske_spec import promises
from oske_spec.exact import Real, inverse
from oske_spec.model import Model


@dataclass(frozen=True)
class BestPossible:
    """The best share of the optimum that an online algorithm can be sure of."""

    #: As a share of the capacity, or of each estimate.
    delta: Fraction
    share: Real
    #: The algorithm that reaches the share, and the spec's bounds, unless the case is trivial.
    algorithm: str | None = None
    bounds: Any = None


def best_possible(delta: object, model: Model, capacity: object = 1) -> BestPossible:
    accuracy, unit = read_delta(delta, model.multiplicative), positive(capacity, "the capacity")
    relative = accuracy if model.multiplicative else accuracy / unit
    if relative == 0:
        return BestPossible(relative, share=1)
    if model.removal:
        promise = promises.MULTIPLICATIVE_UPPER if model.multiplicative else promises.THEOREM_18
    elif model.multiplicative:
        promise = promises.LARGEST_ITEM
        if not promise.setting.domain.contains(relative):
            raise InputError(
                "no best ratio is known for multiplicative δ above 1/7 without removal; it is "
                "at least 2. There is one up to 1/7, and for every δ with --removal"
            )
    else:
        promise = promises.THEOREM_15
    if not promise.setting.domain.contains(relative):
        return BestPossible(relative, share=0)
    limits = promise.setting.bounds(relative)
    return BestPossible(relative, promise.share(limits), promise.algorithm.name, limits)


def ratio(
    delta: object, removal: bool = False, multiplicative: bool = False, capacity: object = 1
) -> Real | float:
    """The best possible competitive ratio, exactly. It is `math.inf` where there is none.

    >>> print(ratio("0.1", removal=True), ratio(0), ratio("1/2"))
    14/9 1 inf
    """
    return ratio_of_share(best_possible(delta, read_model(removal, multiplicative), capacity).share)


def ratio_of_share(share: Real) -> Real | float:
    return inverse(share) if share > 0 else math.inf


def ratio_of_run(gain: Fraction, optimum: Fraction) -> Fraction | float:
    """The optimum over the gain. It is 1 if both are 0, since packing nothing is then optimal."""
    if optimum == 0:
        return Fraction(1)
    return optimum / gain if gain else math.inf
