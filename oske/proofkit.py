"""Prove a result of your own, for any number of items: ``oske prove your_file.py``.

The names in ``__all__`` are public. The tutorial in the docs shows them at work.
"""

import keyword
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from oske.errors import InputError
from oske.game.stated import StatedAdversary, StatedAlgorithm
from oske.values.numbers import exact, non_negative, positive, quoted
from oske_proofs.trusted.kernel.guard.loading import LINES
from oske_proofs.trusted.kernel.places import TraceError
from oske_proofs.trusted.statements.algorithms import Functions, no_plan, no_scan
from oske_proofs.trusted.statements.arguments import asking
from oske_proofs.trusted.statements.lower_bounds import LowerBound
from oske_proofs.trusted.statements.terms import Range, Terms
from oske_proofs.trusted.statements.theorems import Theorem
from oske_spec.exact import Real, Surd, sqrt
from oske_spec.games import NO_GHOST, Duel, Ghost, Play, Scan, Turn
from oske_spec.rules import NO_ITEM, Item, exists, fits
from oske_spec.shelf import Order, Shelf

__all__ = [
    "NO_ITEM",
    "Duel",
    "Ghost",
    "Item",
    "Order",
    "Play",
    "Real",
    "Scan",
    "Shelf",
    "Turn",
    "algorithm",
    "exists",
    "fits",
    "lower_bound",
    "sqrt",
    "theorem",
]

_Function = Callable[..., Any]
_Predicates = Mapping[str, Callable[..., bool]]
_RESERVED = (
    "delta",
    "δ",
    "target",
    "capacity",
    "item",
    "size",
    "memory",
    "side",
    "epsilon",
    "steps",
)


def algorithm(
    decide: _Function, *, begin: _Function = no_plan, scan: _Function = no_scan, memory: Any = None
) -> Functions:
    """One of the algorithms in a theorem's ``random`` or ``best_of``."""
    return Functions(decide, begin, scan, memory)


def theorem(
    id: str,
    *,
    share: object,
    begin: _Function = no_plan,
    scan: _Function = no_scan,
    decide: _Function | None = None,
    memory: Any = None,
    random: Sequence[tuple[object, Functions | _Function]] | None = None,
    best_of: Sequence[Functions | _Function] | None = None,
    invariant: _Predicates | None = None,
    scan_invariant: _Predicates | None = None,
    ghost: Ghost = NO_GHOST,
    rescans: bool = False,
    delta: object = None,
    delta_from: object = 0,
    delta_below: object = None,
    parameters: Mapping[str, tuple[object, object]] | None = None,
    assume: _Function | None = None,
    capacity: object = None,
    removal: bool = False,
    multiplicative: bool = False,
) -> type[StatedAlgorithm]:
    """State that an algorithm gains ``share(δ)`` of the optimum for delta_from ≤ δ < delta_below.

    The result is a class that runs these same functions, so it can be named as an ALGORITHM.
    Nothing is proved until `oske.prove` is given the file.
    """
    if [decide, random, best_of].count(None) != 2:
        raise InputError("a theorem needs exactly one of decide=, random= and best_of=")
    if random is not None and not all(_is_pair(choice) for choice in random):
        raise InputError('random must list pairs, as in [("1/2", first), ("1/2", second)]')
    chances = tuple(positive(chance, "a chance") for chance, _ in random or ())
    if random is not None and sum(chances) != 1:
        raise InputError(f"the chances must add up to 1, not {sum(chances)}")
    if not (choices := [decide] if decide else best_of or [each for _, each in random or ()]):
        raise InputError("best_of must list at least one algorithm")
    sides = tuple(
        each if isinstance(each, Functions) else Functions(each, begin, scan, memory)
        for each in choices
    )
    with _stating(id):
        deltas = _deltas(delta, delta_from, delta_below)
        terms = _terms(deltas, parameters or {}, share, capacity, assume, multiplicative)
        proof = scan_invariant, invariant, ghost, bool(rescans)
        stated = Theorem(id, terms, sides, chances, bool(removal), *proof)
        _ = stated.promise, stated.given
    _register(runnable := StatedAlgorithm.of(stated))
    return runnable


def lower_bound(
    id: str,
    *,
    share: object,
    items: int | Callable[..., int],
    estimate: _Function,
    reveal: _Function,
    packings: Sequence[Callable[..., bool]] | None = None,
    invariant: _Predicates | None = None,
    slack: int = 10,
    largest_epsilon: object = "1/100",
    delta: object = None,
    delta_from: object = 0,
    delta_below: object = None,
    parameters: Mapping[str, tuple[object, object]] | None = None,
    assume: _Function | None = None,
    capacity: object = None,
    removal: bool = False,
    multiplicative: bool = False,
) -> StatedAdversary:
    """State that this adversary holds every deterministic algorithm to ``share(δ) + slack·ε``.

    The result can be named as the adversary of ``duel``.
    """
    if not callable(items) and (type(items) is not int or items < 1):
        raise InputError(f"items must be a whole number from 1, or a function: {quoted(items)}")
    if type(slack) is not int or slack < 0:
        raise InputError(f"slack must be a whole number from 0: {quoted(slack)}")
    with _stating(id):
        deltas = _deltas(delta, delta_from, delta_below)
        terms = _terms(deltas, parameters or {}, share, capacity, assume, multiplicative)
        largest = _function(largest_epsilon, "largest_epsilon")
        own = tuple(packings) if packings else None
        stated = LowerBound(
            id, terms, items, estimate, reveal, largest, slack, own, invariant, bool(removal)
        )
        _ = stated.adversary
    _register(playable := StatedAdversary(stated, stated))
    return playable


@contextmanager
def _stating(id: str) -> Iterator[None]:
    if not isinstance(id, str) or not re.fullmatch(r"[A-Za-z0-9][\w-]*", id):
        raise InputError(f"the id {quoted(id)} may have only letters, digits, - and _")
    try:
        yield
    except TraceError as error:
        place = (
            " (defined in {}, line {})".format(*error.place.rsplit(":", 1)) if error.place else ""
        )
        raise InputError(f"{error}{place}") from None


def _register(stated: object) -> None:
    """Notes it in the file that is being run, so that it is judged even if no name holds it."""
    frame = sys._getframe()
    while frame.f_back and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    frame.f_globals.setdefault("__theorems__", []).append(stated)
    frame.f_globals.setdefault(LINES, []).append(frame.f_lineno)


def _is_pair(value: object) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2


def _deltas(delta: object, delta_from: object, delta_below: object) -> Range:
    low = non_negative(delta_from, "delta_from")
    if delta is None:
        high = None if delta_below is None else positive(delta_below, "delta_below")
        return Range(low, high, closed=False)
    if low or delta_below is not None:
        raise InputError("give either delta, or delta_from and delta_below")
    return Range(point := non_negative(delta, "delta"), point)


def _range(name: object, ends: Any) -> Range:
    usable = isinstance(name, str) and name.isidentifier() and not keyword.iskeyword(name)
    if not usable or name in _RESERVED or str(name).startswith("_"):
        raise InputError(f"a parameter cannot be named {quoted(name)}")
    if not _is_pair(ends):
        raise InputError(f'the range of {name} must be a pair, as in (0, "1/2")')
    high = None if ends[1] is None else exact(ends[1], f"the upper end of {name}")
    return Range(exact(ends[0], f"the lower end of {name}"), high)


def _function(value: object, what: str) -> _Function:
    """A number stands for the function that always gives it."""
    if callable(value):
        return value
    number: Fraction | Surd = value if isinstance(value, Surd) else non_negative(value, what)
    return lambda *_: number


def _terms(
    deltas: Range,
    parameters: Mapping[str, tuple[object, object]],
    share: object,
    capacity: object,
    assume: _Function | None,
    multiplicative: bool,
) -> Terms:
    ranges = {name: _range(name, ends) for name, ends in parameters.items()}
    room = None if capacity is None else _function(capacity, "capacity")
    return Terms(
        deltas,
        ranges,
        asking("share", _function(share, "share"), "delta", ranges),
        None if room is None else asking("capacity", room, "", ranges, ("delta",)),
        None if assume is None else asking("assume", assume, "item, size", ranges),
        bool(multiplicative),
    )
