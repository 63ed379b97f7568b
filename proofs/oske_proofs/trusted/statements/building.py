"""Builds a statement from the arguments that a user gives. `oske.proofkit` is its public face."""

import keyword
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from oske_proofs.trusted.errors import InputError
from oske_proofs.trusted.kernel.refusals import TraceError
from oske_proofs.trusted.numbers import as_meant, positive, quoted
from oske_proofs.trusted.reader.reading import Reading
from oske_proofs.trusted.statements.algorithms import Functions, no_plan, no_scan
from oske_proofs.trusted.statements.arguments import user_function
from oske_proofs.trusted.statements.lower_bounds import AdversaryBound, FamilyBound
from oske_proofs.trusted.statements.ranges import StatedRange, delta_range, from_zero, number
from oske_proofs.trusted.statements.scope import Scope
from oske_proofs.trusted.statements.theorems import Theorem
from oske_spec.games import NO_GHOST, Ghost

_Function = Callable[..., Any]
_Predicates = Mapping[str, Callable[..., bool]]
_DEFAULT_EPSILON = "1/100"
#: No parameter may have one of these names. They already name arguments or fields of a state.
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
    """Bundle the parts of one algorithm, for a theorem's ``random`` or ``best_of``."""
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
    delta_above: object = None,
    delta_below: object = None,
    delta_to: object = None,
    parameters: Mapping[str, tuple[object, object]] | None = None,
    domain: _Function | None = None,
    assume: _Function | None = None,
    capacity: object = None,
    removal: bool = False,
    multiplicative: bool = False,
) -> Theorem:
    """State that an algorithm gains ``share(δ)`` of the optimum, at each δ of the domain.

    ``begin(target)`` and ``scan(plan, item)`` read the announcement into a plan, and
    ``decide(plan, load, position, size)`` says whether to pack. In place of ``decide``, ``random``
    lists algorithms with their chances, and ``best_of`` those that advice chooses from. The claim
    covers every input whose items meet ``assume(item, size)``. Invariants are searched for if
    none are given.

    The result is a class that runs these same functions, so `oske.run` and the searches take it.
    Nothing is proved until `oske.prove` is given that class, or the file.
    """
    if [decide, random, best_of].count(None) != 2:
        raise InputError("a theorem needs exactly one of decide=, random= and best_of=")
    chances: tuple[Fraction, ...] = ()
    choices: Sequence[Functions | _Function]
    if decide is not None:
        choices = [decide]
    elif random is not None:
        chances = _chances(random)
        choices = [choice for _, choice in random]
    elif best_of:
        choices = best_of
    else:
        raise InputError("best_of must list at least one algorithm")
    sides = tuple(
        each if isinstance(each, Functions) else Functions(each, begin, scan, memory)
        for each in choices
    )
    with _stating(id):
        deltas = delta_range(delta, delta_from, delta_above, delta_below, delta_to)
        reading = Reading()
        scope = _scope(reading, deltas, parameters, domain, share, capacity, assume, multiplicative)
        stated = Theorem(
            id,
            scope,
            reading.read(sides),
            reading.read(chances),
            reading.read(bool(removal)),
            _predicates(reading, scan_invariant),
            _predicates(reading, invariant),
            reading.read(ghost),
            bool(rescans),
            reading.constants,
            reading.fingerprint,
        )
        # Computing these two properties checks each function's signature, so a wrong one is refused
        # at the line that states the theorem.
        _ = stated.promise, stated.given
    return stated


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
    largest_epsilon: object = _DEFAULT_EPSILON,
    delta: object = None,
    delta_from: object = 0,
    delta_above: object = None,
    delta_below: object = None,
    delta_to: object = None,
    parameters: Mapping[str, tuple[object, object]] | None = None,
    domain: _Function | None = None,
    assume: _Function | None = None,
    capacity: object = None,
    removal: bool = False,
    multiplicative: bool = False,
) -> AdversaryBound:
    """State that this adversary holds every deterministic algorithm to ``share(δ) + slack·ε``.

    It announces ``estimate(position)`` for each of its ``items``, and ``reveal(position, load)``
    gives each size. The claim covers each ε = 1/n up to ``largest_epsilon``.

    The result can be named as the adversary of `oske.duel`.
    """
    with _stating(id):
        deltas = delta_range(delta, delta_from, delta_above, delta_below, delta_to)
        reading = Reading()
        scope = _scope(reading, deltas, parameters, domain, share, capacity, assume, multiplicative)
        stated = AdversaryBound(
            id=id,
            scope=scope,
            reveal=reading.read(reveal),
            packings=reading.read(tuple(packings) if packings else None),
            **_rest_of_bound(reading, items, estimate, invariant, slack, largest_epsilon, removal),
        )
        _ = stated.adversary
    return stated


def family_bound(
    id: str,
    *,
    share: object,
    items: int | Callable[..., int],
    estimate: _Function,
    size: _Function,
    shared: Callable[..., int],
    packing: _Function,
    invariant: _Predicates,
    slack: int = 10,
    largest_epsilon: object = _DEFAULT_EPSILON,
    delta: object = None,
    delta_from: object = 0,
    delta_above: object = None,
    delta_below: object = None,
    delta_to: object = None,
    parameters: Mapping[str, tuple[object, object]] | None = None,
    domain: _Function | None = None,
    assume: _Function | None = None,
    capacity: object = None,
    removal: bool = False,
    multiplicative: bool = False,
) -> FamilyBound:
    """State that no algorithm beats ``share(δ)``, even with chance or a few bits of advice.

    There are 1/ε games with one announcement. A deterministic algorithm must gain more than
    ``share(δ) + slack·ε`` of the optimum in at most one of them.

    ``size(position, game)`` gives each size, ``shared(game)`` the number of first items that a game
    has in common with the later ones, and ``packing(game)`` the positions of items that fit.
    """
    with _stating(id):
        deltas = delta_range(delta, delta_from, delta_above, delta_below, delta_to)
        reading = Reading()
        scope = _scope(reading, deltas, parameters, domain, share, capacity, assume, multiplicative)
        stated = FamilyBound(
            id=id,
            scope=scope,
            size=reading.read(size),
            shared=reading.read(shared),
            packing=reading.read(packing),
            **_rest_of_bound(reading, items, estimate, invariant, slack, largest_epsilon, removal),
        )
        _ = stated.family
    return stated


def _rest_of_bound(
    reading: Reading,
    items: object,
    estimate: _Function,
    invariant: _Predicates | None,
    slack: object,
    largest_epsilon: object,
    removal: bool,
) -> dict[str, Any]:
    """The fields that every lower bound has.

    Call this after all else has been read, because the fingerprint covers only what came before it.
    """
    if not callable(items) and (type(items) is not int or items < 1):
        raise InputError(f"items must be a whole number from 1, or a function: {quoted(items)}")
    if type(slack) is not int or slack < 0:
        raise InputError(f"slack must be a whole number from 0: {quoted(slack)}")
    return {
        "items": reading.read(items),
        "estimate": reading.read(estimate),
        "largest_epsilon": _function(reading, largest_epsilon, "largest_epsilon"),
        "slack": reading.read(slack),
        "invariant": _predicates(reading, invariant),
        "removal": reading.read(bool(removal)),
        "default_epsilon": largest_epsilon == _DEFAULT_EPSILON,
        "constants": reading.constants,
        "fingerprint": reading.fingerprint,
    }


@contextmanager
def _stating(id: str) -> Iterator[None]:
    """Checks the id, and turns a refusal inside the block into an error with the user's line."""
    if not isinstance(id, str) or not re.fullmatch(r"[A-Za-z0-9][\w-]*", id):
        raise InputError(f"the id {quoted(id)} may have only letters, digits, - and _")
    try:
        yield
    except TraceError as error:
        if not error.place:
            raise InputError(str(error)) from None
        file, _, line = error.place.rpartition(":")
        raise InputError(f"{error} (defined in {file}, line {line})") from None


def _is_pair(value: object) -> bool:
    return isinstance(value, tuple | list) and len(value) == 2


def _chances(random: Sequence[tuple[object, object]]) -> tuple[Fraction, ...]:
    if not all(_is_pair(choice) for choice in random):
        raise InputError('random must list pairs, as in [("1/2", first), ("1/2", second)]')
    chances = tuple(positive(as_meant(chance, "a chance"), "a chance") for chance, _ in random)
    if sum(chances) != 1:
        raise InputError(f"the chances must add up to 1, not {sum(chances)}")
    return chances


def _parameter_range(name: object, ends: Any) -> StatedRange:
    usable = isinstance(name, str) and name.isidentifier() and not keyword.iskeyword(name)
    if not usable or name in _RESERVED or str(name).startswith("_"):
        raise InputError(f"a parameter cannot be named {quoted(name)}")
    if not _is_pair(ends):
        raise InputError(f'the range of {name} must be a pair, as in (0, "1/2")')
    high = None if ends[1] is None else number(ends[1], f"the upper end of {name}")
    return StatedRange(number(ends[0], f"the lower end of {name}"), high)


def _predicates(reading: Reading, named: _Predicates | None) -> Any:
    return reading.read(dict(named) if isinstance(named, Mapping) else named)


def _function(reading: Reading, value: object, what: str) -> Any:
    """Reads a function, or turns a number into the function that always returns it."""
    if callable(value):
        return reading.read(value)
    constant = reading.read(from_zero(value, what))
    return lambda *_: constant


def _scope(
    reading: Reading,
    deltas: StatedRange,
    parameters: Mapping[str, tuple[object, object]] | None,
    domain: _Function | None,
    share: object,
    capacity: object,
    assume: _Function | None,
    multiplicative: bool,
) -> Scope:
    parameters = parameters or {}
    if not isinstance(parameters, Mapping):
        raise InputError('parameters must name their ranges, as in {"gamma": (0, "1/2")}')
    ranges = {name: _parameter_range(name, ends) for name, ends in parameters.items()}
    room = None if capacity is None else _function(reading, capacity, "capacity")
    domain, assume = reading.read((domain, assume))
    # These need no copy. They are read only so that they enter the fingerprint.
    ends = [each.text(name) for name, each in {"delta": deltas, **ranges}.items()]
    reading.read((ends, bool(multiplicative)))
    return Scope(
        deltas,
        ranges,
        user_function("share", _function(reading, share, "share"), "delta", ranges),
        None if room is None else user_function("capacity", room, "", ranges, ("delta",)),
        None if assume is None else user_function("assume", assume, "item, size", ranges),
        bool(multiplicative),
        None if domain is None else user_function("domain", domain, "delta", ranges, ("delta",)),
    )
