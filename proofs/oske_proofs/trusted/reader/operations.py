"""What read code does in place of the operations that could tell a symbol from a number.

On exact numbers each does what Python does, or refuses. On symbols it does the same.
"""

from abc import ABCMeta
from collections.abc import Callable, Iterable
from enum import Enum
from fractions import Fraction
from itertools import chain
from numbers import Number
from types import FunctionType
from typing import Any, NoReturn

from oske_proofs.trusted.kernel.refusals import TraceError
from oske_proofs.trusted.kernel.symbols import Term, is_number
from oske_proofs.trusted.reader.values import (
    COPIED,
    KEEP_STATE,
    READ_ONLY,
    SAME_FOR_ALL,
    Members,
    ModuleCopy,
    OrderedMembers,
    Text,
    Unreadable,
    is_same_key,
)
from oske_spec import states

#: Read code may call the public methods of these. Such a method changes at most its own object, and
#: the copies of constant lists and dicts refuse that.
_BUILT_IN = (tuple, list, dict, str, range, slice, int, Fraction, float)
_CONSTRUCTORS = ((dict, "fromkeys"), (chain, "from_iterable"))
_SEQUENCES = (tuple, list, str, range)


def refuse(message: str) -> NoReturn:
    raise TraceError(message)


def usable(value: Any) -> Any:
    """Returns the value, or raises the refusal that was put off when it could not be read."""
    if type(value) is Unreadable:
        refuse(value.message)
    return value


def is_own(kind: type) -> bool:
    """Whether it is a user's class or a record of the spec."""
    return hasattr(kind, COPIED) or states.is_record(kind)


def check_name(name: str) -> None:
    """Refuses names such as ``__class__``, through which code could reach any object."""
    is_pythons = name.startswith("__") or (name.startswith("_") and name.endswith("_"))
    if is_pythons or name == "_field_defaults":
        refuse(f".{name} is no field or method that code under proof may use")


def attribute(owner: Any, name: str) -> Any:
    if name[0] == "_":
        check_name(name)
    if isinstance(owner, type):
        is_member = is_own(owner) and any(name in vars(base) for base in owner.__mro__)
        allowed = is_member or (owner, name) in _CONSTRUCTORS
    elif isinstance(owner, _BUILT_IN) and not is_own(type(owner)):
        allowed = name[0] != "_"
    else:
        allowed = is_own(type(owner)) or (type(owner) is ModuleCopy and name in vars(owner))
    if not allowed:
        advice = SAME_FOR_ALL if is_number(owner) else "check its spelling"
        refuse(f".{name} is no field or method that code under proof may use; {advice}")
    found = usable(getattr(owner, name))
    if isinstance(owner, str) and name in ("format", "format_map"):
        return lambda *given, **named: Text(found(*given, **named))
    if isinstance(owner, dict) and name in ("keys", "items"):
        # Python's operators would make a real set of these.
        return lambda: OrderedMembers(found())
    return found


def lone_super(*_: Any) -> NoReturn:
    """Replaces ``super``. The allowed form, ``super().name``, goes to `inherited` instead."""
    refuse("super may stand only as super().name, in a method")


def inherited(called: Any, own_class: type, instance: Any, name: str, caller: str) -> Any:
    """``super().name`` in the method ``caller``."""
    if called is not lone_super:
        refuse("super has another meaning here; rename it")
    if name != caller:  # ``__eq__`` may call ``super().__eq__``, but no other special method.
        check_name(name)
    if name == "__init__" and READ_ONLY in getattr(instance, "__dict__", {}):
        refuse(f"setting up an object again {KEEP_STATE}")
    found = usable(getattr(super(own_class, instance), name))
    if name in ("__repr__", "__str__", "__format__"):
        return lambda *given: Text(found(*given))
    return found


def writable(owner: Any, name: str) -> Any:
    """Refuses to set an attribute, except on a plain object that was made during this call.

    No state can hold such an object, so the change cannot outlast the call.
    """
    check_name(name)
    is_plain = hasattr(type(owner), COPIED) and not isinstance(owner, (*states.COMPOUND, Enum))
    if not is_plain or READ_ONLY in vars(owner):
        refuse(f"setting .{name} {KEEP_STATE}")
    return owner


def _varies(value: Any) -> bool:
    return any(type(leaf) is Term for leaf in states.leaves(value))


class Indexed:
    """A container whose index or key may be a symbol, which is compared with each in turn."""

    def __init__(self, container: Any) -> None:
        self._container = container

    def __getitem__(self, index: Any) -> Any:
        return self._container[self._settled(index)]

    def __setitem__(self, index: Any, value: Any) -> None:
        settled = self._settled(index)
        if type(settled) is _MissingKey:
            refuse("a number that varies cannot become a key; use a list of pairs")
        self._container[settled] = value

    def __delitem__(self, index: Any) -> None:
        del self._container[self._settled(index)]

    def _settled(self, index: Any) -> Any:
        container = self._container
        if isinstance(container, dict) and _varies(index):
            for key in container:
                if is_same_key(key, index):
                    return key
            return _MissingKey()
        if type(index) is not Term or not _is_plain_sequence(container):
            return index
        if not index.whole:
            refuse("an index must be a whole number; use int or math.floor")
        for position in (*range(len(container)), *range(-len(container), 0)):
            if index == position:
                return position
        return len(container)  # It is out of range, as the index is.


class _MissingKey:
    """Stands for a symbolic key that equals none of the dict's keys."""

    def __repr__(self) -> str:
        return "a key that varies"


def _is_plain_sequence(container: Any) -> bool:
    lookup = getattr(type(container), "__getitem__", None)
    return any(lookup is kind.__getitem__ for kind in _SEQUENCES)


def is_in(value: Any, container: Any) -> bool:
    if isinstance(container, dict) and _varies(value):
        container = Members(container)
    return value in container


def set_of(values: Iterable[Any] = ()) -> Members:
    distinct: list[Any] = []
    for value in values:
        if not is_same_key(value, value):
            refuse("nan cannot be a member of a set")
        if value not in Members(distinct):
            distinct.append(value)
    return Members(distinct)


def _is_plain_number(value: Any) -> bool:
    return is_number(value) and not isinstance(value, bool | Enum)


def _has_identity(value: Any) -> bool:
    """Whether ``is`` gives the same answer on this value in a proof as in a run."""
    if value is None or value is NotImplemented or type(value) is object:
        return True
    if isinstance(value, bool | Enum | type | FunctionType | list | dict):
        return True
    return hasattr(type(value), COPIED) and not isinstance(value, states.COMPOUND)


def is_same(left: Any, right: Any) -> bool:
    if not (_has_identity(left) or _has_identity(right)):
        refuse("is asks for identity; write ==, or exists(item) for NO_ITEM")
    # In a field that is declared as a number, True is stored as 1, which would change the answer.
    if is_number(left) and is_number(right) and (_is_plain_number(left) or _is_plain_number(right)):
        refuse("is compares a number with a truth value; write ==, or start from False, not 0")
    return left is right


class _IdentityTest(type):
    """Lets a pattern call `is_same`: ``case True`` is rewritten as ``case IsTrue()``."""

    def __instancecheck__(cls, value: Any) -> bool:
        return is_same(value, cls is IsTrue)


class IsTrue(metaclass=_IdentityTest):
    pass


class IsFalse(metaclass=_IdentityTest):
    pass


def check_class(kind: Any) -> None:
    """Refuses ``isinstance`` on any class that could tell a symbol from a number."""
    is_known = isinstance(kind, type) and (is_own(kind) or kind in (tuple, list, dict))
    # An abstract class may count anything among its instances, by ``register`` or a hook.
    if not is_known or isinstance(kind, ABCMeta) or issubclass(kind, Number | str):
        refuse(f"asking for this type could tell a proof from a run; {SAME_FOR_ALL}")


def check_pattern_value(lookup: Callable[[], Any]) -> Any:
    try:
        return lookup()
    except TraceError:
        raise
    # Python might never try this pattern, so the error is a refusal and not the code's own fault.
    except Exception as error:
        raise TraceError(f"what a pattern names must have a value, but: {error}") from error


def check_pattern_class(lookup: Callable[[], Any]) -> None:
    check_class(check_pattern_value(lookup))


def remainder(left: Any, right: Any) -> Any:
    return Text(str(left % right)) if isinstance(left, str | bytes) else left % right


def power(base: Any, exponent: Any) -> Any:
    if type(exponent) is Term or (type(base) is Term and not isinstance(exponent, int)):
        refuse("only a constant whole power is exact; for a root use sqrt from oske.proofkit")
    return base**exponent


def is_unchanging(leaf: Any) -> bool:
    return leaf is None or is_number(leaf) or isinstance(leaf, str | Enum | range)
