"""The spec's formulas in closed form: the same functions, run on sympy's symbols."""

from collections.abc import Callable
from typing import Any

import sympy

from oske_spec import bounds

DELTA = sympy.Symbol("δ", positive=True)
FLOOR_K, CEIL_K = sympy.Symbol("⌊k⌋", positive=True), sympy.Symbol("⌈k⌉", positive=True)


def closed_form(formula: Callable[..., Any], *arguments: Any) -> Any:
    """
    >>> closed_form(bounds.q, DELTA, 3)
    2/3 - 2*δ
    """
    return sympy.simplify(formula(*(sympy.S.One * argument for argument in arguments)))


def identities() -> dict[str, Any]:
    """The equations that define the bounds, each with its left side, which must simplify to 0."""
    p, x = bounds.p(DELTA, FLOOR_K), bounds.x(DELTA)
    m = bounds.x_multiplicative(DELTA)
    left_sides = {
        "⌊k⌋p² + p − (1−2δ)": FLOOR_K * p * p + p - (1 - 2 * DELTA),
        "(2−2x−2δ) − x(1−2δ)": 2 - 2 * x - 2 * DELTA - x * (1 - 2 * DELTA),
        "2δx² + (3−δ)x − 2, for the multiplicative x": 2 * DELTA * m * m + (3 - DELTA) * m - 2,
    }
    return {
        name: sympy.expand(sympy.together(side).as_numer_denom()[0])
        for name, side in left_sides.items()
    }


def formulas_for(claim: str) -> list[str]:
    """The closed forms of the bounds that a claim is about."""
    if claim in ("equation-2", "theorem-4"):
        return _p()
    if claim in ("theorem-5", "theorem-6"):
        return _q()
    if claim in ("equation-3", "theorem-15", "tight-irrevocable"):
        return _p() + _q()
    if claim in ("theorem-16", "theorem-18"):
        return [f"x = {closed_form(bounds.x, DELTA)}"]
    if claim.startswith("multiplicative-"):
        return [f"x = {closed_form(bounds.x_multiplicative, DELTA)}"]
    return []


def _p() -> list[str]:
    first = [f"p = {closed_form(bounds.p, DELTA, j)} where ⌊k⌋ = {j}" for j in (2, 3)]
    return [*first, f"p = {closed_form(bounds.p, DELTA, FLOOR_K)}"]


def _q() -> list[str]:
    return [f"q = {closed_form(bounds.q, DELTA, CEIL_K)}"]
