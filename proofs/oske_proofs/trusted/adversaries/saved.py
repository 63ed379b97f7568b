"""The file of an adversary. It is JSON, and nothing in it is run or names a file to run."""

import json
import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from oske_proofs.trusted.adversaries.playing import MAX_ITEMS
from oske_proofs.trusted.adversaries.trees import AdversaryTree, Arena, Bait, Lure, Reveal, Step
from oske_proofs.trusted.checker.formulas import Rejected, require
from oske_spec.game_rules import changes_the_rules
from oske_spec.model import Model

FORMAT = "oske-adversary"
VERSION = 1

_NUMBER = re.compile(r"-?[0-9]{1,2000}(\.[0-9]{1,2000}|/[1-9][0-9]{0,2000})?")
_SWITCHES = ("removal", "multiplicative", "profits")


class SavedAdversary(NamedTuple):
    tree: AdversaryTree
    #: What the file says that it forces. Only playing it shows that it does.
    ratio: Fraction | float
    #: The name of a user's game, or None for the built-in game of the model.
    game: str | None = None


def dumps(saved: SavedAdversary) -> str:
    tree, model = saved.tree, saved.tree.arena.model
    content = {
        "format": FORMAT,
        "version": VERSION,
        "game": saved.game,
        "model": {
            "delta": spelled(tree.arena.delta),
            **{name: getattr(model, name) for name in _SWITCHES},
            "extra_capacity": spelled(model.extra_capacity),
            "reservation": spelled(model.reservation),
        },
        "ratio": spelled(saved.ratio),
        "items": tree.items,
        "estimates": [spelled(estimate) for estimate in tree.estimates],
        "values": [spelled(value) for value in tree.values],
        "bait": tree.bait._asdict() if tree.bait else None,
        "first": _written(tree.first),
    }
    return json.dumps(content, indent=1) + "\n"


def spelled(number: Fraction | float | None) -> str | None:
    if number is None:
        return None
    return "oo" if number == math.inf else str(number)


def _written(step: Step) -> dict[str, Any] | None:
    if step is None:
        return None
    if isinstance(step, Lure):
        branches = {"stopped": _written(step.stopped), "running": _written(step.running)}
        return {"stop": spelled(step.stop), **branches}
    content: dict[str, Any] = {"size": spelled(step.size)}
    if step.slope:
        content["slope"] = spelled(step.slope)
    if step.after:
        content["after"] = {move: _written(then) for move, then in step.after.items()}
    if step.otherwise:
        content["otherwise"] = _written(step.otherwise)
    return content


def loads(text: str | bytes) -> SavedAdversary:
    """Raises `Rejected`, with the place, for anything but a well-formed adversary."""
    try:
        content = json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise Rejected(f"it is not valid JSON: {error}") from None
    ours = isinstance(content, dict) and content.get("format") == FORMAT
    require(ours, f'it is not an adversary from oske solve, whose "format" is "{FORMAT}"')
    version = _typed(content.get("version"), int, "version")
    require(version == VERSION, f"it has format version {version}, and this oske reads {VERSION}")
    keys = "format version game model ratio items estimates values first bait"
    _require_keys(content, "the file", keys)
    lists = [
        tuple(_number(each, key) for each in _typed(content[key], list, key))
        for key in ("estimates", "values")
    ]
    items = _typed(content["items"], int, "items")
    require(items >= 0, "items is negative")
    first, bait = _step(content["first"], "first"), _bait(content["bait"])
    tree = AdversaryTree(_arena(content["model"]), items, lists[0], lists[1], first, bait)
    ratio = math.inf if content["ratio"] == "oo" else _number(content["ratio"], "ratio")
    game = None if content["game"] is None else _typed(content["game"], str, "game")
    stray_rules = game is not None and changes_the_rules(tree.arena.model)
    require(not stray_rules, "it names a user's game, but its model has the rules of another")
    return SavedAdversary(tree, ratio, game)


def _arena(content: Any) -> Arena:
    amounts = "delta", "extra_capacity", "reservation"
    _require_keys(content, "model", " ".join([*amounts, *_SWITCHES]))
    delta, extra, reservation = (
        None if content[key] is None else _number(content[key], f"model.{key}") for key in amounts
    )
    require(min(delta or 0, extra or 0, reservation or 0) >= 0, "model has a negative number")
    switches = {key: _typed(content[key], bool, f"model.{key}") for key in _SWITCHES}
    model = Model(
        **switches,
        no_estimates=delta is None,
        extra_capacity=extra or Fraction(0),
        reservation=reservation,
    )
    return Arena(model, delta)


def _bait(content: Any) -> Bait | None:
    if content is None:
        return None
    _require_keys(content, "bait", "items position")
    bait = Bait(*(_typed(content[key], int, f"bait.{key}") for key in Bait._fields))
    require(bait.items > 0, "bait.items must be above 0")
    return bait


def _step(content: Any, place: str, depth: int = 0) -> Step:
    if content is None:
        return None
    require(depth <= MAX_ITEMS, f"it has more than {MAX_ITEMS} items in one game")

    def inner(holder: Mapping[str, Any], key: str, prefix: str = place) -> Step:
        return _step(holder.get(key), f"{prefix}.{key}", depth + 1)

    if "stop" in _typed(content, dict, place):
        _require_keys(content, place, "stop stopped running")
        stop = _number(content["stop"], f"{place}.stop")
        return Lure(stop, inner(content, "stopped"), inner(content, "running"))
    _require_keys(content, place, "size", optional="slope after otherwise")
    after = _typed(content.get("after", {}), dict, f"{place}.after")
    return Reveal(
        _number(content["size"], f"{place}.size"),
        _number(content.get("slope", "0"), f"{place}.slope"),
        {move: inner(after, move, f"{place}.after") for move in after},
        inner(content, "otherwise"),
    )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "an object has the same key twice")
    return dict(pairs)


def _require_keys(content: Any, place: str, needed: str, optional: str = "") -> None:
    """An unknown key is refused, since it may be a rule that this checker would pass over."""
    keys: Mapping[str, Any] = _typed(content, dict, place)
    for key in needed.split():
        require(key in keys, f'{place} lacks the key "{key}"')
    for key in keys:
        require(key in (*needed.split(), *optional.split()), f'{place} has the unknown key "{key}"')


def _typed(content: Any, kind: type, place: str) -> Any:
    names = {int: "a whole number", bool: "true or false", str: "a text", list: "a list"}
    require(type(content) is kind, f"{place} must be {names.get(kind, 'an object')}")
    return content


def _number(content: Any, place: str) -> Fraction:
    is_number = isinstance(content, str) and _NUMBER.fullmatch(content)
    require(is_number, f'{place} must be an exact number in quotes, such as "3/8" or "0.375"')
    return Fraction(content)
