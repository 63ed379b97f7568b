from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from oske.values.rounding import GRIDS, roughness, roundings

numbers = st.fractions(-3, 3, max_denominator=2000)


@given(numbers)
def test_each_rounding_is_rounder_than_the_number_so_that_shrinking_ends(number):
    assert all(roughness(near) < roughness(number) for near in roundings(number))


@given(numbers, st.decimals(-3, 3, places=2).map(Fraction))
def test_no_rounder_number_is_nearer_than_the_roundings_on_its_side(number, other):
    low, high = sorted([number, other])
    found = [near for near in [*roundings(number), number] if low <= near <= high]
    assert min(map(roughness, found)) <= roughness(other) < len(GRIDS)
