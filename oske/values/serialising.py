"""Any result as the plain data that ``--json`` prints."""

import dataclasses
import math
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any, get_args

from oske.values.numbers import to_float
from oske_spec.exact import Real, spelled


def to_json(value: Any, is_amount: bool = False) -> Any:
    """A value as dictionaries, lists, texts and plain numbers.

    An amount, such as a size or a ratio, is given both exactly and as a float. A plain `int` or a
    finite `float` is taken for a count or a time, unless ``is_amount`` says otherwise.

    >>> to_json({"size": Fraction(1, 4), "packed": (0, 2)})
    {'size': {'exact': '1/4', 'value': 0.25}, 'packed': [0, 2]}
    >>> to_json(math.inf)
    {'exact': 'oo', 'value': None}

    A record gives its `json_fields`, or what its own method ``json_form`` returns.
    """
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, float) and math.isinf(value):
        return {"exact": "oo", "value": None}
    if isinstance(value, int | float) and not is_amount:
        return value
    if hasattr(value, "__float__"):
        return {"exact": spelled(value), "value": to_float(value)}
    if isinstance(value, Path):
        return str(value)
    if hasattr(value, "json_form"):
        return to_json(value.json_form())
    if dataclasses.is_dataclass(value) or hasattr(value, "_fields"):
        return json_fields(value)
    if isinstance(value, Mapping):
        return {key: to_json(each, is_amount) for key, each in value.items()}
    if isinstance(value, list) and not is_amount and set(map(type, value)) == {int}:
        return value  # A run may list a million positions, and a call for each would be slow.
    return [to_json(each, is_amount) for each in value]


def json_fields(record: Any, *names: str) -> dict[str, Any]:
    """The named attributes of an object as JSON. By default, all public fields of a record.

    The declared type of a dataclass's field says whether a whole number in it is an amount, so a
    key has the same shape for a capacity of 1 as for one of 3/2.

    >>> @dataclasses.dataclass
    ... class Bag:
    ...     items: int
    ...     capacity: Real
    >>> json_fields(Bag(items=1, capacity=1))
    {'items': 1, 'capacity': {'exact': '1', 'value': 1.0}}
    """
    if dataclasses.is_dataclass(record):
        types = {field.name: field.type for field in dataclasses.fields(record)}
    else:
        types = dict.fromkeys(getattr(record, "_fields", ()))
    chosen = names or [name for name in types if not name.startswith("_")]
    return {name: to_json(getattr(record, name), _has_amounts(types.get(name))) for name in chosen}


def interval_json(low: Any, high: Any, low_closed: bool, high_closed: bool) -> dict[str, Any]:
    """The form that every interval has, be it of sizes or of δ."""
    ends = to_json({"from": low, "to": high}, is_amount=True)
    return {**ends, "from_closed": low_closed, "to_closed": high_closed}


def _has_amounts(declared: object) -> bool:
    return declared in (Real, Fraction) or any(map(_has_amounts, get_args(declared)))
