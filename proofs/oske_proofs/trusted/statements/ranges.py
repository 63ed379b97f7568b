"""The ranges of δ and of the parameters, as a statement gives them."""

from fractions import Fraction
from typing import NamedTuple

from oske_proofs.trusted.errors import InputError
from oske_proofs.trusted.numbers import as_meant, exact, non_negative, quoted
from oske_spec.exact import Real, Surd
from oske_spec.radicals import Radical


class StatedRange(NamedTuple):
    """An interval of the reals. Its ends may be irrational."""

    low: Real
    #: None where there is no upper end.
    high: Real | None
    has_low: bool = True
    has_high: bool = True

    def holds(self, value: Real) -> bool:
        if not (self.low <= value if self.has_low else self.low < value):
            return False
        if self.high is None:
            return True
        return value <= self.high if self.has_high else value < self.high

    @property
    def is_point(self) -> bool:
        return self.has_low and self.has_high and self.low == self.high

    def text(self, name: str) -> str:
        if self.high is None:
            return f"{name} {'≥' if self.has_low else '>'} {self.low}"
        if self.is_point:
            return f"{name} = {self.low}"
        lower, upper = "≤" if self.has_low else "<", "≤" if self.has_high else "<"
        return f"{self.low} {lower} {name} {upper} {self.high}"


def number(value: object, what: str) -> Real:
    """A number of a statement: a fraction, or one that was made with ``sqrt``."""
    if isinstance(value, Surd | Radical):
        return value
    return exact(as_meant(value, what), what)


def from_zero(value: object, what: str) -> Real:
    """As `number`, for one that must not be negative."""
    read = number(value, what)
    if read < 0:
        raise InputError(f"{what} must not be negative: {quoted(value)}")
    return read


def delta_range(
    delta: object, delta_from: object, delta_above: object, delta_below: object, delta_to: object
) -> StatedRange:
    """The values of δ that these arguments of a statement describe."""
    low = from_zero(delta_from, "delta_from")
    if delta is not None:
        if low != 0 or any(end is not None for end in (delta_above, delta_below, delta_to)):
            raise InputError("give either delta, or the ends of its range")
        point: Fraction = non_negative(as_meant(delta, "delta"), "delta")
        return StatedRange(point, point)
    if delta_above is not None:
        if low != 0:
            raise InputError("give either delta_from or delta_above")
        low = from_zero(delta_above, "delta_above")
    has_low = delta_above is None
    if delta_below is None:
        high = None if delta_to is None else from_zero(delta_to, "delta_to")
        return StatedRange(low, high, has_low)
    if delta_to is not None:
        raise InputError("give either delta_below or delta_to")
    high = number(delta_below, "delta_below")
    if high <= 0:
        raise InputError(f"delta_below must be above 0: {quoted(delta_below)}")
    return StatedRange(low, high, has_low, has_high=False)
