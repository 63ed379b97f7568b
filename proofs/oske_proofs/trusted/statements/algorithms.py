"""A user's functions as an algorithm of the spec."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from oske_proofs.trusted.kernel.refusals import TraceError, defined_at
from oske_proofs.trusted.kernel.symbols import without_float
from oske_proofs.trusted.kernel.tracing import Tracer
from oske_proofs.trusted.statements import inference
from oske_proofs.trusted.statements.arguments import UserFunction, user_function
from oske_proofs.trusted.statements.scope import Scope, standing_for
from oske_spec import states
from oske_spec.algorithms import Algorithm, Memory
from oske_spec.exact import Real
from oske_spec.rules import Item
from oske_spec.shelf import Order, Shelf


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


def algorithm(id: str, sides: Sequence[Functions], scope: Scope, removal: bool) -> Algorithm[Any]:
    """Wraps a user's functions as one `Algorithm` of the spec.

    Each function of the result takes the bounds as an extra first argument, which `Algorithm.given`
    fills in. With several sides, the plan is the tuple of their plans.
    """
    begins = [user_function("begin", side.begin, "target", scope.parameters) for side in sides]
    scans = [user_function("scan", side.scan, "plan, item", scope.parameters) for side in sides]
    alone = len(sides) == 1

    def begin(bounds: Any, target: Real) -> Any:
        plans = tuple(each(scope.values(bounds), target) for each in begins)
        return plans[0] if alone else plans

    def scan(bounds: Any, plan: Any, item: Any) -> Any:
        own = zip(scans, [plan] if alone else plan, strict=True)
        plans = tuple(each(scope.values(bounds), part, item) for each, part in own)
        return plans[0] if alone else plans

    # A run does not need the plan's type. If it cannot be found, the annotation is left out, and a
    # proof will then ask the user for it.
    kinds = [_plan_type(*pair, scope) for pair in zip(begins, scans, strict=True)]
    begin.__annotations__ = {}
    if None not in kinds:
        begin.__annotations__ = {"return": kinds[0] if alone else tuple[*kinds]}  # type: ignore[valid-type]

    plain = Algorithm(
        id, standing_for(begins[0], begin), standing_for(scans[0], scan), min, removal
    )
    first, *others = (
        _deciding(plain, side, kinds[number], None if alone else number, scope)
        for number, side in enumerate(sides)
    )
    unbound = replace(first, others=tuple(others))
    return replace(unbound, bind=partial(_given, unbound))


def _any_values(tracer: Tracer, scope: Scope) -> dict[str, Any]:
    """A fresh symbol for each value that a user's function can name as an argument."""
    values = {name: tracer.real(name) for name in (*scope.ranges, "capacity")}
    return {**values, "item": tracer.any(Item, "item")}


def _plan_type(begin: UserFunction, scan: UserFunction, scope: Scope) -> Any:
    """What ``begin`` is declared to return, or else the type of what it and ``scan`` do return."""
    declared = getattr(begin.__wrapped__, "__annotations__", {})
    if "return" in declared:
        return declared["return"]

    def begun(tracer: Tracer) -> Any:
        return begin(_any_values(tracer, scope), tracer.real("target"))

    def scanned(tracer: Tracer, plan: Any) -> Any:
        values = _any_values(tracer, scope)
        return scan(values, plan, values["item"])

    start = inference.first_value(begun)
    return None if start is None else states.kind_of(inference.widest(start, scanned))


def _deciding(
    plain: Algorithm[Any], side: Functions, plan_type: Any, number: int | None, scope: Scope
) -> Algorithm[Any]:
    """Completes ``plain`` with the ``decide`` and the memory of one side.

    ``number`` is the side's index in the tuple of plans, or None if it is the only side.
    """
    remembers = side.memory is not None
    usual = f"plan, {'shelf' if plain.removal else 'load'}, position, size"
    if remembers:
        usual += ", memory"
    theirs = user_function(
        "decide", side.decide, usual, scope.parameters, ("delta", "capacity", "item")
    )

    def view(plan: Any, memory: Any, announcement: Any, position: int) -> Any:
        item = announcement[position] if "item" in theirs.names else ()
        return plan if number is None else plan[number], memory, item

    def decided(bounds: Any, seen: Any, *situation: Any) -> tuple[Any, Any]:
        plan, memory, item = seen
        values = {**scope.values(bounds), "item": item}
        if not remembers:
            return _answer(theirs(values, plan, *situation), plain.removal, theirs), ()
        pair = theirs(values, plan, *situation, memory)
        if type(pair) is not tuple or len(pair) != 2:
            message = "with memory=, decide must return its answer and the new memory"
            raise TraceError(message, defined_at(theirs))
        return _answer(pair[0], plain.removal, theirs), pair[1]

    def remembered(tracer: Tracer, memory: Any) -> Any:
        held = tracer.any(Shelf if plain.removal else Real, "held")
        situation = tracer.any(plan_type, "plan"), held, tracer.whole("position")
        return theirs(_any_values(tracer, scope), *situation, tracer.real("size"), memory)[1]

    memory = Memory(view=view)
    if remembers:
        start = inference.widest(states.mapped(without_float, side.memory), remembered)
        memory = Memory(start, view, standing_for(theirs, lambda *given: decided(*given)[1]))
    decide = standing_for(theirs, lambda *given: decided(*given)[0])
    return replace(plain, decide=decide, memory=memory)


def _answer(answer: Any, removal: bool, decide: UserFunction) -> Any:
    """Checks that ``decide`` gave an `Order` with removal, and a truth value without."""
    if answer is not None and not (
        hasattr(answer, "pack") if removal else not isinstance(answer, tuple)
    ):
        wanted = "an Order" if removal else "True or False; see removal= and memory= for more"
        raise TraceError(f"decide must return {wanted}", defined_at(decide))
    if removal and answer is not None:
        return Order(answer.pack, answer.as_filler, answer.drop_fillers, answer.drop_kept)
    return answer


def _given(unbound: Algorithm[Any], bounds: Any) -> Algorithm[Any]:
    """The algorithm with these bounds filled in as the first argument of each function."""
    return replace(
        unbound,
        begin=partial(unbound.begin, bounds),
        scan=partial(unbound.scan, bounds),
        decide=partial(unbound.decide, bounds),
        memory=unbound.memory._replace(update=partial(unbound.memory.update, bounds)),
        others=tuple(_given(other, bounds) for other in unbound.others),
    )
