"""Finds the types of a plan and of a memory where the user has declared too little.

A wrong guess cannot lead to a false proof, since the kernel checks each result against its type.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

from oske_proofs.trusted.kernel.refusals import TraceError
from oske_proofs.trusted.kernel.symbols import Term, is_number
from oske_proofs.trusted.kernel.tracing import Tracer, failed
from oske_proofs.trusted.reader.library import without_printing
from oske_spec import states

#: ``step(tracer, state)`` gives the next state, from any inputs that it makes with the tracer.
Step = Callable[[Tracer, Any], Any]


def first_value(begin: Callable[[Tracer], Any]) -> Any:
    """An example whose type covers all results of ``begin``, or None if it never returns."""
    example = None
    for result in _results(begin):
        example = _widened(_zeroed(result) if example is None else example, result)
    return example


def widest(start: Any, step: Step) -> Any:
    """The start state, with each ``int`` turned into a `Fraction` if a step can put one there."""
    while _has_whole_number(start):
        kind, wider = states.kind_of(start), start
        for result in _results(partial(_from_any_state, step, kind)):
            wider = _widened(wider, result)
        if states.kind_of(wider) == kind:
            break
        start = wider
    return start


def _from_any_state(step: Step, kind: Any, tracer: Tracer) -> Any:
    return step(tracer, tracer.any(kind, "state"))


def _results(code: Callable[[Tracer], Any]) -> Iterator[Any]:
    tracer = Tracer()
    with without_printing(), suppress(TraceError):
        yield from [run.result for run in tracer.explore(code, tracer) if not failed(run)]


def _has_whole_number(value: Any) -> bool:
    """Whether it has an ``int`` to widen. Records are skipped, since they declare their types."""
    return any(map(_has_whole_number, value)) if type(value) is tuple else type(value) is int


def _zeroed(value: Any) -> Any:
    return states.mapped(lambda leaf: 0 if type(leaf) is Term else leaf, value)


def _widened(value: Any, result: Any) -> Any:
    if type(value) is tuple and type(result) is tuple and len(value) == len(result):
        return tuple(map(_widened, value, result))
    is_whole = result.whole if type(result) is Term else isinstance(result, int)
    return Fraction(value) if type(value) is int and is_number(result) and not is_whole else value
