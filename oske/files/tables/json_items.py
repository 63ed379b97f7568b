"""Tables in JSON and JSON Lines."""

import json
from collections import Counter
from collections.abc import Iterator
from itertools import chain, zip_longest
from typing import Any

from oske.errors import InputError
from oske.files.tables.amounts import TYPED, shown
from oske.files.tables.grid import Grid, Row, batched
from oske.files.tables.header import ColumnRequest, key
from oske.files.tables.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, refuse_past
from oske.files.tables.warning import warn

_SHAPES = 'a list of objects, an object with "items", or an object with a list for each column'


def read_json(text: str, source: str, request: ColumnRequest) -> Grid:
    refuse_past(MAX_CELLS, text.count(","), "values", source)
    document = _parse(text, source)
    titles, rows = _table(document, source, request)
    if not titles:
        if next(rows, None) is not None:
            raise InputError(f"{source} must be {_SHAPES}")
        titles, rows = ["estimate", "actual"], iter(())
    refuse_past(MAX_COLUMNS, len(titles), "columns", source)
    columns = request.columns(request.match(0, titles), source)
    grid = Grid(source, "item", titles, columns, point_is_usual=True)
    grid.fill(batched(enumerate(rows, 1)))
    if isinstance(document, dict):
        grid.settings = {
            key(title): _cell(value)
            for title, value in document.items()
            if value is not None and not isinstance(value, list)
        }
    return grid


def _parse(text: str, source: str) -> Any:
    """The document, or a list of them if there are several, as in JSON Lines."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(members := dict(pairs)) < len(pairs):
            [(title, _)] = Counter(title for title, _ in pairs).most_common(1)
            raise InputError(f"{source}: one object has the key {shown(title)} twice")
        return members

    # Numbers stay text, so that no float rounds them.
    def as_cell(number: str) -> str:
        return TYPED + number

    decoder = json.JSONDecoder(
        parse_float=as_cell,
        parse_int=as_cell,
        parse_constant=str,
        object_pairs_hook=without_repeats,
        strict=False,
    )
    documents, at = [], 0
    try:
        while at < len(text):
            if text[at].isspace():
                at += 1
            else:
                document, at = decoder.raw_decode(text, at)
                documents.append(document)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{source}, line {error.lineno}, column {error.colno}: this is not JSON ({error.msg})"
        ) from None
    except RecursionError:
        raise InputError(f"{source} is nested too deeply; it must be {_SHAPES}") from None
    return documents[0] if len(documents) == 1 else documents


def _table(document: Any, source: str, request: ColumnRequest) -> tuple[Row, Iterator[Row]]:
    """The titles and rows of a document."""
    if isinstance(document, list):
        return _from_items(document, source, request)
    if not isinstance(document, dict):
        raise InputError(f"{source} must be {_SHAPES}")
    lists = {title: value for title, value in document.items() if isinstance(value, list)}
    for title, value in lists.items():
        if key(title) == "items":
            for other, entries in lists.items():
                if other != title and _is_table(entries, request):
                    warn(f"{source}: the list {shown(other)} was passed over for {shown(title)}")
            return _from_items(value, source, request)
    if "gain" in document:  # A result of oske, where "packed" lists positions.
        lists.pop("packed", None)
    header = request.match(0, list(lists))
    if len(lists) == 1 and not header.columns:
        [(title, value)] = lists.items()
        if value and isinstance(value[0], dict):
            return _from_items(value, source, request)
    if not lists:
        raise InputError(f"{source} must be {_SHAPES}")
    used = {header.titles[found[0]]: role for role, found in header.columns.items()}
    length = max((len(lists[title]) for title in used), default=0)
    for title, role in used.items():
        if len(lists[title]) < length and role not in ("actual", "packed"):
            raise InputError(
                f"{source}: {shown(title)} lists {len(lists[title])} of the {length} items"
            )
    columns = (map(_cell, value[:length]) for value in lists.values())
    return header.titles, zip_longest(*columns, fillvalue="")


def _is_table(entries: list[Any], request: ColumnRequest) -> bool:
    if not (entries and isinstance(entries[0], dict)):
        return False
    return not request.missing(request.match(0, list(entries[0])))


def _from_items(items: list[Any], source: str, request: ColumnRequest) -> tuple[Row, Iterator[Row]]:
    refuse_past(MAX_ROWS, len(items), "items", source)
    if items and all(isinstance(item, str) for item in items):
        title = "estimate" if "estimate" in request.need else "actual"
        return [title], ([item] for item in items)
    for number, item in enumerate(items, 1):
        if not isinstance(item, dict):
            raise InputError(
                f'{source}, item {number}: this is not an object like {{"estimate": 1}}'
            )
    # Items may spell one key in different ways.
    spellings: dict[str, list[str]] = {}
    for title in dict.fromkeys(chain.from_iterable(items)):
        spellings.setdefault(key(title), []).append(title)
    refuse_past(MAX_CELLS, len(items) * len(spellings), "cells", source)
    column = {title: at for at, titles in enumerate(spellings.values()) for title in titles}

    def rows() -> Iterator[Row]:
        for number, item in enumerate(items, 1):
            row = [""] * len(spellings)
            for title, value in item.items():
                if row[column[title]] and key(title):
                    raise InputError(f"{source}, item {number}: {shown(title)} is given twice")
                row[column[title]] = _cell(value)
            yield row

    return [titles[0] for titles in spellings.values()], rows()


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, dict):
        exact = value.get("exact")  # How oske itself writes a number.
        return TYPED + exact.removeprefix(TYPED) if isinstance(exact, str) else "{...}"
    if isinstance(value, list):
        return "[...]"
    return "" if value is None else json.dumps(value)
