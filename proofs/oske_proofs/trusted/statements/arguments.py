"""Calls a user's function with its usual arguments, and with any further ones that it names.

For example, ``decide(plan, load, position, size, delta)`` is given the four usual arguments by
position, and then δ, because it has an argument named ``delta``.
"""

import inspect
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

from oske_proofs.trusted.kernel.refusals import TraceError, blaming, defined_at
from oske_proofs.trusted.kernel.symbols import without_float
from oske_spec import states


@dataclass(frozen=True)
class UserFunction:
    """A user's function, with the names of the further arguments that it takes."""

    __wrapped__: Callable[..., Any]
    names: tuple[str, ...]
    #: False if it leaves out its usual argument δ, as the share ``lambda beta: ...`` does.
    takes_usual: bool = True

    def __call__(self, values: Mapping[str, Any], *usual: Any) -> Any:
        by_position = usual if self.takes_usual else ()
        with blaming(self.__wrapped__):
            result = self.__wrapped__(*by_position, **{name: values[name] for name in self.names})
        return states.mapped(without_float, result)


def user_function(
    role: str,
    function: Any,
    usual: str,
    parameters: Collection[str],
    extras: Collection[str] = ("delta", "capacity"),
) -> UserFunction:
    """Works out how to call a user's function, and refuses one of the wrong shape.

    ``role`` names the function in messages, and ``usual`` lists the arguments that come first.
    After those it may name any of ``parameters`` and ``extras``. An extra's default is respected.
    """
    if not callable(function):
        raise TraceError(f"{role} must be a function of ({usual}), not a {type(function).__name__}")
    first = usual.replace(",", " ").split()
    signature = inspect.signature(function)
    positional = [
        each.name
        for each in signature.parameters.values()
        if each.kind <= each.POSITIONAL_OR_KEYWORD
    ]
    takes_usual = True
    if first == ["delta"] and positional and positional[0] in {*parameters, *extras} - {"delta"}:
        first, takes_usual = [], False
    by_name = {*parameters, *({"delta", "epsilon"} & {*extras})}
    if mistake := _misplaced(first, positional, by_name):
        raise TraceError(f"{role} is called with ({usual}), so {mistake}", defined_at(function))
    later = [
        argument
        for number, argument in enumerate(signature.parameters.values())
        if number >= len(first) or argument.kind is argument.KEYWORD_ONLY
    ]
    names = tuple(
        each.name
        for each in later
        if each.name in parameters or (each.name in extras and each.default is each.empty)
    )
    try:
        signature.bind(*first, **dict.fromkeys(names))
    except TypeError as error:
        offered = ", ".join(name for name in [*parameters, *extras] if name not in first)
        message = f"{role} is called with ({usual}), and may ask for {offered} by name: {error}"
        raise TraceError(message, defined_at(function)) from None
    return UserFunction(function, names, takes_usual)


def _misplaced(usual: list[str], positional: list[str], by_name: Collection[str]) -> str | None:
    """Describes an argument whose position would give it another value than its name means."""
    given = dict(zip(positional, usual, strict=False))
    for name, value in given.items():
        if name == value:
            continue
        if name in by_name:
            right = ", ".join([*usual, name])
            return f"its argument {name} would be given the {value}; write ({right})"
        if given.get(value) == name:
            return f"its arguments {name} and {value} would get each other's values; swap them"
    return None
