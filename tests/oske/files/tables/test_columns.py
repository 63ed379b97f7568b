import pytest
from hypothesis import given
from hypothesis import strategies as st

from oske import InputError
from oske.files.tables import NumberStyle, read_amount
from oske.files.tables.columns import ColumnReader, joined

PIECES = ["0", "1", "23", "456", "000", ".", ",", " ", "/", "e", "-", "€"]
STYLES = [
    NumberStyle(),
    NumberStyle(point_is_usual=False),
    *(NumberStyle(mark, stated) for mark in ".," for stated in (False, True)),
]


def attempt(job):
    try:
        return job()
    except InputError:
        return "refused"


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
def test_whole_blocks_are_read_like_single_cells(style):
    cells = [""]
    for _ in range(4):
        cells = [cell + piece for cell in cells for piece in ["", *PIECES]]
    reader = ColumnReader(style, str)
    reader.read("€1\n", "estimate")
    for cell in filter(str.strip, dict.fromkeys(cells)):
        quick = attempt(lambda cell=cell: reader.read(cell + "\n", "estimate")[0])
        assert quick == attempt(lambda cell=cell: read_amount(cell, style)), cell


@given(st.lists(st.none() | st.fractions(0, 100), min_size=1, max_size=40), st.integers(1, 3))
def test_a_column_behaves_like_a_list(numbers, repeats):
    numbers *= repeats
    cells = ["" if number is None else str(number) for number in numbers]
    column = ColumnReader(NumberStyle(), str).read(joined(cells), "delta")
    assert list(column) == [column[at] for at in range(len(column))] == numbers
    assert (column[-1], column[3::2]) == (numbers[-1], numbers[3::2])
    assert column.filled == [*numbers, None].index(None)
    while numbers and numbers[-1] is None:
        numbers.pop()
    assert list(column.trimmed()) == numbers
