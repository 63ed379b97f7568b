"""What it means that the proof of a user's lower bound fails."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from oske_proofs.trusted.kernel.obligations import Oracle
from oske_proofs.trusted.kernel.prover import Verdict, discharge
from oske_proofs.trusted.smtlib import rational_in
from oske_proofs.trusted.statements.lower_bounds import LowerBound

_SMALLER = tuple(Fraction(1, 10**digits) for digits in (3, 4, 6, 9))
#: Far below any distance between the values that a solver names and an end of the domain.
_TINY = Fraction(1, 10**40)


def judged(verdict: Verdict, bound: LowerBound, oracle: Oracle, jobs: int) -> tuple[Verdict, str]:
    """The verdict on a lower bound whose proof was refuted, and a sentence that explains it.

    The bound needs only that the adversary wins for small ε, so a failure at the default ε
    counts only if it stays when ε shrinks.
    """

    def attempt(changed: LowerBound, epsilon: Fraction) -> Verdict:
        proof = replace(changed, largest_epsilon=lambda: epsilon).proof()
        return discharge([proof], oracle, jobs)[0]

    def fails_for_every_epsilon(failed: Verdict) -> bool:
        points = _failing_points(failed, bound)
        at_points = (replace(bound, scope=bound.scope.narrowed(point)) for point in points)
        return any(attempt(each, _TINY).status == "refuted" for each in at_points)

    what = "this adversary" if bound.invariant is None else "this adversary or its invariant"
    refuted = f"it is {what} that fails, and not the bound, which another adversary may show"
    if not bound.default_epsilon or fails_for_every_epsilon(verdict):
        return verdict, refuted
    undecided = replace(verdict, status="unknown")
    too_large = "the adversary fails for the default ε, up to 1/100, which refutes nothing"
    smallest = attempt(bound, _SMALLER[-1])
    if smallest.status == "proved":
        enough = (each for each in _SMALLER[:-1] if attempt(bound, each).status == "proved")
        return undecided, f'{too_large}; largest_epsilon="{next(enough, _SMALLER[-1])}" proves it'
    if fails_for_every_epsilon(smallest):
        return replace(verdict, failures=smallest.failures), refuted
    shrinking = "if ε must shrink with δ or a parameter, give largest_epsilon as a function of it"
    return undecided, f"{too_large}; {shrinking}"


def _failing_points(verdict: Verdict, bound: LowerBound) -> Iterator[dict[str, Fraction]]:
    """The values of δ and the parameters in each counterexample, as far as they are fractions."""
    seen = []
    for failure in verdict.failures:
        point = {}
        for name, stated in bound.scope.ranges.items():
            text = failure.values.get(f"|bounds.{name}|") or failure.values.get(f"|{name}|", "")
            value = rational_in(text)
            if value is not None and stated.holds(value):
                point[name] = value
        if failure.status == "refuted" and point not in seen:
            seen.append(point)
            yield point
