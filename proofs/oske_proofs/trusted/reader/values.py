"""The values that read code is given in place of ones that could change or mislead."""

from collections.abc import Callable, Collection, Iterable, Iterator
from enum import Enum
from typing import Any, NoReturn

from oske_proofs.trusted.kernel.refusals import TraceError
from oske_proofs.trusted.kernel.symbols import is_number
from oske_spec import states
from oske_spec.exact import spelled

KEEP_STATE = "keeps state between calls; keep that in the plan, or in the theorem's memory="
SAME_FOR_ALL = "treat every number alike, with arithmetic and comparisons"
#: This attribute marks each copy of a user's class. The space keeps a user's code from naming it.
COPIED = "copied class"
#: This attribute marks each object that existed before the call, and so must not be changed.
READ_ONLY = "read only"


def refusing(message: str) -> Callable[..., NoReturn]:
    def refuse(*_: Any, **__: Any) -> NoReturn:
        raise TraceError(message)

    return refuse


class Unreadable:
    """Stands for a value that cannot be read. The refusal is raised only if the value is used."""

    def __init__(self, message: str) -> None:
        self.message = message

    def __get__(self, instance: object, owner: type | None = None) -> "Unreadable":
        """As a member of a class, it refuses when Python looks it up for an instance."""
        if instance is not None:
            raise TraceError(self.message)
        return self

    def __set__(self, instance: object, value: object) -> NoReturn:
        raise TraceError(self.message)

    def __delete__(self, instance: object) -> NoReturn:
        raise TraceError(self.message)


class ModuleCopy:
    """Holds those members of a module that one function names."""


_change = refusing(f"changing a list or dict from outside the function {KEEP_STATE}")


class ConstantList(list[Any]):
    append = extend = insert = pop = remove = clear = reverse = sort = _change
    __setitem__ = __delitem__ = __iadd__ = __imul__ = _change

    def __reduce__(self) -> tuple[Any, ...]:
        return ConstantList, (list(self),)


class ConstantDict(dict[Any, Any]):
    update = setdefault = pop = popitem = clear = fromkeys = _change
    __setitem__ = __delitem__ = __ior__ = _change

    def __reduce__(self) -> tuple[Any, ...]:
        return ConstantDict, (dict(self),)


def is_same_key(first: Any, second: Any) -> bool:
    """Whether a dict or a set would take the two for one. A symbol has no hash, so ``==`` decides.

    Whatever cannot be a key fails here as well, as a list does.
    """
    hash(states.mapped(lambda leaf: 0 if is_number(leaf) else leaf, (first, second)))
    return bool(first == second)


class Members:
    """Stands for a set, but cannot be iterated, since a set's order can differ between runs."""

    def __init__(self, members: Collection[Any]) -> None:
        self.members = members

    def __contains__(self, value: object) -> bool:
        return any(is_same_key(value, member) for member in self.members)

    def __len__(self) -> int:
        return len(self.members)

    __iter__: Any = refusing("a set has no fixed order; use a tuple or a list")
    __eq__: Any = refusing("sets cannot be compared here; compare their members")
    __hash__: Any = refusing("a set cannot be a key here; use a sorted tuple")


class OrderedMembers(Members):
    """Stands for a set whose order is fixed, such as the keys of a dict."""

    def __iter__(self) -> Iterator[Any]:
        return iter(self.members)


class Text:
    """Text that was formatted from values. Code may print it, but not look into it.

    A symbol prints differently from a number, so the text could tell a proof from a run.
    """

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return repr(self._text)

    def __format__(self, style: str) -> str:
        return format(self._text, style)

    def __add__(self, other: object) -> "Text":
        return Text(self._text + str(other)) if isinstance(other, str | Text) else NotImplemented

    def __radd__(self, other: object) -> "Text":
        return Text(other + self._text) if isinstance(other, str) else NotImplemented

    _read: Any = refusing("text may stand only in print(...), or as the message of an error")
    __eq__ = __hash__ = __bool__ = __len__ = __contains__ = __iter__ = __getitem__ = _read


def shown(value: Any) -> str:
    """A constant as text for people. It calls none of the user's methods.

    >>> from fractions import Fraction
    >>> shown({"limits": [Fraction(1, 2), 1], "names": ("a",)})
    "{'limits': [1/2, 1], 'names': ('a',)}"
    """
    kind = type(value)
    if isinstance(value, Enum):
        return f"{kind.__name__}.{value.name}"
    if isinstance(value, bool | str | float | range) or value is None:
        return repr(value)
    if is_number(value):
        return spelled(value)
    if isinstance(value, list):
        return f"[{', '.join(map(shown, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{shown(key)}: {shown(each)}" for key, each in value.items()) + "}"
    if isinstance(value, Members):
        return "{" + ", ".join(map(shown, value.members)) + "}"
    if states.is_record(kind):
        return _shown_object(kind, zip(states.field_names(kind), states.fields(value), strict=True))
    if isinstance(value, tuple):
        fields = [shown(field) for field in states.fields(value)]
        return f"({fields[0]},)" if len(fields) == 1 else f"({', '.join(fields)})"
    if hasattr(kind, COPIED):
        return _shown_object(kind, (pair for pair in vars(value).items() if pair[0] != READ_ONLY))
    return str(getattr(value, "__name__", kind.__name__))


def _shown_object(kind: type, fields: Iterable[tuple[str, Any]]) -> str:
    return f"{kind.__name__}({', '.join(f'{name}={shown(value)}' for name, value in fields)})"
