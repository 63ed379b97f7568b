"""Says why the search for invariants failed, and what may help this theorem."""

from fractions import Fraction

from oske_proofs.invariant_search.search import Search
from oske_proofs.trusted.statements.scope import Scope
from oske_spec.exact import Real

_OWN = "give invariants of your own"
NO_POINT = f"the search found no point of the domain; try one δ, with delta=, or {_OWN}"

#: The tracer's symbols for numbers that have no name in the user's code.
_UNNAMED = {"root": "a root", "quotient": "a quotient", "floor": "a rounded number"}


def advice(search: Search, scope: Scope, share: Real | None, seconds: float) -> str:
    """Why the search failed, and what to try. ``share`` is None if it varies over the domain."""
    remedies = _narrower(search, scope, share)
    if search.products:
        factors = search.products[0]
        cause = f"the search needs linear steps, and {' times '.join(map(_word, factors))} is not"
        if not any(factor.startswith(("bounds.", *_UNNAMED)) for factor in factors):
            remedies = []  # Fixing δ or a parameter would not remove this product.
    elif search.ran_out:
        cause = f"the search ran out after {seconds:g} s"
        remedies = ["raise --time-limit", *remedies]
    else:
        cause = "the search found no invariant, and no game that replays"
    if not remedies:
        return f"{cause}; {_OWN}"
    return f"{cause}; {', '.join(remedies)}, or {_OWN}"


def _narrower(search: Search, scope: Scope, share: Real | None) -> list[str]:
    """Fixing a number helps only if it varies, and the algorithm or the share depends on it."""
    remedies = []
    share_text = scope.share_text() if share is None else ""
    for name, stated in scope.ranges.items():
        word = _word(name)
        if not stated.is_point and (search.reads(name) or word in share_text):
            how = "delta=" if name == "delta" else f'parameters={{"{name}": VALUE}}'
            remedies.append(f"try one {word}, with {how}")
    if share is not None and not isinstance(share, Fraction):
        remedies.append("try a fraction just below the share")
    return remedies


def _word(symbol: str) -> str:
    name = symbol.removeprefix("bounds.").removesuffix("[position]")
    return "δ" if name == "delta" else _UNNAMED.get(name.partition("!")[0], name)
