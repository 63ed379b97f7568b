import json
import math
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import pytest
from gmpy2 import mpq

from oske.inequalities.answer import ClaimOutcome, Irrational, Part
from oske.values.serialising import json_fields, to_json
from oske.values.spans import Span
from oske_spec.exact import Real, sqrt

ONE = {"exact": "1", "value": 1.0}
HALF = {"exact": "1/2", "value": 0.5}


@dataclass
class Run:
    sizes: dict[str, list[Real]]
    optimum: Fraction | None
    packed: tuple[int, ...]
    seconds: float = 0.5
    _cache: object = field(default_factory=object)

    @property
    def ratio(self):
        return math.inf


class Pair(NamedTuple):
    count: int
    file: Path


@pytest.mark.parametrize(
    ("number", "exact", "value"),
    [
        (Fraction(1), "1", 1.0),
        (mpq(1, 2), "1/2", 0.5),
        (sqrt(2), "sqrt(2)", pytest.approx(2**0.5)),
        (Irrational("2**(1/3)", Fraction(5, 4)), "2**(1/3)", 1.25),
        (Fraction(10**5000), "1" + "0" * 5000, None),
        (math.inf, "oo", None),
    ],
    ids=["whole", "mpq", "surd", "algebraic", "huge", "infinite"],
)
def test_every_kind_of_exact_number_has_the_same_two_keys(number, exact, value):
    printed = json.dumps(to_json([number]), allow_nan=False)
    assert json.loads(printed) == [{"exact": exact, "value": value}]


def test_the_declared_type_tells_a_whole_amount_from_a_count():
    assert to_json(Run({"first": [1, Fraction(1, 2)]}, 1, (1,))) == {
        "sizes": {"first": [ONE, HALF]},
        "optimum": ONE,
        "packed": [1],
        "seconds": 0.5,
    }


def test_chosen_fields_may_be_properties():
    fields = json_fields(Run({}, None, ()), "ratio", "optimum")
    assert fields == {"ratio": {"exact": "oo", "value": None}, "optimum": None}


def test_a_named_tuple_keeps_its_names():
    assert to_json(Pair(2, Path("a.csv"))) == {"count": 2, "file": "a.csv"}


def test_intervals_of_sizes_and_of_delta_look_alike():
    form = {"from": HALF, "to": ONE, "from_closed": False, "to_closed": True}
    ends = Fraction(1, 2), 1, False, True
    assert to_json(Span(*ends)) == to_json(Part(*ends)) == form
    assert to_json(Part(*ends, ClaimOutcome.NOT_REAL)) == form | {"cause": "a root is not real"}


def test_a_value_with_no_json_form_is_refused():
    with pytest.raises(TypeError):
        to_json(object())
