"""After its usual arguments, a user's function is given whatever it asks for by name."""

import inspect
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

from oske_proofs.trusted.kernel.refusals import TraceError, blaming, defined_at
from oske_proofs.trusted.kernel.symbols import without_float
from oske_spec import states


@dataclass(frozen=True)
class Asking:
    """A function with the names that it asks for."""

    __wrapped__: Callable[..., Any]
    names: tuple[str, ...]
    #: False where it does without its usual arguments, as ``lambda beta: ...`` does without δ.
    takes_usual: bool = True

    def __call__(self, values: Mapping[str, Any], *usual: Any) -> Any:
        by_position = usual if self.takes_usual else ()
        with blaming(self.__wrapped__):
            result = self.__wrapped__(*by_position, **{name: values[name] for name in self.names})
        return states.mapped(without_float, result)


def asking(
    role: str,
    function: Any,
    usual: str,
    parameters: Collection[str],
    extras: Collection[str] = ("delta", "capacity"),
) -> Asking:
    """``usual`` names the arguments that come first. An extra yields to a default of its name.

    The name of a parameter, of δ or of ε never stands for another value.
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
    for meant, name in zip(first, positional, strict=False):
        if name == meant:
            continue
        if first == ["delta"] and name in (*parameters, *extras):
            first, takes_usual = [], False
        elif name in parameters or (name in extras and name in ("delta", "epsilon")):
            message = (
                f"{role} is called with ({usual}), so its argument {name} would be given the "
                f"{meant}; write ({usual}, {name})"
            )
            raise TraceError(message, defined_at(function))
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
    return Asking(function, names, takes_usual)
