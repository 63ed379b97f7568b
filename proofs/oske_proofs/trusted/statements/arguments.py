"""After its usual arguments, a user's function is given whatever it asks for by name."""

import inspect
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any

from oske_proofs.trusted.kernel.places import TraceError, blaming, defined_at


@dataclass(frozen=True)
class Asking:
    """A function with the names that it asks for."""

    __wrapped__: Callable[..., Any]
    names: tuple[str, ...]

    def __call__(self, values: Mapping[str, Any], *usual: Any) -> Any:
        with blaming(self.__wrapped__):
            return self.__wrapped__(*usual, **{name: values[name] for name in self.names})


def asking(
    role: str,
    function: Any,
    usual: str,
    parameters: Collection[str],
    extras: Collection[str] = ("delta", "capacity"),
) -> Asking:
    """``usual`` names the arguments that come first. An extra yields to a default of its name."""
    if not callable(function):
        raise TraceError(f"{role} must be a function of ({usual}), not a {type(function).__name__}")
    first = usual.replace(",", " ").split()
    signature = inspect.signature(function)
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
    return Asking(function, names)
