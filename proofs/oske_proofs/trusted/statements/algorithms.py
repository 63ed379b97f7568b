"""A user's functions as an algorithm of the spec."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, get_type_hints

from oske_proofs.trusted.kernel.places import TraceError, defined_at
from oske_proofs.trusted.statements.arguments import Asking, asking
from oske_proofs.trusted.statements.terms import Terms, standing_for
from oske_spec.algorithms import Algorithm, Memory
from oske_spec.exact import Real
from oske_spec.shelf import Order


def no_plan(target: Real) -> tuple[()]:
    return ()


def no_scan(plan: Any, item: Any) -> Any:
    return plan


class Functions(NamedTuple):
    """One algorithm, as a user writes it."""

    decide: Callable[..., Any]
    begin: Callable[..., Any] = no_plan
    scan: Callable[..., Any] = no_scan
    #: What it remembers before the first item, or None if it remembers nothing.
    memory: Any = None


def algorithm(id: str, sides: Sequence[Functions], terms: Terms, removal: bool) -> Algorithm[Any]:
    """Each of its functions takes the bounds first, until `Algorithm.given` supplies them.

    With several sides, the plan is the tuple of their plans.
    """
    begins = [asking("begin", side.begin, "target", terms.parameters) for side in sides]
    scans = [asking("scan", side.scan, "plan, item", terms.parameters) for side in sides]
    alone = len(sides) == 1

    def begin(bounds: Any, target: Real) -> Any:
        plans = tuple(each(terms.values(bounds), target) for each in begins)
        return plans[0] if alone else plans

    def scan(bounds: Any, plan: Any, item: Any) -> Any:
        own = zip(scans, [plan] if alone else plan, strict=True)
        plans = tuple(each(terms.values(bounds), part, item) for each, part in own)
        return plans[0] if alone else plans

    # Only a proof needs the type of the plan, and it says so if there is none.
    begin.__annotations__ = {}
    with suppress(KeyError, NameError, TypeError):
        kinds = [get_type_hints(side.begin)["return"] for side in sides]
        begin.__annotations__ = {"return": kinds[0] if alone else tuple[*kinds]}  # type: ignore[valid-type]

    plain = Algorithm(
        id, standing_for(begins[0], begin), standing_for(scans[0], scan), min, removal
    )
    first, *others = (
        _deciding(plain, side, None if alone else number, terms)
        for number, side in enumerate(sides)
    )
    unbound = replace(first, others=tuple(others))
    return replace(unbound, bind=partial(_given, unbound))


def _deciding(
    plain: Algorithm[Any], side: Functions, number: int | None, terms: Terms
) -> Algorithm[Any]:
    remembers = side.memory is not None
    usual = f"plan, {'shelf' if plain.removal else 'load'}, position, size" + ", memory" * remembers
    theirs = asking("decide", side.decide, usual, terms.parameters, ("delta", "capacity", "item"))

    def view(plan: Any, memory: Any, announcement: Any, position: int) -> Any:
        item = announcement[position] if "item" in theirs.names else ()
        return plan if number is None else plan[number], memory, item

    def decided(bounds: Any, seen: Any, *situation: Any) -> tuple[Any, Any]:
        plan, memory, item = seen
        values = {**terms.values(bounds), "item": item}
        if not remembers:
            return _answer(theirs(values, plan, *situation), plain.removal, theirs), ()
        pair = theirs(values, plan, *situation, memory)
        if type(pair) is not tuple or len(pair) != 2:
            message = "with memory=, decide must return its answer and the new memory"
            raise TraceError(message, defined_at(theirs))
        return _answer(pair[0], plain.removal, theirs), pair[1]

    memory = Memory(view=view)
    if remembers:
        memory = Memory(side.memory, view, standing_for(theirs, lambda *given: decided(*given)[1]))
    decide = standing_for(theirs, lambda *given: decided(*given)[0])
    return replace(plain, decide=decide, memory=memory)


def _answer(answer: Any, removal: bool, decide: Asking) -> Any:
    if answer is not None and not (
        hasattr(answer, "pack") if removal else not isinstance(answer, tuple)
    ):
        wanted = "an Order" if removal else "True or False; see removal= and memory= for more"
        raise TraceError(f"decide must return {wanted}", defined_at(decide))
    if removal and answer is not None:
        return Order(answer.pack, answer.as_filler, answer.drop_fillers, answer.drop_kept)
    return answer


def _given(unbound: Algorithm[Any], bounds: Any) -> Algorithm[Any]:
    return replace(
        unbound,
        begin=partial(unbound.begin, bounds),
        scan=partial(unbound.scan, bounds),
        decide=partial(unbound.decide, bounds),
        memory=unbound.memory._replace(update=partial(unbound.memory.update, bounds)),
        others=tuple(_given(other, bounds) for other in unbound.others),
    )
