"""Sends a class to a worker by value: no worker can import it from a script or a notebook."""

import functools
import io
import marshal
import pickle
import sys
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle  # type: ignore[import-untyped]

from oske.errors import InputError
from oske.game.statements import Statement
from oske.game.user_files import is_own, is_users
from oske.search.checking.user_code import CACHED_FUNCTION

#: Python gives this file name both to the text of ``python -c`` and to the methods that it makes
#: up, as for a dataclass. A worker must tell them apart, so the user's code gets the second name.
_NO_FILE, _USERS_TEXT = "<string>", "<your code>"


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self._generated: set[CodeType] = set()

    def reducer_override(self, thing: Any) -> Any:
        # A cached function would go by name.
        if isinstance(thing, CACHED_FUNCTION):
            return _cached, (thing.__wrapped__,)
        if isinstance(thing, FunctionType) and _is_generated(thing):
            self._generated.add(thing.__code__)
        # cloudpickle would drop the file's name, which says whose code it is.
        if isinstance(thing, CodeType):
            is_typed = thing.co_filename == _NO_FILE and thing not in self._generated
            return marshal.loads, (marshal.dumps(_renamed(thing) if is_typed else thing),)
        return super().reducer_override(thing)


def _is_generated(function: FunctionType) -> bool:
    """A method that Python makes up is compiled elsewhere, and then named after its class."""
    is_renamed = function.__qualname__ != function.__code__.co_qualname
    return is_renamed and not hasattr(function, "__wrapped__")


def _renamed(code: CodeType) -> CodeType:
    inner = [_renamed(each) if isinstance(each, CodeType) else each for each in code.co_consts]
    return code.replace(co_filename=_USERS_TEXT, co_consts=tuple(inner))


def _cached(function: Any) -> Any:
    return functools.cache(function)


def _modules_to_send(cls: type) -> set[ModuleType]:
    """The class's own module. A theorem's functions may lie in any module of the user's."""
    modules = set()
    for name, module in list(sys.modules.items()):
        file = getattr(module, "__dict__", {}).get("__file__") or ""
        is_helper = issubclass(cls, Statement) and file and is_users(file)
        already_by_value = name in cloudpickle.list_registry_pickle_by_value()
        if (name == cls.__module__ or is_helper) and not (is_own(file) or already_by_value):
            modules.add(module)
    return modules


def pickled(cls: type) -> bytes:
    modules, buffer = _modules_to_send(cls), io.BytesIO()
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        _Pickler(buffer).dump(cls)
    except (TypeError, pickle.PicklingError) as error:
        raise InputError(
            f"the class {cls.__name__} cannot be sent to a worker process ({error}); "
            "name it as 'path/to/file.py:ClassName' instead"
        ) from None
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)
    return buffer.getvalue()
